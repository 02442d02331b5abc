// Renders a run's results as HTML for the page.

import { formatted } from "../../src/core/format.ts";
import type { Results } from "../../src/interpreter/evaluate/evaluate.ts";
import { withTieOut } from "../../src/report/document/lay-out.ts";
import {
  type Block,
  designationOf,
  type Entry,
  type Section,
  type TableBlock,
} from "../../src/report/document/report.ts";
import { sectionMarkup } from "../../src/report/html/blocks.ts";
import { type EntryHook, tableMarkup } from "../../src/report/html/table.ts";
import { hasMoved, type Pair, paired } from "../../src/review/diff/moved.ts";
import { leadOf } from "../../src/review/diff/walk.ts";
import { sameHeadlines } from "../../src/review/reach.ts";
import { type RunFiles, sameBytes } from "../../src/review/run-files.ts";
import { addressOf } from "./addresses.ts";
import { memorandumOf, movedInText } from "./memorandum.ts";
import { type Address, type Drawing, OTHER_SHEETS, type Preview, type SheetName, type View } from "./protocol.ts";
import { sheetIdOf, tieOutSummary } from "./sheets.ts";
import type { Worked } from "./worked.ts";

/** The page draws these itself, or asks for them apart. */
const NOT_OF_THE_REPORT: readonly (string | undefined)[] = [OTHER_SHEETS.warnings, OTHER_SHEETS.comparison];

/** What is in view, ahead of the counts that need every exhibit. There is none unless an exhibit is on show. */
export function previewOf(now: Worked, before: Worked, view: View): Preview | undefined {
  const { exhibits } = now.report;
  const exhibit = view.sheet === undefined ? exhibits[0] : exhibits.find(({ id }) => id === view.sheet);
  if (!exhibit || now === before) return undefined;
  return { headlines: headlinesHtml(now, before), sheet: { id: exhibit.id, html: sheetHtml(now, before, exhibit) } };
}

/** Only the sheet on show is drawn, and not even that if `preview` has it. */
export async function drawingOf(now: Worked, before: Worked, view: View, preview?: Preview): Promise<Drawing> {
  const { report, results } = now;
  // Tying out reads the published files, which count among the inputs.
  const [tied] = await Promise.all([now.tieOut(), before.tieOut()]);
  const isEdited = !sameInputs(now.runFiles, before.runFiles);
  const exhibits = report.exhibits.map(({ id, title }): SheetName => {
    const moved = isEdited ? movedPairs(blocksOf(before, id), blocksOf(now, id)).length : 0;
    return { id, number: id, title, moved };
  });
  const hasMemorandum = results.program.omitsProse || results.program.sections.length > 0;
  const sheets = hasMemorandum
    ? [{ id: OTHER_SHEETS.memorandum, title: "Memorandum", moved: 0 }, ...exhibits]
    : exhibits;
  const sheet = async (): Promise<Drawing["sheet"]> => {
    if (view.sheet && NOT_OF_THE_REPORT.includes(view.sheet)) return { id: view.sheet, html: "" };
    if (view.sheet === OTHER_SHEETS.memorandum && hasMemorandum) return memorandumSheet(now, before);
    const { sections } = withTieOut(report, tied);
    const asked = view.sheet === undefined ? undefined : sections.find((each) => sheetIdOf(each) === view.sheet);
    const section = asked ?? report.exhibits[0] ?? sections[0];
    const id = sheetIdOf(section) ?? "";
    return preview?.sheet.id === id ? preview.sheet : { id, html: sheetHtml(now, before, section) };
  };
  const change = isEdited && {
    moved: sheets.reduce((count, { moved }) => count + moved, 0),
    reachesHeadline: report.headlines.length > 0 ? !sameHeadlines(before.results, results) : undefined,
  };
  return {
    headlines: preview?.headlines ?? headlinesHtml(now, before),
    total: totalOf(now, before),
    tieOut: tieOutSummary(tied),
    selections: [...results.program.figures.values()].reduce((count, { selections }) => count + selections.length, 0),
    sheets,
    sheet: await sheet(),
    change: change || undefined,
  };
}

