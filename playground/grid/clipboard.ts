// Copying, cutting and pasting cells, in the form in which a spreadsheet puts them on the clipboard.

import { delimitedLine } from "../../src/core/csv.ts";
import type { DataGrid } from "./grid.ts";
import { type CellBlock, DataSheet } from "./sheet.ts";

/** A cell that is being typed in keeps the clipboard for its own text. */
export function followClipboard(host: HTMLElement, grid: DataGrid): void {
  const actions = { copy, cut, paste };
  for (const type of ["copy", "cut", "paste"] as const) {
    document.addEventListener(type, (event) => {
      if (!host.contains(document.activeElement) || grid.isEditing || !event.clipboardData) return;
      event.preventDefault();
      actions[type](grid, event.clipboardData);
    });
  }
}

function copy({ sheet, selection }: DataGrid, clipboard: DataTransfer): void {
  const lines = sheet.textsIn(selection.area).map((texts) => delimitedLine(texts, "\t"));
  clipboard.setData("text/plain", `${lines.join("\r\n")}\r\n`);
}

function cut(grid: DataGrid, clipboard: DataTransfer): void {
  copy(grid, clipboard);
  grid.write(grid.sheet.withAll(grid.selection.area, ""));
}

/** One cell fills the selection, and a block starts at its corner. Over the whole table, a block replaces it. */
function paste(grid: DataGrid, clipboard: DataTransfer): void {
  const copied = clipboard.getData("text/plain");
  if (!copied) return;
  const { sheet, selection } = grid;
  const { area } = selection;
  const block = copiedCells(copied);
  if (block.length === 1 && block[0].length === 1) {
    grid.write(sheet.withAll(area, block[0][0]));
    return;
  }
  const isEverything = area.height === sheet.rows.length && area.width === sheet.width && area.height * area.width > 1;
  grid.write(isEverything ? sheet.replacedBy(block) : sheet.withCells(area.corner, block));
  if (!grid.isLocked) selection.select({ corner: area.corner, height: block.length, width: block[0].length });
}

/** The cells that a spreadsheet has put on the clipboard. */
export function copiedCells(copied: string): CellBlock {
  const text = copied.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n");
  let rows: CellBlock;
  try {
    rows = new DataSheet(`sep=\t\n${text}`).rows.slice(1).map(({ texts }) => texts);
  } catch {
    // A spreadsheet does not quote a cell that only starts with a quotation mark.
    rows = text
      .slice(0, -1)
      .split("\n")
      .map((line) => line.split("\t"));
  }
  // An empty cell is pasted too, and empties the one under it.
  const width = rows.reduce((most, { length }) => Math.max(most, length), 1);
  return rows.map((texts) => Array.from({ length: width }, (_, column) => texts[column] ?? ""));
}
