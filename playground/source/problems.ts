// Errors and warnings, wherever the page lists them.

import { fileName } from "../../src/core/files.ts";
import { LIMITS } from "../../src/core/limits.ts";
import { counted } from "../../src/core/wording.ts";
import type { Diagnostic } from "../../src/editor/diagnostics.ts";
import type { FileLocation } from "../../src/editor/places.ts";
import { capitalized } from "../../src/report/document/notes.ts";
import { html, type Markup } from "../../src/report/markup.ts";
import { withCode } from "../page/dom.ts";
import { ask, attempt, notify } from "../page/notices.ts";
import type { Workbench } from "../workbench.ts";

/** `in place` is at its own field. `brief` is in a list, for one that its field shows in full. */
type Showing = "full" | "in place" | "brief";

/** Errors first. Each leads to its place, unless it is shown at its place already. */
export function problemsMarkup(
  diagnostics: readonly Diagnostic[],
  showingOf: (diagnostic: Diagnostic) => Showing = () => "full",
): Markup {
  const ordered = diagnostics.toSorted((one, other) => one.severity.localeCompare(other.severity));
  const items = ordered.slice(0, LIMITS.problemsShown).map((each) => problemMarkup(each, showingOf(each)));
  const more = diagnostics.length - items.length;
  return html`${items}${more > 0 && html`<li class="none">and ${counted(more, "more problem")}</li>`}`;
}

function problemMarkup(diagnostic: Diagnostic, showing: Showing): Markup {
  const { severity, code, message, related, accept } = diagnostic;
  const [fact, ...rest] = message.split("\n");
  const notes = [
    rest.map((line) => html`<small>${withCode(capitalized(line.replace(/^hint: /, "")))}</small>`),
    related.map((other) => html`<small>${withCode(capitalized(other.message))} ${placeLink(other)}</small>`),
  ];
  const remedies = [
    accept && html`<button type="button" class="link" data-accept="${accept}">Accept it</button>`,
    code === "nothing-to-accept" && withdrawButton(diagnostic, "Delete the line"),
  ];
  return html`
    <li class="${severity}">
      <p><span>${withCode(capitalized(fact))}</span>${showing !== "brief" && notes}</p>
      <div>${showing !== "in place" && placeLink(diagnostic)}${showing !== "brief" && remedies}</div>
    </li>`;
}

export function withdrawButton({ file, range }: FileLocation, label = "Withdraw"): Markup {
  return html`<button type="button" class="link" data-withdraw="${JSON.stringify({ file, range })}">${label}</button>`;
}

function placeLink({ file, range, sheet, letters }: FileLocation): Markup {
  const location = JSON.stringify({ file, range, sheet, letters });
  return html`<button type="button" class="link" data-location="${location}">${fileName(file)}:${range.start.line}</button>`;
}

/** Asks for a reason, and has the `accept` line written. */
export async function acceptWarning(workbench: Workbench, line: string): Promise<void> {
  const warning = workbench.diagnostics.find(({ accept }) => accept === line);
  await ask({
    title: "Accept this warning",
    body: html`
      <p class="caution">${withCode(capitalized(warning?.message.split("\n")[0] ?? line))}</p>
      <label>Why it is right, which every report prints<input name="reason" autocomplete="off" autofocus></label>`,
    answers: ["Accept"],
    async confirm({ fields }) {
      const before = await workbench.rewrite({ kind: "accept", line, reason: String(fields.get("reason")) });
      notify("The warning is accepted, and your reason is in the spec.", () => workbench.write(before));
    },
  });
}

export function withdrawAcceptance(workbench: Workbench, acceptance: FileLocation): Promise<void> {
  return attempt("Nothing was changed", async () => {
    const before = await workbench.rewrite({ kind: "withdraw", acceptance });
    notify("The acceptance is taken out of the spec.", () => workbench.write(before));
  });
}
