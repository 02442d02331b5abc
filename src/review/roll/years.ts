// Which years a review's weights and tables have, and what it is to move them on.

import { CalendarDate } from "../../core/date.ts";
import type { Member } from "../../core/member.ts";
import type { DataRow } from "../../data/request.ts";
import type { Formula, FormulaOf, Key } from "../../interpreter/formula.ts";
import { idOf } from "../../interpreter/keys/keys.ts";
import type { Figure, Program, Roll, Table } from "../../interpreter/program.ts";
import type { RowsByTable } from "../tables.ts";

/** Where a review's experience lies in time. */
export interface Period {
  /** The latest year that has a weight. */
  readonly lastYear?: number;
  /** The oldest year in its tables. */
  readonly firstYear?: number;
}

export function periodOf(program: Program, rows: RowsByTable): Period {
  const weighted = yearLists(program).flat().filter(Number.isInteger);
  const held = rolledTables(program, "move")
    .flatMap(({ path, axes }) => yearsIn(rows.get(path)?.rows ?? [], axes.findIndex(isYearAxis)))
    .filter(Number.isInteger);
  return {
    lastYear: weighted.length > 0 ? Math.max(...weighted) : undefined,
    firstYear: held.length > 0 ? Math.min(...held) : undefined,
  };
}

/** How far the experience has moved on. Nothing, unless both reviews have years. */
export function yearsBetween(old: Period, now: Period): number | undefined {
  if (old.lastYear !== undefined && now.lastYear !== undefined) return now.lastYear - old.lastYear;
  return old.firstYear !== undefined && now.firstYear !== undefined ? now.firstYear - old.firstYear : undefined;
}

/** Each year at one position of some keys, in order. */
export function yearsIn(rows: readonly { readonly key: Key }[], position: number): number[] {
  return [...new Set(rows.map(({ key }) => Number(key[position])))].sort((one, other) => one - other);
}

export function isYearAxis(axis: string): boolean {
  return /(^|_)year$/.test(axis);
}

/** The formula behind any names that only pass it on. */
export function formulaBehind({ formula }: Figure): Formula {
  return formula.kind === "figure" ? formulaBehind(formula.figure) : formula;
}

export function columnOf({ target }: Roll): FormulaOf<"column"> | undefined {
  const formula = target && formulaBehind(target);
  return formula?.kind === "column" ? formula : undefined;
}

/** The tables of its own that a review rolls in one of these ways. */
export function rolledTables(program: Program, ...actions: readonly Roll["action"][]): Table[] {
  const tables = program.rolls.flatMap((roll) => (actions.includes(roll.action) ? (columnOf(roll)?.table ?? []) : []));
  return program.tables.filter((table) => tables.includes(table));
}

/** The years of each list that `roll` moves on, such as the year weights, in order. */
export function yearLists({ rolls }: Program): number[][] {
  return rolls.flatMap(({ action, target }) => {
    const formula = action === "move" && target ? formulaBehind(target) : undefined;
    const position = formula?.kind === "list" ? formula.along.findIndex(isYearAxis) : -1;
    if (formula?.kind !== "list" || position < 0) return [];
    return [formula.entries.map(({ key }) => Number(key[position])).sort((one, other) => one - other)];
  });
}

/** Gives the first year of the rows that differ from a key only in their year. Each coverage may have its own. */
export function firstYears(rows: readonly DataRow[], year: number): (key: Key) => number | undefined {
  const firsts = new Map<string, number>();
  const seriesOf = (key: Key): string => idOf(key.toSpliced(year, 1));
  for (const { key } of rows) {
    firsts.set(seriesOf(key), Math.min(Number(key[year]), firsts.get(seriesOf(key)) ?? Number.POSITIVE_INFINITY));
  }
  return (key) => firsts.get(seriesOf(key));
}

/** Which of a table's keys is its year, or else its date. Below zero if it has neither. */
export function timeKeyOf({ axes }: Table, keys: readonly (readonly Member[])[]): number {
  const year = axes.findIndex(isYearAxis);
  if (year >= 0 || keys.length === 0) return year;
  return axes.findIndex((_, index) => keys.every((key) => CalendarDate.fromIso(key[index])));
}

/** A year or a date, so many years on. Any other member stays as it is. */
export function memberLater(member: Member, years: number): Member {
  const date = CalendarDate.fromIso(member);
  if (date) return String(date.monthsLater(12 * years) ?? date);
  return /^\d{1,4}$/.test(member) ? String(Number(member) + years) : member;
}
