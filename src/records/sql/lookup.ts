// `factor[construction = policy.construction]`: an ordinary figure, put beside the records as a small table.
// There is one table for all its perils, or whatever other axes it has, with a column for each.

import { type Decimal, ONE, plain, ZERO } from "../../core/number.ts";
import { isNumber, plainText, typeOf, type Value } from "../../core/value.ts";
import { memberOf } from "../../interpreter/axes.ts";
import type { LeafRole } from "../../interpreter/evaluate/alignment.ts";
import { demandNumbers } from "../../interpreter/evaluate/picking/stretches.ts";
import type { FormulaOf } from "../../interpreter/formula.ts";
import type { Grid } from "../../interpreter/grid.ts";
import { idOf, projection } from "../../interpreter/keys/keys.ts";
import { noRow, unnamedAxes } from "../../interpreter/records/no-row.ts";
import type { SqlExpression } from "./arithmetic.ts";
import { blankHazards } from "./hazards.ts";
import { type LookedUp, type LookupRows, rowsFor } from "./lookup-rows.ts";
import type { Relation } from "./relation.ts";
import { type Hazard, mayBeNull, placesOf, type Term, Unsupported } from "./term.ts";
import { gridOver, type RecordAlignment, type TermAt } from "./term-grid.ts";
import { all, isNull, NULL, not } from "./text.ts";

/** A number of no more digits than this is told exactly by its nearest double. */
const DOUBLE_DIGITS = 15;

export function lookedUp(alignment: RecordAlignment, lookup: FormulaOf<"lookup">, role: LeafRole): TermAt {
  const { of, indices, span } = lookup;
  const { relation, ordinary, compiler } = alignment;
  const book = compiler.evaluator.axes;
  const rest = unnamedAxes(lookup);
  const grid = ordinary.gridOf(of, role);
  const readers = indices.map(({ value }) => alignment.reader(value, role === "optional" ? "required" : role));
  ordinary.readerOf(gridOver(book, rest, book.sets.project(grid.set, rest).set.keys), of, role);
  const restOf = projection(alignment.axes, rest);
  const name = of.kind === "figure" ? of.figure.path : "looked up";
  if (grid.cells().some(({ fault }) => fault)) {
    throw new Unsupported("a formula that is looked up must have every value", "give it a name of its own");
  }
  if (lookup.line) demandNumbers(grid, span, book);

  return (key) => {
    const terms = readers.map((read) => relation.named(read(key), "key"));
    const hazards = terms.flatMap((term) => [...term.hazards, ...blankHazards(term)]);
    if (terms.some(({ type }) => type === undefined)) return { sql: NULL, hazards };
    if (lookup.line && terms[terms.length - 1].type !== "number") throw new Unsupported("`interpolate` needs a number");
    const rows = rowsFor({ relation, book, name, lookup, grid, terms });
    const found = rows.found(idOf(restOf(key)));
    const values = new LookupValues(relation, rows, name);
    const isThere = found.includes(undefined)
      ? not(isNull(values.column(found.map((each) => each && true)).sql))
      : rows.table.isMatched;
    const missing: Hazard = {
      when: all(...terms.filter(mayBeNull).map(({ sql }) => not(isNull(sql))), not(isThere)),
      isGap: true,
      lookup: span,
      shown: terms,
      word: (asked) => noRow({ lookup, among: grid, values: asked }, book, compiler.files, restOf(key)),
    };
    return { ...values.of(found, grid, terms[terms.length - 1]), hazards: [...hazards, missing] };
  };
}

/** One value for each row of a table. A row that has no cell at all has none. */
type RowValues = readonly (Value | undefined)[];

class LookupValues {
  constructor(
    private readonly relation: Relation,
    private readonly rows: LookupRows,
    private readonly name: string,
  ) {}

  /** `at` is the last index, which is the one to interpolate if any is. */
  of(found: readonly (LookedUp | undefined)[], grid: Grid, at: Term): Omit<Term, "hazards"> {
    const cells = grid.cells();
    const values = found.map((each) => each && cells[each.cell].value);
    const first = this.column(values);
    if (!found.some((each) => each?.line)) return { ...first, mayBeBlank: values.includes(null) };
    const second = this.column(found.map((each) => each && cells[(each.line ?? each).cell].value));
    if (first.isOne && second.isOne) return first;

    // A row that is no line has one value at both ends, and then any two ends will do. Only the division is not exact.
    const { math } = this.relation;
    const named = (sql: SqlExpression): SqlExpression => this.relation.named(sql, this.name);
    const from = this.column(found.map((each) => each?.line?.from ?? ZERO));
    const to = this.column(found.map((each) => each?.line?.to ?? ONE));
    const ofFirst = math.times(first, named(math.added("-", [to, at])));
    const ofSecond = math.times(second, named(math.added("-", [at, from])));
    const weighed = math.combined([ofFirst, ofSecond], (one, other) => `(${one} + ${other})`);
    return math.divided(weighed, named(math.added("-", [to, from])));
  }

  /** The editions of a manual share most of their values, and so do its perils. */
  column(values: RowValues): SqlExpression {
    const { made } = this.rows;
    const known = made.find((each) => each.values.every((value, row) => value === values[row]));
    if (known) return known.column;
    const column = this.madeAnew(values);
    made.push({ values, column });
    return column;
  }

  private madeAnew(values: RowValues): SqlExpression {
    const distinct = [...new Set(values)].filter((value) => value !== undefined && value !== null);
    const [type, other] = new Set(distinct.map(typeOf));
    if (other) throw new Unsupported("values of different kinds cannot be mixed");
    if (!type) return { sql: NULL };
    const textsBy = (textOf: (value: Value) => string): (string | null)[] => {
      const texts = new Map<Value | undefined, string>(distinct.map((value) => [value, textOf(value)]));
      return values.map((value) => texts.get(value) ?? null);
    };
    const added = (sqlType: string, texts: (string | null)[]): string =>
      this.rows.table.column(this.name, { type: sqlType, values: texts });
    if (type === "text")
      return { type, sql: added("VARCHAR", textsBy(memberOf)), spelling: added("VARCHAR", textsBy(plainText)) };
    const texts = textsBy((value) => (isNumber(value) ? plain(value) : String(value)));
    const { math } = this.relation;
    if (type !== "number") return { type, sql: added(math.typeOf({ type }), texts) };

    const numbers = distinct as Decimal[];
    const places = placesOf(numbers);
    const isOne = !values.includes(null) && numbers.every((number) => number.eq(ONE));
    // A long product is first worked out in doubles, and is spared a cast for each factor if the table has them ready.
    const isShort = places !== undefined && numbers.every((number) => number.sd() <= DOUBLE_DIGITS);
    const factors = isShort ? [{ sql: added("FLOAT8", texts), places }] : undefined;
    return { type, places, isOne, factors, sql: added(math.typeOf({ type, places }), texts) };
  }
}
