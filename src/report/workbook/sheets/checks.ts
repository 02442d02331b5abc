import { spanText } from "../../../core/source.ts";
import { isNumber } from "../../../core/value.ts";
import type { Cell } from "../../../interpreter/cell.ts";
import type { Test } from "../../../interpreter/evaluate/checks.ts";
import { type Figure, figuresIn } from "../../../interpreter/program.ts";
import { sentence } from "../../document/notes.ts";
import type { Book } from "../book.ts";
import { CLAIMS } from "../editing/homes.ts";
import type { Limit } from "../editing/limits.ts";
import { aggregate, cellwise, distance } from "../formulas/arithmetic.ts";
import { address, rangeText, type Sheet, type Spot } from "../sheet.ts";

const ABOUT = "Whether the figures still stand after an edit";
const WIDTHS = [76, 18, 18, 12];
/** A smaller share of a value than this is only the noise of binary arithmetic. */
const NOISE = "1E-11";

/** Cells that are TRUE for as long as the workbook gives what `rate` would. */
export interface Checks {
  readonly requirements: readonly Spot[];
  readonly limits: readonly WatchedLimit[];
}

/** A limit, and the cells that are TRUE for as long as no edit has run into it. */
export interface WatchedLimit {
  readonly limit: Limit;
  readonly spots: readonly Spot[];
}

export function addChecks(book: Book, limits: readonly Limit[]): Checks {
  const held = new Set(book.figures);
  const repeated = book.results.requirements
    .filter(({ check: { condition, within } }) =>
      [...figuresIn(condition, within && figuresIn(within))].every((figure) => held.has(figure)),
    )
    .map((verdict) => ({ check: verdict.check, tests: book.results.testsOf(verdict) }))
    .filter(({ tests }) => tests.some(({ cell }) => !book.editable.isSettled(cell)));
  const requirements = repeated.map(({ check, tests }, index) => {
    const sheet = sheetFor(book, 1);
    if (index === 0) head(sheet, "The spec requires", ["Holds"]);
    const { because, condition } = check;
    const text = because ? sentence(because[0].toUpperCase() + because.slice(1)) : spanText(condition.span);
    const [, spot] = sheet.add([
      { value: text, look: "prose" },
      { value: true, look: "figure", cell: allOf(tests) },
    ]);
    book.homes.place(spot, CLAIMS.copy);
    return spot;
  });
  const figures = new Set(limits.flatMap(({ watched }) => watched));
  const watches = new Map(Array.from(figures, (figure) => [figure, watch(book, figure)]));
  return {
    requirements,
    limits: limits.map((limit) => ({ limit, spots: limit.watched.flatMap((figure) => watches.get(figure) ?? []) })),
  };
}

function sheetFor(book: Book, rows: number): Sheet {
  const sheet = book.roomFor("Checks", ABOUT, rows);
  for (const [column, width] of WIDTHS.entries()) sheet.widen(column, width);
  return sheet;
}

function head(sheet: Sheet, stub: string, columns: readonly string[]): void {
  sheet.add([{ value: stub, look: "stubHeader" }, ...columns.map((value) => ({ value, look: "header" }) as const)], 1);
}

function allOf(tests: readonly Test[]): Cell {
  const cells = tests.map(({ cell, margin }) =>
    margin && cell.kind === "apply" && cell.primitive.name === "="
      ? cellwise("<=", distance(cell.operands[0] as Cell, cell.operands[1] as Cell), margin)
      : cell,
  );
  return aggregate("all", cells);
}

/** A figure's cells as they are now, beside a copy of them as they were written. */
function watch(book: Book, figure: Figure): Spot | undefined {
  const cells = book.results
    .grid(figure)
    .cells()
    .flatMap((cell) => (cell.fault ? [] : cell));
  if (cells.length === 0) return undefined;
  const sheet = sheetFor(book, cells.length);
  head(sheet, figure.path, ["Now", "As written", "Same"]);
  const format = book.formatOf(figure);
  const same = cells.map((cell) => {
    const { value } = cell;
    const [, now, then, verdict] = sheet.add([
      { value: book.nameOf(cell), look: "label" },
      { value, look: "figure", cell, figure, format },
      { value, look: "kept", format },
      { value: true, look: "figure" },
    ]);
    book.homes.place(now, CLAIMS.copy);
    const left = address(now);
    const right = address(then);
    verdict.formula = isNumber(value) ? `ABS(${left}-${right})<=${NOISE}*(1+ABS(${right}))` : `${left}=${right}`;
    return verdict;
  });
  if (same.length === 1) return same[0];
  const formula = `AND(${rangeText(same[0], same[same.length - 1], sheet)})`;
  const blank = { value: null, look: "label", isTotal: true } as const;
  return sheet.add([
    { ...blank, value: "All" },
    blank,
    blank,
    { value: true, look: "figure", formula, isTotal: true },
  ])[3];
}
