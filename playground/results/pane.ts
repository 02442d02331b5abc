// The headlines, one sheet with the list of all, and the derivation of a figure.

import { fileName } from "../../src/core/files.ts";
import { counted } from "../../src/core/wording.ts";
import { html, Markup } from "../../src/report/markup.ts";
import { showPane } from "../page/chrome.ts";
import { byId, fill, focusOn, onPress } from "../page/dom.ts";
import { attempt } from "../page/notices.ts";
import { problemsMarkup } from "../source/problems.ts";
import type { Workbench } from "../workbench.ts";
import {
  type Address,
  type Drawing,
  type Explained,
  OTHER_SHEETS,
  type Preview,
  type View,
} from "../worker/protocol.ts";
import { ExhibitList } from "./contents.ts";
import { keepHeadingsInView } from "./headings.ts";
import { FIGURES, walkFigures } from "./keyboard.ts";
import { Pinning } from "./pinning.ts";
import { selectCell } from "./selecting.ts";

export class ResultsPane {
  view: View = { trail: [], since: "edit" };
  drawing: Drawing | undefined;
  readonly pinning: Pinning;
  private readonly contents = new ExhibitList();
  private isBroken = false;

  constructor(private readonly workbench: Workbench) {
    this.pinning = new Pinning(workbench);
    onPress(document.body, "sheet", (sheet) => this.showSheet(sheet));
    byId<HTMLSelectElement>("since").addEventListener("change", ({ target }) =>
      this.change({ since: (target as HTMLSelectElement).value as View["since"] }),
    );
    for (const figures of [byId("headlines"), byId("sheet")]) {
      onPress(figures, "cell", (address, cell) => this.explain(address, cell));
      walkFigures(figures, (address, typed) => selectCell(workbench, address, typed));
    }
    keepHeadingsInView(byId("sheet"));
    const derivation = byId("derivation");
    onPress(derivation, "cell", (address) => this.step([...this.view.trail, address]));
    onPress(derivation, "step", (count) => this.step(this.view.trail.slice(0, Number(count))));
    onPress(derivation, "select", () => selectCell(workbench, this.view.trail.at(-1) ?? ""));
    byId("stage").addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.step([]);
      if (key === "Backspace") this.step(this.view.trail.slice(0, -1));
    });
  }

  open(): void {
    this.view = { trail: [], since: this.view.since === "pin" ? "edit" : this.view.since };
    this.contents.reset();
    this.show(undefined, false);
    this.pinning.load();
  }

  /** A broken run comes with the last good results. */
  show(drawing: Drawing | undefined, isBroken: boolean): void {
    if (drawing?.sheet.id !== this.drawing?.sheet.id) byId("sheet").scrollTo(0, 0);
    this.drawing = drawing;
    this.isBroken = isBroken;
    const { diagnostics } = this.workbench;
    const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
    byId("results").dataset.state = this.state();
    byId<HTMLSelectElement>("since").value = this.view.since;
    fill(byId("headlines"), drawing?.headlines ?? "");
    fill(byId("total"), totalOf(drawing, isBroken, warnings));
    this.contents.show(drawing, { errors: diagnostics.length - warnings, warnings }, this.pinning.isPinned);
    fill(byId("sheet"), this.sheet());
    fill(byId("derivation"), drawing?.explained ? derivationOf(drawing.explained) : "");
    byId("derivation").classList.toggle("in-text", drawing?.explained?.isInText === true);
    const [news, mood] = newsOf(drawing, isBroken, this.view);
    Object.assign(byId("news"), { textContent: news, className: mood });
    this.markChosen();
  }

  /** The figures in view, while the rest of a run's results are on their way. */
  preview({ headlines, sheet }: Preview): void {
    if (sheet.id !== this.drawing?.sheet.id) return;
    fill(byId("headlines"), headlines);
    fill(byId("sheet"), sheet.html);
    this.markChosen();
  }

  focus(): void {
    showPane("results");
    focusOn(byId("sheet").querySelector("[data-cell][tabindex='0']") ?? byId("sheet"));
  }

  async change(change: Partial<View>): Promise<void> {
    const { project, engine } = this.workbench;
    this.view = { ...this.view, ...change };
    const { view } = this;
    // The memorandum of a review of records, or a long walk, takes some seconds.
    byId("sheet").ariaBusy = "true";
    await attempt("This cannot be shown", async () => {
      const drawing = await engine.draw(view);
      if (project === this.workbench.project) this.show(drawing, this.isBroken);
    });
    if (view === this.view || project !== this.workbench.project) byId("sheet").ariaBusy = "false";
  }

  showSheet(sheet: string): Promise<void> {
    showPane("results");
    this.contents.closeIfCovering();
    return this.change({ sheet, trail: [] });
  }

  private state(): string {
    if (this.drawing) return this.isBroken ? "stale" : "current";
    return this.isBroken ? "none" : "loading";
  }

  private sheet(): Markup | string {
    const { drawing, isBroken } = this;
    const { project, diagnostics } = this.workbench;
    if (isBroken && project.withheld.length > 0) return withheldNotice(project.withheld);
    if (!drawing) return isBroken ? ownSheet("No results yet", problemsMarkup(diagnostics)) : "";
    const { id, html: drawn } = drawing.sheet;
    if (id === OTHER_SHEETS.comparison) return this.pinning.sheet(new Markup(drawn));
    if (id !== OTHER_SHEETS.warnings) return drawn;
    if (diagnostics.length > 0) return ownSheet(isBroken ? "Errors" : "Warnings", problemsMarkup(diagnostics));
    return ownSheet(
      "Warnings",
      html`<li class="none">None stands. Any that you accept are listed with the selections.</li>`,
    );
  }

  private async explain(address: Address, cell: HTMLElement): Promise<void> {
    focusOn(cell);
    await this.change({ trail: [address] });
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private async step(trail: readonly Address[]): Promise<void> {
    const origin = byId("results").querySelector(".chosen");
    await this.change({ trail });
    const derivation = byId("derivation");
    const next = derivation.querySelector("[data-cell]") ?? derivation.querySelector("[data-location]");
    focusOn(trail.length > 0 ? next : origin);
  }

  /** The chosen figure, or else the first, is the one that Tab stops at. */
  private markChosen(): void {
    for (const figures of [byId("headlines"), byId("sheet")]) {
      const cells = [...figures.querySelectorAll<HTMLElement>(FIGURES)];
      const chosen = cells.filter(({ dataset }) => dataset.cell === this.view.trail[0]);
      for (const cell of figures.querySelectorAll(".chosen")) cell.classList.remove("chosen");
      for (const cell of chosen) cell.classList.add("chosen");
      for (const cell of figures.querySelectorAll("[tabindex='0']")) cell.setAttribute("tabindex", "-1");
      (chosen[0] ?? cells[0])?.setAttribute("tabindex", "0");
    }
  }
}

