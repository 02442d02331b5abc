// What a sensitivity table moves, and by how much.

import { CalendarDate } from "../../core/date.ts";
import { type Format, isPercentage, spoken } from "../../core/format.ts";
import { KIND_RULES, type NumberKind } from "../../core/kinds.ts";
import { Decimal, ONE, ZERO } from "../../core/number.ts";
import { isNumber, type Value } from "../../core/value.ts";
import { holdsLiteral } from "../../interpreter/check/inputs.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { KeyedCell } from "../../interpreter/grid.ts";
import { withNeeds } from "../../interpreter/needs.ts";
import { type Figure, figureAt, homeOf, isOwn, layerOf } from "../../interpreter/program.ts";
import { topicOf } from "../../interpreter/topics.ts";
import { formatOf } from "../../report/document/formats.ts";
import { labelOf, selectionIn } from "../../report/document/lines.ts";
import { headlineFigures } from "../reach.ts";
import { isYearAxis } from "../roll/years.ts";
import { listText, valueText } from "../written.ts";

const MONTHS = 3;
const WEIGHT_MOVED = new Decimal("0.05");

export type Sign = -1 | 1;

/** An assumption, or the selected cells of a figure. */
export interface Lever {
  readonly name: string;
  readonly label: string;
  readonly topic?: string;
  /** Its value, if it has only one. */
  readonly now?: string;
  /** Whether any headline is worked from it. */
  readonly reachesHeadline: boolean;
  /** Whether its settings suit this spec alone, as when the spec itself gives or selects any of it. */
  readonly isSpecsOwn: boolean;
  /** Nothing, if it is already as far that way as it can go. `scale` is the part of the usual step to take. */
  moved(direction: Sign, scale: number): Move | undefined;
}

export interface Move {
  /** As `--set` takes it. */
  readonly setting: string;
  /** The new value; or for several, how each is changed. */
  readonly text: string;
}

type Mover = (direction: Sign, scale: number) => { values: Value[]; how: string };

/** `wanted` are the figures whose movement matters. */
export function leversOf(results: Results, wanted: readonly Figure[] = headlineFigures(results)): Lever[] {
  const { inputs, figures } = results.program;
  const assumed = inputs.flatMap(({ figure, isTyped }) => (figure && isTyped ? figure : []));
  const selected = [...figures.values()].filter((figure) => figure.selections.length > 0 && !assumed.includes(figure));
  // A figure that decides what is calculated counts too, since no formula shows where it reaches.
  const behind = withNeeds([...wanted, ...results.program.readBeforeData]);
  return [
    ...assumed.map((figure) => leverOf(results, figure, results.grid(figure).entries(), behind)),
    ...selected.map((figure) => leverOf(results, figure, typedSelections(results, figure), behind)),
  ].flatMap((lever) => lever ?? []);
}

function typedSelections(results: Results, figure: Figure): KeyedCell[] {
  return results
    .grid(figure)
    .entries()
    .filter(({ cell }) => {
      const { span, value } = figure.selections[selectionIn(cell)?.selection ?? -1] ?? {};
      return span && isOwn(span) && value?.kind === "spread" && holdsLiteral(value.value);
    });
}

function leverOf(
  results: Results,
  figure: Figure,
  entries: readonly KeyedCell[],
  behind: ReadonlySet<Figure>,
): Lever | undefined {
  const values = entries.map(({ cell }) => cell.value);
  const format = formatOf(results, figure);
  const mover = entries.length > 0 && canBeSet(results, figure) ? moverOf(figure, entries, format) : undefined;
  if (!mover) return undefined;
  const said = (value: Value): string => spoken(value, format.style, format.places);
  // A setting replaces the figure's other selections too, so it must repeat what they gave.
  const movedCells = new Set(entries.map(({ cell }) => cell));
  const held = results
    .grid(figure)
    .entries()
    .filter(({ cell }) => selectionIn(cell) && !movedCells.has(cell));
  const rest = entries.length + held.length < results.grid(figure).size ? " otherwise indicated" : "";
  const spellingsOf = ({ key }: KeyedCell): string[] => Object.values(results.axes.spelt(figure.axes, key));
  const which = values.length === 1 ? spellingsOf(entries[0]) : [];
  return {
    name: figure.path,
    label: [labelOf(figure.belongsTo?.figure ?? figure), ...which].join(", "),
    topic: topicOf(results.program, figure),
    reachesHeadline: behind.has(figure),
    isSpecsOwn:
      held.length > 0 || [figure, ...figure.selections].some(({ span }) => layerOf(results.program.layers, span) === 0),
    now: values.length === 1 ? said(values[0]) : undefined,
    moved(direction, scale) {
      const { values: moved, how } = mover(direction, scale);
      if (moved.join() === values.join()) return undefined;
      const cells = [...entries, ...held].map((entry, index) => ({
        spellings: spellingsOf(entry),
        text: valueText(moved[index] ?? entry.cell.value, format),
      }));
      const setting = `${figure.path}=${listText(figure.axes, cells)}${rest}`;
      return { setting, text: values.length === 1 ? said(moved[0]) : how };
    },
  };
}

