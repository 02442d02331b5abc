// The walk from one year's review to the next. A table of experience changes for several reasons at once, so its one
// change is made in stages: the change taken, the year dropped, the years restated, and the year added.

import { listed } from "../../../core/wording.ts";
import type { Results } from "../../../interpreter/evaluate/evaluate.ts";
import { withNeeds } from "../../../interpreter/needs.ts";
import {
  type Figure,
  figuresIn,
  homeOf,
  PRIOR,
  type Program,
  type Roll,
  type Table,
} from "../../../interpreter/program.ts";
import { topicsOf } from "../../../interpreter/topics.ts";
import { withLikelyRolls } from "../../roll/guess.ts";
import { columnOf, isYearAxis, periodOf, rolledTables, yearsBetween } from "../../roll/years.ts";
import type { TableRows } from "../../tables.ts";
import type { Both, Change } from "../changes.ts";
import type { Hybrids, Side } from "../hybrids.ts";
import { type Stride, strides } from "../steps.ts";
import {
  asTaken,
  isSame,
  type OldRun,
  rowsAt,
  type StagedTable,
  stagedTables,
  type YearlyStep,
  yearsAdded,
  yearsDropped,
} from "./tables.ts";
import { type YearWeights, yearWeightsOf } from "./weights.ts";

export const CAUSES: Readonly<Record<YearlyStep, string>> = {
  taken: "Change taken",
  dropped: "Year dropped",
  restated: "Restated years",
  added: "Year added",
};

interface WalkSoFar {
  readonly stages: readonly YearlyStep[];
  readonly made: readonly Change[];
}

/** Nothing, unless the new review's years have moved on from the old one's, or it has a prior whose change was taken. */
export async function yearlyStrides(
  [first, now]: Both<Side>,
  hybrids: Hybrids,
  run: OldRun,
): Promise<Stride[] | undefined> {
  if (now.results.program.rolls.length === 0) return undefined;
  const old = { ...first, results: withLikelyRolls(first.results, first.rows) };
  const sides: Both<Side> = [old, now];
  const years = yearsBetween(periodOf(old.results.program, old.rows), periodOf(now.results.program, now.rows)) ?? 0;
  const hasPrior = now.results.program.reviews.some(({ name }) => name === PRIOR);
  if (years < 0 || (years === 0 && !hasPrior)) return undefined;
  const taken = await asTaken(sides, run, years);
  if (years === 0 && !taken) return undefined;
  return new YearlyWalk(sides, hybrids, run, years, taken).strides();
}

class YearlyWalk {
  private readonly tables: ReadonlyMap<string, StagedTable>;
  private readonly weights: readonly YearWeights[];
  private readonly steps: Stride[] = [];
  /** The stages that could not be run on their own, and so are part of the year added. */
  private readonly unmade = new Set<YearlyStep>();
  private progress: WalkSoFar = { stages: [], made: [] };

  constructor(
    private readonly sides: Both<Side>,
    private readonly hybrids: Hybrids,
    private readonly run: OldRun,
    /** How far the experience has moved on. */
    private readonly years: number,
    taken: Results | undefined,
  ) {
    this.tables = stagedTables(sides, hybrids, taken);
    this.weights = years > 0 ? yearWeightsOf([sides[0].results, sides[1].results], years) : [];
  }

  async strides(): Promise<Stride[]> {
    const experience = this.changesTo(({ year }) => year !== undefined);
    // Records hold every year, and the weights choose among them.
    const records = rolledTables(this.sides[0].results.program, "move").filter(({ layout }) => layout === "records");
    const ofRecords = records.flatMap((table) => this.hybrids.changeOf(table) ?? []);
    const topics = new Set([...experience, ...ofRecords].flatMap(({ topic }) => topic ?? []));
    const weights = this.hybrids.changes.filter(({ name }) => this.weights.some(({ path }) => path === name));
    const others = this.hybrids.changes.filter((change) => !experience.includes(change) && !weights.includes(change));
    // Such as the date as of which the losses are valued, which goes with the values themselves.
    const valuation = others.filter((change) => ofRecords.includes(change) || topics.has(change.topic ?? ""));

    const histories = this.changesTo(({ gained }) => gained.length > 0);

    await this.takeChange(others.filter((change) => !valuation.includes(change)));
    if (this.years > 0)
      await this.stage("dropped", `${this.yearsText(yearsDropped, ({ dropped }) => dropped)} dropped`, [
        ...experience,
        ...histories,
      ]);
    const rest = others.filter((change) => !valuation.includes(change));
    await this.restate(experience, this.pending(valuation), this.pending(rest));
    for (const changes of byTopic(this.sides[1].results.program, this.pending(rest))) await this.makeAll(changes);
    await this.addYear(experience, weights, this.pending(others));
    await this.finish(this.pending([...others, ...weights]));
    return this.steps;
  }

