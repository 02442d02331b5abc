// A figure becomes a line: its cells and totals, with their text, ready to be put in a table.

import { formatted } from "../../core/format.ts";
import { mindHeap } from "../../core/heap/gauge.ts";
import type { Member } from "../../core/member.ts";
import { heading } from "../../core/wording.ts";
import type { Cell, CellOf } from "../../interpreter/cell.ts";
import { holdsLiteral } from "../../interpreter/check/inputs.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Axes, Key } from "../../interpreter/formula.ts";
import type { Figure, Group } from "../../interpreter/program.ts";
import { formatOf } from "./formats.ts";
import { Footnotes, marksAt } from "./notes.ts";
import type { Entry } from "./report.ts";

/** A total's label stands where a member would. No member starts with this. */
export const TOTAL = "\u0000";

/** A figure on its way to a table: each cell, and each of its totals' cells, at its position over the figure's axes. */
export interface Line {
  readonly number?: string;
  readonly label: string;
  readonly axes: Axes;
  readonly across?: string;
  /** Whether its columns are headed `15 to 27`, and not `15`. */
  readonly toNext?: boolean;
  readonly placed: readonly { readonly position: readonly Member[]; readonly entry: Entry }[];
}

export function labelOf(figure: Figure): string {
  return (
    figure.label ??
    (figure.shows && figure.shows.figure.name === figure.name ? labelOf(figure.shows.figure) : heading(figure.name))
  );
}

/** `Losses, total`: with the name of its row, for a total that is away from its table. */
export function fullLabelOf(figure: Figure): string {
  const total = totalled(figure);
  if (total) return `${labelOf(total.figure)}, ${(total.row ?? "total").toLowerCase()}`;
  return figure.belongsTo ? `${labelOf(figure.belongsTo.figure)}, indicated` : labelOf(figure);
}

/** The figure that this one totals, and the label of its row, even where it is seen through a view. */
export function totalled(total: Figure): { figure: Figure; row?: string } | undefined {
  if (total.belongsTo?.as !== "total") return total.shows?.as === "view" ? totalled(total.shows.figure) : undefined;
  const { figure } = total.belongsTo;
  return { figure, row: figure.totals.find(({ entity }) => entity === total)?.label };
}

export function selectionIn(cell: Cell): CellOf<"selected"> | undefined {
  return cell.kind === "figure" && cell.of.kind === "selected" ? cell.of : undefined;
}

const passedOn = new WeakMap<Results, ReadonlySet<Cell>>();

/** The cells that an indicated value merely repeats, and so need not be printed twice on one exhibit. */
function passedToIndicated(results: Results): ReadonlySet<Cell> {
  let cells = passedOn.get(results);
  if (!cells) {
    const selected = [...results.program.figures.values()].filter(({ selections }) => selections.length > 0);
    const indicated = selected.flatMap((figure) =>
      results
        .grid(figure)
        .cells()
        .map((cell) => selectionIn(cell)?.indicated),
    );
    cells = new Set(indicated.flatMap((cell) => (cell?.kind === "figure" ? cell.of : [])));
    passedOn.set(results, cells);
  }
  return cells;
}

/**
 * `not fitted`. Where a selection replaces a number that was only typed to fill a gap, and a `mark` says so, the mark's
 * words are printed as the indicated value.
 */
export function standInFor(results: Results, cell: Cell): string | undefined {
  const figure = cell.kind === "figure" ? results.program.figures.get(cell.path) : undefined;
  let indicated = selectionIn(cell)?.indicated;
  while (indicated?.kind === "figure" || indicated?.kind === "round") indicated = indicated.of;
  if (!figure || cell.kind !== "figure" || indicated?.kind !== "constant" || holdsLiteral(figure.formula))
    return undefined;
  return marksAt(results, figure, cell.key)[0]?.toLowerCase();
}

/** The figure's line, after one for its indicated values if any cell is selected and they are not already on show. */
export function linesOf(
  results: Results,
  figure: Figure,
  name: string,
  footnotes: Footnotes,
  shown: Set<Cell>,
  number = figure.number,
): Line[] {
  const { axes, across, toNext } = figure;
  const grid = results.grid(figure);
  const mayRepeat = passedToIndicated(results);
  const entry = (of: Figure, called: string, key: Key, cell: Cell, marks: readonly string[] = []): Entry => {
    mindHeap();
    const format = formatOf(results, of);
    if (mayRepeat.has(cell)) shown.add(cell);
    return { name: called, figure: of, key, cell, format, text: formatted(cell.value, format), marks };
  };
  const indicated: Line["placed"][number][] = [];
  const placed: Line["placed"][number][] = [];
  const place = (position: readonly Member[], of: Figure, called: string, key: Key, cell: Cell): void => {
    const before = selectionIn(cell)?.indicated;
    if (before && before.value !== null && !(before.kind === "figure" && shown.has(before.of))) {
      const shownBefore = entry(of, `${called}.indicated`, key, before);
      indicated.push({ position, entry: { ...shownBefore, text: standInFor(results, cell) ?? shownBefore.text } });
    }
    placed.push({ position, entry: entry(of, called, key, cell, footnotes.marksOn(of, key, cell)) });
  };
  grid.cells().forEach((cell, index) => {
    place(grid.keys[index], figure, name, grid.keys[index], cell);
  });
  for (const { entity: total, name: row, label, over } of grid.size > 0 ? figure.totals : []) {
    if (!total || total.hidden) continue;
    for (const { key, cell } of results.grid(total).entries()) {
      const position = axes.map((axis) =>
        over.includes(axis) || !total.axes.includes(axis) ? TOTAL + label : key[total.axes.indexOf(axis)],
      );
      place(position, total, `${name}.${row}`, key, cell);
    }
  }
  const label = labelOf(figure);
  if (grid.size > 0) footnotes.explain(figure, label);
  const lines = [
    { label: `${label}, indicated`, axes, across, toNext, placed: indicated },
    { number, label, axes, across, toNext, placed },
  ];
  return lines.filter((line) => line.placed.length > 0);
}

/** The figure's line with no footnotes, for a place away from its exhibit. There is none if it has no cells. */
export function bareLineOf(results: Results, figure: Figure): Line | undefined {
  const line = linesOf(results, figure, figure.name, new Footnotes(results), new Set()).at(-1);
  if (!line) return undefined;
  return { ...line, placed: line.placed.map(({ position, entry }) => ({ position, entry: { ...entry, marks: [] } })) };
}

export function isHidden(entity: Figure | Group): boolean {
  if (entity.hidden) return true;
  if (entity.kind === "group") return entity.viewOf !== undefined && isHidden(entity.viewOf);
  return entity.shows?.as === "view" && isHidden(entity.shows.figure);
}
