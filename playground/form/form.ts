// The Assumptions tab. It holds no values of its own: each change rewrites the spec, and the form follows the spec.

import type { Diagnostic } from "../../src/editor/diagnostics.ts";
import type { FileLocation } from "../../src/editor/places.ts";
import type { FormField, FormSection } from "../../src/editor/rewriting/fields.ts";
import type { Rewrite } from "../../src/editor/rewriting/rewrite.ts";
import type { TypedCell } from "../../src/editor/rewriting/values.ts";
import { html } from "../../src/report/markup.ts";
import { byId, fill, matchesSearch, onPress } from "../page/dom.ts";
import { ask, notify } from "../page/notices.ts";
import type { Workbench } from "../workbench.ts";
import { type Box, boxesUnder, cellsPasted, isDirty, keepingTyping, keyOf, stepFrom, writtenIn } from "./boxes.ts";
import { areFractions, asPercentsMeant } from "./fractions.ts";
import { type FieldState, fieldMarkup } from "./markup.ts";

/** The results follow what is typed after this pause, without waiting for Enter. */
const PAUSE_MILLISECONDS = 450;

/** A visit to one box. All that is typed in it is one edit, which Escape takes back. */
interface Visit {
  readonly field: string;
  readonly edit: string;
  readonly text: string;
  hasWritten: boolean;
}

export class AssumptionForm {
  private readonly root = byId("form");
  private readonly search = byId<HTMLInputElement>("find-field");
  private sections: readonly FormSection[] = [];
  private states = new Map<string, FieldState>();
  /** The problems of the run that the form was last asked for. */
  private askedAfter: readonly Diagnostic[] | undefined;
  private readonly drawnFrom = new WeakMap<Element, string>();
  private drawn: Promise<void> = Promise.resolve();
  private sent: Promise<unknown> = Promise.resolve();
  private isDrawing = false;
  private visit: Visit | undefined;
  private visits = 0;
  private timer: number | undefined;
  private lastWritten: string | undefined;

