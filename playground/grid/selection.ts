// The active cell and the selected area. SlickGrid counts the row numbers as a column, and a `GridPosition` does not.

import { SlickCellSelectionModel, type SlickGrid, SlickRange } from "slickgrid";
import type { Area, DataSheet, GridPosition } from "./sheet.ts";

export class GridSelection {
  private readonly model = new SlickCellSelectionModel();

  constructor(
    private readonly slick: SlickGrid,
    private readonly sheet: () => DataSheet,
  ) {
    slick.setSelectionModel(this.model);
    slick.onClick.subscribe((event, { row, cell }) => {
      const isStretch = event.getNativeEvent<MouseEvent>().shiftKey && !slick.getEditorLock().isActive();
      if (isStretch) {
        event.stopImmediatePropagation();
        this.stretchTo({ row, column: cell === 0 ? sheet().width - 1 : cell - 1 });
      } else if (cell === 0) {
        this.select({ corner: { row, column: 0 }, height: 1, width: sheet().width });
      }
    });
    slick.onHeaderClick.subscribe((_, { column: { id } }) => {
      const { whole } = sheet();
      this.select(id === "row" ? whole : { ...whole, corner: { row: 0, column: Number(id) }, width: 1 });
      slick.focus();
    });
  }

  get active(): GridPosition {
    const { row = 0, cell = 1 } = this.slick.getActiveCell() ?? {};
    return { row, column: Math.max(0, cell - 1) };
  }

  /** The corner across from the active cell, which is the one that Shift moves. */
  get farCorner(): GridPosition {
    const { row, column } = this.active;
    const { fromRow, fromCell, toRow, toCell } = this.range;
    return { row: row === fromRow ? toRow : fromRow, column: (column === fromCell - 1 ? toCell : fromCell) - 1 };
  }

  /** The spare row and column are left out of a selection that only runs on into them. */
  get area(): Area {
    const { fromRow, fromCell, toRow, toCell } = this.range;
    const { rows, width } = this.sheet();
    return {
      corner: { row: fromRow, column: fromCell - 1 },
      height: Math.max(1, Math.min(toRow + 1, rows.length) - fromRow),
      width: Math.max(1, Math.min(toCell, width) - fromCell + 1),
    };
  }

  goTo(position: GridPosition): void {
    const { row, column } = this.nearest(position);
    this.slick.setActiveCell(row, column + 1, false);
    this.model.setSelectedRanges([new SlickRange(row, column + 1)]);
  }

  select(area: Area): void {
    this.goTo(area.corner);
    this.mark(area);
  }

  /** Selects an area, and leaves the active cell and the view where they are. */
  mark({ corner, height, width }: Area): void {
    const last = this.nearest({ row: corner.row + height - 1, column: corner.column + width - 1 });
    this.model.setSelectedRanges([new SlickRange(corner.row, corner.column + 1, last.row, last.column + 1)]);
  }

  stretchTo(position: GridPosition): void {
    const { active } = this;
    const { row, column } = this.nearest(position);
    this.model.setSelectedRanges([new SlickRange(active.row, active.column + 1, row, column + 1)]);
    this.slick.scrollCellIntoView(row, column + 1);
  }

  private get range(): SlickRange {
    const { row, column } = this.active;
    return this.model.getSelectedRanges()[0] ?? new SlickRange(row, column + 1);
  }

  private nearest({ row, column }: GridPosition): GridPosition {
    return {
      row: Math.max(0, Math.min(row, this.slick.getDataLength() - 1)),
      column: Math.max(0, Math.min(column, this.slick.getColumns().length - 2)),
    };
  }
}
