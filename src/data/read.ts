import { mindHeap } from "../core/heap/gauge.ts";
import { LARGE_RUN, packed } from "../core/heap/packed-number.ts";
import { listed, quoted } from "../core/wording.ts";
import type { FileCell, FileSheet } from "./files/cells.ts";
import { openFileSheet } from "./files/open.ts";
import type { FileEntry } from "./finding/entry.ts";
import { findEntries } from "./finding/layout.ts";
import { NO_ROWS } from "./finding/missing.ts";
import { RecordFinder } from "./finding/records.ts";
import { type FileFinding, FileProblems, shown, Unreadable } from "./findings.ts";
import { repeatsAmong } from "./repeats.ts";
import type { Column, DataRow, Datum, Field, TableReading, TableRequest } from "./request.ts";
import { withoutTotals } from "./totals/totals.ts";
import { unlabelledTotals } from "./totals/unlabelled.ts";
import { conventionsFor, Evidence } from "./values/conventions.ts";
import { ColumnDoubts } from "./values/doubts.ts";
import { KeyReader } from "./values/keys.ts";
import { misspellings } from "./values/misspellings.ts";
import { overlapIn, withBothEnds, withEndsJoined } from "./values/ranges.ts";
import {
  blankValue,
  type Conventions,
  isBlank,
  readValue,
  type WrittenMember,
  type WrittenValue,
} from "./values/values.ts";

const NO_STORED_VALUE = new Unreadable(
  "uncalculated-formula",
  "is a formula with no stored value",
  "open the workbook in Excel or LibreOffice, let it calculate, and save it",
);
const MERGED_NUMBER = new Unreadable(
  "merged-value",
  "is in a cell merged over several rows, so it could belong to each of them or be their total",
  "unmerge the cells, and give each row its own value",
);
const MERGED_ACROSS: FileFinding = {
  code: "merged-value",
  message: "a number to the left is merged over this cell, so it could belong to each column or be their total",
  hint: "unmerge the cells, and give each column its own value",
};

/** The rows of a data file that a spec asks for. A file with an error gives no rows. */
export async function readTable(file: string, bytes: Uint8Array, request: TableRequest): Promise<TableReading> {
  const findings = new FileProblems(file);
  let rows: DataRow[] = [];
  try {
    const grid = await openFileSheet(file, bytes, request.options, findings, [...request.keys, ...request.columns]);
    rows = request.records ? recordRows(grid, request, findings) : keyedRows(grid, request, findings);
  } catch (thrown) {
    findings.caught(thrown);
  }
  return { rows: findings.failed ? [] : rows, problems: findings.problems };
}

function recordRows(grid: FileSheet, request: TableRequest, findings: FileProblems): DataRow[] {
  const finder = RecordFinder.open(grid, request, findings);
  if (!finder) return [];
  const records = finder.recordsIn(grid.rows, true);
  const rows = new RowReader(request, finder.evidence.conventions, findings).read(records);
  const repeats = findings.failed ? undefined : repeatsAmong(records);
  if (repeats) findings.warn(repeats);
  return rows;
}

function keyedRows(grid: FileSheet, request: TableRequest, findings: FileProblems): DataRow[] {
  const inFile = withBothEnds(request);
  const found = findEntries(grid, inFile, findings);
  const evidence = new Evidence(inFile, grid.separator);
  evidence.add(found);
  evidence.warn(findings);
  const { conventions } = evidence;
  const entries = withoutTotals(withEndsJoined(found, request), request, conventions, findings);
  if (entries.length === 0 && !findings.failed) findings.error(NO_ROWS);
  const rows = new RowReader(request, conventions, findings).read(entries);
  const overlap = findings.failed ? undefined : overlapIn(rows, request.keys);
  if (overlap) findings.error(overlap);
  if (findings.failed) return rows;

  for (const [index, column] of request.columns.entries()) {
    const doubts = new ColumnDoubts(column);
    for (const { values } of entries) doubts.add(values[index]);
    for (const warning of doubts.warnings(conventions)) findings.warn(warning);
  }
  for (const warning of unlabelledTotals(entries, request, conventions)) findings.warn(warning);
  for (const warning of misspellings(rows, entries, request.keys)) findings.warn(warning);
  return rows;
}

class RowReader {
  /** In a wide table, many entries share a key's cell. */
  private readonly faulted = new Set<FileCell>();
  private readonly numbers = new Map<string, WrittenValue | Unreadable>();
  private readonly ambiguities = new Set<string>();
  private valuesRead = 0;

  constructor(
    private readonly request: TableRequest,
    private readonly conventions: Conventions,
    private readonly findings: FileProblems,
  ) {}

