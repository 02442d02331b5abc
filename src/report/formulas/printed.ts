// Finds where a figure is printed, so that a formula can call it by its line's number.

import type { Member } from "../../core/member.ts";
import { memberOf } from "../../interpreter/axes.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { isPrinted } from "../../interpreter/evaluate/prose.ts";
import type { Axes, Formula, Key, Pick } from "../../interpreter/formula.ts";
import type { Exhibit, Figure, Group } from "../../interpreter/program.ts";
import { isHidden } from "../document/lines.ts";
import { numberedLinesOf } from "../document/numbers.ts";

/** The members that count, on some axes. On any other axis, all do. */
export type Members = ReadonlyMap<string, ReadonlySet<Member>>;

export interface PrintedLine {
  readonly figure: Figure;
  readonly number?: string;
  /** The lines that it is numbered among. */
  readonly group: Group;
  /** The whole exhibit or section. */
  readonly page: Group;
  /** A section is no exhibit, and only its own formulas refer to it. */
  readonly exhibit?: Exhibit;
}

export interface Showing {
  readonly line: PrintedLine;
  /** How many times the figure is handed on before this line prints it. */
  readonly distance: number;
}

const known = new WeakMap<Results, PrintedLines>();

export function printedLinesOf(results: Results): PrintedLines {
  const lines = known.get(results) ?? new PrintedLines(results);
  known.set(results, lines);
  return lines;
}

export class PrintedLines {
  private readonly lines = new Map<Figure, PrintedLine>();
  private readonly showings = new Map<Figure, Showing[]>();
  private readonly changes = new Map<Figure, Figure>();
  private readonly members = new Map<Figure, Members>();

  constructor(private readonly results: Results) {
    for (const exhibit of results.program.exhibits) {
      const { contents } = exhibit;
      if (contents.kind === "group" && isPrinted(exhibit, results.grid)) this.add(contents, contents, exhibit);
    }
    for (const { contents } of results.program.sections) this.add(contents, contents);
  }

  lineOf(figure: Figure): PrintedLine | undefined {
    return this.lines.get(figure);
  }

  /** The lines that print some of a figure's cells, under any name. */
  showing(figure: Figure): readonly Showing[] {
    return this.showings.get(figure) ?? [];
  }

  /** A printed figure that is this factor less 1. */
  changeOf(factor: Figure): Figure | undefined {
    return this.changes.get(factor);
  }

  /** Those that a figure has, with any that were picked on the way to it, and so are no longer axes. */
  membersOf(figure: Figure): Members {
    let found = this.members.get(figure);
    if (!found) {
      const { columns } = this.results.grid(figure).set;
      const members = new Map(figure.axes.map((axis, at) => [axis, new Set(columns[at].members)]));
      for (let next = handedOn(figure); next; next = handedOn(next.figure)) {
        for (const pick of next.picks) {
          const member = memberPicked(this.results, pick);
          if (pick.kind === "one" && !members.has(pick.axis)) members.set(pick.axis, new Set(member ? [member] : []));
        }
      }
      found = members;
      this.members.set(figure, found);
    }
    return found;
  }

  private add(group: Group, page: Group, exhibit?: Exhibit): void {
    const numbers = numberedLinesOf(this.results, group);
    for (const { printed, entity } of group.parts.values()) {
      if (!printed || !entity || isHidden(entity)) continue;
      if (entity.kind === "group") this.add(entity, page, exhibit);
      else if (numbers.has(entity)) this.addLine({ figure: entity, number: numbers.get(entity), group, page, exhibit });
    }
  }

  private addLine(line: PrintedLine): void {
    if (!this.lines.has(line.figure)) this.lines.set(line.figure, line);
    let distance = 0;
    for (let figure: Figure | undefined = line.figure; figure; figure = handedOn(figure)?.figure) {
      const showings = this.showings.get(figure) ?? [];
      showings.push({ line, distance });
      this.showings.set(figure, showings);
      // A rounded figure is no longer the one that it came from.
      if (figure.rounding) break;
      const factor = factorOf(figure);
      if (factor && !this.changes.has(factor)) this.changes.set(factor, figure);
      if (figure.shows?.as !== "view") distance++;
    }
  }
}

/** The figure whose cells this one only hands on, perhaps rounded, and the picks that narrow them. */
export function handedOn({ formula, selections }: Figure): { figure: Figure; picks: Pick[] } | undefined {
  if (selections.length > 0) return undefined;
  const picks: Pick[] = [];
  let inner: Formula = formula;
  while (inner.kind === "restriction" || inner.kind === "where" || inner.kind === "spread") {
    if (inner.kind === "restriction") picks.push(inner.pick);
    inner = inner.kind === "restriction" ? inner.of : inner.value;
  }
  return inner.kind === "figure" ? { figure: inner.figure, picks } : undefined;
}

/** The figure of which this one is the change: the `x` of `x - 1`. */
export function factorOf({ formula, selections }: Figure): Figure | undefined {
  if (selections.length > 0 || formula.kind !== "apply" || formula.primitive.name !== "-") return undefined;
  const [left, right] = formula.operands;
  const isOne = right?.kind === "constant" && String(right.value) === "1";
  return isOne && left?.kind === "figure" ? left.figure : undefined;
}

/** The member that `x[year = 2020]` picks, if it is written out or is a figure. */
export function memberPicked(results: Results, pick: Pick): Member | undefined {
  if (pick.kind !== "one") return undefined;
  const [value] = pick.values;
  if (value.kind === "constant") return memberOf(value.value);
  const cell = value.kind === "figure" ? results.grid(value.figure).first : undefined;
  return cell && memberOf(cell.value);
}

/** Whether a cell of the figure is among the members. */
export function among({ axes }: { readonly axes: Axes }, members: Members): (key: Key) => boolean {
  const allowed = axes.map((axis) => members.get(axis));
  return (key) => {
    for (let at = 0; at < allowed.length; at++) if (allowed[at]?.has(key[at]) === false) return false;
    return true;
  };
}
