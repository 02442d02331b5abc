// Fits tables to a printed page, for every format that has pages.

import { isGrouped, type Section, type Shown, spanHeading, spansOf, type TableBlock, type TableRow } from "./report.ts";

/** A label or a value that is longer than this may wrap. */
export const LONG = 30;

/** How many digits fit between the margins, on whichever of Letter and A4 is the narrower. */
const ROOM = { portrait: 112, landscape: 152 };
export type Paper = keyof typeof ROOM;
const PADDING = 2.1;
/** Smaller type than this is used only if the page is already on its side. */
const LEAST_UPRIGHT = 0.85;
/** The letters of a label are narrower than digits. */
const LETTER = 0.88;
/** Type is never smaller than this, if breaking one figure's columns apart will help. */
const LEAST_OF_ALL = 0.7;
/** Where there is room, a column of figures is this wide, and a column of words is no wider than that. */
const COMFORTABLE = { figures: 11, words: 70 };
/** Where there is room, a heading as short as this takes one line. */
const SHORT_HEADING = 14;
/** Three groups of so many rows fill an upright page. */
const MOST_IN_GROUP = 17;

/** Paper cannot scroll, so a section's widest table decides which way its pages lie and how small its type is. */
export function paperFor({ blocks }: Section): { paper: Paper; shrink: number } {
  const width = Math.max(
    1,
    ...blocks.flatMap((block) => (block.kind === "table" ? folded(block).map(leastWidth) : [])),
  );
  const paper = ROOM.portrait / width >= LEAST_UPRIGHT ? "portrait" : "landscape";
  return { paper, shrink: Math.min(1, Math.floor((100 * ROOM[paper]) / width) / 100) };
}

/** A table too wide for the page goes on below, with its row labels repeated. One figure's columns stay together. */
export function folded<Item extends Shown>(table: TableBlock<Item>): TableBlock<Item>[] {
  const part = (from: number, to: number): TableBlock<Item> => ({
    ...table,
    columns: table.columns.slice(from, to),
    rows: table.rows
      .map((row) => ({ ...row, entries: row.entries.slice(from, to) }))
      .filter(({ entries }) => entries.some(Boolean)),
  });
  // A row of single columns is one calculation, and is better on its side than in pieces.
  const room = table.across ? ROOM.portrait / LEAST_UPRIGHT : ROOM.landscape / LEAST_UPRIGHT;
  if (leastWidth(table) <= room && table.rows.every(({ entries }) => entries.some(Boolean))) return [table];
  const parts: TableBlock<Item>[] = [];
  let from = 0;
  let to = 0;
  for (const length of unbroken(table)) {
    if (to > from && leastWidth(part(from, to + length)) > room) {
      parts.push(part(from, to));
      from = to;
    }
    to += length;
  }
  return [...parts, part(from, to)];
}

/** How many columns are in each run that must stay together. */
function unbroken(table: TableBlock<Shown>): number[] {
  const least = columnWidths(table).map((width) => width.least);
  const figures = least.splice(-table.columns.length);
  const room = ROOM.landscape / LEAST_OF_ALL - sum(least);
  return spansOf(table.columns).flatMap((span) =>
    sum(figures.splice(0, span.length)) > room ? span.map(() => 1) : span.length,
  );
}

/** The width of each column, in digits, and how much smaller the type must be for them to fit. */
export function fitted(table: TableBlock<Shown>, paper: Paper): { widths: number[]; shrink: number } {
  const widths = columnWidths(table);
  const least = sum(widths.map((width) => width.least));
  const wanted = sum(widths.map((width) => width.most)) - least;
  const share = Math.max(0, Math.min(1, (ROOM[paper] - least) / (wanted || 1)));
  return {
    widths: widths.map((width) => width.least + share * (width.most - width.least)),
    shrink: Math.min(1, ROOM[paper] / least),
  };
}

function leastWidth(table: TableBlock<Shown>): number {
  return sum(columnWidths(table).map(({ least }) => least));
}

