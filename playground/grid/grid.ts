// A data file as a spreadsheet. SlickGrid draws the rows in view; the file's text stays the one source.

import "slickgrid/dist/styles/css/slick.grid.css";
import "../styles/grid.css";
import { SlickGrid } from "slickgrid";
import { decodeText } from "../../src/data/files/decode.ts";
import { columnLetters } from "../../src/data/files/range.ts";
import type { Diagnostic } from "../../src/editor/diagnostics.ts";
import type { FileLocation } from "../../src/editor/places.ts";
import { byId, fill, onPress } from "../page/dom.ts";
import { alarm } from "../page/notices.ts";
import { isZip } from "../project/text.ts";
import type { FileView } from "../source/pane.ts";
import type { Workbench } from "../workbench.ts";
import { canServe, columnsOf, describeToReaders } from "./appearance.ts";
import { followClipboard } from "./clipboard.ts";
import { GridKeys } from "./keys.ts";
import { GridSelection } from "./selection.ts";
import { DataSheet, type GridPosition } from "./sheet.ts";
import { showWorkbook, useSheet } from "./workbook.ts";

const ROW_HEIGHT = 24;
const RESIZE_WAIT_MILLISECONDS = 200;

export class DataGrid implements FileView {
  sheet = new DataSheet("");
  readonly selection: GridSelection;
  private readonly slick: SlickGrid;
  private readonly field = byId<HTMLInputElement>("cell-text");
  private shown: { path: string; bytes?: Uint8Array; sheet?: string } = { path: "" };
  private marked: readonly Diagnostic[] | undefined;
  private faults = new Map<string, Diagnostic>();

  constructor(private readonly workbench: Workbench) {
    byId("table").hidden = false;
    // A row and a column are kept spare, to type new ones into.
    const rows = {
      getLength: () => this.sheet.rows.length + Number(!this.isLocked),
      getItem: (row: number) => ({ ...this.sheet.rows[row]?.texts }),
    };
    this.slick = new SlickGrid(byId("grid"), rows as never, columnsOf(this.sheet, this.isLocked), {
      editable: true,
      autoEdit: false,
      autoEditNewRow: false,
      enableColumnReorder: false,
      frozenColumn: 0,
      rowHeight: ROW_HEIGHT,
      editCommandHandler: (_, __, { row, cell, serializedValue }) => {
        // The grid is still ending its edit, and cannot be drawn again until it has.
        queueMicrotask(() => this.put({ row, column: cell - 1 }, serializedValue));
      },
    });
    this.selection = new GridSelection(this.slick, () => this.sheet);
    this.listen();
  }

  get isLocked(): boolean {
    return this.workbench.project.lock(this.shown.path) !== undefined;
  }

  get rowsInView(): number {
    return this.slick.getViewportRowCount();
  }

  /** Whether a cell is open for typing. */
  get isEditing(): boolean {
    return this.slick.getEditorLock().isActive();
  }

  get isTyping(): boolean {
    return this.isEditing || this.field.value !== this.field.defaultValue;
  }

  async show(path: string, sheet?: string): Promise<void> {
    const isAnother = path !== this.shown.path || sheet !== undefined;
    await this.read(path, isAnother ? sheet : this.shown.sheet);
    this.slick.resizeCanvas();
    if (isAnother) this.slick.setColumns(columnsOf(this.sheet, this.isLocked));
    this.draw();
    if (isAnother) this.selection.goTo({ row: 0, column: 0 });
  }

  refresh(): void {
    const { path, bytes, sheet } = this.shown;
    if (this.workbench.project.bytes(path) !== bytes) {
      // Typing in a cell whose row may have moved would go into the wrong one.
      this.slick.getEditorLock().cancelCurrentEdit();
      this.read(path, sheet).then(
        () => this.draw(),
        () => this.workbench.source.show(path),
      );
    } else if (this.marked !== this.workbench.diagnostics) {
      this.markFaults();
    }
  }

  reveal(location: FileLocation): void {
    this.selection.goTo(this.positionOf(location));
    this.focus();
  }

  focus(): void {
    this.slick.focus();
  }

  commit(): void {
    this.slick.getEditorLock().commitCurrentEdit();
    this.commitField();
  }

  /** Starts typing in the active cell: over its text, or else at the end of it. */
  edit(isOver: boolean): void {
    this.slick.editActiveCell(undefined as never);
    const input = byId("grid").querySelector("input");
    if (!isOver) input?.setSelectionRange(input.value.length, input.value.length);
  }

  /** Makes this the file's text. */
  write(text: string): void {
    const { path, bytes } = this.shown;
    const lock = this.workbench.project.lock(path);
    if (lock) alarm(lock);
    if (lock || text === (bytes ? decodeText(bytes) : "")) return;
    this.sheet = new DataSheet(text);
    this.shown = { path, bytes: this.workbench.encoded(path, text) };
    this.workbench.write(new Map([[path, this.shown.bytes]]));
    // The project keeps its original bytes in place of any that are equal to them.
    this.shown.bytes = this.workbench.project.bytes(path);
    this.draw();
  }

