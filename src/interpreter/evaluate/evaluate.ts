import { LIMITS } from "../../core/limits.ts";
import { hasErrors, type Problem, placeOf } from "../../core/problem.ts";
import { counted, quoted } from "../../core/wording.ts";
import type { AxisBook } from "../axes.ts";
import type { Accepted } from "../doubt/acceptance.ts";
import { type Fallen, Inquiry } from "../doubt/inquiry.ts";
import { Grid } from "../grid.ts";
import { type Check, type Figure, figuresIn, type Group, isOwn, type Program, type Table } from "../program.ts";
import { type Test, testsOf, type Verdict, verdictOn } from "./checks.ts";
import type { Evaluator } from "./evaluator.ts";
import { Blame } from "./faults/blame.ts";
import { Failure } from "./faults/failure.ts";
import { pathShown } from "./faults/gaps.ts";
import { Memory } from "./memory.ts";
import { proseProblems } from "./prose.ts";

/** A program's figures, worked out. */
export interface Results {
  readonly program: Program;
  /** The members of each axis, from the spec and from this run's data. */
  readonly axes: AxisBook;
  readonly unrounded: boolean;
  /** The file that each table was read from. */
  readonly files: ReadonlyMap<Table, string>;
  /** Empty for a figure that failed. */
  grid(figure: Figure): Grid;
  readonly requirements: readonly Verdict[];
  /** Every cell of a requirement's condition. */
  testsOf(requirement: Verdict): readonly Test[];
  /** The `warn`s that could not be worked out. The library's then say nothing, so its tests look here. */
  readonly unmade: readonly Check[];
  /** One for each `expect`, with its problem if it is not met. */
  readonly expectations: readonly { readonly check: Check; readonly problem?: Problem }[];
  /** Those of the evaluation alone. */
  readonly problems: readonly Problem[];
  /** Every warning of the run: of the spec, the data, the figures and the settings. Every output shows these. */
  readonly warnings: readonly Problem[];
  /** The warnings that the spec accepts, which every report prints with its selections. */
  readonly accepted: readonly Accepted[];
  /** How many records of each table are left out of every figure, because they cannot be rated. */
  readonly setAside: ReadonlyMap<Table, number>;
}

export interface EvaluateOptions {
  /** The file that each table was read from. */
  readonly files: ReadonlyMap<Table, string>;
  readonly memory?: Memory;
  /** The warnings of the checker and the data reader. */
  readonly earlier?: readonly Problem[];
}

export function evaluate(
  program: Program,
  evaluator: Evaluator,
  { files, memory = new Memory(), earlier = [] }: EvaluateOptions,
): Results {
  const { axes, unrounded = false } = evaluator.setup;
  const blame = new Blame(program, evaluator, files);
  const recall = memory.begin(`${unrounded} ${axes.ordering}`);
  let cells = 0;
  const overLimit: Problem[] = [];
  const workOut = (wanted: readonly Figure[]): void => {
    for (const figure of stillNeeded(wanted, evaluator)) {
      if (overLimit.length > 0) return;
      try {
        const { size } = recall.figure(evaluator, figure);
        if (!figure.shows) cells += size;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        if (!evaluator.results.has(figure)) evaluator.results.set(figure, error);
      }
      if (cells > LIMITS.cellsInRun) {
        overLimit.push(tooMuch(figure, `work out ${counted(LIMITS.cellsInRun, "cell")}`));
      } else if (evaluator.isExhausted) {
        overLimit.push(tooMuch(figure, `do ${counted(LIMITS.operations, "operation")} on cells`));
      }
    }
  };
  const grid = (figure: Figure): Grid => {
    if (!evaluator.results.has(figure)) workOut([figure]);
    const result = evaluator.results.get(figure);
    return result instanceof Grid ? result : Grid.empty(figure.axes);
  };
  const verdictsOn = (kind: Check["kind"]): Verdict[] => {
    const checks = program.checks.filter((check) => check.kind === kind);
    const needs = checks.map(({ condition, within }) => [...figuresIn(condition, within && figuresIn(within))]);
    workOut(needs.flat());
    if (overLimit.length > 0) return [];
    return checks.map((check, index) =>
      recall.verdict(check, needs[index].map(grid), () => verdictOn(check, evaluator, blame)),
    );
  };

  const run = { program, axes, grid };
  const inquiry = new Inquiry(run, blame, earlier);

  // A requirement that is false says best what is wrong; the faults that follow from it would only bury it.
  const requirements = verdictsOn("require");
  const isStopped = requirements.some(({ broken }) => broken.length > 0);
  if (!isStopped) workOut([...program.figures.values()].filter(({ onDemand }) => !onDemand));
  const expectations = (isStopped ? [] : verdictsOn("expect")).map((verdict) => ({
    check: verdict.check,
    problem: verdict.broken.length > 0 ? inquiry.complaint(verdict) : verdict.undecided,
  }));
  const results = {
    ...run,
    unrounded,
    files,
    requirements,
    testsOf({ check, isUnmade }: Verdict): Test[] {
      // This was done once within the limit on operations.
      evaluator.operations = 0;
      return isUnmade ? [] : testsOf(check, evaluator);
    },
    unmade: [],
    expectations,
    warnings: [],
    accepted: [],
    setAside: new Map(),
  };
  if (overLimit.length > 0) return { ...results, problems: overLimit };
  const fallen = isStopped ? [] : fallenFigures(evaluator, blame, program);

  // Warnings come last and have limits of their own, so that nothing in them can stop a sound run.
  cells = 0;
  evaluator.operations = 0;
  const doubts = verdictsOn("warn");
  const problems = [
    ...inquiry.problems([...requirements, ...doubts], fallen),
    ...requirements.flatMap(({ undecided }) => undecided ?? []),
    ...doubts.flatMap(({ check, undecided }) => (undecided && isOwn(check.span) ? notChecked(undecided) : [])),
    ...overLimit.splice(0).map(notChecked),
  ];
  if (hasErrors(problems)) return { ...results, problems: distinct(problems) };
  // The checks are made, and their workings are a fifth of what a large run holds.
  for (const figure of evaluator.isLarge ? program.figures.values() : []) {
    if (figure.inCheck) evaluator.results.delete(figure);
  }
  const hasFailed = (figure: Figure): boolean =>
    grid(figure).size === 0 && evaluator.results.get(figure) instanceof Failure;
  return {
    ...results,
    unmade: doubts.flatMap(({ check, isUnmade }) => (isUnmade ? check : [])),
    problems: distinct([...problems, ...emptyViews(program, grid), ...proseProblems(run, hasFailed)]),
  };
}

