// The figures that a spec takes from other reviews. All of one review's figures change together, as one change.

import { toMember } from "../../core/member.ts";
import type { DataRow } from "../../data/request.ts";
import { isOwn, PRIOR, type Program, type ReviewRead, type Table } from "../../interpreter/program.ts";
import type { TableRows } from "../tables.ts";
import { type Both, borrowedChange, type Change } from "./changes.ts";
import type { Side } from "./hybrids.ts";

export class BorrowedFigures {
  readonly changes: Change[] = [];
  /** By a table's path: the change that brings in each of its rows. */
  private readonly changeOf = new Map<string, (row: DataRow) => Change | undefined>();

  constructor(private readonly sides: Both<Side>) {
    const [old, now] = sides.map(({ results: { program } }) =>
      program.reviews.filter(({ name }) => !isOnlyCompared(program, name)),
    );
    for (const read of old) for (const { table } of read.figures) this.changeOf.set(table.path, () => undefined);
    for (const read of now)
      this.add(
        read,
        old.find(({ name, axis }) => name === read.name && axis === read.axis),
      );
  }

  /** Nothing, for any other table. */
  rows({ path }: Table, made: ReadonlySet<Change>): TableRows | undefined {
    const changeOf = this.changeOf.get(path);
    if (!changeOf) return undefined;
    const [old, now] = this.sides.map(({ rows }) => rows.get(path));
    if (!old || !now) return old ?? now;
    const isMade = (row: DataRow): boolean => made.has(changeOf(row) as Change);
    if (!old.rows.some(isMade) && !now.rows.some(isMade)) return old;
    return { ...now, rows: [...old.rows.filter((row) => !isMade(row)), ...now.rows.filter(isMade)] };
  }

  private add(read: ReviewRead, earlier: ReviewRead | undefined): void {
    const pairs = read.figures.flatMap(({ table }): Both<Table>[] => {
      const partner = earlier?.figures.find((figure) => figure.table.path === table.path);
      return partner ? [[partner.table, table]] : [];
    });
    const members = [...read.specs, ...(earlier?.specs ?? [])].map(({ member = "" }) => member);
    const byMember = new Map<string, Change>();
    for (const member of members) {
      if (byMember.has(toMember(member))) continue;
      const change = borrowedChange([this.sides[0].results, this.sides[1].results], read, member, pairs);
      byMember.set(toMember(member), change);
      if (change.values.length > 0) this.changes.push(change);
    }
    for (const { table } of read.figures)
      this.changeOf.set(table.path, ({ key }) => byMember.get(read.axis ? key[0] : ""));
  }
}

/** A library method only sets a prior review beside its own figures, and works none of them from it. */
export function isOnlyCompared({ references }: Program, name: string): boolean {
  return name === PRIOR && !references.some(({ span, target }) => target.path === name && isOwn(span));
}
