// An exhibit often shows one member of a larger figure. These tell which parts of its formula bear on that member.

import { memberValue } from "../../core/member.ts";
import { apply } from "../../interpreter/apply.ts";
import { memberOf } from "../../interpreter/axes.ts";
import type { Cell } from "../../interpreter/cell.ts";
import type { Axes, Formula, Pick } from "../../interpreter/formula.ts";
import { among } from "./printed.ts";
import type { Viewpoint } from "./references.ts";

/** The same viewpoint, with all the members of some axes in view. */
export function released<View extends Viewpoint>(view: View, axes: Axes): View {
  if (!axes.some((axis) => view.members.has(axis) || view.picked.has(axis))) return view;
  const isKept = ([axis]: [string, unknown]): boolean => !axes.includes(axis);
  return {
    ...view,
    members: new Map([...view.members].filter(isKept)),
    picked: new Map([...view.picked].filter(isKept)),
  };
}

export function narrowed<View extends Viewpoint>(view: View, axis: string, member: string): View {
  const members = new Map(view.members).set(axis, new Set([member]));
  return { ...view, members, picked: new Map(view.picked).set(axis, member) };
}

/** Whether a formula is sure to have none of the cells in view. */
export function lacksCells(formula: Formula, view: Viewpoint): boolean {
  switch (formula.kind) {
    case "figure": {
      // A figure of records has no keys here, since its cells stay in the database.
      const grid = view.results.grid(formula.figure);
      return grid.size > 0 && !grid.keys.some(among(formula.figure, view.members));
    }
    case "apply":
      return formula.operands.some((operand) => operand !== undefined && lacksCells(operand, view));
    case "where":
      return cellThroughout(formula.condition, view)?.value === false || lacksCells(formula.value, view);
    case "list":
      return !formula.entries.some(({ key }) => among({ axes: formula.along }, view.members)(key));
    case "spread":
      return lacksCells(formula.across, view);
    case "gather": {
      const [first] = formula.call.operands;
      const free = released(view, [...formula.call.over, ...formula.call.into.map(({ axis }) => axis)]);
      return first !== undefined && lacksCells(first, free);
    }
    case "restriction":
      return (
        picksNone(formula.pick, view) ||
        lacksCells(formula.of, formula.pick.kind === "one" ? released(view, [formula.pick.axis]) : view)
      );
    default:
      return false;
  }
}

function picksNone(pick: Pick, { members }: Viewpoint): boolean {
  const inView = pick.kind === "list" ? members.get(pick.axis) : undefined;
  return (
    inView !== undefined && pick.values.every((each) => each.kind === "constant" && !inView.has(memberOf(each.value)))
  );
}

/** The value of a simple condition, if it is the same for every cell in view: `line = payroll`, or a switch. */
export function cellThroughout(formula: Formula, view: Viewpoint): Cell | undefined {
  switch (formula.kind) {
    case "constant":
      return { kind: "constant", value: formula.value };
    case "figure": {
      if (formula.axes.length > 0 && formula.type !== "boolean") return undefined;
      const inView = among(formula.figure, view.members);
      const [first, ...others] = view.results
        .grid(formula.figure)
        .entries()
        .filter(({ key }) => inView(key));
      return others.every(({ cell }) => cell.value === first.cell.value) ? first?.cell : undefined;
    }
    case "otherwise":
      return lacksCells(formula.first, view) ? cellThroughout(formula.fallback, view) : undefined;
    case "member": {
      const [member, another] = view.members.get(formula.axis) ?? [];
      const isAlone = member !== undefined && another === undefined;
      return isAlone ? { kind: "member", axis: formula.axis, member, value: memberValue(member) } : undefined;
    }
    case "apply": {
      const operands = formula.operands.map((operand) => operand && cellThroughout(operand, view));
      return operands.every(Boolean) ? apply(formula.primitive, operands) : undefined;
    }
    default:
      return undefined;
  }
}
