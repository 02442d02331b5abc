// The worker's side of the page: it holds the files, runs the review, and answers the editor's questions.

import { namesIn } from "../../src/core/files.ts";
import { hasErrors } from "../../src/core/problem.ts";
import { Source } from "../../src/core/source.ts";
import type { TableRequest } from "../../src/data/request.ts";
import type { Completions } from "../../src/editor/completion.ts";
import { diagnosticOf } from "../../src/editor/diagnostics.ts";
import type { Hover } from "../../src/editor/hover.ts";
import type { FileLocation, Position } from "../../src/editor/places.ts";
import type { FormSection } from "../../src/editor/rewriting/fields.ts";
import type { FileText, Rewrite } from "../../src/editor/rewriting/rewrite.ts";
import { LanguageService, libraryFile } from "../../src/editor/service.ts";
import type { Results } from "../../src/interpreter/evaluate/evaluate.ts";
import { hasRecords } from "../../src/interpreter/program.ts";
import { format } from "../../src/parser/format.ts";
import { FORMATS, type FormatName, inOnePiece, type OutputFormat } from "../../src/review/formats.ts";
import { type Host, type Run, Session } from "../../src/review/session.ts";
import type { Snapshot } from "../project/snapshot.ts";
import { drawingOf, previewOf } from "./drawing.ts";
import { explained, selectableAt } from "./explaining.ts";
import { Memoranda } from "./memorandum.ts";
import { pathsAmong, tablesByPath } from "./paths.ts";
import {
  type Address,
  type Contents,
  type Drawing,
  OTHER_SHEETS,
  type Preview,
  type Selectable,
  type View,
  type WorkerOutcome,
} from "./protocol.ts";
import { NOT_PLAIN_TEXT, runOnServer, withRecordsAdvice } from "./records.ts";
import { sheetAsText, sheetRead, sheetsIn, workbookAsCsv } from "./workbooks.ts";
import { Layouts, Worked } from "./worked.ts";

/** One open review: its files, its language service, and the good runs that are on show or compared with. */
export class OpenReview {
  private readonly contents = new Map<string, Contents>();
  private listing: readonly string[] = [];
  private recordsAddress: string | undefined;
  private host = this.hostOf(this.contents);
  private service = new LanguageService(this.host, "");
  private layouts = new Layouts();
  private memoranda = new Memoranda();
  private latest: Run | undefined;
  private good: { opening?: Worked; edit?: Worked; pin?: Worked; now?: Worked } = {};
  /** Whether the edit in hand began while there was an error. */
  private isMending = false;
  private pinned: Snapshot | undefined;
  /** What was last drawn, with the two runs that it was drawn from. */
  private previewed: { now: Worked; before: Worked; preview?: Preview } | undefined;
  private compared: { now: Worked; pinned: Snapshot; html: string } | undefined;

  /** The other two are those of the review's `Home`. */
  open(spec: string, listing: readonly string[], recordsAddress?: string): void {
    this.contents.clear();
    this.listing = listing;
    this.recordsAddress = recordsAddress;
    this.host = this.hostOf(this.contents);
    this.service = new LanguageService(this.host, spec);
    this.layouts = new Layouts();
    this.memoranda = new Memoranda();
    this.latest = undefined;
    this.good = {};
    this.pinned = undefined;
  }

  put(path: string, contents: Contents): void {
    this.contents.set(path, contents);
  }

  /** The results on show become those that the next moves are measured from. */
  beginEdit(): void {
    this.good.edit = this.good.now;
    this.isMending = !this.latest?.results;
  }

  /** Whether the scenario runs. With none, the pin is taken out. */
  async pin(scenario: Snapshot | undefined): Promise<boolean> {
    const run = scenario && (await this.runOf(scenario));
    this.good.pin = run?.results && new Worked(run.results, run.runFiles, new Layouts(), new Memoranda());
    this.pinned = this.good.pin && scenario;
    return this.pinned !== undefined;
  }

  async run(view: View): Promise<WorkerOutcome> {
    const run = await this.service.run();
    const { program, results, problems, runFiles } = run;
    const references = [...(program?.tables.map(({ file }) => file) ?? []), ...(program?.published ?? [])];
    // A file of records that only the server reads is not for the page to fetch.
    const sought = [...runFiles.sought].filter((path) => typeof runFiles.read.get(path) !== "function");
    const lacking = [...sought, ...references.flatMap(({ paths }) => paths)].filter((path) => !this.contents.has(path));
    if (lacking.length > 0) return { kind: "lacking", paths: [...new Set(lacking)] };
    this.latest = run;
    const isServed = this.recordsAddress !== undefined;
    const diagnostics = problems
      .map((problem) => (program ? withRecordsAdvice(problem, program, isServed) : problem))
      .map((problem) => diagnosticOf(problem, this.service.spec));
    const ran = {
      kind: "ran",
      diagnostics,
      paths: pathsAmong(sought, references, this.contents),
      tables: tablesByPath(program?.tables ?? [], this.contents),
      hidesFiles: !program || hasErrors(program.problems),
      scansDisk: isServed && program !== undefined && hasRecords(program),
    } as const;
    if (!results) return { ...ran, isBroken: true };
    const now = new Worked(results, runFiles, this.layouts, this.memoranda);
    this.good.now = now;
    this.good.opening ??= now;
    const before = this.good[view.since] ?? now;
    this.previewed = { now, before, preview: previewOf(now, before, view) };
    return { ...ran, isBroken: false, preview: this.previewed.preview };
  }

