import { fileName } from "../../core/files.ts";
import type { Format } from "../../core/format.ts";
import { toMember } from "../../core/member.ts";
import { type Problem, placeOf } from "../../core/problem.ts";
import { counted, didYouMean, listed, quoted } from "../../core/wording.ts";
import type { DataRow, Datum } from "../../data/request.ts";
import type { AxisBook } from "../axes.ts";
import type { Cell, CellOf } from "../cell.ts";
import type { Key } from "../formula.ts";
import { Grid } from "../grid.ts";
import { idOf } from "../keys/keys.ts";
import { isOwn, type Table } from "../program.ts";

const GAPS_NAMED = 4;

/** A value of another review is already a cell, which knows its way back there. */
export type LentDatum = Datum & CellOf<"input">;

function isLent(datum: Datum): datum is LentDatum {
  return "from" in datum;
}

export function learnSpellings(table: Table, rows: readonly DataRow[], book: AxisBook): void {
  if (table.layout === "records") return;
  for (const { key, spellings } of rows) {
    for (let index = 0; index < key.length; index++) book.learn(table.axes[index], key[index], spellings[index]);
  }
}

/** A grid for each column. Records are numbered in the order of their file. */
export function columnsOf(table: Table, rows: readonly DataRow[], book: AxisBook): Grid[] {
  const keys = rows.map(({ key }, index): Key => (table.layout === "records" ? [String(index + 1)] : key));
  const arranged = book.sets.of(table.axes, keys);
  const formats: Format[] = [];
  return table.request.columns.map((_, column) => {
    const cells = rows.map(({ data }): Cell => {
      if (isLent(data[column])) return data[column];
      const { value, places, place } = data[column];
      formats[places] ??= { style: "number", places };
      return { kind: "input", value, place, format: formats[places] };
    });
    return Grid.arranged(arranged, cells);
  });
}

/** Members that an axis does not have, and rows that a complete table lacks. */
export function checkRows(table: Table, file: string, rows: readonly DataRow[], book: AxisBook): Problem[] {
  if (table.layout === "records") return [];
  const strangers = table.axes.flatMap((axis, index): Problem[] => {
    const row = rows.find(({ key }) => !book.admits(axis, key[index]));
    if (!row) return [];
    const declared = book.declared(axis) ?? [];
    const written = toMember(row.spellings[index]);
    // She may have copied the words that an exhibit prints for a member.
    const labelled = declared.find(
      (member) => toMember(book.declaration(axis)?.members.get(member)?.label ?? "") === written,
    );
    const hint = labelled
      ? `write ${quoted(labelled)}, which is that member's name in a file`
      : (didYouMean(written, declared) ?? `its members are ${book.describeAll(axis, declared)}`);
    return [
      {
        severity: "error",
        code: "unknown-member",
        message: `${quoted(row.spellings[index])} is not a member of ${quoted(axis)}`,
        hint,
        place: row.place,
      },
    ];
  });
  if (strangers.length > 0 || table.layout === "sparse") return strangers;

  const members = table.axes.map((axis, index) =>
    withoutGaps(
      axis,
      book.inOrder(
        axis,
        rows.map(({ key }) => key[index]),
      ),
    ),
  );
  const lacking = members.reduce((count, { length }) => count * length, 1) - rows.length;
  if (lacking <= 0) return [];
  const present = new Set(rows.map(({ key }) => idOf(key)));
  const gaps: string[] = [];
  for (const key of combinations(members)) {
    if (!present.has(idOf(key)) && gaps.push(book.describe(table.axes, key)) >= Math.min(lacking, GAPS_NAMED)) break;
  }
  const more = lacking > gaps.length ? `, nor ${counted(lacking - gaps.length, "other")}` : "";
  const own = isOwn(table.span);
  return [
    {
      severity: "error",
      code: "missing-row",
      message: `${fileName(file)} has no row for ${table.axes.length > 1 ? gaps.join("; ") : listed(gaps, "or")}${more}`,
      hint: `add ${lacking === 1 ? "it" : "them"}${own ? ", or write `sparse table` if there are meant to be gaps" : ", or look for a member that is spelt two ways"}`,
      place: { file },
      related: [{ message: `the table is by ${listed(table.axes)}`, place: placeOf(table.span) }],
    },
  ];
}

/** Years run without a break, so one that is forgotten in every row is still missed. */
function withoutGaps(axis: string, members: string[]): string[] {
  if (!/(^|_)year$/.test(axis) || !members.every((member) => /^\d{4}$/.test(member))) return members;
  const first = Number(members[0]);
  return Array.from({ length: Number(members.at(-1)) - first + 1 }, (_, index) => String(first + index));
}

function* combinations([members, ...rest]: readonly (readonly string[])[]): Generator<Key> {
  if (!members) {
    yield [];
  } else {
    for (const member of members) for (const key of combinations(rest)) yield [member, ...key];
  }
}
