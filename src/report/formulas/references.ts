// What a formula calls a figure that is printed: `(3)`, `(3) for buildings`, `(8) of Exhibit C10`.

import type { Member } from "../../core/member.ts";
import { once } from "../../core/once.ts";
import { heading, listed } from "../../core/wording.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Axes, Key } from "../../interpreter/formula.ts";
import { groupBy } from "../../interpreter/keys/keys.ts";
import type { Exhibit, Figure } from "../../interpreter/program.ts";
import type { Inline } from "../document/inline.ts";
import { labelOf } from "../document/lines.ts";
import { referenceTo } from "../document/prose.ts";
import { roleOf } from "../document/report.ts";
import { memberInWords } from "../document/tables.ts";
import { among, type Members, type PrintedLine, printedLinesOf, type Showing } from "./printed.ts";
import { BINDING, inSentence, joinedAs, type SpokenTerm, separated } from "./term.ts";

/** Where a formula is read from, and which cells the part at hand is about. */
export interface Viewpoint {
  readonly results: Results;
  readonly line: PrintedLine;
  readonly members: Members;
  /** Members that the formula itself picks, which a reader must be told. */
  readonly picked: ReadonlyMap<string, Member>;
}

/** One line that prints the cells; or, where they are shared out among exhibits, each of those lines. */
export type Showings = readonly [Showing, ...Showing[]];

/** The printed lines that hold the cells in view. The nearest to the reader is best, and then one with a number. */
export function linesHolding(
  view: Viewpoint,
  figures: readonly Figure[],
  allows: (showing: Showing) => boolean,
): Showings | undefined {
  const { results, line: reader } = view;
  const printed = printedLinesOf(results);
  const whole: { showing: Showing; rank: number }[] = [];
  let shared: Showing[] = [];
  for (const figure of figures) {
    const showings = printed.showing(figure).filter((each) => isCitable(each, figure, reader) && allows(each));
    if (showings.length === 0) continue;
    const grid = results.grid(figure);
    const needed = once(() => grid.keys.filter(among(figure, view.members)));
    const testOf = ({ line }: Showing): ((key: Key) => boolean) => among(figure, printed.membersOf(line.figure));
    for (const showing of showings) {
      const holdsAll = results.grid(showing.line.figure).set === grid.set || needed().every(testOf(showing));
      if (holdsAll) whole.push({ showing, rank: rankOf(showing, reader) });
    }
    if (whole.length > 0 || shared.length > 0) continue;
    const tests = showings.map(testOf);
    if (needed().every((key) => tests.some((test) => test(key)))) {
      shared = showings.filter((_, index) => needed().some(tests[index]));
    }
  }
  const [best] = whole.sort((one, other) => one.rank - other.rank);
  if (best) return [best.showing];
  const nearest = Math.min(...shared.map(({ distance }) => distance));
  const [first, ...others] = shared.filter(({ distance }) => distance === nearest);
  return first && others.length + 1 === shared.length ? [first, ...others] : undefined;
}

/** A line of another exhibit is no use if it has no number, and only repeats the figure under another name. */
function isCitable({ line, distance }: Showing, figure: Figure, reader: PrintedLine): boolean {
  if (line.page === reader.page) return true;
  return (
    line.exhibit !== undefined && (distance === 0 || line.number !== undefined || line.figure.name === figure.name)
  );
}

function rankOf({ line, distance }: Showing, reader: PrintedLine): number {
  const unnumbered = Number(line.number === undefined);
  if (line.page === reader.page) return 2 * unnumbered + Number(line.group !== reader.group);
  return 4 + 2 * distance + unnumbered;
}

/** `(3)`, or the line's label if it has no number. */
export function nameOf({ figure, number }: PrintedLine): string {
  return number ? `(${number})` : inSentence(labelOf(figure));
}

export function referenceTerm(view: Viewpoint, found: Showings): SpokenTerm {
  const [{ line }] = found;
  const printed = printedLinesOf(view.results).membersOf(line.figure);
  const isOpen = (axis: string): boolean => line.figure.axes.includes(axis) && (printed.get(axis)?.size ?? 0) > 1;
  const alike = groupBy(found, ({ line }) => [
    nameOf(line),
    headingOver(line, view.line),
    String(line.page === view.line.page),
  ]);
  const names = [...alike.values()].map(({ items }) => {
    const [{ line }] = items;
    const place = line.page === view.line.page ? [] : [" of ", ...exhibitsOf(items)];
    return joinedAs(BINDING.whole, nameOf(line), headingOver(line, view.line), ...place);
  });
  const binding = names.length > 1 ? BINDING.phrase : BINDING.whole;
  return joinedAs(binding, ...separated(names, " and "), pickedWords(view, isOpen));
}

/** The lines under each heading of an exhibit may be numbered afresh. */
export function headingOver({ group, page }: PrintedLine, reader: PrintedLine): string {
  if (group === page || group === reader.group) return "";
  const words = group.label ?? heading(group.name);
  return words.includes(" ") ? ` under "${words}"` : ` under ${words}`;
}

/** A name that the data spells with a capital keeps it. */
export function memberInSentence(results: Results, axis: string, member: Member): string {
  const words = memberInWords(results, axis, member);
  return words === results.axes.spelling(axis, member) ? words : inSentence(words);
}

/** ` for buildings`. */
export function pickedWords({ results, picked }: Viewpoint, isOpen: (axis: string) => boolean): string {
  const members = [...picked].filter(([axis]) => isOpen(axis));
  const words = members.map(([axis, member]) => memberInSentence(results, axis, member));
  return words.length > 0 ? ` for ${words.join(" ")}` : "";
}

/** `Exhibit C4-1`, or `Exhibit C4-1 to Exhibit C4-7`. */
export function exhibitsOf(found: readonly Showing[]): (Inline | string)[] {
  const exhibits = [...new Set(found.flatMap(({ line }) => line.exhibit ?? []))];
  const link = (exhibit: Exhibit): Inline => referenceTo({ role: roleOf(exhibit), id: exhibit.id });
  if (exhibits.length <= 1) return exhibits.map(link);
  return [link(exhibits[0]), exhibits.length === 2 ? " and " : " to ", link(exhibits[exhibits.length - 1])];
}

export function axesInWords({ results }: Viewpoint, axes: Axes): string {
  return listed(axes.map((axis) => inSentence(results.axes.label(axis))));
}
