import type { Format } from "../../core/format.ts";
import { compareNumbers, type Decimal, roundTo } from "../../core/number.ts";
import type { Problem } from "../../core/problem.ts";
import { isNumber } from "../../core/value.ts";
import type { Cell } from "../cell.ts";
import { type Axes, axesOf, type Key } from "../formula.ts";
import { isComparison } from "../primitive.ts";
import type { Check } from "../program.ts";
import { Alignment } from "./alignment.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Blame } from "./faults/blame.ts";
import { Failure } from "./faults/failure.ts";
import { known } from "./reshape.ts";

/** One cell of a check's condition, with any tolerance. */
export interface Test {
  readonly key: Key;
  readonly cell: Cell;
  readonly margin?: Cell;
}

export interface Verdict {
  readonly check: Check;
  readonly axes: Axes;
  readonly broken: readonly Test[];
  /** Whether the condition could not be worked out at all. */
  readonly isUnmade?: boolean;
  /** Why the condition could not be worked out, unless that is because a figure that it needs has failed. */
  readonly undecided?: Problem;
}

export function verdictOn(check: Check, evaluator: Evaluator, blame: Blame): Verdict {
  const { condition, within, span, site } = check;
  const axes = axesOf(within ? [condition, within] : [condition]);
  try {
    return { check, axes, broken: testsOf(check, evaluator, (cell, margin) => !passes(check, cell, margin)) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const fault = check.declared ? undefined : error.fault;
    return {
      check,
      axes,
      broken: [],
      isUnmade: true,
      undecided: fault && blame.problem(fault, error.span ?? span, site),
    };
  }
}

/** A verdict keeps only those that are broken, so a workbook, which repeats each requirement, asks for them all again. */
export function testsOf(
  check: Check,
  evaluator: Evaluator,
  isWanted: (cell: Cell, margin?: Cell) => boolean = () => true,
): Test[] {
  if (evaluator.setup.checksElsewhere?.has(check)) return [];
  const { condition, within, span } = check;
  const alignment = new Alignment(evaluator, axesOf(within ? [condition, within] : [condition]), span);
  const read = alignment.reader(condition);
  const readMargin = within && alignment.reader(within);
  // A cell with no value is neither unlikely nor out of range. If that is a fault, a figure will report it.
  const mayLackValue = check.kind === "warn" || check.declared !== undefined;
  const { domain } = alignment;
  const tests: Test[] = [];
  for (let index = 0; index < domain.size; index++) {
    const cell = mayLackValue ? read(index) : known(read(index));
    const margin = readMargin && known(readMargin(index));
    if (cell.value !== null && isWanted(cell, margin)) tests.push({ key: domain.keyAt(index), cell, margin });
  }
  return tests;
}

/** The two sides of a comparison. Any other cell has none. */
export function sidesOf(cell: Cell): readonly Cell[] {
  return cell.kind === "apply" && isComparison(cell.primitive) ? (cell.operands as Cell[]) : [];
}

export function typedFormat(cell: Cell | undefined): Format | undefined {
  return cell?.kind === "constant" ? cell.format : undefined;
}

/** A figure that is expected to equal a printed one is compared at its printed places. */
function passes({ kind }: Check, cell: Cell, margin: Cell | undefined): boolean {
  if (cell.value === true) return true;
  const [left, right] = sidesOf(cell);
  if (cell.kind !== "apply" || cell.primitive.name !== "=" || !isNumber(left.value) || !isNumber(right.value)) {
    return false;
  }
  const printed = kind === "expect" ? typedFormat(right) : undefined;
  const gap = (printed ? roundTo(left.value, printed.places) : left.value).minus(right.value).abs();
  return margin ? compareNumbers(gap, margin.value as Decimal) <= 0 : gap.isZero();
}
