// Describes each thing that differs between two reviews: a table, an assumption, a formula, a selection or a setting.

import { fileName } from "../../core/files.ts";
import { toMember } from "../../core/member.ts";
import { contains, oneLine, type Span } from "../../core/source.ts";
import { counted, listed, quoted } from "../../core/wording.ts";
import type { Cell } from "../../interpreter/cell.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Figure, ReviewRead, Setting, Table } from "../../interpreter/program.ts";
import { topicOf, topicOfTable } from "../../interpreter/topics.ts";
import type { Statement } from "../../parser/tree.ts";
import { labelOf, selectionIn } from "../../report/document/lines.ts";
import type { Edit } from "./statements.ts";
import { type Given, givenBy, givenIn, reshapedAxes, type ValueChange, valueChanges } from "./values.ts";

/** In the order that the walk takes them. */
export const KINDS = ["method", "data", "assumption", "formula", "selection", "setting"] as const;

/** One thing that differs between two reviews. */
export interface Change {
  readonly kind: (typeof KINDS)[number];
  readonly name: string;
  /** What an exhibit would call it, if it is a figure. */
  readonly label?: string;
  /** The topic that the method or the spec puts it under. */
  readonly topic?: string;
  readonly values: readonly ValueChange[];
  /** Its text in each spec, where values would not show what differs. */
  readonly written?: { readonly old?: string; readonly new?: string };
  /** The new spec's reason. */
  readonly because?: string;
  /** The cells through which it could reach a headline, so far as they are known. */
  readonly cells: readonly Cell[];
  /** Changes that reshape one axis will likely have to be made together. */
  readonly reshapes: readonly string[];
}

export type Both<Item> = readonly [old: Item, now: Item];

function between([old, now]: Both<readonly Given[]>): Pick<Change, "values" | "cells" | "reshapes"> {
  const values = valueChanges(old, now);
  const cells = values.flatMap((value) => [value.old?.cell ?? [], value.new?.cell ?? []].flat());
  return { values, cells, reshapes: reshapedAxes(old, now) };
}

function each<Item>([old, now]: Both<Results>, of: (results: Results, side: 0 | 1) => Item): Both<Item> {
  return [of(old, 0), of(now, 1)];
}

export function tableChange(runs: Both<Results>, tables: Both<Table>, files: Both<string>): Change {
  const found = between(each(runs, (results, side) => givenBy(results, tables[side])));
  const written = found.values.length === 0 ? { old: files[0], new: files[1] } : undefined;
  const [, { path, file }] = tables;
  const isAlone = runs[1].program.tables.filter((other) => other.file.paths[0] === file.paths[0]).length === 1;
  const name = isAlone ? fileName(files[1]) : `${path} in ${fileName(files[1])}`;
  return { kind: "data", name, topic: topicOfTable(runs[1].program, tables[1]), written, ...found };
}

/** The figures that are taken from one other review. `member` says which, if it is one of a pattern. */
export function borrowedChange(
  runs: Both<Results>,
  { name, axis }: ReviewRead,
  member: string,
  figures: readonly Both<Table>[],
): Change {
  const given = each(runs, (results, side) =>
    figures.flatMap((tables) => {
      const column = tables[side].path.slice(name.length + 1);
      return givenBy(results, tables[side])
        .filter(({ key }) => !axis || toMember(key[axis]) === toMember(member))
        .map((cell) => ({ ...cell, column, identity: `${column} ${cell.identity}` }));
    }),
  );
  return { kind: "data", name: `The review ${axis ? `of ${member}` : quoted(name)}`, ...between(given), reshapes: [] };
}

/** How a figure is known to a reader, in whichever review has it. */
function aboutFigure(runs: Both<Results>, path: string | undefined): Pick<Change, "label" | "topic"> {
  for (const { program } of runs.toReversed()) {
    const figure = program.figures.get(path ?? "");
    if (figure) return { label: labelOf(figure.belongsTo?.figure ?? figure), topic: topicOf(program, figure) };
  }
  return {};
}

