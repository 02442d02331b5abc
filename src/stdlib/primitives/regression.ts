import { type Decimal, multiply, ONE, subtract } from "../../core/number.ts";
import { type Aggregate, NoValue, type Primitive } from "../../interpreter/primitive.ts";
import type { AggregateName } from "../../interpreter/primitive-names.ts";
import { total } from "./aggregates.ts";
import { aggregate, each, NUMBER } from "./declare.ts";

/** The means, and the sums of squares and products about them. */
interface Moments {
  readonly x: Decimal;
  readonly y: Decimal;
  readonly xx: Decimal;
  readonly xy: Decimal;
  readonly yy: Decimal;
}

/** A fit asks for its slope and then for its R squared, of the very same points. These go by the first of them. */
const known = new WeakMap<Decimal, { readonly points: readonly Decimal[]; readonly moments: Moments }>();

function momentsOf(ys: readonly Decimal[], xs: readonly Decimal[]): Moments {
  const points = [...ys, ...xs];
  const earlier = known.get(points[0]);
  const isSame = earlier?.points.length === points.length && points.every((each, at) => each === earlier.points[at]);
  if (isSame) return earlier.moments;
  const moments = workedOut(ys, xs);
  known.set(points[0], { points, moments });
  return moments;
}

function workedOut(ys: readonly Decimal[], xs: readonly Decimal[]): Moments {
  const x = total(xs).div(xs.length);
  const y = total(ys).div(ys.length);
  const dx = xs.map((value) => subtract(value, x));
  const dy = ys.map((value) => subtract(value, y));
  const products = (left: Decimal[], right: Decimal[]): Decimal =>
    total(left.map((value, index) => multiply(value, right[index])));
  const xx = products(dx, dx);
  if (xx.isZero()) {
    throw new NoValue("a line cannot be fitted to fewer than two different points", "widen the window of the fit");
  }
  return {
    x,
    y,
    xx,
    xy: products(dx, dy),
    get yy(): Decimal {
      return products(dy, dy);
    },
  };
}

function fitted(
  name: AggregateName,
  summary: string,
  gives: string,
  spreadsheet: string,
  work: (moments: Moments) => Decimal,
): Aggregate {
  return aggregate({
    name,
    summary,
    example: [`${name}(by t { 1: 1, 2: 3, 3: 2 } over t, against: t)`, gives],
    parameters: { values: each(NUMBER), against: each(NUMBER) },
    gives: "number",
    compute: ({ values, against }) => work(momentsOf(values, against)),
    spreadsheet,
  });
}

export const REGRESSION: Primitive[] = [
  fitted("slope", "The slope of the least-squares line.", "0.5", "SLOPE({values},{against})", ({ xx, xy }) =>
    xy.div(xx),
  ),
  fitted(
    "intercept",
    "The least-squares line's value at zero.",
    "1",
    "INTERCEPT({values},{against})",
    ({ x, y, xx, xy }) => y.minus(x.times(xy).div(xx)),
  ),
  fitted(
    "r_squared",
    "The share of the variance that the least-squares line explains; 1 if the values are all equal.",
    "0.25",
    "IF(DEVSQ({values})=0,1,RSQ({values},{against}))",
    ({ xx, xy, yy }) => (yy.isZero() ? ONE : xy.times(xy).div(xx.times(yy))),
  ),
];