function blocksOf(worked: Worked, exhibit: string): readonly Block[] {
  return worked.figures().exhibits.find(({ id }) => id === exhibit)?.blocks ?? [];
}

function movedPairs(before: readonly Block[], after: readonly Block[]): Pair[] {
  return before === after ? [] : paired(before, after).filter((pair) => pair.new && hasMoved(pair));
}

/** An entry that is new was nothing. */
function marking(moves: readonly Pair[]): EntryHook {
  const olds = new Map<Entry | undefined, string>(
    moves.map((pair) => [pair.new, pair.old ? pair.old.text || "blank" : ""]),
  );
  return (entry) => ({ "data-cell": addressOf(entry.cell), "data-was": olds.get(entry) });
}

function sheetHtml(now: Worked, before: Worked, section: Section): string {
  const olds = section.role === "summary" ? before.report.headlines : blocksOf(before, section.id);
  const isCompared = now !== before && (section.role === "summary" || designationOf(section));
  return linked(now.results, section, isCompared ? movedPairs(olds, section.blocks) : []);
}

async function memorandumSheet(now: Worked, before: Worked): Promise<Drawing["sheet"]> {
  const old = await before.withMemorandum();
  const report = await now.withMemorandum();
  const moved = movedInText(old, report);
  const oldSections = memorandumOf(old);
  const drawn = memorandumOf(report).map((section) => {
    const olds = oldSections.find(({ id }) => id === section.id)?.blocks ?? [];
    return linked(report.results, section, movedPairs(olds, section.blocks), moved);
  });
  return { id: OTHER_SHEETS.memorandum, html: drawn.join("") };
}

/** `oldTexts` has the old text of each figure in a sentence that has moved. */
function linked(
  results: Results,
  section: Section,
  moves: readonly Pair[],
  oldTexts?: ReadonlyMap<Address | undefined, string>,
): string {
  return sectionMarkup(results, section, {
    entry: marking(moves),
    cell: (cell) => ({ "data-cell": addressOf(cell), "data-was": oldTexts?.get(addressOf(cell)) }),
    section: (target) => (sheetIdOf(target) ? { href: "#", "data-sheet": sheetIdOf(target) } : undefined),
  }).text;
}

function headlinesHtml(now: Worked, before: Worked): string {
  const { headlines } = now.report;
  const hook = marking(movedPairs(before.report.headlines, headlines));
  return headlines.map((table) => tableMarkup(lyingFlat(table), hook).text).join("");
}

function totalOf(now: Worked, before: Worked): Drawing["total"] {
  const lead = leadOf(now.results);
  const old = leadOf(before.results);
  if (!lead) return undefined;
  const text = formatted(lead.value, lead.format);
  const was = old && formatted(old.value, old.format);
  return { label: lead.label, text, was: was === text ? undefined : was };
}

function sameInputs(one: RunFiles, other: RunFiles): boolean {
  return [...one.read].every(([path, bytes]) => {
    const theirs = other.read.get(path);
    return bytes instanceof Uint8Array && theirs instanceof Uint8Array && sameBytes(bytes, theirs);
  });
}

/** The headlines stay in view, so they run across the page and not down it. */
function lyingFlat(table: TableBlock): TableBlock {
  const { rows, columns, ofLines } = table;
  if (rows.length < columns.length) return table;
  const named = (labels: readonly (string | undefined)[]): string => labels.filter(Boolean).join(", ");
  return {
    kind: "table",
    ofLines: false,
    stubs: [""],
    columns: rows.map(({ labels }) => ({ label: named(labels.slice(ofLines ? 1 : 0)) })),
    rows: columns.map(({ label, member }, column) => ({
      labels: [named([label, member])],
      entries: rows.map(({ entries }) => entries[column]),
      isTotal: false,
    })),
  };
}
