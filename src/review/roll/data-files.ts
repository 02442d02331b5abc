// Next year's copy of a data file. It keeps the file's own layout and its other columns wherever it safely can.

import { delimitedLine } from "../../core/csv.ts";
import { toMember } from "../../core/member.ts";
import type { Place } from "../../core/problem.ts";
import { isNumber, plainText } from "../../core/value.ts";
import { readFileSheet } from "../../data/files/open.ts";
import { readTable } from "../../data/read.ts";
import type { DataRow, Datum } from "../../data/request.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { idOf } from "../../interpreter/keys/keys.ts";
import type { Table } from "../../interpreter/program.ts";
import type { RowsByTable } from "../tables.ts";
import { rolledRows, valuesOf } from "./rows.ts";
import { firstYears, isYearAxis, rolledTables, yearLists } from "./years.ts";

/** What a roll does to one table. */
export interface RolledTable {
  readonly table: Table;
  readonly file: string;
  readonly old: readonly DataRow[];
  readonly dropped: readonly DataRow[];
  readonly kept: readonly DataRow[];
  readonly gained: readonly DataRow[];
}

/** Only those that change. */
export function tablesRolled(results: Results, byTable: RowsByTable): RolledTable[] {
  const moved = rolledTables(results.program, "move");
  return rolledTables(results.program, "move", "replace").flatMap((table) => {
    const { file, rows: old } = byTable.get(table.path) ?? {};
    if (file === undefined || !old) return [];
    const year = moved.includes(table) ? table.axes.findIndex(isYearAxis) : -1;
    const first = old.reduce((least, { key }) => Math.min(least, Number(key[year])), Number.POSITIVE_INFINITY);
    // A series that began late, such as a new territory's, has not yet reached the year that is dropped.
    const oldest = [first, ...yearLists(results.program).map(([each]) => each)];
    const firstOf = firstYears(old, year);
    const isDropped = ({ key }: DataRow): boolean =>
      year >= 0 && Number(key[year]) === firstOf(key) && oldest.includes(Number(key[year]));
    const { kept: all, gained } = rolledRows(results, table, old);
    const kept = all.filter((row) => !isDropped(row));
    const isSame = gained.length === 0 && valuesOf(kept) === valuesOf(old);
    return isSame ? [] : { table, file, old, dropped: old.filter(isDropped), kept, gained };
  });
}

/** Nothing, unless it is a text file that then reads back as just the rows that are wanted. */
export async function editedInPlace(bytes: Uint8Array, tables: readonly RolledTable[]): Promise<string | undefined> {
  const [{ file }] = tables;
  const { rows, separator } = await readFileSheet(file, bytes);
  if (separator === undefined) return undefined;
  const lines = rows.map((row) => [...row.texts]);
  const positions = new Map(
    rows.flatMap((row, line) =>
      row.texts.map((_, column) => [idOfPlace(row.placeOf(column)), { line, column }] as const),
    ),
  );
  const positionsOf = (some: readonly DataRow[]) =>
    some.flatMap(({ data }) => data.flatMap(({ place }) => positions.get(idOfPlace(place)) ?? []));

  for (const { old, kept } of tables) {
    const unchanged = new Set(old.flatMap(({ data }) => data));
    for (const datum of kept.flatMap(({ data }) => data)) {
      const at = unchanged.has(datum) ? undefined : positions.get(idOfPlace(datum.place));
      if (at) lines[at.line][at.column] = textOf(datum, lines[at.line][at.column]);
    }
  }
  // A year is some lines of a long file, or some columns of a wide one.
  const staying = positionsOf(tables.flatMap(({ kept }) => kept));
  const leaving = positionsOf(tables.flatMap(({ dropped }) => dropped));
  const gone = (along: "line" | "column"): Set<number> => {
    const used = new Set(staying.map((at) => at[along]));
    return new Set(leaving.map((at) => at[along]).filter((index) => !used.has(index)));
  };
  const goneLines = gone("line");
  const goneColumns = gone("column");
  const top = staying.reduce((least, { line }) => Math.min(least, line), lines.length);
  const header = lines[top - 1] ?? [];
  const added = tables.flatMap(({ table, gained }) => gained.map((row) => lineUnder(header, table, row, lines[top])));
  const text = [...lines.filter((_, line) => !goneLines.has(line)), ...added]
    .map(
      (texts) =>
        `${delimitedLine(
          texts.filter((_, column) => !goneColumns.has(column)),
          separator,
        )}\n`,
    )
    .join("");
  for (const rolled of tables) if (!(await readsBack(text, rolled))) return undefined;
  return text;
}

/** One row for each key, with only the columns that are read. The tables all have the same keys. */
export function plainFile(tables: readonly RolledTable[]): string {
  const fields = tables.flatMap(({ table: { request } }) => [...request.keys, ...request.columns]);
  const header = [...new Set(fields.map(({ name, header: written }) => written ?? name))];
  const lines = new Map<string, string[]>();
  for (const { table, kept, gained } of tables) {
    for (const row of [...kept, ...gained]) {
      const earlier = lines.get(idOf(row.key)) ?? [];
      lines.set(
        idOf(row.key),
        lineUnder(header, table, row).map((text, column) => text || (earlier[column] ?? "")),
      );
    }
  }
  return [header, ...lines.values()].map((texts) => `${delimitedLine(texts, ",")}\n`).join("");
}

async function readsBack(text: string, { table, file, kept, gained }: RolledTable): Promise<boolean> {
  const { rows, problems } = await readTable(file, new TextEncoder().encode(text), table.request);
  return problems.length === 0 && valuesOf(rows) === valuesOf([...kept, ...gained]);
}

/** `example` is another line of the file, whose percents it follows. */
function lineUnder(
  header: readonly string[],
  { request }: Table,
  { spellings, data }: DataRow,
  example: readonly string[] = [],
): string[] {
  const names = [...request.keys, ...request.columns].map(({ name, header: written }) => toMember(written ?? name));
  return header.map((heading, column) => {
    const index = names.indexOf(toMember(heading));
    const datum = data[index - spellings.length];
    return datum ? textOf(datum, example[column]) : (spellings[index] ?? "");
  });
}

function textOf({ value, places }: Datum, example = ""): string {
  if (!isNumber(value)) return plainText(value);
  const allPlaces = Math.max(places, value.decimalPlaces());
  if (!example.trim().endsWith("%")) return plainText(value, allPlaces);
  return `${plainText(value.times(100), Math.max(0, allPlaces - 2))}%`;
}

function idOfPlace({ line, column }: Place): string {
  return `${line}:${column}`;
}
