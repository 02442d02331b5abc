// The left side of the page: the form, the list of files, or one file as a grid or as text.

import { fileName } from "../../src/core/files.ts";
import { once } from "../../src/core/once.ts";
import type { Diagnostic } from "../../src/editor/diagnostics.ts";
import type { FileLocation } from "../../src/editor/places.ts";
import { attributes, html, type Markup } from "../../src/report/markup.ts";
import { AssumptionForm } from "../form/form.ts";
import { showPane } from "../page/chrome.ts";
import { byId, fill, focusOn, onPress } from "../page/dom.ts";
import { attempt } from "../page/notices.ts";
import { prefer, preference } from "../project/storage.ts";
import { isSpec, isZip } from "../project/text.ts";
import type { Workbench } from "../workbench.ts";
import { fileActions, filesMarkup, removeFile, revertFile, stateBadge } from "./files.ts";
import { acceptWarning, problemsMarkup, withdrawAcceptance } from "./problems.ts";

type Tab = "assumptions" | "data" | "spec";

/** The text editor or the grid. Each is loaded when it is first needed. */
export interface FileView {
  /** Throws, and says why, if it cannot show this file. */
  show(path: string, sheet?: string): Promise<void>;
  /** Follows the project's files, and the latest problems. */
  refresh(): void;
  reveal(location: FileLocation): void;
  focus(): void;
  /** Ends any typing that is not yet in the file. */
  commit?(): void;
  readonly isTyping?: boolean;
}

export class SourcePane {
  private tab: Tab = preference("tab") === "spec" ? "spec" : "assumptions";
  /** The file that each of two tabs has open. Without one, the data tab lists the files. */
  private paths: { data?: string; spec?: string } = {};
  private prefersText = false;
  /** Why the open file is not in the grid, if that is not by choice. */
  private notInGrid: string | undefined;
  private view: FileView | undefined;
  private showings = 0;
  private readonly form: AssumptionForm;
  private readonly editor = once(async () => new (await import("../editor/text-editor.ts")).TextEditor(this.workbench));
  private readonly grid = once(async () => new (await import("../grid/grid.ts")).DataGrid(this.workbench));

  constructor(private readonly workbench: Workbench) {
    this.form = new AssumptionForm(workbench);
    const presses: Record<string, (value: string) => unknown> = {
      tab: (tab) => (tab === "results" ? showPane("results") : this.chooseTab(tab as Tab)),
      file: (path) => this.show(path).then(() => this.view?.focus()),
      files: () => this.chooseTab("data"),
      location: (location) => this.reveal(JSON.parse(location)),
      field: (id) => this.showField(id),
      as: (way) => this.showAs(way === "text"),
      revert: (path) => revertFile(workbench, path),
      remove: (path) => removeFile(workbench, path),
      accept: (line) => acceptWarning(workbench, line),
      withdraw: (location) => withdrawAcceptance(workbench, JSON.parse(location)),
    };
    for (const [name, action] of Object.entries(presses)) onPress(document.body, name, action);
    byId("undo").addEventListener("click", () => this.step("earlier"));
    byId("redo").addEventListener("click", () => this.step("later"));
    byId("source").addEventListener("keydown", (event) => this.undoByKey(event));
    addEventListener("pane", () => this.markTabs());
    this.welcome(preference("welcomed") === undefined);
    byId("welcomed").addEventListener("click", () => this.welcome(false));
    byId("help").addEventListener("click", () => this.chooseTab("assumptions").then(() => this.welcome(true)));
  }

  get isTyping(): boolean {
    return this.form.isTyping || this.view?.isTyping === true;
  }

  /** It takes no focus, since the user may still be typing in the list of reviews. */
  open(): void {
    this.paths = { spec: this.workbench.project.spec };
    this.form.reset();
    this.display();
  }

  async show(path: string, sheet?: string): Promise<void> {
    showPane("source");
    this.tab = isSpec(path) ? "spec" : "data";
    this.paths[this.tab] = path;
    await this.display(sheet);
  }

  /** A place within a field of the form is shown there, unless the user is working in the spec. */
  async reveal(location: FileLocation, isInText = this.tab === "spec"): Promise<void> {
    const field = isInText ? undefined : this.form.fieldAt(location);
    if (field) return this.showField(field);
    await this.show(location.file, location.sheet);
    this.view?.reveal(location);
  }

  /** Once all that has been typed is in the files. */
  async commit(): Promise<void> {
    this.view?.commit?.();
    await this.form.commit();
  }

  focus(): void {
    showPane("source");
    if (this.view) {
      this.view.focus();
    } else {
      focusOn(byId(this.tab === "data" ? "files" : "form").querySelector("input, select, button"));
    }
  }

  refresh(): void {
    const { workbench, path, tab } = this;
    const { history } = workbench;
    this.markTabs();
    byId("assumptions").hidden = tab !== "assumptions";
    byId("data").hidden = tab !== "data" || path !== undefined;
    byId("file").hidden = path === undefined;
    if (tab === "data" && path === undefined) fill(byId("files"), filesMarkup(workbench));
    if (path !== undefined) {
      fill(byId("file-bar"), this.barOf(path));
      byId("lock").textContent = this.noteOn(path) ?? "";
      this.view?.refresh();
    }
    const edited = this.editedPath;
    byId<HTMLButtonElement>("undo").disabled = !edited || !history.can("earlier", edited);
    byId<HTMLButtonElement>("redo").disabled = !edited || !history.can("later", edited);
    if (tab === "assumptions") {
      this.form.refresh().then(() => this.listProblems());
    } else {
      this.listProblems();
    }
  }

