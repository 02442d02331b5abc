// Puts a check that does not hold into words.

import { CalendarDate } from "../../core/date.ts";
import { formatted, isPercentage, spoken } from "../../core/format.ts";
import { KIND_RULES, type NumberKind } from "../../core/kinds.ts";
import type { Decimal } from "../../core/number.ts";
import { oneLine } from "../../core/source.ts";
import { isNumber, plainText } from "../../core/value.ts";
import { counted, listed, quoted } from "../../core/wording.ts";
import { ancestry, type Cell, operandsOf } from "../cell.ts";
import { sidesOf, type Test, typedFormat, type Verdict } from "../evaluate/checks.ts";
import { type Axes, childrenOf, type Formula, type Key } from "../formula.ts";
import { positionsOf } from "../keys/keys.ts";
import { type Check, declaredDisplay, type Figure } from "../program.ts";
import type { Figures } from "./tracer.ts";

export function ruleInWords(verdict: Verdict, run: Figures): string {
  const { check, axes, broken } = verdict;
  if (!check.declared) return brokenRule(verdict, run);
  const { name, subject } = check.declared;
  const members = run.axes.describe(axes, broken[0].key);
  const called = quoted(subject.kind === "figure" ? subject.figure.path : name);
  return [called, members && `for ${members}`, outOfRange(check, broken[0]), othersToo(broken.length)]
    .filter(Boolean)
    .join(" ");
}

/** The rule, and then the first cell that breaks it: `the weights must add to 100%: `sum(weights)` is 90%`. */
function brokenRule({ check, axes, broken }: Verdict, run: Figures): string {
  const { kind, because, warning } = check;
  const [{ key, cell }] = broken;
  const where = [axes.length > 0 && `for ${run.axes.describe(axes, key)}`, othersToo(broken.length)]
    .filter(Boolean)
    .join(" ");
  if (warning?.text.some((piece) => typeof piece !== "string")) {
    const text = warning.text
      .map((piece) => (typeof piece === "string" ? piece : valueIn(piece, axes, key, run)))
      .join("");
    return where ? `${where}, ${text}` : text;
  }
  const rule = because ?? `${kind === "require" ? "a requirement" : "an expectation"} is not met`;
  const found = [where, sidesInWords(check.condition, cell)].filter(Boolean).join(", ");
  return found ? `${rule}: ${found}` : rule;
}

/** The comparisons of a range check: of the value with its low bound, and perhaps with its high one. */
export function comparisonsIn(cell: Cell): (readonly Cell[])[] {
  const sides = sidesOf(cell);
  return sides.length > 0 ? [sides] : operandsOf(cell).map(sidesOf);
}

/** `is 1,500%, and is usually 0% to 50%`. */
export function outOfRange({ kind, declared, because }: Check, { cell }: Test): string {
  const numberKind = declared?.range.numberKind;
  const comparisons = comparisonsIn(cell);
  const style = numberKind ? KIND_RULES[numberKind].style : typedFormat(comparisons[0][1])?.style;
  const short = ({ value }: Cell): string =>
    spoken(isNumber(value) ? value.toSignificantDigits(Math.max(6, value.e + 1)) : value, style);
  const found = short(comparisons[0][0]);
  if (kind === "require") return `is ${found}, but ${because}`;
  const [low, high] = comparisons.map(([, bound]) => short(bound));
  return `is ${found}, and is usually from ${low} to ${high}`;
}

export function othersToo(count: number): string {
  return count > 1 ? `(and ${counted(count - 1, "other cell")})` : "";
}

/** The cells whose values a warning's message fills in. */
export function cellsInText({ check, axes, broken }: Verdict, run: Figures): Cell[] {
  const figures = check.warning?.text.filter((piece) => typeof piece !== "string") ?? [];
  return figures.flatMap((figure) => cellOf(figure, axes, broken[0].key, run) ?? []);
}

function cellOf(figure: Figure, axes: Axes, key: Key, run: Figures): Cell | undefined {
  return run.grid(figure).at(key, positionsOf(axes, figure.axes));
}

function valueIn(figure: Figure, axes: Axes, key: Key, run: Figures): string {
  const cell = cellOf(figure, axes, key, run);
  if (!cell) return "missing";
  const { value } = cell;
  const { style = isYear(cell) ? "plain" : "number", places } = figure.display ?? {};
  if (!isNumber(value)) return plainText(value);
  return places === undefined
    ? spoken(value.toSignificantDigits(Math.max(3, value.e + 1)), style)
    : formatted(value, { style, places });
}

/** Of conditions joined by `and`, only the first that is false is told. */
function sidesInWords(rule: Formula, cell: Cell): string {
  if (rule.kind === "where") return sidesInWords(rule.value, cell);
  if (rule.kind !== "apply" || cell.kind !== "apply") return "";
  const written = childrenOf(rule);
  if (rule.primitive.name === "and") {
    const index = cell.operands.findIndex((part) => (part as Cell).value === false);
    return sidesInWords(written[index], cell.operands[index] as Cell);
  }
  const sides = sidesOf(cell);
  const isShownAsPercent = (side: Formula): boolean =>
    side.kind === "figure" && isPercentage(declaredDisplay(side.figure).style);
  const typed = written.some(isShownAsPercent) ? "percent" : typedFormat(sides[1])?.style;
  const style = typed !== "percent" && sides.some(isYear) ? "plain" : typed;
  return sides
    .flatMap(({ value }, index) =>
      written[index].kind === "constant" ? [] : `${quoted(oneLine(written[index].span))} is ${spoken(value, style)}`,
    )
    .join(" and ");
}

/** A year prints with no comma. It is a whole number in the calendar's range that comes from a member or a date. */
function isYear(cell: Cell): boolean {
  const { value } = cell;
  if (!isNumber(value) || !value.isInteger() || value.lt(1800) || value.gt(2200)) return false;
  for (const each of ancestry([cell])) if (each.kind === "member" || each.value instanceof CalendarDate) return true;
  return false;
}

/** What the user most likely meant by a value outside `usual`: the same digits, written as its kind is written. */
export function likelyMend(
  value: Decimal,
  numberKind: NumberKind | undefined,
  isUsual: (value: Decimal) => boolean,
): string | undefined {
  const style = numberKind ? KIND_RULES[numberKind].style : "number";
  const asPercent = [value.div(100), ...(value.minus(1).abs().lt(0.5) ? [value.minus(1)] : [])];
  // 0.6 is a wrong factor, and not a change of 0.6 points.
  const fromPoints = value.abs().gte(2) ? [value.div(100).plus(1)] : [];
  const asFactor = [value.div(100), value.plus(1), value.times(100), ...fromPoints];
  const asAmount = [value.times(1000), value.div(1000), value.div(100), value.negated()];
  let candidates = asAmount;
  if (isPercentage(style)) candidates = asPercent;
  if (numberKind === "factor") candidates = asFactor;
  const meant = candidates.filter(isUsual).slice(0, isPercentage(style) ? 2 : 1);
  return meant.length > 0
    ? `did you mean ${listed(
        meant.map((each) => spoken(each, style)),
        "or",
      )}?`
    : undefined;
}
