// What moves from one year to the next in a spec that has no `roll` lines, judged from its dates, weights and tables.

import { CalendarDate } from "../../core/date.ts";
import { ONE, ZERO } from "../../core/number.ts";
import { isNumber } from "../../core/value.ts";
import type { DataRow } from "../../data/request.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { groupBy } from "../../interpreter/keys/keys.ts";
import { type Figure, figureAt, type Program, type Roll, type Table } from "../../interpreter/program.ts";
import type { RowsByTable } from "../tables.ts";
import { columnOf, isYearAxis, timeKeyOf, yearsIn } from "./years.ts";

/** Simulated years are numbered from 1, and are no experience. */
const CALENDAR = { first: 1900, last: 2200 };

/** The same results. If the spec has years of experience and no `roll` lines, its program gains the likely ones. */
export function withLikelyRolls(results: Results, rows: RowsByTable): Results {
  const { program } = results;
  if (program.rolls.length > 0) return results;
  const typed = program.inputs.flatMap(({ figure, isTyped }) => (figure && isTyped ? figure : []));
  const weights = typed.filter((figure) => areYearWeights(results, figure));
  const rowsOf = ({ path }: Table): readonly DataRow[] => rows.get(path)?.rows ?? [];
  const periods =
    weights.length > 0
      ? weights.map((figure) => yearsIn(results.grid(figure).entries(), 0))
      : shortestLatest(program.tables.map((table) => wholeYearsOf(table, rowsOf(table))));
  if (periods.length === 0) return results;

  // An earlier date marks something in the past, such as a change in the law.
  const latest = Math.max(...periods.flat());
  const dates = typed.filter(
    ({ formula }) =>
      formula.kind === "constant" && formula.value instanceof CalendarDate && formula.value.year >= latest,
  );
  const actionOn = (table: Table): Roll["action"] => {
    const years = wholeYearsOf(table, rowsOf(table)).join();
    const keys = rowsOf(table).map(({ key }) => key);
    return timeKeyOf(table, keys) < 0 || periods.some((period) => period.join() === years) ? "move" : "extend";
  };
  const rolls = [
    ...[...dates, ...weights].map((target): Roll => ({ name: target.path, target, action: "move", span: target.span })),
    ...program.tables.filter(holdsNumbers).flatMap((table) => rollsOf(program, table, actionOn(table))),
  ];
  return { ...results, program: { ...program, rolls } };
}

/** The `roll` and `extend` lines that would say the same. */
export function rollLines(rolls: readonly Roll[]): string[] {
  const lineOf = (roll: Roll): string[] => [
    roll.action === "move" ? "roll" : "extend",
    columnOf(roll)?.table.path ?? "",
  ];
  return Array.from(
    groupBy(rolls, lineOf).values(),
    ({ key, items }) => `${key[0]} ${[...new Set(items.map(({ name }) => name))].join(", ")}`,
  );
}

export function areYearWeights(results: Results, figure: Figure): boolean {
  if (figure.axes.length !== 1 || !isYearAxis(figure.axes[0])) return false;
  const values = results
    .grid(figure)
    .cells()
    .map(({ value }) => value);
  return values.length > 1 && values.every(isNumber) && values.reduce((sum, value) => sum.plus(value), ZERO).eq(ONE);
}

/** None, unless each series has them all, as a triangle's do not. */
function wholeYearsOf(table: Table, rows: readonly DataRow[]): number[] {
  const position = table.axes.findIndex(isYearAxis);
  if (position < 0) return [];
  const years = yearsIn(rows, position);
  const series = groupBy(rows, ({ key }) => key.toSpliced(position, 1));
  return series.size * years.length === rows.length ? years : [];
}

/** With no weights, the experience is the shortest run of years that reaches the latest. Longer ones are histories. */
function shortestLatest(periods: readonly number[][]): number[][] {
  const calendar = periods.filter(
    (years) => years.length > 1 && years.every((year) => year >= CALENDAR.first && year <= CALENDAR.last),
  );
  return calendar.sort((one, other) => Math.max(...other) - Math.max(...one) || one.length - other.length).slice(0, 1);
}

function holdsNumbers({ request }: Table): boolean {
  return request.columns.some(({ type }) => type === "number");
}

/** One for each column that the spec can name. */
function rollsOf({ root, figures }: Program, table: Table, action: Roll["action"]): Roll[] {
  const isNamed = (path: string): boolean => figureAt(root, path.split(".")) !== undefined;
  return [...figures.values()].flatMap((target) => {
    const { formula, path, span } = target;
    if (formula.kind !== "column" || formula.table !== table || !isNamed(path)) return [];
    return { name: path.startsWith(`${table.path}.`) ? table.path : path, target, action, span };
  });
}
