// Once a review's years have moved on from its prior's, says which of its files need which rows.

import { fileName } from "../../core/files.ts";
import { compareMembers } from "../../core/member.ts";
import type { Problem } from "../../core/problem.ts";
import { plainText } from "../../core/value.ts";
import { counted, listed } from "../../core/wording.ts";
import type { DataRow } from "../../data/request.ts";
import { groupBy, idOf } from "../../interpreter/keys/keys.ts";
import type { Program, Roll, Table } from "../../interpreter/program.ts";
import { sha256Of } from "../../report/record.ts";
import type { RunFiles } from "../run-files.ts";
import type { RowsByTable, TableRows } from "../tables.ts";
import type { Prior } from "./prior.ts";
import { columnOf, memberLater, periodOf, rolledTables, timeKeyOf, yearsBetween } from "./years.ts";

type Needed = Pick<DataRow, "key" | "spellings">;

/** The experience itself cannot do without its new year. Any other table can, so its lack is only a warning. */
export async function rowsNeeded(
  program: Program,
  byTable: RowsByTable,
  runFiles: RunFiles,
  prior: Prior,
): Promise<Problem[]> {
  const years = yearsBetween(prior.period, periodOf(program, byTable)) ?? 1;
  if (years <= 0) return [];
  const problems: Problem[] = [];
  for (const table of rolledTables(program, "move", "extend")) {
    const now = byTable.get(table.path);
    const old = prior.rows.get(table.path)?.rows;
    if (table.layout === "records") {
      problems.push(...(await sameRecords(table, runFiles, prior)));
    } else if (now && old) {
      problems.push(...new TableNeeds(program, table, old, now).problems(prior, years));
    }
  }
  // Two tables may be read from one file.
  return [...new Map(problems.map((problem) => [`${problem.place?.file} ${problem.message}`, problem])).values()];
}

function warningOn({ path }: Table, file: string, message: string, hint: string): Problem {
  return { severity: "warning", code: "needs-rows", message, hint, place: { file }, key: { table: path } };
}

async function sameRecords(table: Table, runFiles: RunFiles, prior: Prior): Promise<Problem[]> {
  const old = prior.records.get(table.path);
  const now = runFiles.readFor(table.file);
  if (!old || !now || (await sha256Of(old)) !== (await sha256Of(now.contents))) return [];
  const message = `${fileName(now.path)} has the same records as in the prior review`;
  return [warningOn(table, now.path, message, "add the records of the new year, and any changes to earlier ones")];
}

/** One table beside the prior review's. */
class TableNeeds {
  private readonly name: string;

  constructor(
    private readonly program: Program,
    private readonly table: Table,
    private readonly old: readonly DataRow[],
    private readonly now: TableRows,
  ) {
    this.name = fileName(now.file);
  }

  problems(prior: Prior, years: number): Problem[] {
    const time = timeKeyOf(
      this.table,
      this.old.map(({ key }) => key),
    );
    if (time < 0) return this.unreplaced(prior.relevelled.get(this.table.path));
    return [...this.lacking(time, years), ...(prior.takesChange ? [] : this.unlevelled())];
  }

  private unreplaced(relevelled: readonly DataRow[] = this.old): Problem[] {
    const columns = this.columnsRolled("move", "extend");
    const isStale = (rows: readonly DataRow[]): boolean =>
      rows.length === this.now.rows.length && columns.every((column) => this.isUnchanged(column, rows));
    if (!isStale(this.old) && !isStale(relevelled)) return [];
    const which = columns.length === this.table.request.columns.length ? "figures" : this.headers(columns);
    const message = `${this.name} still has the prior review's ${which}`;
    return [warningOn(this.table, this.now.file, message, `replace them with this year's${this.levelAdvice}`)];
  }

  private lacking(time: number, years: number): Problem[] {
    const { table, now } = this;
    const isExperience = this.columnsRolled("move").length > 0;
    const wanted = rowsAfter(this.old, time, years);
    const present = new Set(now.rows.map(({ key }) => idOf(key)));
    const series = new Set(now.rows.map(({ key }) => idOf(key.toSpliced(time, 1))));
    const lacking = wanted.filter(({ key }) => !present.has(idOf(key)) && series.has(idOf(key.toSpliced(time, 1))));
    // If only some rows of the experience are lacking, the method says which, or can do without them.
    if (lacking.length === 0 || (isExperience && wanted.some(({ key }) => present.has(idOf(key))))) return [];
    const message = `${this.name} needs ${counted(lacking.length, "more row")}: ${describeRows(table, lacking, time)}`;
    const hint = `add ${this.headers([...table.request.columns.keys()])} for each${isExperience ? this.levelAdvice : ""}`;
    const warning = warningOn(table, now.file, message, hint);
    return [isExperience ? { ...warning, severity: "error", key: undefined } : warning];
  }

