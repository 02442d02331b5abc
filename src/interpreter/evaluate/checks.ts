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
  /** For a workbook, which repeats each requirement. A warning keeps none. */
  readonly tests: readonly Test[];
  readonly broken: readonly Test[];
  /** Whether the condition could not be worked out at all. */
  readonly isUnmade?: boolean;
  /** Why the condition could not be worked out, unless that is because a figure that it needs has failed. */
  readonly undecided?: Problem;
}

export function verdictOn(check: Check, evaluator: Evaluator, blame: Blame): Verdict {
  const { condition, within, span, site } = check;
  const axes = axesOf(within ? [condition, within] : [condition]);
  const untested = { check, axes, tests: [], broken: [] };
  try {
    if (evaluator.setup.checksElsewhere?.has(check)) return untested;
    const alignment = new Alignment(evaluator, axes, span);
    const test = alignment.reader(condition);
    const margin = within && alignment.reader(within);
    // A cell with no value is neither unlikely nor out of range. If that is a fault, a figure will report it.
    const { keys } = alignment.domain;
    const tests: readonly Test[] =
      check.kind === "warn" || check.declared
        ? keys.map((key, index) => ({ key, cell: test(index) })).filter(({ cell }) => cell.value !== null)
        : keys.map((key, index) => ({ key, cell: known(test(index)), margin: margin && known(margin(index)) }));
    return {
      check,
      axes,
      tests: check.kind === "warn" ? [] : tests,
      broken: tests.filter((each) => !passes(check, each.cell, each.margin)),
    };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const fault = check.declared ? undefined : error.fault;
    return { ...untested, isUnmade: true, undecided: fault && blame.problem(fault, error.span ?? span, site) };
  }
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