  changeRows(action: string): void {
    this.commit();
    const { corner, height } = this.selection.area;
    this.write(this.sheet.withRows(corner.row, action === "add" ? { added: height } : { removed: height }));
    this.selection.goTo(corner);
    this.focus();
  }

  /** A text file is read at once, so that the next key finds it as it now is. */
  private async read(path: string, sheet?: string): Promise<void> {
    const { project, engine } = this.workbench;
    const bytes = project.bytes(path);
    this.shown = { path, bytes, sheet };
    if (!bytes || !isZip(bytes)) {
      this.sheet = new DataSheet(bytes ? decodeText(bytes) : "");
      return fill(byId("workbook-sheets"), "");
    }
    const found = await showWorkbook(engine, path, bytes, sheet);
    this.sheet = new DataSheet(found.text);
    this.shown = { path, bytes, sheet: found.sheet };
  }

  private draw(): void {
    const { slick } = this;
    const columns = columnsOf(this.sheet, this.isLocked);
    if (!this.isEditing && !canServe(slick.getColumns(), columns)) {
      const { active } = this.selection;
      slick.setColumns(columns);
      this.selection.goTo(active);
    }
    for (const button of byId("cell-bar").querySelectorAll("button")) button.disabled = this.isLocked;
    this.field.readOnly = this.isLocked;
    // Drawing a row again would end an edit that a quick typist has already begun in it.
    const editing = this.isEditing ? this.selection.active.row : undefined;
    const { top, bottom } = slick.getRenderedRange();
    slick.updateRowCount();
    if (editing === undefined) slick.invalidateAllRows();
    for (let row = top; editing !== undefined && row <= bottom; row++) if (row !== editing) slick.invalidateRow(row);
    slick.render();
    this.markFaults();
  }

  private markFaults(): void {
    const { diagnostics } = this.workbench;
    const { path, sheet } = this.shown;
    const classes: Record<number, Record<number, string>> = {};
    this.marked = diagnostics;
    this.faults = new Map();
    for (const fault of diagnostics.filter((each) => each.file === path && each.sheet === sheet)) {
      const { row, column } = this.positionOf(fault);
      classes[row] = { ...classes[row], [column]: `has-${fault.severity}` };
      this.faults.set(`${row} ${column}`, fault);
    }
    this.slick.setCellCssStyles("faults", classes);
    this.describeCell();
  }

  private positionOf({ range, letters }: FileLocation): GridPosition {
    if (letters === undefined) return this.sheet.positionAt(range.start);
    const column = Array.from({ length: this.sheet.width }, (_, index) => columnLetters(index)).indexOf(letters);
    return { row: range.start.line - 1, column: Math.max(0, column) };
  }

  private describeCell(): void {
    const { active } = this.selection;
    byId("cell-name").textContent = `${columnLetters(active.column)}${active.row + 1}`;
    if (this.field.value !== this.field.defaultValue) return;
    this.field.defaultValue = this.sheet.textAt(active).replaceAll("\n", " ");
    this.field.value = this.field.defaultValue;
    this.field.title = this.faults.get(`${active.row} ${active.column}`)?.message ?? "";
  }

  private put(position: GridPosition, text: string): void {
    this.write(this.sheet.withCells(position, [[text]]));
  }

  private commitField(): void {
    const { field } = this;
    if (field.value === field.defaultValue) return;
    field.defaultValue = field.value;
    this.put(this.selection.active, field.value);
  }

  private listen(): void {
    const { slick, field, workbench } = this;
    const host = byId("grid");
    describeToReaders(host);
    new GridKeys(host, this);
    followClipboard(host, this);
    host.addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && !host.contains(relatedTarget)) this.commit();
    });
    slick.onActiveCellChanged.subscribe(() => this.describeCell());
    slick.onScroll.subscribe((_, { scrollTop }) => host.classList.toggle("scrolled", scrollTop >= ROW_HEIGHT));
    field.addEventListener("blur", () => this.commitField());
    field.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") field.value = field.defaultValue;
      if (key === "Escape" || key === "Enter") this.focus();
    });
    onPress(byId("cell-bar"), "rows", (action) => this.changeRows(action));
    onPress(byId("table"), "workbook-sheet", (sheet) => workbench.source.show(this.shown.path, sheet));
    onPress(byId("table"), "use-sheet", (sheet) => useSheet(workbench, this.shown.path, sheet));
    // A resize would throw away what is being typed in a cell, and the list of problems causes one as it comes and goes.
    const fit = (): void => {
      if (this.isEditing) {
        setTimeout(fit, RESIZE_WAIT_MILLISECONDS);
      } else if (host.offsetParent) {
        slick.resizeCanvas();
        if (host.contains(document.activeElement)) slick.scrollRowIntoView(this.selection.active.row);
      }
    };
    new ResizeObserver(fit).observe(host);
  }
}
