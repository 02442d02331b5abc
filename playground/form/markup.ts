// How the form draws one field: a labelled box, a row of boxes, or a small grid.

import { fileName } from "../../src/core/files.ts";
import { toMember } from "../../src/core/member.ts";
import type { FieldCell, FormField } from "../../src/editor/rewriting/fields.ts";
import { capitalized } from "../../src/report/document/notes.ts";
import { attributes, type Content, type HtmlAttributes, html, type Markup } from "../../src/report/markup.ts";
import { withCode } from "../page/dom.ts";
import { problemsMarkup, withdrawButton } from "../source/problems.ts";

/** A longer text gets the whole width of the form. */
const LONGEST_BESIDE = 17;

/** What the page holds of a field beyond what the spec says. */
export interface FieldState {
  /** Why the last thing typed was not written. */
  refusal?: string;
  wantsReason?: boolean;
}

export function fieldMarkup(field: FormField, { refusal, wantsReason }: FieldState): Markup {
  const { id, label, help, range, axes, cells, unit, reason, problems, remarks } = field;
  const name = `field-${encodeURIComponent(id)}`;
  // She knows the field by its label, and not by its name in the spec.
  const inWords = (text: string): string => text.replaceAll(`\`${id}\``, () => label);
  const labelled = problems.map((problem) => ({ ...problem, message: inWords(problem.message) }));
  const remarked = remarks.map(
    ({ text, acceptance }) =>
      html`<p class="remark">${withCode(inWords(text))} ${acceptance && withdrawButton(acceptance)}</p>`,
  );
  const isSingle = axes.length === 0;
  const tag = field.standing === "selected" && html` <i class="badge">selected</i>`;
  const head = isSingle
    ? html`
      <div${attributes({ class: "single" }, { class: cells[0].text.length > LONGEST_BESIDE && "long" })}>
        <span><label for="${name}">${label}</label>${tag}</span>
        ${box(field, cells[0], { id: name, "aria-describedby": `${name}-about` })}
        <small>${unit}</small>
      </div>`
    : html`<p class="title"><b id="${name}">${label}</b>${tag} <small>by ${axes.join(" and ").toLowerCase()}</small></p>`;
  const reasonBox = html`
    <textarea class="reason" rows="1" data-reason aria-label="Reason" aria-describedby="${name}"
      ${attributes({ placeholder: "The reason, which every report prints" })}>${reason}</textarea>`;
  return html`
    ${head}
    <p class="help" id="${name}-about">${withCode(help)}${range && ` ${range}`}</p>
    ${!isSingle && listOf(field, name)}
    ${(reason || wantsReason) && reasonBox}
    ${refusal && html`<p class="refusal" role="alert">${withCode(capitalized(refusal))}. Nothing was changed.</p>`}
    ${problems.length > 0 && html`<ul class="problems">${problemsMarkup(labelled, () => "in place")}</ul>`}
    ${remarked}
    <p class="foot">${footOf(field, wantsReason)}</p>`;
}

function box({ notation, standing }: FormField, { key, text, severity }: FieldCell, marks: HtmlAttributes): Markup {
  const own = {
    "data-key": JSON.stringify(key),
    class: [severity && `has-${severity}`, (standing === "default" || standing === "shared") && "inherited"]
      .filter(Boolean)
      .join(" "),
    "aria-invalid": severity === "error" && "true",
  };
  if (notation === "boolean" && key.length === 0 && /^(yes|no|)$/.test(text)) {
    const options = [...new Set([text, "yes", "no"])].map(
      (value) => html`<option${attributes({ selected: value === text && "" })}>${value}</option>`,
    );
    return html`<select${attributes(own, marks)}>${options}</select>`;
  }
  const isWords = notation === "text" || text.startsWith("=");
  const more = { value: text, placeholder: standing === "absent" && "not given", class: isWords && "words" };
  return html`<input${attributes(own, more, marks)} autocomplete="off" spellcheck="false">`;
}

function listOf(field: FormField, name: string): Markup {
  const { axes, cells } = field;
  if (cells.length === 0) return html`<p class="remark">This list is too long for the form.</p>`;
  const boxes =
    axes.length > 1
      ? tableOf(field)
      : cells.map((cell) => html`<label><span>${cell.labels[0]}</span>${box(field, cell, {})}</label>`);
  return html`<div class="${axes.length > 1 ? "cells" : "row"}" role="group" aria-labelledby="${name}">${boxes}</div>`;
}

/** The last axis runs across. An empty box is a cell that the list does not have. */
function tableOf(field: FormField): Markup {
  const idOf = (key: readonly string[]): string => key.map(toMember).join("\n");
  const byKey = new Map(field.cells.map((cell) => [idOf(cell.key), cell]));
  const distinct = (from: number, to?: number): Omit<FieldCell, "text">[] => {
    const parts = field.cells.map(({ key, labels }) => ({ key: key.slice(from, to), labels: labels.slice(from, to) }));
    return [...new Map(parts.map((part) => [idOf(part.key), part])).values()];
  };
  const columns = distinct(-1);
  const rows = distinct(0, -1).map((row) => {
    const boxes = columns.map((column) => {
      const key = [...row.key, ...column.key];
      const labels = [...row.labels, ...column.labels];
      const cell = byKey.get(idOf(key)) ?? { key, labels, text: "" };
      return html`<td>${box(field, cell, { "aria-label": labels.join(", ") })}</td>`;
    });
    return html`<tr><th scope="row">${row.labels.join(", ")}</th>${boxes}</tr>`;
  });
  const headings = columns.map(({ labels }) => html`<th scope="col">${labels[0]}</th>`);
  return html`<table><thead><tr><td></td>${headings}</tr></thead><tbody>${rows}</tbody></table>`;
}

function footOf(field: FormField, wantsReason = false): Content {
  const { standing, axes, cells, reason, canReset, mayVaryBy, location } = field;
  const action = (name: string, label: string): Markup =>
    html`<button type="button" class="link" data-action="${name}">${label}</button>`;
  const usual = field.default === undefined ? undefined : `Default: ${field.default}`;
  const isInBox = standing === "default" && field.default === cells[0]?.text;
  const note = isInBox ? "Default" : usual;
  return [
    html`<span>${standing === "shared" ? `From ${fileName(location.file)}` : note}</span>`,
    canReset && action("reset", usual ? "Use the default" : "Remove"),
    axes.length === 1 &&
      cells.length > 0 &&
      action("add", `Add ${/^[aeio]/i.test(axes[0]) ? "an" : "a"} ${axes[0].toLowerCase()}`),
    mayVaryBy && action("vary", `Vary by ${mayVaryBy}`),
    reason === "" && !wantsReason && action("reason", "Add a reason"),
    html`<button type="button" class="link" data-action="spec" data-place="${JSON.stringify(location)}">In the spec</button>`,
  ];
}
