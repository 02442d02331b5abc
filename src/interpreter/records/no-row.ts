// Says what a lookup asked for and could not find.

import { fileName } from "../../core/files.ts";
import { isNumber, plainText } from "../../core/value.ts";
import { didYouMean, grouped } from "../../core/wording.ts";
import { type AxisBook, memberOf } from "../axes.ts";
import type { Sought } from "../cell.ts";
import { fitLookedUp, neverSaw, UNSEEN_HINT } from "../evaluate/faults/unseen.ts";
import { stretchesOf } from "../evaluate/picking/stretches.ts";
import { type Axes, type Formula, type Key, sizedIndices, without } from "../formula.ts";
import type { Table } from "../program.ts";
import { nameOf, type Wording } from "./wording.ts";

const MEND = "add the row, or correct the value; or say what stands in with `otherwise`";

interface RowSought {
  readonly axis: string;
  readonly text: string;
}

/** `rest` has a member of each axis that the lookup does not name, such as the coverage of a rate by territory. */
export function noRow(sought: Sought, book: AxisBook, files: ReadonlyMap<Table, string>, rest: Key = []): Wording {
  const { lookup, among, values } = sought;
  const file = fileOf(lookup.of, files);
  const lacks = file ? `${fileName(file)} has no row for` : `${nameOf(lookup.of)} has no`;
  const unnamed = unnamedAxes(lookup);
  for (const [at, member] of rest.entries()) {
    const axis = unnamed[at];
    const { members } = among.set.column(axis);
    if (members.includes(member)) continue;
    const hint = `it has ${book.describeAll(axis, members)}; give each ${axis} the same name everywhere`;
    return { code: "missing-cell", message: `${lacks} ${book.describe([axis], [member])}`, hint };
  }
  const sized = sizedIndices(lookup, (at) => isNumber(values[at]));
  const asked = lookup.indices.map(({ axis }, at): RowSought => ({ axis, text: plainText(values[at]) }));
  const exact = asked.filter((_, at) => !sized.includes(lookup.indices[at]));
  // If a figure has no such territory at all, the coverage is beside the point.
  const stranger = exact.find(({ axis, text }) => !among.set.column(axis).members.includes(memberOf(text)));
  const members = (stranger ? [stranger] : asked).map(({ axis, text }) => `${axis} ${text}`).join(", ");
  const message = `${lacks} ${members}`;
  const reach = !stranger && lookup.line && sized.length === 1 ? reachOf(sought, exact, book) : undefined;
  if (reach) {
    const hint = 'to go beyond them, give `interpolate` the argument `extrapolate: "flat"` or `extrapolate: "line"`';
    return { code: "missing-cell", message: `${message}, and its rows run ${reach}`, hint };
  }
  const isWord = stranger && /\p{L}/u.test(stranger.text);
  const near = isWord && didYouMean(memberOf(stranger.text), among.set.column(stranger.axis).members);
  const fit = fitLookedUp(lookup);
  const mend = fit ? UNSEEN_HINT : MEND;
  const hint = near ? `${near} ${mend}` : mend;
  return { code: "missing-cell", message: fit ? neverSaw(fit, members) : message, hint };
}

export function unnamedAxes({ of, indices }: Sought["lookup"]): Axes {
  return without(
    of.axes,
    indices.map(({ axis }) => axis),
  );
}

/** The numbers that could have been interpolated for the same other members. */
function reachOf({ lookup, among }: Sought, exact: readonly RowSought[], book: AxisBook): string | undefined {
  const hasMembers = (cell: number): boolean =>
    exact.every(({ axis, text }) => among.keys[cell][among.axes.indexOf(axis)] === memberOf(text));
  const { groups } = stretchesOf(among, lookup, lookup.indices.slice(-1), book);
  const stretches = [...groups.values()].find(([first]) => first && hasMembers(first.cell));
  const low = stretches?.[0].ranges[0].low;
  const high = stretches?.at(-1)?.ranges[0].high;
  return low && high && `from ${grouped(plainText(low.value))} to ${grouped(plainText(high.value))}`;
}

/** The file that a figure is a column of, through any other names for it. */
export function fileOf(formula: Formula, files: ReadonlyMap<Table, string>): string | undefined {
  if (formula.kind === "figure") return fileOf(formula.figure.formula, files);
  if (formula.kind === "restriction") return fileOf(formula.of, files);
  return formula.kind === "column" ? files.get(formula.table) : undefined;
}