/** A value that is typed into a call, or into an exhibit with no name, has no name that `--set` could use. */
function canBeSet({ program }: Results, figure: Figure): boolean {
  const named = figureAt(program.root, figure.path.split("."));
  return named?.kind === "figure" && homeOf(named) === figure;
}

function moverOf(figure: Figure, entries: readonly KeyedCell[], format: Format): Mover | undefined {
  const values = entries.map(({ cell }) => cell.value);
  if (values.every((value) => value instanceof CalendarDate)) return dateMover(values);
  if (!values.every(isNumber)) return undefined;
  // A list such as `by points { 10, 8, 6 }` only names its members.
  if (figure.axes.length > 0 && entries.every(({ key, cell }) => key.at(-1) === String(cell.value))) return undefined;
  const isByYear = figure.axes.length === 1 && isYearAxis(figure.axes[0]) && values.length > 1;
  if (isByYear && values.reduce((sum, value) => sum.plus(value), ZERO).eq(ONE)) return weightsMover(values);
  return numberMover(values, figure.range?.numberKind ?? kindAsWritten(values, format));
}

function kindAsWritten(values: readonly Decimal[], { style }: Format): NumberKind {
  if (isPercentage(style)) return style === "change" || values.some((value) => value.lt("0.1")) ? "change" : "ratio";
  if (values.every((value) => value.gt("0.5") && value.lt(2))) return "factor";
  return values.every((value) => value.isInteger()) ? "count" : "ratio";
}

function numberMover(values: readonly Decimal[], kind: NumberKind): Mover {
  const { step, possible, style } = KIND_RULES[kind];
  const least = possible.find(([operator]) => operator === ">=")?.[1] ?? Number.NEGATIVE_INFINITY;
  const most = possible.find(([operator]) => operator === "<=")?.[1] ?? Number.POSITIVE_INFINITY;
  return (direction, scale) => {
    const size = new Decimal("amount" in step ? step.amount : step.share).times(scale);
    const moved = values.map((value) => {
      const exact = "amount" in step ? size : size.times(value.abs());
      const distance = kind === "count" ? Decimal.max(1, exact.round()) : exact;
      return value.plus(distance.times(direction)).clamp(least, most);
    });
    const sign = direction > 0 ? "+" : "-";
    if ("share" in step) return { values: moved, how: `each ${sign}${spoken(size, "percent")}` };
    return { values: moved, how: `each ${sign}${isPercentage(style) ? `${size.times(100)} pt` : size}` };
  };
}

/** Weights must still add to 100%, so some pass between the first year and the last. */
function weightsMover(weights: readonly Decimal[]): Mover {
  return (direction, scale) => {
    const giver = direction > 0 ? 0 : weights.length - 1;
    const taker = weights.length - 1 - giver;
    const amount = Decimal.min(WEIGHT_MOVED.times(scale), weights[giver]);
    return {
      values: weights.with(giver, weights[giver].minus(amount)).with(taker, weights[taker].plus(amount)),
      how: `${amount.times(100)} pts ${direction > 0 ? "later" : "earlier"}`,
    };
  };
}

function dateMover(dates: readonly CalendarDate[]): Mover {
  return (direction) => ({
    values: dates.map((date) => date.monthsLater(direction * MONTHS) ?? date),
    how: `${MONTHS} months ${direction > 0 ? "later" : "earlier"}`,
  });
}
