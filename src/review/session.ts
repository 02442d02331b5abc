import { type Files, joinPath } from "../core/files.ts";
import { once } from "../core/once.ts";
import { hasErrors, type Problem } from "../core/problem.ts";
import { Source } from "../core/source.ts";
import { decodeText } from "../data/files/decode.ts";
import type { AxisBook } from "../interpreter/axes.ts";
import { check } from "../interpreter/check/check.ts";
import type { SourceReader } from "../interpreter/check/modules.ts";
import { settleAcceptances } from "../interpreter/doubt/acceptance.ts";
import { placeId } from "../interpreter/doubt/tracer.ts";
import type { Results } from "../interpreter/evaluate/evaluate.ts";
import type { HeldRecords } from "../interpreter/evaluate/evaluator.ts";
import { Memory } from "../interpreter/evaluate/memory.ts";
import { groupBy } from "../interpreter/keys/keys.ts";
import { type FileReference, hasRecords, type Program, type ReviewRead, type Table } from "../interpreter/program.ts";
import { obstacleProblem } from "../interpreter/records/obstacles.ts";
import { planOf } from "../interpreter/records/plan.ts";
import { parse } from "../parser/parse.ts";
import type { Tree } from "../parser/tree.ts";
import { library } from "../stdlib/library.ts";
import { Evaluation, type Outcome } from "./evaluation.ts";
import { OtherReviews } from "./other-reviews.ts";
import { ProgramStore } from "./programs.ts";
import { idleSettings } from "./reach.ts";
import type { RecordJob } from "./records/job.ts";
import { revisionProblems } from "./revisions.ts";
import { rowsNeeded } from "./roll/needs.ts";
import { RunFiles } from "./run-files.ts";
import { borrowedTables, type RowsByTable, type TableRows, TableStore } from "./tables.ts";

export interface RunOptions {
  /** Each `NAME=VALUE`, as `--set` takes it. */
  readonly settings?: readonly string[];
  readonly unrounded?: boolean;
  /** Works out the method's memorandum too, and has text and JSON print it. */
  readonly memorandum?: boolean;
}

/** The options of a review that another reads. */
export interface ReadOptions extends RunOptions {
  /** Whether the settings are for all the reviews of a pattern, so that each one's own lines stand over them. */
  readonly areSettingsShared?: boolean;
}

/** One run of a spec. */
export interface Run {
  /** Absent only if the spec itself could not be read. */
  readonly program?: Program;
  /** Absent if there is any error, so that no figure of a broken run is ever shown. */
  readonly results?: Results;
  readonly problems: readonly Problem[];
  readonly runFiles: RunFiles;
  /** The rows of each table, and of each figure that is taken from another review. */
  readonly rows?: RowsByTable;
}

/** Other statements and data in place of a spec's own, for a run that lies between two reviews. */
export interface Substitutes {
  tree(source: Source): Tree;
  file(table: Table): FileReference;
  /** Rows to use in place of those in a table's file. */
  rows(table: Table): TableRows | undefined;
}

/** Where a session runs. With no database, as in a browser, the interpreter reads records as it reads any table. */
export interface Host extends Files {
  /** The tree of a library file, if the build has stored it. */
  storedTree?(source: Source): Tree | undefined;
  runOverRecords?(job: RecordJob): Promise<Outcome>;
  /** Told before each review of a pattern is run, and once more, with nothing, when all are done. */
  progress?(step?: { readonly name: string; readonly done: number; readonly count: number }): void;
}

const trees = new WeakMap<Source, Tree>();

/** Runs specs. From one run to the next it reads, parses and works out only what has changed. */
export class Session {
  readonly memory = new Memory();
  private readonly programs = new ProgramStore();
  private tables = new TableStore();
  private lastAxes: AxisBook | undefined;
  private readonly sources = new Map<string, Source>();

  private readonly others: OtherReviews;
  /** The specs that read the one being run, outermost first. */
  readers: readonly string[] = [];

  constructor(private readonly files: Host) {
    this.others = new OtherReviews(files, (host) => new Session(host), replayOf);
  }

  /** Names, types, axes and cycles, with no data read. */
  check(path: string, { settings, areSettingsShared, memorandum }: ReadOptions = {}, substitutes?: Substitutes): Run {
    const runFiles = new RunFiles(this.files);
    const tree = substitutes?.tree ?? ((source: Source): Tree => treeOf(source, this.files));
    const reader: SourceReader = {
      source: (file) => this.source(runFiles, file),
      tree,
      list: (folder) => runFiles.list(folder),
      review: (other) => this.others.check(other, this.readersWith(path), runFiles),
    };
    let spec: Source;
    try {
      spec = reader.source(path);
    } catch (error) {
      return { runFiles, problems: [{ severity: "error", code: "missing-file", message: (error as Error).message }] };
    }
    const checkAnew = (): Program =>
      check(spec, { reader, library, settings, areSettingsShared, memorandum, fileOf: substitutes?.file });
    const request = JSON.stringify([path, settings, areSettingsShared, memorandum]);
    const program = substitutes ? checkAnew() : this.programs.programFor(request, reader, runFiles, checkAnew);
    return checkedRun(program, runFiles, hasErrors(program.problems) ? [] : revisionProblems(program, this.files));
  }

  /** A run for a person to read, which also warns of each setting that changes no headline. */
  async review(path: string, options: RunOptions = {}): Promise<Run> {
    const run = await this.run(path, options);
    if (!run.results) return run;
    const warnings = [...run.problems, ...(await idleSettings(this, path, options, run.results))];
    return { ...run, problems: warnings, results: { ...run.results, warnings } };
  }

  async run(path: string, options: ReadOptions = {}, substitutes?: Substitutes): Promise<Run> {
    return this.evaluate(this.check(path, options, substitutes), options, { rows: substitutes?.rows });
  }

