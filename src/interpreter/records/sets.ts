// Which axes of a program run over records, or over groups of them that may be just as many.

import { figuresOf } from "../evaluate/evaluate.ts";
import { type Axes, childrenOf, type Formula, type Gather, visit } from "../formula.ts";
import type { Figure, Program, Table } from "../program.ts";

/** The records of one table, or groups of them such as occurrences. */
export interface RecordSet {
  /** The axis that tells its rows apart. */
  readonly axis: string;
  /** Groups may have more axes, which go with that one. */
  readonly axes: Axes;
  readonly table: Table;
  /** For groups: the records that they are made of, and the total that first makes them. */
  readonly madeOf?: { readonly records: RecordSet; readonly call: Gather };
}

export function setsAmong(sets: readonly RecordSet[], axes: Axes): RecordSet[] {
  return sets.filter(({ axis }) => axes.includes(axis));
}

export function recordsOf(table: Table): RecordSet {
  return { axis: table.axes[0], axes: table.axes, table };
}

export function printedFigures({ exhibits, headlines }: Program): Set<Figure> {
  return new Set([...exhibits.flatMap(({ contents }) => figuresOf(contents, true)), ...headlines]);
}

/** The axes that are made from records with `into`, that nothing else has, and that no exhibit prints. */
export function groupsIn(program: Program, records: readonly RecordSet[], barred: Iterable<string>): RecordSet[] {
  const ordinary = new Set([...barred, ...[...printedFigures(program)].flatMap(({ axes }) => axes)]);
  const made: Required<RecordSet>["madeOf"][] = [];
  for (const formula of formulasOf(program)) {
    const [gathered] = formula.kind === "gather" ? setsAmong(records, formula.call.over) : [];
    if (formula.kind === "gather" && formula.call.primitive.kind !== "analysis" && gathered) {
      made.push({ records: gathered, call: formula.call });
    } else {
      for (const axis of axesBegunBy(formula)) ordinary.add(axis);
    }
  }
  const groups = new Map<string, RecordSet>();
  for (const madeOf of made) {
    const axes = madeOf.call.into.map(({ axis }) => axis);
    // Of several such axes in one total, the first stands for the rows.
    const axis = axes.find((each) => !ordinary.has(each) && !program.axes.declared(each));
    if (axis && !groups.has(axis)) groups.set(axis, { axis, axes, table: madeOf.records.table, madeOf });
  }
  return [...groups.values()];
}

/** A figure's formula, and those of its selections. */
export function formulasFor({ formula, selections }: Figure): Formula[] {
  return [formula, ...selections.flatMap(({ value, picks }) => [value, ...picks.flatMap(({ values }) => values)])];
}

export function formulasOf({ figures, checks }: Program): Set<Formula> {
  const roots = [
    ...[...figures.values()].flatMap(formulasFor),
    ...checks.flatMap(({ condition, within }) => (within ? [condition, within] : [condition])),
  ];
  const found = new Set<Formula>();
  for (const root of roots) visit(root, (formula) => found.add(formula));
  return found;
}

function axesBegunBy(formula: Formula): Axes {
  if (formula.kind === "figure" || formula.kind === "member") return [];
  if (formula.kind === "gather" && formula.call.primitive.kind === "aggregate" && formula.call.into.length > 0)
    return [];
  return formula.axes.filter((axis) => !childrenOf(formula).some(({ axes }) => axes.includes(axis)));
}