/** For the labels and then the figures: the least that each column needs, and the most that it has any use for. */
function columnWidths(table: TableBlock<Shown>): { least: number; most: number }[] {
  const { stubs, columns, rows } = table;
  const ofLabels = stubs.map((stub, index) => {
    const length = longest([stub, ...rows.map(({ labels }) => labels[index])]);
    return { least: 1 + LETTER * Math.min(LONG, length), most: 2 + Math.min(COMFORTABLE.words, length) };
  });
  const spans = spansOf(columns);
  const alone = new Set(spans.flatMap((span) => (span.length === 1 ? span : [])));
  const underSpans = spans.flatMap((span) => {
    const heading =
      span[0].member === undefined ? "" : spanHeading(span[0], spans.length === 1 ? table.across : undefined);
    const share = (LETTER * heading.length) / span.length;
    return span.map(() => (share > LONG ? Math.min(LONG, share / 2 + 2) : share));
  });
  const ofFigures = columns.map(({ member, label }, index) => {
    const texts = rows.map(({ entries }) => entries[index]?.text ?? "");
    // A label that spans several columns has the room of them all.
    const headingWords = [member, alone.has(columns[index]) ? label : undefined].join(" ").split(" ");
    const least = Math.max(...headingWords.map(wordWidth), longest(texts.join(" ").split(" ")));
    const heading = alone.has(columns[index]) && label ? label : (member ?? label ?? "");
    const ofHeading = heading.length <= SHORT_HEADING ? heading.length : Math.min(LONG, heading.length) / 2 + 2;
    const ofTexts = Math.min(COMFORTABLE.words, longest(texts));
    return { least, most: Math.max(least + 1, COMFORTABLE.figures, ofHeading, underSpans[index], ofTexts) };
  });
  return [...ofLabels.slice(Number(isGrouped(table))), ...ofFigures].map(({ least, most }) => ({
    least: least + PADDING,
    most: most + PADDING,
  }));
}

/** A short word can be much wider than as many digits, as `Tampa` is. */
function wordWidth(word: string): number {
  const count = (letters: RegExp): number => word.match(letters)?.length ?? 0;
  return word.length + 0.6 * count(/[mwMW]/g) + 0.25 * count(/[A-Z]/g) - 0.4 * count(/[fijlrt]/g);
}

function longest(texts: readonly string[]): number {
  return texts.reduce((most, { length }) => Math.max(most, length), 0);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Rows that share their first label, which stands above them. */
export interface RowGroup<Item extends Shown> {
  /** Absent if the table's rows are not grouped. */
  readonly heading?: string;
  readonly isContinued: boolean;
  /** Without the label that is in the heading. */
  readonly rows: readonly TableRow<Item>[];
}

/** A group is kept on one page, so that no page has rows without their heading. A long one is therefore cut in parts. */
export function rowGroupsOf<Item extends Shown>(table: TableBlock<Item>): RowGroup<Item>[] {
  if (!isGrouped(table)) return [{ isContinued: false, rows: table.rows }];
  const runs: { label: string; rows: TableRow<Item>[] }[] = [];
  for (const row of table.rows) {
    const [label, second, ...others] = row.labels;
    if (runs.at(-1)?.label !== label) runs.push({ label, rows: [] });
    // A total's label is not repeated from one axis to the next, so its row could be left with none.
    runs[runs.length - 1].rows.push({ ...row, labels: [second || label, ...others] });
  }
  return runs.flatMap(({ label, rows }) => {
    const size = Math.ceil(rows.length / Math.ceil(rows.length / MOST_IN_GROUP));
    return Array.from({ length: Math.ceil(rows.length / size) }, (_, index) => ({
      heading: `${table.stubs[0]}: ${label}${index > 0 ? ", continued" : ""}`,
      isContinued: index > 0,
      rows: rows.slice(index * size, (index + 1) * size),
    }));
  });
}
