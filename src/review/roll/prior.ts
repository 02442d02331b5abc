// What a review needs to know of its prior, to tell whether its own data has moved on.

import type { DataRow } from "../../data/request.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { FileContents } from "../../report/record.ts";
import type { RunFiles } from "../run-files.ts";
import type { RowsByTable } from "../tables.ts";
import { withLikelyRolls } from "./guess.ts";
import { rolledRows } from "./rows.ts";
import { isYearAxis, type Period, periodOf, rolledTables } from "./years.ts";

/** Each map is by the table's path. */
export interface Prior {
  readonly period: Period;
  readonly rows: RowsByTable;
  /** The rows as `rate roll` leaves them, for a table with no years that it re-levels and that must then be replaced. */
  readonly relevelled: ReadonlyMap<string, readonly DataRow[]>;
  readonly records: ReadonlyMap<string, FileContents | undefined>;
  /** Whether any line says what the change taken does to next year's review. */
  readonly takesChange: boolean;
}

export function priorOf(given: Results, rows: RowsByTable, runFiles: RunFiles): Prior {
  const results = withLikelyRolls(given, rows);
  const { program } = results;
  const moved = rolledTables(program, "move");
  const relevelled = rolledTables(program, "replace").filter(
    (table) => moved.includes(table) && !table.axes.some(isYearAxis),
  );
  return {
    period: periodOf(program, rows),
    rows,
    relevelled: new Map(
      relevelled.map((table) => [table.path, rolledRows(results, table, rows.get(table.path)?.rows ?? []).kept]),
    ),
    records: new Map(
      moved
        .filter(({ layout }) => layout === "records")
        .map((table) => [table.path, runFiles.readFor(table.file)?.contents]),
    ),
    takesChange: program.rolls.some(({ action }) => action === "replace"),
  };
}
