// Writes out the arithmetic of one cell: in the labels of its operands, or with their values put in.

import { type Format, formatted, spoken } from "../../core/format.ts";
import { roundTo } from "../../core/number.ts";
import { isNumber, type Value } from "../../core/value.ts";
import { counted } from "../../core/wording.ts";
import type { Cell, CellOf, Operand, RecordsRead } from "../../interpreter/cell.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { cellsOf, parameterAt } from "../../interpreter/primitive.ts";
import { formatOf } from "../document/formats.ts";
import { fullLabelOf } from "../document/lines.ts";
import { usesOf } from "./operands.ts";

const CELLS_WRITTEN = 8;
/** A value is written as its exhibit shows it, unless that would leave fewer digits than this. */
const LEAST_DIGITS = 3;

export type WrittenIn = "labels" | "values";

/** As its exhibit shows it, with more places if those hide too much of it to follow the arithmetic. */
export function operandText(value: Value, { style, places }: Format): string {
  if (!isNumber(value)) return spoken(value);
  const needed = roundTo(value, LEAST_DIGITS - 1 - value.e).decimalPlaces();
  return formatted(value, { style, places: Math.max(places, Math.min(needed, 12)) });
}

export function workingOf(results: Results, cell: Cell, terms: WrittenIn, binding = 0): string {
  switch (cell.kind) {
    case "apply":
      return applied(results, cell, terms, binding);
    case "choice": {
      const taken = workingOf(results, cell.condition.value ? cell.yes : cell.no, terms, binding);
      const isPlain = binding > 0 || usesOf(results, [cell.condition]).lists.length === 0;
      return isPlain ? taken : `(${workingOf(results, cell.condition, terms)} is ${cell.condition.value}, so) ${taken}`;
    }
    case "solved":
      if (cell.records) return recordsText(cell.method, cell.records);
      return `found by ${cell.method} in ${counted(cell.passes, "pass", "passes")}`;
    case "missing":
      return "no value";
    case "lookup":
      return workingOf(results, cell.of, terms, binding);
    case "member":
      return terms === "labels" ? results.axes.label(cell.axis) : spoken(cell.value, "plain");
    default: {
      const figure = cell.kind === "figure" ? results.program.figures.get(cell.path) : undefined;
      if (figure && terms === "labels") return fullLabelOf(figure);
      const written = cell.kind === "constant" ? cell.format : undefined;
      const text = figure
        ? operandText(cell.value, formatOf(results, figure))
        : spoken(cell.value, written?.style, written?.places);
      return /^[-+]/.test(text) && binding > 0 ? `(${text})` : text;
    }
  }
}

function applied(results: Results, cell: CellOf<"apply">, terms: WrittenIn, binding: number): string {
  const { primitive, operands } = cell;
  const precedence = primitive.kind === "cellwise" ? primitive.precedence : undefined;
  if (precedence === undefined) {
    const given = operands.flatMap((operand, index) => {
      if (!operand) return [];
      const [name, { several }] = parameterAt(primitive, index);
      const text = argumentText(results, operand, terms);
      return index === 0 || several ? text : `${name}: ${text}`;
    });
    return `${primitive.name}(${given.join(", ")})`;
  }
  const [left, right] = (operands as Cell[]).map((operand, side) =>
    workingOf(results, operand, terms, precedence + (primitive.name === "^" ? 2 : side)),
  );
  const sign = primitive.name === "not" ? "not " : "-";
  const text = right === undefined ? sign + left : `${left} ${primitive.name} ${right}`;
  return precedence < binding ? `(${text})` : text;
}

function argumentText(results: Results, operand: NonNullable<Operand>, terms: WrittenIn): string {
  const cells = cellsOf(operand);
  const texts = cells.slice(0, CELLS_WRITTEN).map((cell) => workingOf(results, cell, terms));
  if ("kind" in operand) return texts[0];
  if (terms === "labels") {
    const last = cells.slice(Math.max(CELLS_WRITTEN, cells.length - 1)).map((cell) => workingOf(results, cell, terms));
    return [...new Set([...texts, ...last])].join("; ");
  }
  return `{${texts.join("; ")}${cells.length > texts.length ? `; and ${cells.length - texts.length} more` : ""}}`;
}

function recordsText(method: string, { count, groups, source, inDoubles }: RecordsRead): string {
  const rows = groups ? `${counted(count, "group")} by ${groups}` : counted(count, "record");
  return `${method}(${rows} of ${source}, ${inDoubles ? "through doubles" : "in exact decimals"})`;
}
