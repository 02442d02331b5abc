// The year weights at each stage of the way from one year's review to the next.

import { type Decimal, ZERO } from "../../../core/number.ts";
import { isNumber } from "../../../core/value.ts";
import type { Results } from "../../../interpreter/evaluate/evaluate.ts";
import { areYearWeights } from "../../roll/guess.ts";
import { listText, valueText } from "../../written.ts";
import type { Both } from "../changes.ts";
import type { YearlyStep } from "./tables.ts";

type Weight = readonly [year: number, weight: Decimal];

/** One list of weights by year. */
export class YearWeights {
  private readonly old: readonly Weight[];
  private readonly now: readonly Weight[];

  constructor(
    readonly path: string,
    private readonly axis: string,
    [old, now]: Both<Results>,
    /** How far the experience has moved on. */
    private readonly years: number,
  ) {
    this.old = weightsIn(old, path);
    this.now = weightsIn(now, path);
  }

  /** Whether the new weights are the old ones, for later years. */
  get isOnlyMoved(): boolean {
    return this.moved.join() === this.now.join();
  }

  get dropped(): number[] {
    return yearsOf(this.old).filter((year) => !yearsOf(this.now).includes(year));
  }

  get added(): number[] {
    return yearsOf(this.now).filter((year) => !yearsOf(this.old).includes(year));
  }

  /** Without the year dropped, the others keep their proportions. With the year added, the old weights move on. */
  settingAt(stages: readonly YearlyStep[]): string | undefined {
    if (stages.includes("added")) return this.setting(this.moved, valueText);
    if (!stages.includes("dropped")) return undefined;
    const kept = this.old.filter(([year]) => year >= (this.now[0]?.[0] ?? 0));
    const whole = kept.reduce((sum, [, weight]) => sum.plus(weight), ZERO);
    return this.setting(kept, (weight) => `${valueText(weight)} / ${valueText(whole)}`);
  }

  private get moved(): Weight[] {
    return this.old.map(([year, weight]) => [year + this.years, weight]);
  }

  private setting(weights: readonly Weight[], textOf: (weight: Decimal) => string): string {
    const cells = weights.map(([year, weight]) => ({ spellings: [String(year)], text: textOf(weight) }));
    return `${this.path}=${listText([this.axis], cells)}`;
  }
}

export function yearWeightsOf(runs: Both<Results>, years: number): YearWeights[] {
  return runs[0].program.rolls.flatMap(({ action, target }) => {
    const areWeights = target?.formula.kind === "list" && areYearWeights(runs[0], target);
    return action === "move" && areWeights ? new YearWeights(target.path, target.axes[0], runs, years) : [];
  });
}

function yearsOf(weights: readonly Weight[]): number[] {
  return weights.map(([year]) => year);
}

function weightsIn(results: Results, path: string): Weight[] {
  const figure = results.program.figures.get(path);
  const entries = figure ? results.grid(figure).entries() : [];
  return entries.flatMap(({ key, cell: { value } }): Weight[] => (isNumber(value) ? [[Number(key[0]), value]] : []));
}