function ownSheet(title: string, problems: Markup): Markup {
  return html`<section class="exhibit own"><h2>${title}</h2><ul class="problems">${problems}</ul></section>`;
}

function withheldNotice(paths: readonly string[]): Markup {
  const files = paths.length === 1 ? "this file" : `these ${paths.length} files`;
  return html`
    <section class="exhibit own" id="withheld">
      <h2>The sender left the data out of this link</h2>
      <p>Ask them for ${files}, and drop what they send anywhere on this page. Nothing is uploaded.</p>
      <button type="button" class="button primary" data-add>Choose files</button>
      <ul>${paths.toSorted().map((path) => html`<li>${fileName(path)}</li>`)}</ul>
    </section>`;
}

function totalOf(drawing: Drawing | undefined, isBroken: boolean, warnings: number): Markup {
  if (!drawing) return html`<span>${isBroken ? "No results yet" : "Working..."}</span>`;
  const { label = "Results", text, was } = drawing.total ?? {};
  const aside = isBroken ? html`<i class="failed">stale</i>` : was && html`<i>was ${was}</i>`;
  const doubts = warnings > 0 && html`<small class="badge warning">${counted(warnings, "warning")}</small>`;
  return html`<span>${label}</span>${doubts}${aside}<b>${text}</b>`;
}

function newsOf(drawing: Drawing | undefined, isBroken: boolean, { since }: View): [text: string, mood: string] {
  if (!drawing) return [isBroken ? "" : "Working...", ""];
  if (isBroken) return ["Stale: these are the last results before the error.", "stale"];
  if (!drawing.change)
    return [since === "pin" ? "The same as the pinned scenario." : "Click a figure to explain it.", ""];
  const { moved, reachesHeadline } = drawing.change;
  const count = moved === 0 ? "No figure moved" : `${counted(moved, "figure")} moved`;
  return reachesHeadline === false ? [`This change reaches no headline. ${count}.`, "idle"] : [`${count}.`, "moved"];
}

function derivationOf({ trail, html: body, location, field, isInText }: Explained): string {
  const steps = trail.map((label, index) => html`<button type="button" data-step="${index + 1}">${label}</button>`);
  const change = field
    ? html`<button type="button" class="button" data-field="${field}">Change it</button>`
    : html`<button type="button" class="button" data-select>Select a value</button>`;
  const bar = html`
    <header>
      <nav aria-label="Steps taken">${steps}</nav>
      <button type="button" class="link" data-location="${JSON.stringify(location)}">
        Go to ${fileName(location.file)}:${location.range.start.line}
      </button>
      ${!isInText && change}
      <button type="button" class="close" data-step="0" aria-label="Close the derivation">&times;</button>
    </header>`;
  return bar.text + body;
}