export function editChange(runs: Both<Results>, edit: Edit): Change {
  const statements = [...edit.new, ...edit.old];
  const [statement] = statements;
  const [now] = edit.new;
  const textOf = (side: readonly Statement[]): string | undefined =>
    side.map((one) => oneLine((("value" in one && one.kind !== "headline" && one.value) || one).span)).join("; ") ||
    undefined;
  const because = now && "attributes" in now ? now.attributes.because?.text : undefined;
  const common = { name: edit.name, ...aboutFigure(runs, edit.name), because, values: [], cells: [], reshapes: [] };
  const whole = (side: readonly Statement[]) => side.map(({ span }) => oneLine(span)).join("; ") || undefined;
  const old = textOf(edit.old);
  const changed = textOf(edit.new);
  const written = old === changed ? { old: whole(edit.old), new: whole(edit.new) } : { old, new: changed };
  const told = (kind: Change["kind"], found?: ReturnType<typeof between>): Change => ({
    ...common,
    ...found,
    kind,
    written: found?.values.length ? undefined : written,
  });

  if (statement.kind === "follow") return { ...told("method"), name: "the method" };
  if (statement.kind === "table" || statement.kind === "reading") return told("data");
  if (statement.kind === "select") {
    return told(
      "selection",
      selectedBy(runs, (span) => statements.some((one) => contains(one.span, span))),
    );
  }
  const figures = each(runs, ({ program }) => program.figures.get(edit.name));
  const given = each(runs, (results, side) => {
    const figure = figures[side];
    return figure ? givenIn(results, figure, results.grid(figure.indicated ?? figure).entries()) : [];
  });
  const inputs = each(runs, ({ program }) => program.inputs.find(({ name }) => name === edit.name));
  const isTyped = inputs.some(Boolean) && figures.every((figure, side) => !figure || inputs[side]?.isTyped);
  if (isTyped) return told("assumption", between(given));
  // A formula's values move whenever its inputs do, so only its text shows whether it was itself changed.
  const cells = given.flat().map(({ cell }) => cell);
  return told(inputs.some(Boolean) ? "assumption" : "formula", {
    ...between(given),
    values: [],
    cells,
  });
}

/** The cells that some selections cover in either run, as each run has them. */
function selectedBy(runs: Both<Results>, isOneOfThem: (span: Span) => boolean): ReturnType<typeof between> | undefined {
  const path = runs
    .flatMap(({ program }) => [...program.figures.values()])
    .find(({ selections }) => selections.some(({ span }) => isOneOfThem(span)))?.path;
  if (path === undefined) return undefined;
  const covered = new Set<string>();
  const [old, now] = each(runs, (results) => {
    const figure = results.program.figures.get(path);
    const given = figure ? givenIn(results, figure) : [];
    for (const { cell, identity } of given) {
      const selection = (figure as Figure).selections[selectionIn(cell)?.selection ?? -1];
      if (selection && isOneOfThem(selection.span)) covered.add(identity);
    }
    return given;
  });
  const isCovered = ({ identity }: Given): boolean => covered.has(identity);
  return { ...between([old.filter(isCovered), now.filter(isCovered)]), ...aboutFigure(runs, path) };
}

export function settingChange(runs: Both<Results>, { text, source, figure, passedTo }: Setting): Change {
  if (passedTo) {
    const names = listed(passedTo.map(({ name }) => quoted(name)));
    const written = { old: `${names} as written`, new: `${names} run with this setting` };
    return { kind: "setting", name: `--set ${text}`, values: [], written, cells: [], reshapes: [] };
  }
  const found =
    selectedBy(runs, (span) => span.source === source) ??
    between(
      each(runs, (results) => {
        const own = figure && results.program.figures.get(figure.path);
        return own ? givenIn(results, own) : [];
      }),
    );
  return { kind: "setting", name: `--set ${text}`, ...aboutFigure(runs, figure?.path), ...found };
}

export const UNROUNDED: Change = {
  kind: "setting",
  name: "--unrounded",
  values: [],
  written: { old: "rounding is carried on", new: "no rounding is carried on" },
  cells: [],
  reshapes: [],
};

/** Such as `Payroll offset, 0.943 to 0.9`. */
export function plainLabel({ kind, name, label, values }: Change): string {
  if (kind === "data" || !label) return name;
  if (values.length !== 1) return values.length > 1 ? `${label}, ${counted(values.length, "value")}` : label;
  const [{ key, old, new: now }] = values;
  // What is indicated in its place depends on the steps still to come, so no value is given for it.
  const isWithdrawn = kind === "selection" && old && now && !selectionIn(now.cell);
  const change = isWithdrawn ? `${old.text} no longer selected` : `${old?.text ?? "none"} to ${now?.text ?? "none"}`;
  return [label, ...Object.values(key), change].join(", ");
}