  constructor(private readonly workbench: Workbench) {
    const { root } = this;
    this.search.addEventListener("input", () => this.filter());
    const onBox = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      action: (box: Box, event: HTMLElementEventMap[Type]) => unknown,
    ): void =>
      root.addEventListener(type, (event) => {
        const target = event.target as HTMLElement;
        if (!this.isDrawing && target.matches("[data-key], [data-reason]")) action(target as Box, event);
      });
    onBox("focusin", (box) => this.enter(box));
    onBox("focusout", (box) => this.send(box));
    onBox("input", (box) => this.sendAfterPause(box));
    onBox("keydown", (box, event) => this.press(box, event));
    onBox("paste", (box, event) => this.paste(box, event));
    onPress(root, "action", (action, button) => this.act(action, button));
    // The list of problems takes its room from the form, and must not cover the field that is in hand.
    const keepInView = (): void => root.querySelector(".field:focus-within")?.scrollIntoView({ block: "nearest" });
    new ResizeObserver(keepInView).observe(byId("assumptions"));
  }

  get isTyping(): boolean {
    return boxesUnder(this.root).some(isDirty);
  }

  /** The file that Undo works on. */
  get editedPath(): string {
    return this.lastWritten ?? this.workbench.project.spec;
  }

  reset(): void {
    clearTimeout(this.timer);
    this.sections = [];
    this.states = new Map();
    this.lastWritten = undefined;
    this.search.value = "";
    this.askedAfter = this.workbench.diagnostics;
    this.isDrawing = true;
    fill(this.root, "");
    this.isDrawing = false;
  }

  /** Follows the latest run. */
  refresh(): Promise<void> {
    const { project, engine, diagnostics } = this.workbench;
    if (this.askedAfter === diagnostics) return this.drawn;
    this.askedAfter = diagnostics;
    this.drawn = engine.form().then((sections) => {
      if (project !== this.workbench.project) return;
      this.sections = sections;
      this.draw();
    });
    return this.drawn;
  }

  shows({ message }: Diagnostic): boolean {
    return this.fields.some(({ problems }) => problems.some((problem) => problem.message === message));
  }

  async commit(): Promise<void> {
    const box = boxesUnder(this.root).find((each) => each === document.activeElement);
    if (box) this.send(box);
    await this.sent;
  }

  fieldAt({ file, range }: FileLocation): string | undefined {
    const { line } = range.start;
    const holds = ({ location }: FormField): boolean =>
      location.file === file && location.range.start.line <= line && line <= location.range.end.line;
    return this.askedAfter === this.workbench.diagnostics ? this.fields.find(holds)?.id : undefined;
  }

  async reveal(id: string): Promise<void> {
    await this.drawn;
    this.search.value = "";
    this.filter();
    const element = this.elementOf(id);
    element?.scrollIntoView({ block: "center" });
    const boxes = element ? boxesUnder(element) : [];
    (boxes.find((box) => box.matches(".has-error, .has-warning")) ?? boxes[0])?.focus();
  }

  private get fields(): FormField[] {
    return this.sections.flatMap(({ fields }) => fields);
  }

  private elementOf(id: string): HTMLElement | null {
    return this.root.querySelector(`.field[data-id="${CSS.escape(id)}"]`);
  }

  private stateOf(id: string): FieldState {
    const state = this.states.get(id) ?? {};
    this.states.set(id, state);
    return state;
  }

  private draw(): void {
    const outline = this.sections.map(({ title, fields }) => {
      const places = fields.map(({ id }) => html`<div class="field" data-id="${id}"></div>`);
      return html`<section><h2>${title}</h2>${places}</section>`;
    });
    const empty = html`<p class="empty">This spec has no assumptions. A value that you type in it will show here.</p>`;
    this.isDrawing = true;
    keepingTyping(this.root, () => {
      fill(this.root, outline.length > 0 ? html`${outline}` : empty);
      const elements = this.root.querySelectorAll<HTMLElement>(".field");
      for (const [index, field] of this.fields.entries()) this.drawField(elements[index], field);
    });
    this.isDrawing = false;
    if (this.search.value) this.filter();
  }

  /** An edit changes one field of some fifty. */
  private drawField(element: HTMLElement, field: FormField): void {
    const state = this.stateOf(field.id);
    const basis = JSON.stringify([field, state]);
    if (this.drawnFrom.get(element) !== basis) fill(element, fieldMarkup(field, state));
    this.drawnFrom.set(element, basis);
  }

  private filter(): void {
    for (const { title, fields } of this.sections) {
      for (const { id, label, help } of fields) {
        const element = this.elementOf(id);
        if (element) element.hidden = !matchesSearch(`${title} ${id} ${label} ${help}`, this.search.value);
      }
    }
  }

  /** A reason that is given for a new value belongs to the same edit, so the figures that moved stay marked. */
  private enter(box: Box): void {
    const field = fieldOf(box);
    const isSameEdit = this.visit?.field === field && "reason" in box.dataset;
    const edit = isSameEdit && this.visit ? this.visit.edit : `${field} ${++this.visits}`;
    this.visit = { field, edit, text: writtenIn(box), hasWritten: false };
    if (box instanceof HTMLInputElement) box.select();
  }

  private sendAfterPause(box: Box): void {
    clearTimeout(this.timer);
    if (box instanceof HTMLSelectElement) this.send(box);
    this.timer = window.setTimeout(() => {
      // The box may have been drawn again meanwhile.
      const focused = boxesUnder(this.root).find((each) => each === document.activeElement);
      if (focused?.value.trim()) this.send(focused, true);
    }, PAUSE_MILLISECONDS);
  }

  /** What is only `unfinished` may not yet be a value, and is not complained of. */
  private send(box: Box, isUnfinished = false): void {
    clearTimeout(this.timer);
    const field = fieldOf(box);
    if (!isDirty(box)) {
      if (!isUnfinished) this.settle(box);
      return;
    }
    const typed = box.value;
    const request: Rewrite =
      "reason" in box.dataset
        ? { kind: "reason", field, reason: typed }
        : { kind: "value", field, cells: [{ key: keyOf(box), typed }] };
    const { visit } = this;
    box.dataset.sent = typed;
    this.sent = this.rewrite(request, visit?.edit, isUnfinished).then((isWritten) => {
      if (visit && isWritten) visit.hasWritten = true;
      // A value that is refused stays in its box, to be mended.
      for (const each of boxesUnder(this.root).filter(({ dataset }) => dataset.sent === typed)) {
        if (!isWritten) delete each.dataset.sent;
        if (isWritten && !isUnfinished) this.settle(each);
      }
    });
  }

  /** Lets the box show the value as the spec has it: `7.5%` for `7.5`. */
  private async settle(box: Box): Promise<void> {
    const id = fieldOf(box);
    const place = box.dataset.key;
    await this.workbench.settled();
    await this.drawn;
    const now = boxesUnder(this.elementOf(id) ?? this.root).find(({ dataset }) => dataset.key === place);
    if (!now || now.dataset.sent !== now.value) return;
    delete now.dataset.sent;
    now.value = writtenIn(now);
  }

  /** Gives whether it was written. */
  private async rewrite(request: Rewrite & { field: string }, edit?: string, isQuiet = false): Promise<boolean> {
    const state = this.stateOf(request.field);
    const before = state.refusal;
    let isWritten = true;
    try {
      const [path] = (await this.workbench.rewrite(request, edit)).keys();
      this.lastWritten = path ?? this.lastWritten;
      state.refusal = undefined;
    } catch (error) {
      isWritten = false;
      if (!isQuiet) state.refusal = (error as Error).message;
    }
    if (state.refusal !== before) this.draw();
    return isWritten;
  }

  private press(box: Box, event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const isArrow = box instanceof HTMLInputElement && (key === "ArrowUp" || key === "ArrowDown");
    if (key === "Escape") this.takeBack(box);
    if (key !== "Enter" && !isArrow) return;
    event.preventDefault();
    this.send(box);
    // Enter stays in a single box, where any refusal or warning will show.
    if (isArrow || keyOf(box).length > 0) stepFrom(this.root, box, key === "ArrowUp" || shiftKey ? -1 : 1)?.focus();
  }

  private async takeBack(box: Box): Promise<void> {
    const { visit } = this;
    clearTimeout(this.timer);
    delete box.dataset.sent;
    box.value = writtenIn(box);
    await this.sent;
    this.stateOf(fieldOf(box)).refusal = undefined;
    this.draw();
    if (!visit?.hasWritten) return;
    visit.hasWritten = false;
    if ("reason" in box.dataset) {
      await this.rewrite({ kind: "reason", field: visit.field, reason: visit.text }, visit.edit);
    } else {
      this.workbench.step("earlier", this.editedPath);
    }
  }

  private async paste(box: Box, event: ClipboardEvent): Promise<void> {
    if ("reason" in box.dataset) return;
    const copied = event.clipboardData?.getData("text/plain") ?? "";
    const field = fieldOf(box);
    const isBlock = /[\t\n]/.test(copied.replace(/\r?\n$/, ""));
    const pasted = isBlock ? cellsPasted(box, copied) : [{ key: keyOf(box), typed: copied.trim() }];
    const isPercent = this.fields.find(({ id }) => id === field)?.notation === "percent";
    const isInDoubt = isPercent && pasted !== undefined && areFractions(pasted);
    if (!isBlock && !isInDoubt) return;
    event.preventDefault();
    if (!pasted) {
      this.stateOf(field).refusal = "the cells that were copied do not fit here, from this box on";
      return this.draw();
    }
    const cells = isInDoubt ? await asPercentsMeant(pasted) : pasted;
    if (cells) this.sent = this.rewrite({ kind: "value", field, cells });
  }

  private async act(action: string, button: HTMLElement): Promise<void> {
    const id = fieldOf(button);
    const field = this.fields.find((each) => each.id === id);
    if (action === "spec") return this.workbench.source.reveal(JSON.parse(button.dataset.place ?? ""), true);
    if (action === "add" && field) return this.addMember(field);
    if (action === "reason") {
      this.stateOf(id).wantsReason = true;
      this.draw();
      this.elementOf(id)?.querySelector("textarea")?.focus();
      return;
    }
    if (action !== "reset" && action !== "vary") return;
    const isWritten = await this.rewrite({ kind: action, field: id });
    const path = this.editedPath;
    if (isWritten && action === "reset") {
      notify(`${field?.label} is taken out of the spec.`, () => this.workbench.step("earlier", path));
    }
  }

  private async addMember({ id, label, axes: [axis], cells }: FormField): Promise<void> {
    await ask({
      title: `Add to ${label}`,
      body: html`
        <label>${axis}<input name="member" required autocomplete="off" autofocus></label>
        <label>Value<input name="value" required autocomplete="off" placeholder="such as ${cells[0].text}"></label>
        <p>To take one out, empty its box.</p>`,
      answers: ["Add"],
      confirm: async ({ fields }) => {
        const typed = String(fields.get("member")).trim();
        const cell: TypedCell = { key: [typed], typed: String(fields.get("value")) };
        await this.workbench.rewrite({ kind: "value", field: id, cells: [cell] });
      },
    });
  }
}

function fieldOf(element: Element): string {
  return element.closest<HTMLElement>(".field")?.dataset.id ?? "";
}
