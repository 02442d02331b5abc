// Runs the reviews that a spec reads, one at a time, and keeps only the figures that the spec uses.

import { toMember } from "../core/member.ts";
import { once } from "../core/once.ts";
import { hasErrors, type Problem, placeOf } from "../core/problem.ts";
import { listed, quoted } from "../core/wording.ts";
import type { DataRow } from "../data/request.ts";
import { describeAxes } from "../interpreter/check/expressions/types.ts";
import type { SourceReader } from "../interpreter/check/modules.ts";
import type { Results } from "../interpreter/evaluate/evaluate.ts";
import type { LentDatum } from "../interpreter/evaluate/tables.ts";
import { within } from "../interpreter/formula.ts";
import { projection } from "../interpreter/keys/keys.ts";
import { passedOn } from "../interpreter/passed-on.ts";
import {
  type Borrowed,
  type Figure,
  figureAt,
  hasRecords,
  isOwn,
  PRIOR,
  type ReviewRead,
  type Setting,
} from "../interpreter/program.ts";
import { formatOf } from "../report/document/formats.ts";
import { type Prior, priorOf } from "./roll/prior.ts";
import type { RunFiles } from "./run-files.ts";
import type { Host, ReadOptions, Run, Session } from "./session.ts";
import type { RowsRead, TableRows } from "./tables.ts";

type Spec = ReviewRead["specs"][number];

/** All that is kept of one review's run. */
interface Loan {
  readonly runFiles: RunFiles;
  readonly problems: readonly Problem[];
  /** For each figure that is borrowed. */
  readonly rows: readonly (readonly DataRow[])[];
  readonly prior?: Prior;
}

export interface Borrowings extends RowsRead {
  /** That of the review named `prior`. */
  readonly prior?: Prior;
}

export class OtherReviews {
  private loans = new Map<string, Loan>();
  /** The files of the run that is being served. */
  private files: Host;
  private readonly session: () => Session;

  constructor(
    private readonly host: Host,
    newSession: (files: Host) => Session,
    private readonly replay: (run: Run, options: ReadOptions) => () => Results,
  ) {
    this.files = host;
    const files: Host = {
      read: (path) => this.files.read(path),
      list: host.list && ((folder) => this.files.list?.(folder) ?? []),
      storedTree: host.storedTree?.bind(host),
      runOverRecords: host.runOverRecords?.bind(host),
    };
    this.session = once(() => newSession(files));
  }

  /** `readers` are the specs that lead to this one, outermost first. */
  check(path: string, readers: readonly string[], runFiles: RunFiles): ReturnType<SourceReader["review"]> {
    if (readers.includes(path)) return { problems: [circle(path, readers)] };
    const run = this.serving(runFiles, readers).check(path);
    runFiles.include(run.runFiles);
    const errors = run.problems.filter(({ severity }) => severity === "error");
    return errors.length > 0 ? { problems: errors } : { program: run.program, problems: [] };
  }

  async borrow(
    reviews: readonly ReviewRead[],
    readers: readonly string[],
    runFiles: RunFiles,
    { settings, unrounded }: { readonly settings: readonly Setting[]; readonly unrounded?: boolean },
  ): Promise<Borrowings> {
    const rows = new Map<string, TableRows>();
    const problems: Problem[] = [];
    const old = this.loans;
    let prior: Prior | undefined;
    this.loans = new Map();
    for (const read of reviews) {
      const loans: Loan[] = [];
      const options = optionsFor(read, settings, unrounded);
      for (const spec of read.specs) {
        if (read.axis) this.host.progress?.({ name: spec.path, done: loans.length, count: read.specs.length });
        const wanted = read.figures.map(({ steps, type, table }) => [steps, type, table.axes]);
        const identity = JSON.stringify([read.name, spec, wanted, options]);
        const kept = old.get(identity);
        const loan = kept?.runFiles.isSameIn(runFiles.again())
          ? kept
          : await this.loan(read, spec, readers, runFiles, options);
        if (!hasErrors(loan.problems)) this.loans.set(identity, loan);
        runFiles.include(loan.runFiles);
        problems.push(...passedOn(read, spec, loan.problems));
        loans.push(loan);
      }
      if (read.axis) this.host.progress?.();
      if (read.name === PRIOR && !read.axis) prior = loans[0].prior;
      for (const [index, { table }] of read.figures.entries()) {
        const all = loans.length === 1 ? (loans[0].rows[index] ?? []) : loans.flatMap((loan) => loan.rows[index] ?? []);
        rows.set(table.path, { file: read.axis ? (read.statement.file?.text ?? "") : read.specs[0].path, rows: all });
      }
    }
    return { rows, problems: withoutRepeats(problems), prior };
  }

