// The edits that turn a spec into next year's. Each is made at a span, so every comment and blank line stays.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { CalendarDate } from "../../core/date.ts";
import { folderOf, joinPath } from "../../core/files.ts";
import { oneLine, type Source, type Span, spanText } from "../../core/source.ts";
import { counted } from "../../core/wording.ts";
import { addition, lineEnd, pointAt, reasonSplice, removal, type Splice } from "../../editor/rewriting/statements.ts";
import { nodesAround } from "../../editor/syntax.ts";
import { holdsLiteral } from "../../interpreter/check/inputs.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { type Figure, isOwn, layerOf, PRIOR, type Program, type Roll } from "../../interpreter/program.ts";
import type { Expression, ListEntry, Statement, Word } from "../../parser/tree.ts";
import { formatOf } from "../../report/document/formats.ts";
import { nodesIn } from "../../review/named-files.ts";
import { rollLines } from "../../review/roll/guess.ts";
import { columnOf, formulaBehind, isYearAxis, memberLater } from "../../review/roll/years.ts";
import { treeOf } from "../../review/session.ts";
import { listText, quotation, valueText } from "../../review/written.ts";
import type { Relocation } from "./relocation.ts";

/** To accept one of these warnings for one review must not silence it in the next. */
const FOR_ONE_YEAR = new Set([
  "needs_rows",
  "experience_level",
  "new_year_level",
  "multistate_level",
  "old_trend",
  "old_valuation",
]);

/** Some splices of one file, and what to tell the user of them. */
export interface SpecEdit {
  readonly source: Source;
  readonly splices: readonly Splice[];
  readonly told?: string;
}

/** What one review's `roll` lines do to its assumptions. */
export function assumptionEdits(results: Results): SpecEdit[] {
  const { program } = results;
  const [spec] = program.sources;
  const edits: SpecEdit[] = [];
  const added: string[] = [];
  for (const roll of program.rolls.filter((each) => !columnOf(each))) {
    const { name, target, value } = roll;
    if (!value) {
      if (target && roll.action === "move") edits.push(...movedOn(name, target));
      continue;
    }
    const text = textOf(results, value, target);
    if (target && text === textOf(results, target)) continue;
    const told = `${name} is now ${value.axes.length === 0 ? text : "as the prior review leaves it"}`;
    if (target && isOwn(target.formula.span) && !holdsLiteral(target.formula)) {
      edits.push({ source: spec, splices: [], told: `${name} is given by a formula, and is left as it is` });
    } else if (target && layerOf(program.layers, target.formula.span) === 0) {
      edits.push({ source: target.span.source, splices: retyped(target.formula.span, text), told });
    } else {
      // The value is this review's own, so it goes in its spec even if a shared layer gave the old one.
      added.push(`${nameOf(roll)} = ${text}`);
      edits.push({ source: spec, splices: [], told });
    }
  }
  return added.length > 0 ? [...edits, { source: spec, splices: [addition(spec, added.join("\n"))] }] : edits;
}

/** Writes down what was guessed, so that it can be put right, and points out the dates that were left. */
export function guessEdits({ program }: Results): SpecEdit[] {
  const [source] = program.sources;
  const lines = [
    "# Next year. `rate roll` guessed these lines, so check them. To have it re-level a column, add a line such as",
    "# `roll premium = premium * (1 + change)`.",
    "",
    ...rollLines(program.rolls),
  ];
  const left = program.inputs.filter(
    ({ type, isTyped, figure }) => type === "date" && isTyped && !program.rolls.some(({ target }) => target === figure),
  );
  return [
    ...left.map(({ name }) => ({ source, splices: [], told: `${name} is left as it is` })),
    {
      source,
      splices: [addition(source, lines.join("\n"))],
      told: "it had no `roll` lines, so the likely ones are added: check them, and any year that a formula names",
    },
    { source, splices: [], told: "nothing is re-levelled, since no line says what the change taken does" },
  ];
}

function nameOf({ name, target }: Roll): string {
  return target?.path ?? name;
}

function textOf(results: Results, figure: Figure, shownLike: Figure = figure): string {
  const format = formatOf(results, shownLike);
  const cells = results
    .grid(figure)
    .entries()
    .map(({ key, cell }) => ({
      spellings: Object.values(results.axes.spelt(figure.axes, key)),
      text: valueText(cell.value, format),
    }));
  return listText(figure.axes, cells);
}

/** The old value's reason goes with it. */
function retyped(span: Span, text: string): Splice[] {
  const definition = nodesAround(span).find((node) => node.kind === "definition");
  const because = definition?.attributes.because;
  return [{ span, text }, ...(definition && because ? [reasonSplice(definition, because, "")] : [])];
}

