// What the page shows of one chosen cell: its derivation, where it is written, and how to select it.

import { diffArrays } from "diff";
import { formatted } from "../../src/core/format.ts";
import { decodeText } from "../../src/data/files/decode.ts";
import { type FileLocation, locationAt } from "../../src/editor/places.ts";
import { typedText } from "../../src/editor/rewriting/literals.ts";
import { cellToSelect, notationOfFigure, selectable, selectionOf } from "../../src/editor/rewriting/selections.ts";
import type { Results } from "../../src/interpreter/evaluate/evaluate.ts";
import type { Figure } from "../../src/interpreter/program.ts";
import { derive } from "../../src/report/derivation/derivation.ts";
import { formatOf } from "../../src/report/document/formats.ts";
import { labelOf, selectionIn } from "../../src/report/document/lines.ts";
import { derivationMarkup } from "../../src/report/html/derivation.ts";
import type { RunFiles } from "../../src/review/run-files.ts";
import { addressOf, cellAt } from "./addresses.ts";
import type { Address, Contents, Explained, Selectable } from "./protocol.ts";

const MOST_EDITS = 1_000;

/** `present` gives a file as it now stands, which may differ from the one that stale results were worked from. */
export function explained(
  results: Results,
  inputs: RunFiles,
  trail: readonly Address[],
  present: (path: string) => Contents,
): Explained | undefined {
  const cells = trail.map((address) => cellAt(results, address));
  const last = cells.at(-1);
  if (!last) return undefined;
  const derivation = derive(results, last);
  const location = locationAt(derivation.place);
  const then = inputs.read.get(location.file);
  const now = present(location.file);
  const isText = then instanceof Uint8Array && now instanceof Uint8Array && !location.sheet;
  const input = results.program.inputs.find(({ figure }) => figure === derivation.figure);
  return {
    trail: cells.map((cell) => (cell ? derive(results, cell).label : "...")),
    html: derivationMarkup(results, derivation, (operand) => ({ "data-cell": addressOf(operand) })).text,
    location: isText && then !== now ? relocated(location, decodeText(then), decodeText(now)) : location,
    field: selectionIn(last) ? undefined : input?.name,
    isInText: derivation.figure.inText !== undefined,
  };
}

/** The same place in a text that has been edited since. If its own line was edited, it is the start of that line. */
export function relocated(location: FileLocation, before: string, after: string): FileLocation {
  const { start, end } = location.range;
  const parts = diffArrays(before.split("\n"), after.split("\n"), { maxEditLength: MOST_EDITS }) ?? [];
  const at = (line: number, from: number, to: number): FileLocation => ({
    ...location,
    range: { start: { line, column: from }, end: { line, column: to } },
  });
  let oldLine = 1;
  let newLine = 1;
  for (const { added, removed, count } of parts) {
    const holdsIt = !added && start.line < oldLine + count;
    if (holdsIt) return removed ? at(newLine, 1, 1) : at(newLine + start.line - oldLine, start.column, end.column);
    if (!added) oldLine += count;
    if (!removed) newLine += count;
  }
  return at(1, 1, 1);
}

export function selectableAt(results: Results, address: Address): Selectable | undefined {
  const shown = cellAt(results, address);
  if (!shown) return undefined;
  const chosen = cellToSelect(results, shown);
  const { key } = chosen;
  const figure = selectable(results.program.figures.get(chosen.path) as Figure);
  const cell = results.grid(figure).at(key) ?? chosen;
  const own = selectionOf(results, figure, key);
  return {
    figure: figure.path,
    key,
    label: labelOf(figure.belongsTo?.figure ?? figure),
    members: results.axes.describe(figure.axes, key),
    indicated: formatted((selectionIn(cell)?.indicated ?? cell).value, formatOf(results, figure)) || "none",
    isPercent: notationOfFigure(results, figure) === "percent",
    own: own?.value && {
      typed: typedText(own.value),
      reason: own.statement.attributes.because?.text ?? "",
      isInList: own.axes.length > 0,
    },
  };
}
