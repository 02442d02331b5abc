// The open review, and the one way in which its files change.

import type { Diagnostic } from "../src/editor/diagnostics.ts";
import { locationAt } from "../src/editor/places.ts";
import type { Rewrite } from "../src/editor/rewriting/rewrite.ts";
import { showPane } from "./page/chrome.ts";
import { byId } from "./page/dom.ts";
import { withdrawUndo } from "./page/notices.ts";
import type { Draft } from "./project/draft.ts";
import { History } from "./project/history.ts";
import { type Project, same } from "./project/project.ts";
import type { Opened } from "./project/shelf.ts";
import { encodeLike } from "./project/text.ts";
import { ResultsPane } from "./results/pane.ts";
import { SourcePane } from "./source/pane.ts";
import type { RemoteEngine } from "./worker/client.ts";
import type { Drawing, Ran, WorkerOutcome } from "./worker/protocol.ts";

export type NewContents = ReadonlyMap<string, Uint8Array | undefined>;

/** These only give reasons. They belong to the edit before them, and so leave its figures marked. */
const REMARKS: readonly Rewrite["kind"][] = ["reason", "accept", "withdraw"];

/** Keeps the panes, the draft and the worker in step with the review's files, and fires `change`. */
export class Workbench extends EventTarget {
  readonly source: SourcePane;
  readonly results: ResultsPane;
  project!: Project;
  draft!: Draft;
  history = new History();
  /** Those of the latest run. */
  diagnostics: readonly Diagnostic[] = [];
  /** For each data file, what the spec reads from it. */
  tables: Ran["tables"] = {};
  /** Whether an error in the spec may hide some of the files that it reads. */
  hidesFiles = false;
  /** Whether the results rest on records that the server reads, and that may change unseen. */
  scansDisk = false;
  /** Changes to one statement are one edit, so that a figure's old value is not that of a half-typed number. */
  private statementInHand: string | undefined;
  private isDue = false;
  private rewriting: Promise<unknown> = Promise.resolve();
  private running: Promise<void> | undefined;

  constructor(readonly engine: RemoteEngine) {
    super();
    this.results = new ResultsPane(this);
    this.source = new SourcePane(this);
  }

  open({ project, draft }: Opened): void {
    this.project = project;
    this.draft = draft;
    this.history = new History();
    this.diagnostics = [];
    this.tables = {};
    this.statementInHand = undefined;
    this.engine.open(project.spec, project.home.listing, project.home.recordsAddress);
    this.results.open();
    this.source.open();
    this.changed(project.known);
  }

  /** Changes files, and gives what they held before. `statement` names the part that is being typed in. */
  write(contents: NewContents, statement?: string, isRemark = false): NewContents {
    const before = new Map(Array.from(contents.keys(), (path) => [path, this.project.bytes(path)]));
    const isNewEdit = statement === undefined || statement !== this.statementInHand;
    for (const [path, bytes] of contents) {
      if (isNewEdit) this.history.record(path, before.get(path));
      this.project.write(path, bytes);
    }
    this.changed([...contents.keys()], statement, isRemark);
    return before;
  }

  /** With the line ends of the file that is there. */
  encoded(path: string, text: string): Uint8Array {
    return encodeLike(this.project.original(path) ?? this.project.bytes(path), text, path);
  }

  /** Makes one change to a spec's text, and gives what its file held before. Throws if it cannot be made. */
  rewrite(request: Rewrite, statement?: string): Promise<NewContents> {
    const { project } = this;
    const make = async (): Promise<NewContents> => {
      const file = await this.engine.rewrite(request);
      if (!file || project !== this.project) return new Map();
      const lock = project.lock(file.path);
      if (lock) throw new Error(lock.replace(/\.$/, ""));
      const bytes = this.encoded(file.path, file.text);
      if (same(bytes, project.bytes(file.path))) return new Map();
      return this.write(new Map([[file.path, bytes]]), statement, REMARKS.includes(request.kind));
    };
    // Each starts from the text that the one before it gave.
    const made = this.rewriting.then(make);
    this.rewriting = made.catch(() => undefined);
    return made;
  }

