// Values that the user gave and that look wrong by themselves: out of their declared range, or a slip in a selection.

import { isPercentage, type Style, spoken } from "../../core/format.ts";
import { KIND_RULES } from "../../core/kinds.ts";
import { type Decimal, ZERO } from "../../core/number.ts";
import { type Problem, placeOf } from "../../core/problem.ts";
import { isNumber } from "../../core/value.ts";
import { quoted } from "../../core/wording.ts";
import type { CellOf } from "../cell.ts";
import { holdsLiteral } from "../check/inputs.ts";
import type { Test, Verdict } from "../evaluate/checks.ts";
import { pathShown } from "../evaluate/faults/gaps.ts";
import { type Check, declaredDisplay, isOwn } from "../program.ts";
import { type Figures, type SuppliedValue, type Tracer, writtenAt } from "./tracer.ts";
import { comparisonsIn, likelyMend, outOfRange } from "./wording.ts";

export interface Suspect {
  readonly supplied: SuppliedValue;
  readonly problem: Problem;
}

/** Whether this is only the range that a kind has by default, which holds for given values and not for results. */
export function isDefaultRange({ kind, declared }: Check): boolean {
  return kind === "warn" && declared !== undefined && !declared.range.usually;
}

/** Nothing, if the value is a result, and so is not itself to blame. */
export function rangeSuspect({ check, axes }: Verdict, test: Test, tracer: Tracer, run: Figures): Suspect | undefined {
  if (!check.declared) return undefined;
  const { name, range, subject } = check.declared;
  const [[cell]] = comparisonsIn(test.cell);
  const written = writtenAt(subject, axes, test.key);
  const isTypedInCall = isOwn(written.span) && holdsLiteral(written);
  const supplied = isTypedInCall ? { key: [], value: cell.value, place: placeOf(written.span) } : tracer.passedOn(cell);
  // A value's own usual range holds wherever it is passed, in place of the one that a kind has by default.
  if (!supplied || (isDefaultRange(check) && supplied.figure?.range?.usually)) return undefined;
  const called = supplied.figure ? tracer.nameOf(supplied) : quoted(name);
  const problem: Problem = {
    severity: check.kind === "require" ? "error" : "warning",
    code: check.kind === "require" ? "require" : "unusual-value",
    message: `${called} ${outOfRange(check, test)}`,
    hint: isNumber(cell.value) ? likelyMend(cell.value, range.numberKind, usualTest(check, test)) : undefined,
    ...detailsOf(supplied, run),
  };
  return { supplied, problem: check.kind === "warn" ? { ...problem, acceptAs: problem.figure ?? name } : problem };
}

function usualTest({ declared }: Check, { cell }: Test): (value: Decimal) => boolean {
  const numberKind = declared?.range.numberKind;
  const bounds = comparisonsIn(cell).map(([, { value }]) => value as Decimal);
  const [low, high = Number.POSITIVE_INFINITY] =
    (bounds.length < 2 && numberKind && KIND_RULES[numberKind].usual) || bounds;
  return (value) => value.gte(low) && value.lte(high);
}

export function detailsOf(
  { figure, key, place }: SuppliedValue,
  run: Figures,
): Pick<Problem, "figure" | "key" | "place"> {
  return { figure: figure && pathShown(figure), key: figure && run.axes.spelt(figure.axes, key), place };
}

/** Numbers selected with no % sign, where the figure is a percent or was indicated at about a hundredth of them. */
export function* selectionSuspects(tracer: Tracer, run: Figures): Generator<Suspect> {
  for (const figure of run.program.figures.values()) {
    if (!figure.selections.some(({ span }) => isOwn(span))) continue;
    for (const cell of run.grid(figure).cells()) {
      if (cell.kind !== "figure" || cell.of.kind !== "selected") continue;
      const slip = slipIn(cell.of, declaredDisplay(figure).style);
      const supplied = slip && tracer.passedOn(cell);
      if (!supplied) continue;
      const message = `${tracer.nameOf(supplied)} is selected as ${slip.found}`;
      const details = { ...detailsOf(supplied, run), acceptAs: figure.path };
      yield { supplied, problem: { severity: "warning", code: "unusual-value", message, hint: slip.hint, ...details } };
    }
  }
}

function slipIn(
  { of, indicated, value }: CellOf<"selected">,
  style: Style | undefined,
): { found: string; hint?: string } | undefined {
  if (of.kind !== "constant" || of.format?.style === "percent" || !isNumber(value)) return undefined;
  const before = isNumber(indicated.value) ? indicated.value : undefined;
  const found = `${spoken(value, style)}${before ? `, in place of ${spoken(before.toSignificantDigits(4), style)}` : ""}`;
  if (isPercentage(style)) {
    const isFar = value.abs().gte(0.5) && !(before && value.minus(before).abs().lt(0.5));
    const numberKind = style === "change" ? "change" : "ratio";
    return isFar ? { found, hint: likelyMend(value, numberKind, (meant) => meant.abs().lte(1)) } : undefined;
  }
  const times = before && !before.isZero() ? value.div(before) : ZERO;
  const isInPoints = value.abs().gt(2) && times.gt(50) && times.lt(200);
  return isInPoints ? { found, hint: `did you mean ${spoken(value.div(100))}?` } : undefined;
}
