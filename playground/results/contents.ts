// The list of exhibits, with the selections, the warnings and the tie-out always in view below it.

import { grouped, heading } from "../../src/core/wording.ts";
import { attributes, type Content, html, type Markup } from "../../src/report/markup.ts";
import { isNarrow } from "../page/chrome.ts";
import { byId, fill, matchesSearch } from "../page/dom.ts";
import { type Drawing, OTHER_SHEETS, type SheetName } from "../worker/protocol.ts";
import { walkList } from "./keyboard.ts";

export class ExhibitList {
  private readonly search = byId<HTMLInputElement>("find-exhibit");
  private drawing: Drawing | undefined;

  constructor() {
    this.setOpen(!isNarrow());
    byId("list").addEventListener("click", () => this.setOpen(byId("contents").hidden === true));
    this.search.addEventListener("input", () => this.list());
    this.search.addEventListener("keydown", ({ key }) => {
      const first = byId("exhibits").querySelector("button");
      if (key === "ArrowDown") first?.focus();
      if (key === "Enter") first?.click();
    });
    walkList(byId("exhibits"));
  }

  reset(): void {
    this.search.value = "";
  }

  show(
    drawing: Drawing | undefined,
    { errors, warnings }: { errors: number; warnings: number },
    isPinned: boolean,
  ): void {
    const isSameList = outlineOf(drawing) === outlineOf(this.drawing);
    this.drawing = drawing;
    if (isSameList) {
      this.count();
    } else {
      this.list();
    }
    const button = (id: string, label: string, note: Content, mood?: string | false): Markup => {
      const marks = attributes({ "data-sheet": id, "aria-current": id === drawing?.sheet.id && "true" });
      return html`<button type="button"${marks}><span>${label}</span> <i${attributes({ class: mood })}>${note}</i></button>`;
    };
    const { tieOut, selections } = drawing ?? {};
    const problems =
      errors > 0
        ? button(OTHER_SHEETS.warnings, "Errors", errors, "failed")
        : button(OTHER_SHEETS.warnings, "Warnings", warnings || "none", warnings > 0 && "doubted");
    const checks = html`
      ${button(OTHER_SHEETS.selections, "Selections", selections || "none")}
      ${problems}
      ${button(OTHER_SHEETS.tieOut, "Tie-out", tieOut?.summary ?? "none", tieOut && (tieOut.failed ? "failed" : "good"))}
      ${isPinned && button(OTHER_SHEETS.comparison, "Walk from the pin", "")}`;
    fill(byId("checks"), drawing ? checks : "");
  }

  /** On a narrow screen the list covers the sheet. */
  closeIfCovering(): void {
    if (isNarrow()) this.setOpen(false);
  }

  private setOpen(isOpen: boolean): void {
    byId("contents").hidden = !isOpen;
    byId("list").ariaExpanded = String(isOpen);
  }

  private list(): void {
    const { sheets = [], sheet } = this.drawing ?? {};
    const found = sheets.filter(({ number = "", title }) => matchesSearch(`${number} ${title}`, this.search.value));
    const stop = found.find(({ id }) => id === sheet?.id) ?? found[0];
    const button = (each: SheetName, label: string): Markup => {
      const { id, number, title } = each;
      const isCurrent = id === sheet?.id && "true";
      const marks = attributes({
        "data-sheet": id,
        title,
        "aria-current": isCurrent,
        tabindex: each === stop ? 0 : -1,
      });
      return html`<button type="button"${marks}><span>${label} <b>${number}</b></span><i title="Figures that moved"></i></button>`;
    };
    const groups = groupsOf(found).map((group) => {
      const [first] = group;
      if (group.length === 1) return button(first, first.title);
      const subject = subjectOf(first);
      const buttons = group.map((each) => button(each, heading(each.title.slice(subject.length + 2) || subject)));
      return html`<div role="group" aria-label="${subject}"><p>${subject}</p>${buttons}</div>`;
    });
    fill(
      byId("exhibits"),
      found.length > 0 || sheets.length === 0 ? html`${groups}` : html`<p>No exhibit matches.</p>`,
    );
    this.count();
  }

  /** Most edits change only these, so they are set in place. */
  private count(): void {
    const counts = new Map(this.drawing?.sheets.map(({ id, moved }) => [id, moved]));
    for (const button of byId("exhibits").querySelectorAll("button")) {
      const moved = counts.get(button.dataset.sheet ?? "");
      const text = moved ? grouped(String(moved)) : "";
      const badge = button.lastElementChild as Element;
      if (badge.textContent !== text) badge.textContent = text;
    }
  }
}

function outlineOf(drawing: Drawing | undefined): string {
  return JSON.stringify([drawing?.sheet.id, drawing?.sheets.map(({ id, title }) => [id, title])]);
}

/** Neighbours such as "Trend: fire" and "Trend: burglary" go together, under "Trend". */
function groupsOf(sheets: readonly SheetName[]): SheetName[][] {
  const groups: SheetName[][] = [];
  for (const sheet of sheets) {
    const last = groups.at(-1);
    if (last && subjectOf(last[0]) === subjectOf(sheet)) {
      last.push(sheet);
    } else {
      groups.push([sheet]);
    }
  }
  return groups;
}

function subjectOf({ title }: SheetName): string {
  return title.split(": ")[0];
}