  /** Undo or redo, in one file. */
  step(direction: "earlier" | "later", path: string): void {
    if (!this.history.can(direction, path)) return;
    this.project.write(path, this.history.step(direction, path, this.project.bytes(path)));
    this.changed([path]);
  }

  /** Follows a change that came from the disk or from another tab. `take` makes it, and gives the paths concerned. */
  async follow(take: () => Promise<string[]>): Promise<string[]> {
    const { project } = this;
    const paths = await take();
    if (project !== this.project) return [];
    // Undo must not go back past somebody else's change, and lose it unseen.
    for (const path of paths) this.history.forget(path);
    if (paths.length > 0) this.changed(paths);
    return paths;
  }

  /** Once the results are those of the files as they now stand. */
  async settled(): Promise<void> {
    await this.rewriting;
    await this.running;
  }

  keep(): void {
    this.draft.keep();
    this.announce();
  }

  /** There is no typing delay: a run starts at once, and whatever is typed meanwhile goes into the one after. */
  run(): void {
    this.isDue = true;
    this.running ??= this.runUntilCurrent();
  }

  private announce(): void {
    this.source.refresh();
    this.dispatchEvent(new Event("change"));
  }

  private changed(paths: readonly string[], statement?: string, isRemark = false): void {
    const isNewEdit = statement === undefined || statement !== this.statementInHand;
    if (isNewEdit && !isRemark) this.engine.beginEdit();
    this.statementInHand = statement;
    withdrawUndo();
    this.send(paths);
    this.run();
    this.keep();
  }

  private send(paths: readonly string[]): void {
    for (const path of paths) this.engine.put(path, this.project.contents(path));
  }

  private async runUntilCurrent(): Promise<void> {
    byId("results").ariaBusy = "true";
    while (this.isDue) {
      this.isDue = false;
      const { project } = this;
      try {
        const outcome = await this.outcomeOf(project);
        if (project !== this.project) continue;
        if (outcome.kind === "lacking") {
          this.isDue = true;
        } else {
          await this.finish(project, outcome);
        }
      } catch (error) {
        if (project === this.project) this.present(this.failure(error as Error), this.results.drawing);
      }
    }
    this.running = undefined;
    byId("results").ariaBusy = "false";
  }

  private async outcomeOf(project: Project): Promise<WorkerOutcome> {
    const outcome = await this.engine.run(this.results.view);
    if (outcome.kind === "ran" || project !== this.project) return outcome;
    await project.fetch(outcome.paths);
    if (project === this.project) this.send(outcome.paths);
    return outcome;
  }

  /** Paints what is in view at once. The counts over every exhibit follow, unless another run is due. */
  private async finish(project: Project, outcome: Ran): Promise<void> {
    const drawn = outcome.preview && this.isDue ? undefined : this.engine.draw(this.results.view);
    if (outcome.preview) this.results.preview(outcome.preview);
    if (!drawn) return;
    const drawing = await drawn;
    if (project === this.project) this.present(outcome, drawing);
  }

  private failure({ message }: Error): Ran {
    const { spec, named } = this.project;
    const place = locationAt({ file: spec });
    const diagnostic: Diagnostic = { ...place, severity: "error", code: "internal", message, related: [] };
    return {
      kind: "ran",
      diagnostics: [diagnostic],
      paths: named,
      tables: this.tables,
      isBroken: true,
      hidesFiles: true,
    };
  }

  private present(
    { diagnostics, paths, tables, isBroken, hidesFiles, scansDisk = false }: Ran,
    drawing: Drawing | undefined,
  ): void {
    const { project } = this;
    const kept = hidesFiles ? project.named.filter((path) => project.bytes(path)) : [];
    project.named = [...new Set([...paths, ...kept])];
    this.tables = hidesFiles ? { ...this.tables, ...tables } : tables;
    this.hidesFiles = hidesFiles;
    this.scansDisk = scansDisk;
    // The results pane says once that a link came without its data.
    const awaitsData = project.withheld.length > 0;
    this.diagnostics = awaitsData ? diagnostics.filter(({ code }) => code !== "missing-file") : diagnostics;
    if (awaitsData && !drawing) showPane("results");
    this.results.show(drawing, isBroken);
    this.announce();
  }
}
