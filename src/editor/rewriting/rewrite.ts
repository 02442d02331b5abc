// Makes one change to a spec's text, for a form or a grid. The text stays the one source of the review.

import type { Problem } from "../../core/problem.ts";
import { Source } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import type { Key } from "../../interpreter/formula.ts";
import type { Program } from "../../interpreter/program.ts";
import { treeOf } from "../../review/session.ts";
import { quotation } from "../../review/written.ts";
import type { SpecKnowledge } from "../analysis.ts";
import type { FileLocation } from "../places.ts";
import { nodesAround } from "../syntax.ts";
import { choicesOf } from "./choices.ts";
import { RewriteRefused } from "./refusal.ts";
import { selectable, selectionOf, selectionSplices } from "./selections.ts";
import { addition, pointAt, removal, type Splice, spliced, withReason } from "./statements.ts";
import { isTitleField, titleSplice } from "./title.ts";
import { reasonSplices, resetSplices, type TypedCell, valueSplices, varyingSplices } from "./values.ts";

/** `field` is a field's id, and `figure` a figure's path. */
export type Rewrite =
  | { readonly kind: "value"; readonly field: string; readonly cells: readonly TypedCell[] }
  | { readonly kind: "reason"; readonly field: string; readonly reason: string }
  /** `reset` goes back to the default, and `vary` makes a single value a list. */
  | { readonly kind: "reset" | "vary"; readonly field: string }
  | {
      readonly kind: "select";
      readonly figure: string;
      readonly key: Key;
      readonly typed: string;
      readonly reason: string;
    }
  | { readonly kind: "unselect"; readonly figure: string; readonly key: Key }
  /** `line` is as `acceptingLine` gives it. */
  | { readonly kind: "accept"; readonly line: string; readonly reason: string }
  /** Takes out the `accept` line at this place. */
  | { readonly kind: "withdraw"; readonly acceptance: FileLocation }
  /** Names the sheet for each table that reads the workbook at `path`. */
  | { readonly kind: "sheet"; readonly path: string; readonly sheet: string };

export interface FileText {
  readonly path: string;
  readonly text: string;
}

/**
 * The file that changes, if any does. `trial` gives the problems that the review would have with that file.
 * Throws `RewriteRefused`, rather than write a line that has an error.
 */
export async function rewritten(
  analysis: SpecKnowledge,
  request: Rewrite,
  trial: (file: FileText) => Promise<readonly Problem[]>,
): Promise<FileText | undefined> {
  let refusal: Problem | undefined;
  for (const splices of waysOf(analysis, request)) {
    if (splices.length === 0) return undefined;
    const file = { path: splices[0].span.source.name, text: spliced(splices) };
    const errors = (await trial(file)).filter(
      ({ severity, message }) =>
        severity === "error" && !analysis.program.problems.some((old) => old.message === message),
    );
    // A selection starts from a sound run, so any error is its own.
    const error = "figure" in request ? errors[0] : errors.find((each) => isBroughtBy(each, splices[0], file));
    if (!error) return file;
    refusal ??= error;
  }
  if (refusal) throw new RewriteRefused([refusal.message, refusal.hint].filter(Boolean).join("; "));
  throw new RewriteRefused(
    "this figure's exhibit has no name for a spec to use, so select a figure that it is worked from",
  );
}

/** An error elsewhere, such as an assumption that a new option calls for, is for the user to see and mend. */
function isBroughtBy({ code, place }: Problem, { span, text }: Splice, file: FileText): boolean {
  const source = new Source(file.path, file.text);
  const line = place?.file === file.path ? (place.line ?? 0) : 0;
  const isWithin = source.position(span.start).line <= line && line <= source.position(span.start + text.length).line;
  return isWithin || code === "syntax" || code === "cycle";
}

function waysOf(analysis: SpecKnowledge, request: Rewrite): Splice[][] {
  const { program, axes } = analysis;
  if ("figure" in request) return selecting(analysis, request);
  if (request.kind === "accept") return [[accepting(program, request.line, request.reason)]];
  if (request.kind === "sheet") return [sheetSplices(program, request.path, request.sheet)];
  if (request.kind === "withdraw") return [[withdrawing(program, request.acceptance)]];
  if (request.kind === "value" && isTitleField(request.field)) {
    return [[titleSplice(program, request.field, request.cells[0].typed)]];
  }
  const choice = choicesOf(program).find(({ id }) => id === request.field);
  if (!choice) throw new RewriteRefused(`the spec no longer has ${quoted(request.field)}`);
  if (request.kind === "value") return [valueSplices(program, choice, request.cells)];
  if (request.kind === "reason") return [reasonSplices(program, choice, request.reason)];
  return [request.kind === "reset" ? resetSplices(program, choice) : varyingSplices(program, choice, axes)];
}

function selecting({ results }: SpecKnowledge, request: Extract<Rewrite, { figure: string }>): Splice[][] {
  const found = results?.program.figures.get(request.figure);
  if (!results || !found) throw new RewriteRefused("the review has errors, so fix those first");
  const figure = selectable(found);
  if (request.kind === "select") return selectionSplices(results, figure, request.key, request.typed, request.reason);
  const own = selectionOf(results, figure, request.key);
  return [own?.axes.length === 0 ? [removal(own.statement)] : []];
}

function accepting({ sources: [spec] }: Program, line: string, reason: string): Splice {
  if (reason.trim() === "") throw new RewriteRefused("give a reason, which every report prints");
  const last = treeOf(spec).statements.findLast(({ kind }) => kind === "accept");
  return addition(spec, withReason(line, reason), last);
}

function withdrawing({ sources }: Program, { file, range: { start } }: FileLocation): Splice {
  const source = sources.find(({ name }) => name === file);
  const around = source ? nodesAround(pointAt(source, source.offset(start.line, start.column))) : [];
  const line = around.find((node) => node.kind === "accept");
  if (!line) throw new RewriteRefused("that `accept` line is no longer there");
  return removal(line);
}

function sheetSplices({ tables }: Program, path: string, sheet: string): Splice[] {
  const readers = tables.filter(({ file, request }) => file.paths.includes(path) && !request.options.sheet);
  const splices = readers.flatMap(({ span }): Splice | [] => {
    const table = nodesAround(span).find((node) => node.kind === "table");
    if (!table || span.source.kind === "library") return [];
    const option = `sheet: ${quotation(sheet)}`;
    const last = table.options.at(-1);
    return last
      ? { span: pointAt(span.source, last.value.span.end), text: `, ${option}` }
      : { span: pointAt(span.source, table.file.span.end), text: ` (${option})` };
  });
  return splices.filter(({ span }) => span.source === splices[0].span.source);
}