  /** Runs a program that has been checked. `wanted` is for a caller that needs more of the records than their totals. */
  async evaluate(
    checked: Run,
    { unrounded }: RunOptions,
    wanted: Pick<RecordJob, "exports" | "afterward"> & Partial<Pick<Substitutes, "rows">> = {},
  ): Promise<Run> {
    const { program, runFiles } = checked;
    if (!program || hasErrors(checked.problems)) return checked;
    for (const { load } of program.primitives) if (load) await load();
    const substituted = new Map<string, TableRows>();
    for (const table of [...program.tables, ...borrowedTables(program)]) {
      const other = wanted.rows?.(table);
      if (other) substituted.set(table.path, other);
    }
    const isSubstituted = ({ figures }: ReviewRead): boolean =>
      wanted.rows !== undefined && figures.every(({ table }) => substituted.has(table.path));
    const reviews = program.reviews.filter((read) => !isSubstituted(read));
    const borrowed = await this.others.borrow(reviews, this.readersWith(program.sources[0].name), runFiles, {
      settings: program.settings,
      unrounded,
    });
    const rows = new Map(borrowed.rows);
    const begin = async (held?: HeldRecords): Promise<Evaluation> => {
      const read = await this.tables.read(
        program.tables.filter((table) => !held?.tables.has(table)),
        runFiles,
      );
      for (const [table, found] of [...read.rows, ...substituted]) rows.set(table, found);
      const axes = program.axes.copy(this.lastAxes);
      this.lastAxes = axes;
      const grids = this.tables.load(program, axes, rows);
      const needs = borrowed.prior && !wanted.rows ? await rowsNeeded(program, rows, runFiles, borrowed.prior) : [];
      const loaded = { ...grids, problems: [...borrowed.problems, ...read.problems, ...grids.problems, ...needs] };
      return new Evaluation(program, { axes, unrounded, loaded, held, memory: this.memory, earlier: checked.problems });
    };
    const job = { program, runFiles, begin, ...wanted };
    const outcome = await (hasRecords(program) && this.files.runOverRecords
      ? this.files.runOverRecords(job)
      : interpret(job));
    return { ...settledRun(checked, outcome), rows };
  }

  /** Lets go of the rows and the workings that are kept for the next run. A run's own figures do not need them. */
  forget(): void {
    this.memory.clear();
    this.tables = new TableStore();
  }

  private readersWith(path: string): string[] {
    return [...this.readers, joinPath("", path)];
  }

  private source(runFiles: RunFiles, file: string): Source {
    const { path, bytes } = runFiles.spec(file);
    const text = decodeText(bytes);
    const known = this.sources.get(path);
    const source = known?.text === text ? known : new Source(path, text);
    this.sources.set(path, source);
    return source;
  }
}

/** A program with the checker's problems, and a warning of anything that it could not do with many records. */
export function checkedRun(program: Program, runFiles: RunFiles, more: readonly Problem[] = []): Run {
  const isPlanned = hasRecords(program) && !hasErrors(program.problems);
  const obstacles = groupBy(isPlanned ? planOf(program).obstacles : [], ({ set, reason }) => [set.axis, reason]);
  const warnings = Array.from(obstacles.values(), ({ items }) => obstacleProblem(items[0], "warning"));
  return { program, runFiles, problems: inReadingOrder([...program.problems, ...more, ...warnings]) };
}

/** A run with its outcome, once the warnings that the spec accepts are taken away. */
export function settledRun(checked: Run, { results, problems }: Outcome): Run {
  const { runFiles } = checked;
  const program = checked.program as Program;
  const { standing, accepted } = settleAcceptances(program, withoutSuperseded([...checked.problems, ...problems]));
  const isSound = results !== undefined && !hasErrors(standing);
  return {
    program,
    runFiles,
    problems: standing,
    results: isSound ? { ...results, warnings: standing, accepted } : undefined,
  };
}

/** With no database, the interpreter has every record. */
async function interpret({ begin, afterward }: RecordJob): Promise<Outcome> {
  const evaluation = await begin();
  const outcome = evaluation.finish();
  if (outcome.results && !hasErrors(outcome.problems)) await afterward?.(evaluation, outcome.results);
  return outcome;
}

/** Works a sound run out again when it is asked for. Until then it holds only the run's files and rows. */
function replayOf({ program, runFiles, rows = new Map() }: Run, options: ReadOptions): () => Results {
  const { unrounded } = options;
  const path = program?.sources[0].name ?? "";
  return once(() => {
    const again = new Session(runFiles.again()).check(path, options).program as Program;
    const axes = again.axes.copy();
    const loaded = new TableStore().load(again, axes, rows);
    return new Evaluation(again, { axes, unrounded, loaded, memory: new Memory(), earlier: [] }).finish()
      .results as Results;
  });
}

export function treeOf(source: Source, host?: Host): Tree {
  const tree = trees.get(source) ?? host?.storedTree?.(source) ?? parse(source);
  trees.set(source, tree);
  return tree;
}

/** A value that was only doubted as it was read may since have stopped the run. */
function withoutSuperseded(problems: readonly Problem[]): Problem[] {
  const stops = new Set(
    problems.flatMap(({ severity, place }) => (severity === "error" && place?.line ? placeId(place) : [])),
  );
  return problems.filter(({ severity, place }) => severity === "error" || !place || !stops.has(placeId(place)));
}

function inReadingOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ place }) => place?.file))];
  const position = ({ place }: Problem): number =>
    (files.indexOf(place?.file) * 1e6 + (place?.line ?? 0)) * 1e6 + (place?.column ?? 0);
  return problems.toSorted((one, other) => position(one) - position(other));
}
