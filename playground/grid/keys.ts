// The grid's keys, which do as they do in Excel.

import type { DataGrid } from "./grid.ts";
import type { DataSheet, GridPosition } from "./sheet.ts";

const ARROWS: Readonly<Record<string, GridPosition>> = {
  ArrowUp: { row: -1, column: 0 },
  ArrowDown: { row: 1, column: 0 },
  ArrowLeft: { row: 0, column: -1 },
  ArrowRight: { row: 0, column: 1 },
};

export class GridKeys {
  /** Whether the edit began by typing over the cell. An arrow then ends it, and does not move within the text. */
  private isOvertyping = false;
  /** Where a run of Tabs began, since Enter goes back to that column. */
  private firstColumn: number | undefined;

  constructor(
    host: HTMLElement,
    private readonly grid: DataGrid,
  ) {
    const press = (event: KeyboardEvent): void => {
      if (!this.press(event)) return;
      event.preventDefault();
      event.stopPropagation();
    };
    host.addEventListener("keydown", press, { capture: true });
    host.addEventListener("pointerdown", () => {
      this.isOvertyping = false;
      this.firstColumn = undefined;
    });
  }

  /** Gives whether it took the key. SlickGrid has the rest, such as Tab and Escape. */
  private press(event: KeyboardEvent): boolean {
    const { grid } = this;
    const { key, shiftKey, altKey } = event;
    const { active } = grid.selection;
    const isCommand = (event.ctrlKey || event.metaKey) && !altKey;
    if (key === "Tab") {
      this.firstColumn ??= active.column;
      return false;
    }
    if (key === "Enter") {
      this.leaveFor({ row: active.row + (shiftKey ? -1 : 1), column: this.firstColumn ?? active.column });
      return true;
    }
    if (grid.isEditing) return this.pressInEdit(key);
    if (altKey && key in ARROWS) return false;
    if (key === "F2" || (key.length === 1 && !isCommand)) {
      // The key itself goes into the editor, over the text that is there.
      this.isOvertyping = key !== "F2";
      grid.edit(this.isOvertyping);
      return false;
    }
    return this.move(key, isCommand, shiftKey) || this.change(key, isCommand);
  }

  private pressInEdit(key: string): boolean {
    if (key === "F2") this.isOvertyping = !this.isOvertyping;
    if (!this.isOvertyping || !(key in ARROWS)) return false;
    this.leaveFor(beside(this.grid.selection.active, ARROWS[key]));
    return true;
  }

  private leaveFor(position: GridPosition): void {
    const { grid } = this;
    this.firstColumn = undefined;
    grid.commit();
    // After the edit is written, since that may add the row or the column to go to.
    queueMicrotask(() => {
      grid.selection.goTo(position);
      grid.focus();
    });
  }

  private move(key: string, isCommand: boolean, isStretch: boolean): boolean {
    const { selection } = this.grid;
    const target = this.targetOf(key, isCommand, isStretch ? selection.farCorner : selection.active);
    if (!target) return false;
    this.firstColumn = undefined;
    if (isStretch) {
      selection.stretchTo(target);
    } else {
      selection.goTo(target);
    }
    return true;
  }

  private targetOf(key: string, isCommand: boolean, from: GridPosition): GridPosition | undefined {
    const { sheet, rowsInView } = this.grid;
    if (key in ARROWS) return isCommand ? edgeFrom(sheet, from, ARROWS[key]) : beside(from, ARROWS[key]);
    if (key === "Home") return { row: isCommand ? 0 : from.row, column: 0 };
    if (key === "End") return { row: isCommand ? sheet.rows.length - 1 : from.row, column: sheet.width - 1 };
    if (key === "PageUp") return { ...from, row: from.row - rowsInView };
    return key === "PageDown" ? { ...from, row: from.row + rowsInView } : undefined;
  }

  private change(key: string, isCommand: boolean): boolean {
    const { grid } = this;
    const { sheet, selection } = grid;
    if (key === "Delete" || key === "Backspace") {
      grid.write(sheet.withAll(selection.area, ""));
    } else if (isCommand && key.toLowerCase() === "a") {
      selection.mark(sheet.whole);
    } else if (isCommand && (key === "-" || key === "+")) {
      grid.changeRows(key === "+" ? "add" : "remove");
    } else {
      return false;
    }
    return true;
  }
}

function beside({ row, column }: GridPosition, step: GridPosition): GridPosition {
  return { row: row + step.row, column: column + step.column };
}

/** Where Ctrl and an arrow go: to the end of a run of filled cells, or else to the next filled one. */
export function edgeFrom(sheet: DataSheet, from: GridPosition, step: GridPosition): GridPosition {
  const isWithin = ({ row, column }: GridPosition): boolean =>
    row >= 0 && column >= 0 && (step.row === 0 ? column < sheet.width : row < sheet.rows.length);
  const isFilled = (position: GridPosition): boolean => sheet.textAt(position) !== "";
  const isInRun = isFilled(from) && isFilled(beside(from, step));
  let at = from;
  while (isWithin(beside(at, step))) {
    if (isInRun && !isFilled(beside(at, step))) break;
    at = beside(at, step);
    if (!isInRun && isFilled(at)) break;
  }
  return at;
}
