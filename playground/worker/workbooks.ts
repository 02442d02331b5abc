// Converts a workbook's sheet to CSV, to view it or to replace a CSV file with it.

import { delimitedLine } from "../../src/core/csv.ts";
import { plainText } from "../../src/core/value.ts";
import { type FileRow, readFileSheet } from "../../src/data/files/open.ts";
import { readTable } from "../../src/data/read.ts";
import type { ReadOptions, TableReading, TableRequest } from "../../src/data/request.ts";
import { locationAt } from "../../src/editor/places.ts";
import { encodeForExcel } from "../project/text.ts";

/** Those that show anything. Throws if it is no workbook. */
export async function sheetsIn(bytes: Uint8Array): Promise<string[]> {
  return (await import("../../src/data/xlsx/workbook.ts")).sheetNames(bytes);
}

/** The sheet that a table reads: the one that it names, or else the only one that has its headers. */
export async function sheetRead(name: string, bytes: Uint8Array, request: TableRequest): Promise<string | undefined> {
  const { options, keys, columns } = request;
  const { rows } = await readFileSheet(name, bytes, { sheet: options.sheet }, [...keys, ...columns]);
  return rows[0] && locationAt(rows[0].placeOf(0)).sheet;
}

/** As CSV, with each row on the line of its own number. Throws if the sheet cannot be read. */
export async function sheetAsText(name: string, bytes: Uint8Array, { sheet, decimal }: ReadOptions): Promise<string> {
  const { rows, problems } = await readFileSheet(name, bytes, { sheet });
  if (rows.length === 0) throw new Error(problems[0]?.message);
  const width = rows.reduce((most, { texts }) => Math.max(most, texts.length), 0);
  const textsOf = (row: FileRow): string[] =>
    Array.from({ length: width }, (_, column) => {
      const { text, kind } = row.cell(column);
      return decimal === "comma" && (kind === "number" || kind === "dash") ? text.replace(".", ",") : text;
    });
  const lines: string[] = [];
  for (const row of rows) lines[row.number - 1] = delimitedLine(textsOf(row), ",");
  return `${lines.join("\n")}\n`;
}

/** Converting to CSV would hide some faults, such as a merged cell, so both forms are read and must agree. */
export async function workbookAsCsv(
  name: string,
  bytes: Uint8Array,
  requests: readonly TableRequest[],
  sheet?: string,
): Promise<Uint8Array> {
  const csv = encodeForExcel(await sheetAsText(name, bytes, { ...requests[0]?.options, sheet }));
  for (const request of requests) {
    const before = await readTable(name, bytes, { ...request, options: { ...request.options, sheet } });
    const after = await readTable(name, csv, request);
    const error = before.problems.find(({ severity }) => severity === "error");
    if (error) throw new Error(`${[name, error.place?.cell].filter(Boolean).join(", ")}: ${error.message}`);
    if (valuesIn(before) !== valuesIn(after)) {
      throw new Error(`${name} would not read the same as a CSV file, so name the workbook itself in the spec`);
    }
  }
  return csv;
}

function valuesIn({ rows }: TableReading): string {
  return JSON.stringify(rows.map(({ key, data }) => [key, data.map(({ value }) => plainText(value))]));
}