  private async takeChange(others: readonly Change[]): Promise<void> {
    const { program } = this.sides[0].results;
    const rolledBy = (test: (roll: Roll) => boolean): Change[] =>
      others.filter(({ name }) =>
        program.rolls.some((roll) => !columnOf(roll) && (roll.target?.path ?? roll.name) === name && test(roll)),
      );
    const tables = this.changesTo(({ old, relevelled }) => !isSame(old.rows, relevelled));
    const assumptions = rolledBy(({ value }) => value !== undefined && isFromHeadline(program, value));
    if (tables.length + assumptions.length === 0) return;
    // A review may insist that its effective date comes after the last change, and then the date must move first.
    if (!(await this.attempt({ stages: ["taken"], made: assumptions }))) {
      await this.makeAll(rolledBy(({ action }) => action === "move"));
    }
    await this.stage("taken", "The change taken since the prior review", tables, assumptions);
  }

  private async restate(
    experience: readonly Change[],
    valuation: readonly Change[],
    rest: readonly Change[],
  ): Promise<void> {
    const made: Change[] = [];
    for (const change of valuation) if (await this.attempt({ stages: [], made: [...made, change] })) made.push(change);
    const { stages } = this.progress;
    const differing = this.changesTo((table) => !isSame(rowsAt(table, stages), rowsAt(table, [...stages, "restated"])));
    const changes = differing.filter((change) => experience.includes(change));
    if (changes.length + made.length === 0) return;
    const label = "Earlier years, as now valued";
    if (await this.stage("restated", label, changes, made)) return;
    // A new territory's experience cannot come in without its present loss costs.
    const axes = [...new Set(changes.flatMap(({ reshapes }) => reshapes))].filter((axis) => !isYearAxis(axis));
    const kin = rest.filter(({ reshapes }) => reshapes.some((axis) => axes.includes(axis)));
    if (kin.length > 0)
      await this.stage("restated", `${label}, by the new ${listed(axes)}`, changes, [...made, ...kin]);
  }

  /** The new year may need changes that could not be made without it, such as the date that the experience ends. */
  private async addYear(
    experience: readonly Change[],
    weights: readonly Change[],
    waiting: readonly Change[],
  ): Promise<void> {
    if (this.years === 0) {
      this.progress = { stages: [...this.progress.stages, "added"], made: this.progress.made };
      return;
    }
    const others = Array.from(this.unmade, (stage) => CAUSES[stage].toLowerCase());
    const label = [`${this.yearsText(yearsAdded, ({ added }) => added)} added`, ...others].join(", with the ");
    const shifted = weights.filter(({ name }) => this.weights.some((each) => each.path === name && each.isOnlyMoved));
    for (const made of [
      [...shifted, ...waiting],
      [...weights, ...waiting],
    ]) {
      if (!(await this.attempt({ stages: ["added"], made }))) continue;
      let needed = made;
      for (const spare of waiting) {
        const rest = needed.filter((change) => change !== spare);
        if (await this.attempt({ stages: ["added"], made: rest })) needed = rest;
      }
      await this.stage("added", label, experience, needed);
      return;
    }
  }

  private async finish(pending: readonly Change[]): Promise<void> {
    const rest = this.progress.stages.includes("added")
      ? pending
      : [...new Set([...this.changesTo(({ year }) => year !== undefined), ...pending])];
    const attempt = (made: ReadonlySet<Change>) => this.attempt({ stages: [], made: [...made] });
    this.steps.push(...(await strides(rest, attempt, this.sides[1].results)));
  }