  private async loan(
    read: ReviewRead,
    spec: Spec,
    readers: readonly string[],
    runFiles: RunFiles,
    options: ReadOptions,
  ): Promise<Loan> {
    const run = await this.serving(runFiles, readers).run(spec.path, options);
    const { results, problems } = run;
    if (!results) return { runFiles: run.runFiles, problems, rows: [] };
    // Records cannot be read again at a moment's notice.
    const again = hasRecords(results.program) ? kept(results) : this.replay(run, options);
    const figures = read.figures.map((borrowed) => lentFigure(results, read, spec, borrowed));
    const misfits = figures.filter((figure) => "severity" in figure).slice(0, 1);
    const rows = figures.map((figure, index) =>
      "severity" in figure ? [] : lentRows(results, spec, figure, read.figures[index], again),
    );
    const prior = read.name === PRIOR ? priorOf(results, run.rows ?? new Map(), run.runFiles) : undefined;
    return { runFiles: run.runFiles, problems: [...problems, ...misfits], rows, prior };
  }

  private serving(runFiles: RunFiles, readers: readonly string[]): Session {
    this.files = runFiles.again();
    this.session().readers = readers;
    return this.session();
  }
}

export function optionsFor(read: ReviewRead, settings: readonly Setting[], unrounded?: boolean): ReadOptions {
  const passed = settings.filter(({ passedTo }) => passedTo?.includes(read));
  return { settings: passed.map(({ text }) => text), areSettingsShared: read.axis !== undefined, unrounded };
}

/** Made here, since a closure made beside others would keep all that they refer to. */
function kept(results: Results): () => Results {
  return () => results;
}

function circle(path: string, readers: readonly string[]): Problem {
  const links = [...readers.slice(readers.indexOf(path)), path];
  const message = `a review cannot read itself: ${links.join(" reads ")}`;
  return { severity: "error", code: "cycle", message, hint: "take out one of these `review` lines" };
}

/** The figure, or else why this review cannot give it as the first of its pattern does. */
function lentFigure(
  results: Results,
  read: ReviewRead,
  spec: Spec,
  { steps, type, table }: Borrowed,
): Figure | Problem {
  const figure = figureAt(results.program.root, steps);
  const name = quoted(steps.join("."));
  const axes = table.axes.slice(read.axis ? 1 : 0);
  const misfit = (message: string): Problem => ({
    severity: "error",
    code: "wrong-review",
    message,
    hint: "each review of a pattern must have the figures that are read from it, by the same axes",
    place: { file: spec.path },
  });
  const first = read.specs[0].path;
  if (figure?.kind !== "figure") return misfit(`it has no figure ${name}, as ${first} has`);
  if (!within(figure.axes, axes) || !within(axes, figure.axes)) {
    return misfit(`${name} is ${describeAxes(figure.axes)} here, but ${describeAxes(axes)} in ${first}`);
  }
  if (figure.type !== type) return misfit(`${name} is a ${figure.type} here, but a ${type} in ${first}`);
  const grid = results.grid(figure);
  // A library's working figure may be worked out only now, and an empty grid is how it would fail.
  const isLost = (grid.size === 0 && !figure.shows) || grid.cells().some(({ fault }) => fault);
  return isLost ? { ...misfit(`${name} has no value in this review`), hint: "`rate explain` on it shows why" } : figure;
}

function lentRows(results: Results, spec: Spec, figure: Figure, { table }: Borrowed, again: () => Results): DataRow[] {
  const axes = table.axes.slice(spec.member === undefined ? 0 : 1);
  const lead = spec.member === undefined ? [] : [spec.member];
  const reordered = projection(figure.axes, axes);
  const format = formatOf(results, figure);
  const place = isOwn(figure.span) ? placeOf(figure.span) : { file: spec.path };
  const rows: DataRow[] = [];
  for (const { key, cell } of results.grid(figure).entries()) {
    const from = { spec: spec.path, figure: figure.path, key, results: again };
    const datum: LentDatum = { kind: "input", value: cell.value, places: format.places, format, place, from };
    const own = reordered(key);
    const spellings = own.map((member, index) => results.axes.spelling(axes[index], member));
    rows.push({ key: [...lead.map(toMember), ...own], spellings: [...lead, ...spellings], data: [datum], place });
  }
  return rows;
}

/** A problem in a file that the reviews share is told once, with all of their names. */
function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const byCause = new Map<string, Problem[]>();
  for (const problem of problems) {
    const cause = JSON.stringify([problem.severity, problem.message, problem.place, problem.key]);
    byCause.set(cause, [...(byCause.get(cause) ?? []), problem]);
  }
  return Array.from(byCause.values(), ([first, ...others]) => {
    const also = [...new Set(others.flatMap(({ review }) => (review && review !== first.review ? review : [])))];
    return also.length > 0 ? { ...first, subject: `${first.subject}; also ${listed(also, "and", 3)}` } : first;
  });
}