  async draw(view: View): Promise<Drawing | undefined> {
    const { now } = this.good;
    if (!now) return undefined;
    const before = this.good[view.since] ?? now;
    const isPreviewed = this.previewed?.now === now && this.previewed.before === before;
    const drawing = await drawingOf(now, before, view, isPreviewed ? this.previewed?.preview : undefined);
    const { id } = drawing.sheet;
    // Putting a slip right brings back the figures from before it, which is no change that failed to reach them.
    const isMended = view.since === "edit" && this.isMending && drawing.change?.moved === 0;
    return {
      ...drawing,
      change: isMended ? undefined : drawing.change,
      sheet: id === OTHER_SHEETS.comparison ? { id, html: await this.comparison(now) } : drawing.sheet,
      explained: explained(await this.resultsFor(now, view), now.runFiles, view.trail, (path) =>
        this.contents.get(path),
      ),
    };
  }

  async write(name: FormatName): Promise<{ content: string | Uint8Array; extension: string }> {
    const output: OutputFormat = FORMATS[name];
    const { report, runFiles } = this.current();
    return { content: inOnePiece(await output.write(report, runFiles, {})), extension: output.extension };
  }

  form(): FormSection[] {
    return this.service.form();
  }

  rewrite(request: Rewrite): Promise<FileText | undefined> {
    return this.service.rewrite(request);
  }

  selectable(address: Address): Selectable | undefined {
    return selectableAt(this.current().results, address);
  }

  sheetsIn(bytes: Uint8Array): Promise<string[]> {
    return sheetsIn(bytes);
  }

  /** The sheet that the spec reads of this workbook, if it is at this path. Nothing, if the spec leaves it in doubt. */
  async sheetRead(path: string, bytes: Uint8Array): Promise<string | undefined> {
    const [request] = this.requestsOf(path);
    return request && sheetRead(path, bytes, request);
  }

  /** The sheet that is named; or else the one that the spec reads; or else the first. */
  async sheetAsText(path: string, bytes: Uint8Array, sheet?: string): Promise<{ sheet: string; text: string }> {
    const name = sheet ?? (await this.sheetRead(path, bytes)) ?? (await sheetsIn(bytes))[0];
    return { sheet: name, text: await sheetAsText(path, bytes, { sheet: name }) };
  }

  /** What to put at `path`, which names a CSV file, for a workbook that is dropped in its place. */
  workbookAsCsv(path: string, name: string, bytes: Uint8Array, sheet?: string): Promise<Uint8Array> {
    return workbookAsCsv(name, bytes, this.requestsOf(path), sheet);
  }

  format(name: string, text: string): string {
    return format(new Source(name, text));
  }

  libraryText(name: string): string | undefined {
    return libraryFile(name)?.text;
  }

  hover(file: string, position: Position): Hover | undefined {
    return this.service.hover(file, position);
  }

  definition(file: string, position: Position): FileLocation | undefined {
    return this.service.definition(file, position);
  }

  completions(file: string, position: Position): Completions | undefined {
    return this.service.completions(file, position);
  }

  private hostOf(contents: ReadonlyMap<string, Contents>): Host {
    const { listing, recordsAddress } = this;
    return {
      read(path) {
        const found = contents.get(path);
        if (typeof found === "string") throw new Error(found);
        return found;
      },
      list: (folder) => namesIn(folder, [...listing, ...[...contents.keys()].filter((path) => contents.get(path))]),
      runOverRecords: recordsAddress ? (job) => runOnServer(recordsAddress, job, contents) : undefined,
    };
  }

  /** A scenario holds no file that the page cannot hold, such as compressed records. Those are read as they are now. */
  private async runOf({ spec, files }: Snapshot): Promise<Run> {
    const contents = new Map<string, Contents>(files.map(({ path, bytes }) => [path, bytes]));
    const session = new Session(this.hostOf(contents));
    const { program, runFiles } = session.check(spec);
    for (const path of [...runFiles.sought, ...(program?.tables.flatMap(({ file }) => file.paths) ?? [])]) {
      if (!contents.has(path)) contents.set(path, NOT_PLAIN_TEXT.test(path) ? "it is not in the scenario" : undefined);
    }
    return session.run(spec);
  }

  private current(): Worked {
    if (!this.good.now || !this.latest?.results) throw new Error("the review has errors, so fix those first");
    return this.good.now;
  }

  /** A figure of the memorandum may be one that only its prose works out. */
  private async resultsFor(now: Worked, { sheet }: View): Promise<Results> {
    return sheet === OTHER_SHEETS.memorandum ? (await now.withMemorandum()).results : now.results;
  }

  /** A walk takes a run for each change, so it is made only while it is on show. */
  private async comparison(now: Worked): Promise<string> {
    const { pinned, compared } = this;
    if (!pinned) return "";
    if (compared?.pinned === pinned && (compared.now === now || !this.latest?.results)) return compared.html;
    const { comparisonHtml } = await import("./comparison.ts");
    this.compared = { now, pinned, html: await comparisonHtml(this.host, this.service.spec, pinned) };
    return this.compared.html;
  }

  private requestsOf(path: string): TableRequest[] {
    const tables = this.latest?.program?.tables ?? [];
    return tables.filter(({ file }) => file.paths.includes(path)).map(({ request }) => request);
  }
}