  private async stage(
    stage: YearlyStep,
    label: string,
    changes: readonly Change[],
    made: readonly Change[] = [],
  ): Promise<boolean> {
    const results = await this.advance({ stages: [stage], made });
    if (results) {
      this.steps.push({ changes: [...changes, ...made], results, stage: { cause: CAUSES[stage], label } });
      this.unmade.delete(stage);
    } else {
      this.unmade.add(stage);
    }
    return results !== undefined;
  }

  /** Each alone, if it can be. Those that need each other are made together, and any others are left for later. */
  private async makeAll(changes: readonly Change[]): Promise<void> {
    for (const change of changes) await this.make([change]);
    if (this.pending(changes).length < changes.length) {
      for (const change of this.pending(changes)) await this.make([change]);
    }
    const left = this.pending(changes);
    const allButOne = left.map((spare) => left.filter((change) => change !== spare));
    for (const together of [...allButOne, left].filter(({ length }) => length > 1)) {
      if (await this.make(together)) return this.makeAll(this.pending(changes));
    }
  }

  private async make(changes: readonly Change[]): Promise<boolean> {
    const isDone = (change: Change): boolean =>
      [...this.tables.values()].some(
        (table) => table.change === change && isSame(rowsAt(table, this.progress.stages), table.now.rows),
      );
    // The change taken may have been all that there was to a table's change.
    if (changes.every(isDone)) {
      this.progress = this.with({ stages: [], made: changes });
      return true;
    }
    const results = await this.advance({ stages: [], made: changes });
    if (results) this.steps.push({ changes, results });
    return results !== undefined;
  }

  private async advance(more: WalkSoFar): Promise<Results | undefined> {
    const results = await this.attempt(more);
    if (results) this.progress = this.with(more);
    return results;
  }

  private attempt(more: WalkSoFar): Promise<Results | undefined> {
    const { stages, made } = this.with(more);
    const base = this.hybrids.substitutes(new Set(made));
    const rows = (table: Table): TableRows | undefined => {
      const staged = this.tables.get(table.path);
      if (!staged) return base.rows(table);
      return staged.change && made.includes(staged.change)
        ? staged.now
        : { ...staged.now, rows: rowsAt(staged, stages) };
    };
    const unchanged = this.weights.filter(({ path }) => !made.some(({ name }) => name === path));
    return this.run(
      unchanged.flatMap((weights) => weights.settingAt(stages) ?? []),
      { ...base, rows },
    );
  }

  private with(more: WalkSoFar): WalkSoFar {
    return { stages: [...this.progress.stages, ...more.stages], made: [...this.progress.made, ...more.made] };
  }

  private pending(changes: readonly Change[]): Change[] {
    return changes.filter((change) => !this.progress.made.includes(change));
  }

  private changesTo(test: (table: StagedTable) => boolean): Change[] {
    return [...new Set([...this.tables.values()].filter(test).flatMap(({ change }) => change ?? []))];
  }

  private yearsText(ofTable: (table: StagedTable) => number[], ofWeights: (weights: YearWeights) => number[]): string {
    const years = new Set([...[...this.tables.values()].flatMap(ofTable), ...this.weights.flatMap(ofWeights)]);
    if (years.size === 0) return "No year";
    const text = listed([...years].sort((one, other) => one - other).map(String));
    // A paper may number its years from 1.
    return /^\d{4}/.test(text) ? text : `Year ${text}`;
  }
}

function isFromHeadline({ headlines }: Program, { formula }: Figure): boolean {
  const behind = withNeeds(figuresIn(formula));
  return headlines.some((headline) => behind.has(homeOf(headline)));
}

/** In the order that the method first takes up each topic, and then those with none. */
function byTopic(program: Program, changes: readonly Change[]): Change[][] {
  const topics = new Set([...topicsOf(program), ...changes.map(({ topic }) => topic)]);
  return Array.from(topics, (title) => changes.filter(({ topic }) => topic === title));
}
