// A rolled table's rows at each stage of the way from one year's review to the next.

import { plainText } from "../../../core/value.ts";
import type { DataRow } from "../../../data/request.ts";
import type { Results } from "../../../interpreter/evaluate/evaluate.ts";
import { projection } from "../../../interpreter/keys/keys.ts";
import { rolledRows, valuesOf } from "../../roll/rows.ts";
import { columnOf, firstYears, isYearAxis, rolledTables, yearsIn } from "../../roll/years.ts";
import type { Substitutes } from "../../session.ts";
import type { TableRows } from "../../tables.ts";
import { listText, valueText, type WrittenCell } from "../../written.ts";
import type { Both, Change } from "../changes.ts";
import type { Hybrids, Side } from "../hybrids.ts";

export type YearlyStep = "taken" | "dropped" | "restated" | "added";

/** Runs the old spec. Gives nothing if that has errors. */
export type OldRun = (settings: readonly string[], substitutes?: Substitutes) => Promise<Results | undefined>;

/** A table that `roll` changes. */
export interface StagedTable {
  readonly change?: Change;
  /** Where its year is among its keys, if it is experience whose years move on. */
  readonly year?: number;
  readonly old: TableRows;
  readonly now: TableRows;
  /** The old rows at the level of the new review's present loss costs. */
  readonly relevelled: readonly DataRow[];
  readonly gained: readonly DataRow[];
}

/**
 * The old review, with its revised figures as the new review has them in force, which may not be as they were filed.
 * Nothing, if the new review has the same ones in force as the old. If no table shows which are in force, a change is
 * taken to have been made as filed whenever the years have moved on.
 */
export async function asTaken([old, now]: Both<Side>, run: OldRun, years: number): Promise<Results | undefined> {
  const settings: string[] = [];
  let isTaken: boolean | undefined;
  for (const roll of old.results.program.rolls) {
    const column = columnOf(roll);
    const revised = roll.value?.formula.kind === "figure" ? roll.value.formula.figure : undefined;
    const rows = column && now.rows.get(column.table.path)?.rows;
    if (!column || !revised || !rows || !roll.target) continue;
    const present = old.results.grid(roll.target);
    const toRevised = projection(column.axes, revised.axes);
    const cells: WrittenCell[] = [];
    for (const { key, spellings, data } of rows) {
      const { value } = data[column.index];
      const filed = old.results.grid(revised).at(toRevised(key));
      if (!filed) continue;
      isTaken ||= plainText(present.at(key)?.value ?? null) !== plainText(value);
      if (plainText(filed.value) !== plainText(value)) cells.push({ spellings, text: valueText(value) });
    }
    if (cells.length > 0) settings.push(`${revised.path}=${listText(column.axes, cells)} otherwise indicated`);
  }
  if (!(isTaken ?? years > 0)) return undefined;
  return settings.length > 0 ? run(settings) : old.results;
}

/** By path. `taken` is the old review with the change taken, if there was one. */
export function stagedTables([old, now]: Both<Side>, hybrids: Hybrids, taken?: Results): Map<string, StagedTable> {
  const { program } = old.results;
  const moved = rolledTables(program, "move");
  const staged = new Map<string, StagedTable>();
  for (const table of rolledTables(program, "move", "replace")) {
    const before = old.rows.get(table.path);
    const after = now.rows.get(table.path);
    const partner = now.results.program.tables.find(({ path }) => path === table.path);
    if (!before || !after || JSON.stringify(partner?.request) !== JSON.stringify(table.request)) continue;
    const { kept, gained } = rolledRows(taken ?? old.results, table, before.rows);
    const year = moved.includes(table) ? table.axes.findIndex(isYearAxis) : -1;
    // A history of rate changes gains the change itself. One by year gains the year that is dropped.
    const isOfChanges = gained.length > 0 && !table.axes.some(isYearAxis);
    const relevelled = isOfChanges ? after.rows : kept;
    staged.set(table.path, {
      change: hybrids.changeOf(table),
      year: year < 0 ? undefined : year,
      old: before,
      now: after,
      relevelled: taken ? relevelled : before.rows,
      gained: isOfChanges ? [] : gained,
    });
  }
  return staged;
}

export function yearsDropped({ year, old, now }: StagedTable): number[] {
  return year === undefined ? [] : yearsIn(old.rows.filter(droppedBy(now.rows, year)), year);
}

export function yearsAdded({ year, old, now }: StagedTable): number[] {
  const before = year === undefined ? [] : yearsIn(old.rows, year);
  return year === undefined ? [] : yearsIn(now.rows, year).filter((each) => !before.includes(each));
}

export function rowsAt(
  { year, old, now, relevelled, gained }: StagedTable,
  stages: readonly YearlyStep[],
): readonly DataRow[] {
  const start = stages.includes("taken") ? relevelled : old.rows;
  if (year === undefined) return stages.includes("dropped") && gained.length > 0 ? [...start, ...gained] : start;
  if (stages.includes("added")) return now.rows;
  const isDropped = droppedBy(now.rows, year);
  const last = Math.max(...yearsIn(old.rows, year));
  const early = stages.includes("dropped") ? [] : start.filter(isDropped);
  const kept = (stages.includes("restated") ? now.rows : start).filter(
    (row) => !isDropped(row) && Number(row.key[year]) <= last,
  );
  return [...early, ...kept];
}

/** Whether an old row is from before these rows begin. */
function droppedBy(rows: readonly DataRow[], year: number): (row: DataRow) => boolean {
  const firstOf = firstYears(rows, year);
  const [first] = yearsIn(rows, year);
  return ({ key }) => Number(key[year]) < (firstOf(key) ?? first);
}

export function isSame(one: readonly DataRow[], other: readonly DataRow[]): boolean {
  return valuesOf(one) === valuesOf(other);
}
