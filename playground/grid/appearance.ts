// How the grid's columns look, and how it presents itself to a screen reader.

import { type Column, TextEditor } from "slickgrid";
import { columnLetters } from "../../src/data/files/range.ts";
import { html } from "../../src/report/markup.ts";
import type { DataSheet } from "./sheet.ts";

const COLUMN = { perCharacter: 7.8, margin: 20, least: 64, most: 240, rowsMeasured: 200 };
const LOOKS_LIKE_A_NUMBER = /^[-+($]*[\d.][\d,.]*[%)]*$/;

/** As in a table in Excel, a column's letter gives way to its heading once that has scrolled out of sight. */
export function columnsOf(sheet: DataSheet, isLocked: boolean): Column[] {
  const { rows, width } = sheet;
  const measured = rows.slice(0, COLUMN.rowsMeasured);
  const data = Array.from({ length: width + Number(!isLocked) }, (_, column): Column => {
    const longest = Math.max(0, ...measured.map(({ texts }) => texts[column]?.length ?? 0));
    const heading = sheet.textAt({ row: 0, column });
    return {
      id: column,
      field: String(column),
      name: html`<b>${columnLetters(column)}</b><span>${heading}</span>`.text,
      width: Math.min(COLUMN.most, Math.max(COLUMN.least, COLUMN.margin + longest * COLUMN.perCharacter)),
      resizable: false,
      editor: isLocked ? undefined : TextEditor,
      formatter: (row, _, text = "") => ({
        text: html`${text}`.text,
        addClasses: [row === 0 && "heading", LOOKS_LIKE_A_NUMBER.test(text) && "number"].filter(Boolean).join(" "),
      }),
    };
  });
  const numbers = {
    id: "row",
    field: "row",
    name: "<i>Row</i>",
    cssClass: "row-number",
    width: 52,
    resizable: false,
  };
  return [{ ...numbers, focusable: false, selectable: false, formatter: (row) => String(row + 1) }, ...data];
}

/** Whether the columns on show have the headings that are wanted, and room for every figure. */
export function canServe(shown: readonly Column[], wanted: readonly Column[]): boolean {
  const serves = ({ name, width = 0 }: Column, index: number): boolean =>
    name === wanted[index].name && width >= (wanted[index].width ?? 0);
  return shown.length === wanted.length && shown.every(serves);
}

/** SlickGrid puts focusable helpers inside its `grid` role, where only rows may be. The bar above names each cell. */
export function describeToReaders(host: HTMLElement): void {
  Object.assign(host, { role: "application", ariaLabel: "The file's cells. F6 moves to the results." });
  for (const part of host.querySelectorAll(".slick-pane [tabindex], .slick-pane")) part.removeAttribute("tabindex");
  for (const part of host.querySelectorAll(".slick-pane-header, .grid-canvas-left")) part.ariaHidden = "true";
  for (const part of host.querySelectorAll(".slick-viewport-right")) part.setAttribute("tabindex", "0");
  for (const part of host.querySelectorAll(".grid-canvas-top.grid-canvas-right")) part.role = "grid";
}
