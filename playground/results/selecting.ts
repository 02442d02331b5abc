// Asks for a value and a reason, and has the `select` line written.

import { heading } from "../../src/core/wording.ts";
import { html } from "../../src/report/markup.ts";
import { type Answer, ask, attempt, notify } from "../page/notices.ts";
import type { Workbench } from "../workbench.ts";
import type { Address } from "../worker/protocol.ts";

const SELECT = "Select";
const REMOVE = "Remove the selection";

/** `typed` is what the user has begun to type over the figure. */
export async function selectCell(workbench: Workbench, address: Address, typed?: string): Promise<void> {
  const begun = new KeysInWaiting(typed);
  const cell = await attempt("Nothing can be selected", () => workbench.engine.selectable(address));
  const text = begun.end();
  if (!cell) return;
  const { figure, key, label, members, indicated, isPercent, own } = cell;
  const confirm = async ({ pressed, fields }: Answer): Promise<void> => {
    const chosen = { typed: String(fields.get("value")), reason: String(fields.get("reason")) };
    const isRemoval = pressed === REMOVE;
    const before = await workbench.rewrite(
      isRemoval ? { kind: "unselect", figure, key } : { kind: "select", figure, key, ...chosen },
    );
    notify(`The selection is ${isRemoval ? "taken out of" : "written in"} the spec.`, () => workbench.write(before));
  };
  await ask({
    title: `Select a value: ${label}`,
    body: html`
      <p>${members && `${heading(members)}. `}Indicated: <b>${indicated}</b></p>
      <label>
        Value${isPercent && ", in percent"}
        <input name="value" value="${text ?? own?.typed}" autocomplete="off" autofocus>
      </label>
      <label>
        ${own?.isInList ? "Reason for the whole list that it is selected in" : "Reason, which every report prints"}
        <input name="reason" value="${own?.reason}" autocomplete="off">
      </label>`,
    answers: own && !own.isInList ? [SELECT, REMOVE] : [SELECT],
    prepare(form) {
      const field = form.elements.namedItem("value") as HTMLInputElement;
      field.setSelectionRange(text ? text.length : 0, field.value.length);
      // As in Excel, Enter ends the number. What is typed next is the reason.
      const reason = form.elements.namedItem("reason") as HTMLInputElement;
      field.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || reason.value.trim()) return;
        event.preventDefault();
        reason.focus();
      });
    },
    confirm,
  });
}

/** Holds the keys that are pressed before the dialog opens, so that a quick typist's 0.95 does not become 095. */
class KeysInWaiting {
  private readonly stop = new AbortController();

  constructor(private typed: string | undefined) {
    const hold = (event: KeyboardEvent): void => {
      if (this.typed === undefined || event.key.length > 1) return;
      event.preventDefault();
      event.stopPropagation();
      this.typed += event.key;
    };
    addEventListener("keydown", hold, { capture: true, signal: this.stop.signal });
  }

  end(): string | undefined {
    this.stop.abort();
    return this.typed;
  }
}