/** A date, or the years of a list. One that is worked out from others moves with them. */
function movedOn(name: string, target: Figure): SpecEdit[] {
  const formula = formulaBehind(target);
  const { span } = formula;
  const { source } = span;
  if (!isOwn(span)) return [];
  if (formula.kind === "constant" && formula.value instanceof CalendarDate) {
    const text = memberLater(String(formula.value), 1);
    return [{ source, splices: [{ span, text }], told: `${name} is now ${text}` }];
  }
  const list = nodesAround(span).findLast((node) => node.kind === "by" && node.span.start === span.start);
  const depth = list?.kind === "by" ? list.axes.findIndex(({ text }) => isYearAxis(text)) : -1;
  if (list?.kind !== "by" || depth < 0) return [];
  const years = keysAt(list.entries, depth);
  const splices = years.map((year) => ({ span: year.span, text: memberLater(year.text, 1) }));
  const told = `${name} is now for ${splices[0]?.text} to ${splices.at(-1)?.text}`;
  return [{ source, splices, told: target.formula === formula ? told : undefined }];
}

function keysAt(entries: readonly ListEntry[], depth: number): Word[] {
  return entries.flatMap(({ keys, entries: inner = [] }) =>
    depth === 0 ? keys.flatMap(({ from, to }) => (to ? [from, to] : [from])) : keysAt(inner, depth - 1),
  );
}

/** Names the old review as the new one's prior, in place of any that the old one had. */
export function priorEdit({ sources: [spec] }: Program, relocation: Relocation): SpecEdit {
  const line = `review ${PRIOR} from ${quotation(relocation.nameIn(spec.name, spec.name))}`;
  const { statements } = treeOf(spec);
  const old = statements.find(isPriorLine);
  const above = statements.findLast(({ kind }) => kind === "version" || kind === "review" || kind === "follow");
  const after = above && { span: pointAt(spec, lineEnd(spec, above.span.end)), text: `\n${line}` };
  const splice = old ? { span: old.span, text: line } : (after ?? { span: pointAt(spec, 0), text: `${line}\n` });
  return { source: spec, splices: [splice], told: `${spec.name} is recorded as the prior review` };
}

function isPriorLine(node: Statement | Expression): boolean {
  return node.kind === "reading" && node.name.text === PRIOR && !node.axis;
}

/** What holds for one review alone: its judgments are marked, and its results and its filing number are taken out. */
export function clearingEdits(source: Source): SpecEdit[] {
  const nodes = [...nodesIn(treeOf(source).statements)];
  const marks = nodes.flatMap((node) =>
    node.kind === "select" && !node.due ? { span: pointAt(source, node.span.end), text: " due for review" } : [],
  );
  const results = nodes.flatMap((node) =>
    node.kind === "published" || isResult(node) ? removal(node as Statement) : [],
  );
  const acceptances = nodes.flatMap((node) =>
    node.kind === "accept" && FOR_ONE_YEAR.has(oneLine(node.target.span).split("[")[0].trim()) ? removal(node) : [],
  );
  const filing = nodes.flatMap((node) =>
    node.kind === "review" && node.filing ? { span: { ...node.span, start: node.title.span.end }, text: "" } : [],
  );
  return [
    {
      source,
      splices: marks,
      told: `${counted(marks.length, "selection is", "selections are")} marked as due for review`,
    },
    { source, splices: results, told: "the lines that tie out the old results are taken out" },
    { source, splices: acceptances, told: "the lines that accept old data or an old level are taken out" },
    { source, splices: filing, told: "the filing number is taken out" },
  ].filter(({ splices }) => splices.length > 0);
}

/** An `expect` of a typed value. One that reconciles two figures still holds. */
function isResult(node: Statement | Expression): boolean {
  if (node.kind !== "expect" || node.condition.kind !== "binary" || node.condition.operator !== "=") return false;
  const { left, right } = node.condition;
  return [left, right].some(({ span }) => /^[-+]?[\d.][\d._%-]*$/.test(oneLine(span)));
}

/** Mends each path that would otherwise lead somewhere else. `isRolled` says if a review that is read comes along too. */
export function pathEdit(source: Source, relocation: Relocation, isRolled: (path: string) => boolean): SpecEdit {
  const folder = folderOf(source.name);
  const newFolder = resolve(relocation.placeOf(source.name), "..");
  const mended = ({ text, span }: Word, comesAlong = true): Splice[] => {
    const old = joinPath(folder, text) || ".";
    const wanted = comesAlong ? relocation.placeOf(old) : old;
    if (resolve(newFolder, text) === resolve(wanted)) return [];
    const ending = /[\\/]$/.test(text) ? "/" : "";
    return [{ span, text: quotation((relocation.nameIn(source.name, wanted) || ".") + ending) }];
  };
  const splices = [...nodesIn(treeOf(source).statements)].flatMap((node): Splice[] => {
    if (node.kind === "use") return mended(node.file);
    if (node.kind === "follow")
      return [...(node.isFile ? mended(node.method) : []), ...(node.data ? mended(node.data) : [])];
    if (node.kind === "reading" && node.file && !isPriorLine(node)) {
      return mended(node.file, isRolled(joinPath(folder, node.file.text)));
    }
    const isPath = node.kind === "literal" && typeof node.value === "string" && /[\\/].*\.[\w*]+$/.test(node.value);
    const text = isPath ? spanText(node.span).slice(1, -1) : "";
    return isPath && existsSync(folderOf(joinPath(folder, text))) ? mended({ text, span: node.span }) : [];
  });
  return { source, splices };
}