function fallenFigures({ results, axes }: Evaluator, blame: Blame, program: Program): Fallen[] {
  return [...results].flatMap(([figure, result]) => {
    if (!(result instanceof Failure && result.fault) || figure.inCheck) return [];
    const { fault, span = figure.span } = result;
    return {
      figure,
      fault,
      problem: blame.problem(fault, span, figure.site, subjectOf(program, axes, figure, result)),
    };
  });
}

function notChecked(cause: Problem): Problem {
  return { ...cause, severity: "warning", code: "not-checked", message: `a check could not be made: ${cause.message}` };
}

/** The figures that are not yet worked out, each after its needs. It keeps its own stack, for long chains. */
function stillNeeded(wanted: readonly Figure[], { results }: Evaluator): Set<Figure> {
  const ordered = new Set<Figure>();
  const isLeft = (figure: Figure): boolean => !results.has(figure) && !ordered.has(figure);
  for (const first of wanted) {
    const trail = isLeft(first) ? [first] : [];
    // For each figure on the trail, how many of its needs have been seen to.
    const done = [0];
    while (trail.length > 0) {
      const top = trail.length - 1;
      const need = trail[top].needs[done[top]++];
      if (!need) {
        ordered.add(trail.pop() as Figure);
      } else if (isLeft(need)) {
        done[trail.push(need) - 1] = 0;
      }
    }
  }
  return ordered;
}

function tooMuch({ site }: Figure, allowed: string): Problem {
  const message = `a run may ${allowed}, and this one needs more`;
  return { severity: "error", code: "limit", message, hint: "sum large tables as `records`", place: placeOf(site) };
}

/** One for each cause. Many figures may miss the same row of one file, and each would name its own partner. */
function distinct(problems: readonly Problem[]): Problem[] {
  const byCause = new Map<string, Problem>();
  for (const problem of problems) {
    const { code, message, figure, key, place } = problem;
    const cause = code === "missing-cell" && key ? [place?.line && figure, key] : [message, key];
    // A warning that names no value stands at a call, and two calls on one triangle would each give it.
    const where = code === "unlikely" && !problem.related?.length ? [] : [place?.file, place?.line];
    const identity = JSON.stringify([where, cause]);
    if (!byCause.has(identity)) byCause.set(identity, problem);
  }
  return [...byCause.values()];
}

export function figuresOf(contents: Figure | Group, printedOnly = false): Figure[] {
  if (contents.kind === "figure") return [contents];
  return [...contents.parts.values()].flatMap(({ entity, printed }) =>
    entity && (printed || !printedOnly) ? figuresOf(entity, printedOnly) : [],
  );
}

/** Whether a view picks a member that none of its lines has. */
export function isEmptyView(contents: Figure | Group, grid: Results["grid"]): boolean {
  const narrowed = figuresOf(contents, true).filter(({ shows }) => shows && shows.picks.length > 0);
  const most = Math.max(...narrowed.map(({ shows }) => shows?.picks.length ?? 0));
  return (
    narrowed.length > 0 && narrowed.every((figure) => figure.shows?.picks.length !== most || grid(figure).size === 0)
  );
}

function emptyViews({ exhibits }: Program, grid: Results["grid"]): Problem[] {
  return exhibits
    .filter(({ contents }) => isOwn(contents.span) && contents.path !== "" && isEmptyView(contents, grid))
    .map(({ id, contents }) => ({
      severity: "error",
      code: "unknown-member",
      message: `no line of exhibit ${id} has the member picked`,
      hint: "check its spelling against the data",
      place: placeOf(contents.span),
    }));
}

/** `Exhibit B1-1, column (3), for year 2019`. */
function subjectOf({ exhibits }: Program, axes: AxisBook, failed: Figure, { key }: Failure): string {
  const figure = failed.belongsTo?.figure ?? failed;
  const member = (axis: string): string | undefined => key?.[failed.axes.indexOf(axis)];
  const showsCell = (line: Figure): boolean =>
    line === figure ||
    (line.shows !== undefined &&
      showsCell(line.shows.figure) &&
      line.shows.picks.every(
        (pick) =>
          pick.kind !== "one" ||
          pick.values[0].kind !== "constant" ||
          String(pick.values[0].value).toLowerCase() === member(pick.axis),
      ));
  const exhibit = exhibits.find(({ contents }) => contents.path !== "" && figuresOf(contents, true).some(showsCell));
  const line = `${figure.number && exhibit ? `(${figure.number}) ` : ""}${quoted(pathShown(failed))}`;
  return [exhibit && `exhibit ${exhibit.id}`, line, key?.length && `for ${axes.describe(failed.axes, key)}`]
    .filter(Boolean)
    .join(", ");
}
