// How far the headline moves with each assumption. Every figure here is that of a whole run.

import type { Decimal } from "../../core/number.ts";
import type { Problem } from "../../core/problem.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { hasRecords } from "../../interpreter/program.ts";
import { type Lead, leadOf } from "../diff/walk.ts";
import { type Host, type Run, type RunOptions, Session } from "../session.ts";
import { type Lever, leversOf, type Move, type Sign } from "./levers.ts";
import { leversOfOthers } from "./other-levers.ts";

/** If the review does not run with the usual step, as with a probability that would reach 100%, a smaller is tried. */
const SCALES = [1, 0.25];

export interface Tried extends Move {
  readonly headline: Decimal;
}

export interface Swing {
  readonly lever: Lever;
  /** Absent if it cannot be moved that way. */
  readonly down?: Tried;
  readonly up?: Tried;
}

/** An assumption, and the values to run it at, as `--set` takes them. */
export interface GridSide {
  readonly name: string;
  readonly values: readonly string[];
}

export interface GridPoint {
  /** One for each side. */
  readonly settings: readonly string[];
  readonly headline: Decimal;
}

export type Sensitivity = { readonly results: Results; readonly base: Lead } & (
  | {
      readonly kind: "ranking";
      /** The largest first. */
      readonly swings: readonly Swing[];
    }
  | {
      readonly kind: "grid";
      readonly sides: readonly GridSide[];
      /** Row by row. */
      readonly points: readonly GridPoint[];
    }
);

export interface SensitivityRun {
  /** Absent if there is any error. */
  readonly sensitivity?: Sensitivity;
  readonly problems: readonly Problem[];
}

/** With no `sides`, every assumption is moved in turn. */
export async function sensitivityOf(
  files: Host,
  path: string,
  options: RunOptions,
  sides: readonly GridSide[] = [],
): Promise<SensitivityRun> {
  const { results, problems, runFiles } = await new Session(files).review(path, options);
  if (!results) return { problems };
  const base = leadOf(results);
  if (!base) {
    const message = "this review has no headline that is a number";
    const hint = "name the figure to follow, as in `headline indicated_change`";
    return { problems: [{ severity: "error", code: "command", message, hint, place: { file: path } }] };
  }
  const session = new Session({ ...runFiles.again(), progress: undefined });
  const run: TrialRun = async (more) => {
    const checked = session.check(path, { settings: [...(options.settings ?? []), ...more] });
    const outcome = await session.evaluate(withoutWarnings(checked), options);
    const errors = outcome.problems.filter(({ severity }) => severity === "error");
    return { headline: outcome.results && leadOf(outcome.results)?.value, errors };
  };
  try {
    if (sides.length === 0) {
      const levers = [...leversOf(results), ...(await leversOfOthers(results, session))];
      const swings = await ranked(levers, base, run, files);
      return { sensitivity: { kind: "ranking", results, base, swings }, problems };
    }
    const { points, errors } = await gridOf(sides, run, files);
    return points ? { sensitivity: { kind: "grid", results, base, sides, points }, problems } : { problems: errors };
  } finally {
    files.progress?.();
  }
}

/** Only a `require` can stop a run, so the other checks need not be made again for each row. */
function withoutWarnings(run: Run): Run {
  const { program } = run;
  if (!program || hasRecords(program)) return run;
  return { ...run, program: { ...program, checks: program.checks.filter(({ kind }) => kind === "require") } };
}

type TrialRun = (settings: readonly string[]) => Promise<{ headline?: Decimal; errors: readonly Problem[] }>;

async function ranked(levers: readonly Lever[], base: Lead, run: TrialRun, files: Host): Promise<Swing[]> {
  const tried = async (lever: Lever, direction: Sign): Promise<Tried | undefined> => {
    const moves = lever.reachesHeadline ? SCALES.flatMap((scale) => lever.moved(direction, scale) ?? []) : [];
    for (const move of new Map(moves.map((each) => [each.setting, each])).values()) {
      const { headline } = await run([move.setting]);
      if (headline) return { ...move, headline };
    }
    return undefined;
  };
  const swings: Swing[] = [];
  for (const lever of levers) {
    files.progress?.({ name: lever.name, done: swings.length, count: levers.length });
    swings.push({ lever, down: await tried(lever, -1), up: await tried(lever, 1) });
  }
  return swings.sort((one, other) => widthOf(other, base).comparedTo(widthOf(one, base)));
}

/** From the lowest headline to the highest, counting the review's own. */
function widthOf({ down, up }: Swing, base: Lead): Decimal {
  const levels = [base.value, down?.headline ?? base.value, up?.headline ?? base.value].sort((one, other) =>
    one.comparedTo(other),
  );
  return levels[2].minus(levels[0]);
}

async function gridOf(
  sides: readonly GridSide[],
  run: TrialRun,
  files: Host,
): Promise<{ points?: GridPoint[]; errors: readonly Problem[] }> {
  const combinations = sides.reduce<string[][]>(
    (rows, { name, values }) => rows.flatMap((row) => values.map((value) => [...row, `${name}=${value}`])),
    [[]],
  );
  const points: GridPoint[] = [];
  for (const settings of combinations) {
    const name = settings.join(" and ");
    files.progress?.({ name, done: points.length, count: combinations.length });
    const { headline, errors } = await run(settings);
    if (!headline) {
      const message = `the review gives no headline with ${name}`;
      return {
        errors: [...errors, { severity: "error", code: "command", message, hint: "take that value out of --grid" }],
      };
    }
    points.push({ settings, headline });
  }
  return { points, errors: [] };
}