  /** Nothing has been re-levelled, and only the user knows whether anything should be. */
  private unlevelled(): Problem[] {
    const same = this.columnsRolled("move").filter((column) => this.isUnchanged(column, this.old));
    if (same.length === 0) return [];
    const message = `${this.name} has not been re-levelled: its earlier years have the prior review's ${this.headers(same)}`;
    const hint = "bring any premium or loss costs at current level, and any ratios to them, to the level now in force";
    return [{ ...warningOn(this.table, this.now.file, message, hint), acceptAs: "experience_level" }];
  }

  private get levelAdvice(): string {
    const moved = this.columnsRolled("move");
    const relevelled = this.columnsRolled("replace").filter((column) => moved.includes(column));
    return relevelled.length > 0 ? `, with ${this.headers(relevelled)} at the new present level` : "";
  }

  /** Whether each of these rows that the table still has is the same in one column. */
  private isUnchanged(column: number, rows: readonly DataRow[]): boolean {
    const values = new Map(this.now.rows.map(({ key, data }) => [idOf(key), data[column].value]));
    const kept = rows.filter(({ key }) => values.has(idOf(key)));
    return (
      kept.length > 0 &&
      kept.every(({ key, data }) => plainText(values.get(idOf(key)) ?? null) === plainText(data[column]?.value ?? null))
    );
  }

  private columnsRolled(...actions: readonly Roll["action"][]): number[] {
    const columns = this.program.rolls.flatMap((roll) => (actions.includes(roll.action) ? (columnOf(roll) ?? []) : []));
    return [...new Set(columns.filter(({ table }) => table === this.table).map(({ index }) => index))];
  }

  private headers(columns: readonly number[]): string {
    return listed(columns.map((index) => this.table.request.columns[index]).map(({ header, name }) => header ?? name));
  }
}

/** The next years of each series: in a triangle, the next diagonal; in a quarterly index, the next four quarters. */
function rowsAfter(rows: readonly DataRow[], time: number, years: number): Needed[] {
  const wanted = new Map<string, Needed>();
  for (const { items } of groupBy(rows, ({ key }) => key.toSpliced(time, 1)).values()) {
    const last = items.map(({ key }) => key[time]).sort(compareMembers)[items.length - 1];
    for (let step = 1; step <= years; step++) {
      for (const { key, spellings } of items) {
        const later = memberLater(key[time], step);
        if (compareMembers(later, last) <= 0) continue;
        wanted.set(idOf(key.with(time, later)), { key: key.with(time, later), spellings: spellings.with(time, later) });
      }
    }
  }
  return [...wanted.values()];
}

/** `year 2026, for territory Harbor and Metro; coverage ...`, or for a triangle `year 2025 at age 27 and 2026 at 15`. */
function describeRows({ axes }: Table, rows: readonly Needed[], time: number): string {
  const membersOf = (some: readonly Needed[], position: number): string[] => [
    ...new Set(some.map(({ spellings }) => spellings[position])),
  ];
  const times = membersOf(rows, time).sort(compareMembers);
  const rowsAt = (member: string): Needed[] => rows.filter(({ spellings }) => spellings[time] === member);
  const others = [...axes.keys()].filter((position) => position !== time);
  const inStep = others.find(
    (position) =>
      membersOf(rows, position).length > 1 &&
      times.length > 1 &&
      times.every((member) => membersOf(rowsAt(member), position).length === 1),
  );
  const whens = times.map((member) =>
    inStep === undefined ? member : `${member} at ${axes[inStep]} ${membersOf(rowsAt(member), inStep)[0]}`,
  );
  const rest = others
    .filter((position) => position !== inStep)
    .map((position) => `${axes[position]} ${listed(membersOf(rows, position))}`);
  return `${axes[time]} ${listed(whens, "and", 20)}${rest.length > 0 ? `, for ${rest.join("; ")}` : ""}`;
}
