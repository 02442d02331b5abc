import { packed } from "../../core/heap/packed-number.ts";
import { roundTo } from "../../core/number.ts";
import { placeOf } from "../../core/problem.ts";
import { isNumber } from "../../core/value.ts";
import { type Cell, FigureStep } from "../cell.ts";
import { childrenOf, type Formula, recurs, referenceTo } from "../formula.ts";
import { Grid } from "../grid.ts";
import { idOf, projection } from "../keys/keys.ts";
import { exactlyRounded } from "../long-products.ts";
import { type Figure, type Rounding, roundingOf } from "../program.ts";
import { Alignment } from "./alignment.ts";
import type { Evaluator } from "./evaluator.ts";
import { Failure } from "./faults/failure.ts";
import { memberPicked } from "./picking/restrictions.ts";

/** A figure's cells: its formula, then its rounding, then its selections. Here a fault can be put off no longer. */
export function figureGrid(evaluator: Evaluator, figure: Figure): Grid {
  const { formula, axes, path, indicated } = figure;
  if (figure.shows) return formula.kind === "figure" ? evaluator.figure(formula.figure) : evaluator.grid(formula);
  // Nothing explains a check's working figures, so their cells need no names. They are half of some runs' cells.
  if (figure.inCheck && !roundingOf(figure) && figure.selections.length === 0 && !recurs(formula))
    return evaluator.grid(formula);
  const selections = figure.selections.length > 0 ? selectionsOf(evaluator, figure) : undefined;
  // Each cell of a recurrence follows from its neighbour as selected, so the indicated series is no guide.
  const fromIndicated = indicated && figure.selections.length > 0 && !recurs(formula);
  const alignment = new Alignment(evaluator, axes, formula.span);
  const read = alignment.reader(fromIndicated ? referenceTo(indicated) : formula);
  const rounding = fromIndicated ? undefined : roundingOf(figure);
  const { domain, recurrence } = alignment;
  evaluator.foresee(fromIndicated ? 0 : domain.size * operationsOnEachCell(formula, axes.length), formula.span);
  const { keys } = domain;
  const finished = (index: number): Cell => {
    const key = keys[index];
    const worked = rounded(evaluator, read(index), rounding);
    const chosen = selections?.get(idOf(key));
    const of: Cell = chosen ? { kind: "selected", ...chosen, indicated: worked, value: chosen.of.value } : worked;
    if (!of.fault) return new FigureStep(path, key, of);
    // An indicated value may be undefined, if a selection takes its place. A check goes on with its other cells.
    if (figure.belongsTo?.as !== "indicated" && !figure.inCheck && !figure.defersFaults)
      throw new Failure(of.fault, key);
    return { kind: "figure", path, key, of, value: null, fault: of.fault };
  };

  if (!recurrence) return Grid.from(domain, finished);
  recurrence.cells.length = domain.size;
  for (let count = 0; count < domain.size; count++) {
    const index = recurrence.step > 0 ? domain.size - 1 - count : count;
    recurrence.cells[index] = finished(index);
  }
  return new Grid(domain, recurrence.cells);
}

/** At the least: a part with fewer axes than the figure is shared among its cells, and a fallback may not be needed. */
function operationsOnEachCell(formula: Formula, axisCount: number): number {
  if ((formula.kind !== "apply" && formula.kind !== "if") || formula.axes.length < axisCount) return 0;
  const own = formula.kind === "apply" ? 1 : 0;
  return childrenOf(formula).reduce((count, part) => count + operationsOnEachCell(part, axisCount), own);
}

function rounded(evaluator: Evaluator, of: Cell, rounding: Rounding | undefined): Cell {
  if (!rounding || evaluator.setup.unrounded || !isNumber(of.value)) return of;
  const { places } = rounding;
  const value = exactlyRounded(of, "round", places) ?? roundTo(of.value, places);
  return { kind: "round", places, of, value: evaluator.isLarge ? packed(value) : value };
}

function selectionsOf(evaluator: Evaluator, figure: Figure): Map<string, { selection: number; of: Cell }> {
  const chosen = new Map<string, { selection: number; of: Cell }>();
  figure.selections.forEach(({ picks, value, rounding, span }, selection) => {
    const fixed = picks.flatMap((pick) =>
      pick.kind === "one" ? { axis: pick.axis, member: memberPicked(evaluator, pick.axis, pick.values[0]) } : [],
    );
    const project = projection([...fixed.map(({ axis }) => axis), ...value.axes], figure.axes);
    for (const row of withSpan(span, () => evaluator.grid(value)).entries()) {
      const key = project([...fixed.map(({ member }) => member), ...row.key]);
      const { cell } = row;
      if (cell.kind === "figure" && cell.path === figure.indicated?.path && idOf(cell.key) === idOf(key)) continue;
      if (cell.fault) throw new Failure(cell.fault, key, span);
      const earlier = chosen.get(idOf(key));
      if (earlier && figure.selections[earlier.selection].span.source === span.source) {
        const message = `${evaluator.axes.describe(figure.axes, key) || "this figure"} is selected twice`;
        const related = [
          { message: "it is first selected here", place: placeOf(figure.selections[earlier.selection].span) },
        ];
        throw new Failure(
          { kind: "undefined", code: "repeated-selection", message, hint: "keep one selection", related },
          undefined,
          span,
        );
      }
      chosen.set(idOf(key), { selection, of: rounded(evaluator, cell, rounding) });
    }
  });
  return chosen;
}

function withSpan(span: Failure["span"], action: () => Grid): Grid {
  try {
    return action();
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.fault, error.key, error.span ?? span) : error;
  }
}