  /** Every error is listed. A warning is listed with its own file, unless the form shows it at its field. */
  private listProblems(): void {
    const { path, tab, form, workbench } = this;
    const isAtField = (problem: Diagnostic): boolean => tab === "assumptions" && form.shows(problem);
    const isListed = (problem: Diagnostic): boolean => {
      if (problem.severity === "error") return true;
      if (path !== undefined) return problem.file === path;
      return tab === "data" ? !isSpec(problem.file) : !isAtField(problem);
    };
    const listed = workbench.diagnostics.filter(isListed);
    fill(
      byId("problems"),
      problemsMarkup(listed, (problem) => (isAtField(problem) ? "brief" : "full")),
    );
  }

  private get path(): string | undefined {
    return this.tab === "assumptions" ? undefined : this.paths[this.tab];
  }

  /** The file that Undo works on. */
  private get editedPath(): string | undefined {
    return this.tab === "assumptions" ? this.form.editedPath : this.path;
  }

  /** A second click on a tab goes back to where it starts. */
  private async chooseTab(tab: Tab): Promise<void> {
    const isAgain = tab === this.tab && document.body.dataset.pane === "source";
    if (isAgain && tab === "data") this.paths.data = undefined;
    if (isAgain && tab === "spec") this.paths.spec = this.workbench.project.spec;
    this.tab = tab;
    prefer("tab", tab);
    showPane("source");
    await this.display();
  }

  private async showField(id: string): Promise<void> {
    await this.chooseTab("assumptions");
    await this.form.reveal(id);
  }

  private async showAs(text: boolean): Promise<void> {
    this.prefersText = text;
    await this.display();
    this.view?.focus();
  }

  private async display(sheet?: string): Promise<void> {
    const { path } = this;
    const showing = ++this.showings;
    this.view?.commit?.();
    this.view = undefined;
    this.notInGrid = undefined;
    this.refresh();
    if (path === undefined) return;
    const showIn = async (host: "table" | "editor"): Promise<void> => {
      const view = await (host === "table" ? this.grid() : this.editor());
      if (showing !== this.showings) return;
      byId("table").hidden = host !== "table";
      byId("editor").hidden = host !== "editor";
      await view.show(path, sheet);
      if (showing === this.showings) this.view = view;
    };
    const asGrid = (): Promise<void> =>
      showIn("table").catch((error: Error) => {
        if (this.isWorkbook(path)) throw error;
        this.notInGrid = `This is shown as text: ${error.message}.`;
        return showIn("editor");
      });
    byId("table").hidden = true;
    byId("editor").hidden = true;
    const isText = isSpec(path) || (this.prefersText && !this.isWorkbook(path));
    await attempt(`${fileName(path)} cannot be shown`, () => (isText ? showIn("editor") : asGrid()));
    this.refresh();
  }

  private isWorkbook(path: string): boolean {
    const bytes = this.workbench.project.bytes(path);
    return bytes !== undefined && isZip(bytes);
  }

  private barOf(path: string): Markup {
    const { project } = this.workbench;
    const isText = this.prefersText || this.notInGrid !== undefined;
    const way = (name: string, label: string, isOn: boolean): Markup =>
      html`<button type="button"${attributes({ "data-as": name, "aria-pressed": String(isOn) })}>${label}</button>`;
    const ways = html`<span class="switch">${way("grid", "Grid", !isText)}${way("text", "Text", isText)}</span>`;
    const toSpec = html`<button type="button" class="link" data-file="${project.spec}">${fileName(project.spec)}</button>`;
    const back = isSpec(path) ? toSpec : html`<button type="button" class="link" data-files>All files</button>`;
    const format = html`<button type="button" class="quiet" data-format title="Tidy the spacing">Format</button>`;
    return html`
      ${path !== project.spec && html`${back}<span aria-hidden="true">/</span>`}
      <b title="${project.shortName(path)}">${fileName(path)}</b>
      ${stateBadge(project, path)}
      <span class="gap"></span>
      ${fileActions(project, path)}
      ${isSpec(path) ? !project.lock(path) && format : !this.isWorkbook(path) && ways}`;
  }

  private noteOn(path: string): string | undefined {
    const { project, tables } = this.workbench;
    const needs = tables[path] ? ` It needs ${tables[path]}.` : "";
    const absent = project.bytes(path)
      ? undefined
      : `There is no such file yet. Paste it here, or drop it on the page.${needs}`;
    return project.lock(path) ?? this.notInGrid ?? absent;
  }

  private markTabs(): void {
    for (const nav of ["tabs", "panes"]) {
      const current = nav === "panes" && document.body.dataset.pane === "results" ? "results" : this.tab;
      for (const button of byId(nav).querySelectorAll("button")) {
        button.ariaCurrent = button.dataset.tab === current ? "true" : null;
      }
    }
  }

  private async step(direction: "earlier" | "later"): Promise<void> {
    await this.commit();
    const path = this.editedPath;
    if (path) this.workbench.step(direction, path);
  }

  /** The text editor, and a field with unfinished typing, keep these keys for themselves. */
  private undoByKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const isOwn = !this.isTyping && !(event.target as Element).closest("#editor, [type=search]");
    if (!isOwn || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    this.step(key === "y" || event.shiftKey ? "later" : "earlier");
  }

  private welcome(isShown: boolean): void {
    byId("welcome").hidden = !isShown;
    if (isShown) byId("assumptions").scrollTo(0, 0);
    if (!isShown) prefer("welcomed", "yes");
  }
}