  read(entries: readonly FileEntry[]): DataRow[] {
    const { keys, columns, records } = this.request;
    const readers = keys.map((key, index) => {
      const cells = entries.map((entry) => entry.keys[index]);
      return new KeyReader(key, cells, this.conventions, this.findings);
    });
    const firsts = new Map<string, DataRow>();
    const rows: DataRow[] = [];
    let lastRepeated: FileCell | undefined;
    for (const entry of entries) {
      mindHeap();
      const members = entry.keys.map((cell, index) => this.member(cell, readers[index]));
      const data = entry.values.map((cell, index) => this.datum(cell, columns[index]));
      if (!members.every((member) => member !== undefined)) continue;
      const key = members.map(({ member }) => member);
      const isRespelled = members.some(({ member, spelling }) => member !== spelling);
      const spellings = isRespelled ? members.map(({ spelling }) => spelling) : key;
      const row = { key, spellings, data, place: entry.place };
      rows.push(row);
      if (records) continue;
      const name = key.join("\n");
      const first = firsts.get(name);
      if (!first) {
        firsts.set(name, row);
      } else if (entry.keys.length === 0 || entry.keys[0] !== lastRepeated) {
        // The values of a wide row share its label, and the row is one slip.
        lastRepeated = entry.keys[0];
        this.repeated(row, first);
      }
    }
    return rows;
  }

  private member(cell: FileCell, reader: KeyReader): WrittenMember | undefined {
    const { key } = reader;
    const member = cell.text === "" ? undefined : cell.kind === "formula" ? NO_STORED_VALUE : reader.read(cell);
    if (member && !(member instanceof Unreadable)) return member;
    if (this.faulted.has(cell)) return undefined;
    this.faulted.add(cell);
    if (member) {
      this.refuse(cell, key, member);
    } else {
      this.findings.error({
        code: "blank-key",
        message: `this row has no ${quoted(key.name)}`,
        hint: "fill it in: a label is not carried down from the row above. If the row is a total, write `Total` here",
        place: cell.place,
      });
    }
    return undefined;
  }

  private datum(cell: FileCell, column: Column): Datum {
    const { text, place } = cell;
    if (text === "" && cell.merged && column.type === "number") {
      this.findings.error({ ...MERGED_ACROSS, place });
      return { value: null, places: 0, place };
    }
    if (isBlank(text, column)) {
      if (!column.optional) this.findings.error({ ...blankValue(column), place });
      return { value: null, places: 0, place };
    }
    const fault = cell.kind === "formula" ? NO_STORED_VALUE : cell.merged && column.type === "number" && MERGED_NUMBER;
    const read = fault || this.value(cell, column);
    if (!(read instanceof Unreadable)) {
      const value = ++this.valuesRead > LARGE_RUN ? packed(read.value) : read.value;
      return { value, places: read.places, place };
    }
    this.refuse(cell, column, read);
    return { value: null, places: 0, place };
  }

  /** A manual's tables repeat a few factors many times over, and each is read once. */
  private value(cell: FileCell, { type }: Column): WrittenValue | Unreadable {
    const conventions = conventionsFor(cell, this.conventions);
    if (type !== "number" || conventions !== this.conventions) return readValue(cell.text, type, conventions);
    const read = this.numbers.get(cell.text) ?? readValue(cell.text, type, conventions);
    this.numbers.set(cell.text, read);
    return read;
  }

  private refuse({ text, place }: FileCell, field: Field, { code, cause, hint }: Unreadable): void {
    // One option in the spec mends every ambiguity of a kind.
    if (this.ambiguities.has(code)) return;
    if (code.startsWith("ambiguous")) this.ambiguities.add(code);
    this.findings.error({ code, message: `${shown(text)} in ${quoted(field.name)} ${cause}`, hint, place });
  }

  private repeated({ spellings, place }: DataRow, first: DataRow): void {
    const { keys } = this.request;
    const named = listed(keys.map(({ name }, index) => `${name} ${shown(spellings[index])}`));
    const respelled = spellings.join() !== first.spellings.join();
    this.findings.error({
      code: "repeated-key",
      message: named
        ? `${named} ${keys.length > 1 ? "are given together" : "is given"} twice`
        : "this is a second row of values, but the table has no key to tell rows apart",
      hint: named
        ? "delete or correct one of the two; if another column tells them apart, add it to the table's `by`"
        : "keep one row, or name the column that tells them apart, as in `by year`",
      place,
      related: [
        {
          message: `the first is here${respelled ? `, as ${listed(first.spellings.map(shown))}` : ""}`,
          place: first.place,
        },
      ],
    });
  }
}
