import { fingerprintOf } from "../fingerprint.ts";
import type { Grid } from "../grid.ts";
import type { Check, Figure } from "../program.ts";
import type { Verdict } from "./checks.ts";
import type { Evaluator, WorkedFigure } from "./evaluator.ts";

interface Remembered<Result> {
  /** The grids that it was worked out from. */
  readonly sources: readonly Grid[];
  readonly result: Result;
}

interface OfRun {
  /** What every figure depends on, such as the order of members. */
  readonly conditions: string;
  readonly figures: Map<string, Remembered<WorkedFigure> & { readonly figure: Figure }>;
  readonly verdicts: Map<symbol, Remembered<Verdict>>;
}

function blank(conditions: string): OfRun {
  return { conditions, figures: new Map(), verdicts: new Map() };
}

/** The last run's figures and checks. One is kept if its formula and everything that it reads are unchanged. */
export class Memory {
  private latest = blank("");
  /** How many figures the last run had to work out. */
  worked = 0;

  begin(conditions: string): Recall {
    const last = conditions === this.latest.conditions ? this.latest : blank(conditions);
    this.latest = blank(conditions);
    this.worked = 0;
    return new Recall(last, this.latest, () => this.worked++);
  }

  clear(): void {
    this.latest.figures.clear();
    this.latest.verdicts.clear();
  }
}

/** One run's use of the memory. */
export class Recall {
  constructor(
    private readonly last: OfRun,
    private readonly own: OfRun,
    private readonly countWorked: () => void,
  ) {}

  figure(evaluator: Evaluator, figure: Figure): Grid {
    const sources = figure.needs.map((need) => evaluator.figure(need));
    if (figure.formula.kind === "column") sources.push(evaluator.grid(figure.formula));
    const old = this.last.figures.get(figure.path);
    // Let go of it at once, so that a large run never holds two of everything.
    this.last.figures.delete(figure.path);
    const isKept = old !== undefined && sameGrids(old.sources, sources) && isAlike(old.figure, figure);
    if (!isKept) this.countWorked();
    const result = isKept ? evaluator.adopt(figure, old.result) : evaluator.workOut(figure);
    this.own.figures.set(figure.path, { figure, sources, result });
    return result.grid;
  }

  /** `sources` are the grids of the figures that the check reads. */
  verdict(check: Check, sources: readonly Grid[], decide: () => Verdict): Verdict {
    const old = this.last.verdicts.get(check.stamp);
    const result = old && sameGrids(old.sources, sources) ? { ...old.result, check } : decide();
    // Why a check could not be made is told with its place, which may move.
    if (!result.undecided) this.own.verdicts.set(check.stamp, { sources, result });
    return result;
  }
}

function sameGrids(these: readonly Grid[], those: readonly Grid[]): boolean {
  return these.length === those.length && these.every((grid, index) => grid === those[index]);
}

function isAlike(old: Figure, now: Figure): boolean {
  // A `repeat` reads more than its starting values, which are all that its carried figures need.
  if (now.formula.kind === "carried") return false;
  return old.stamp === now.stamp || fingerprintOf(old) === fingerprintOf(now);
}
