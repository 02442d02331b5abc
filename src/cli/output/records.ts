// Writes exported records in each of their formats, a piece at a time.

import { BYTE_ORDER_MARK, csvRow, csvTable } from "../../core/csv.ts";
import { counted } from "../../core/wording.ts";
import type { Export } from "../../review/records/export.ts";
import type { Run, RunOptions, Session } from "../../review/session.ts";
import { fault } from "../failure.ts";
import { chosenFormat } from "../options.ts";
import type { FileContent } from "./draft.ts";
import { spareFilesOf } from "./inputs.ts";
import { checkOutput, writeInPieces } from "./write.ts";

interface RecordFormat {
  readonly extension: string;
  pieces(exported: Export, hasMark?: boolean): AsyncIterable<FileContent>;
}

export const RECORD_FORMATS = {
  csv: { extension: "csv", pieces: csvPieces },
  parquet: { extension: "parquet", pieces: parquetPieces },
  xlsx: { extension: "xlsx", pieces: workbookPieces },
} as const satisfies Record<string, RecordFormat>;

export type RecordFormatName = keyof typeof RECORD_FORMATS;

export interface ExportRequest extends RunOptions {
  readonly output: string;
  readonly format?: RecordFormatName;
  readonly bom?: boolean;
}

/** The file is written only if the run has no error. */
export async function exportToFile(
  session: Session,
  spec: string,
  figures: readonly string[],
  request: ExportRequest,
): Promise<{ run: Run; records: number }> {
  const { output, bom } = request;
  const format = RECORD_FORMATS[chosenFormat(RECORD_FORMATS, request)];
  const checked = session.check(spec, request);
  checkOutput(output, [spec]);
  if (checked.program) await spareFilesOf([checked.program], output);
  const { exportFigures } = await import("../../review/records/export.ts");
  let records = 0;
  const run = await exportFigures(session, checked, figures, request, async (exported) => {
    await writeInPieces(output, format.pieces(exported, bom));
    records = exported.records.count;
  });
  return { run, records };
}

async function* csvPieces({ records, headings }: Export, hasMark = false): AsyncIterable<FileContent> {
  yield (hasMark ? BYTE_ORDER_MARK : "") + csvRow(headings);
  for await (const rows of records.rows()) yield csvTable(rows);
}

function parquetPieces({ records, headings, stored }: Export): AsyncIterable<FileContent> {
  if (!stored) throw fault("only the database can write Parquet, and these files are not on disk", "write CSV or xlsx");
  return stored.parquet(records, headings);
}

async function* workbookPieces({ records, headings }: Export): AsyncIterable<FileContent> {
  const { listingWorkbook, MOST_COLUMNS, MOST_ROWS } = await import("../../report/workbook/file/listing.ts");
  if (records.count > MOST_ROWS || headings.length > MOST_COLUMNS) {
    const most = `${counted(MOST_ROWS, "record")} of ${counted(MOST_COLUMNS, "column")}`;
    const these = `${counted(records.count, "record")} of ${counted(headings.length, "column")}`;
    throw fault(`a sheet can hold ${most}, and these are ${these}`, "write CSV or Parquet");
  }
  yield* listingWorkbook(
    headings,
    records.columns.map(({ type }) => type),
    records.rows(),
  );
}
