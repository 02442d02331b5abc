// The formula or the source of each numbered line, as it is printed under the exhibit.

import { fileName } from "../../core/files.ts";
import { spoken } from "../../core/format.ts";
import { Decimal } from "../../core/number.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { descriptionOf, type Figure, homeOf, isOwn } from "../../interpreter/program.ts";
import { formatOf } from "../document/formats.ts";
import { code, type Inline, textOf, withCode } from "../document/inline.ts";
import { selectionIn } from "../document/lines.ts";
import type { ListItem } from "../document/report.ts";
import { among, handedOn, memberPicked, type PrintedLine, printedLinesOf } from "./printed.ts";
import {
  axesInWords,
  exhibitsOf,
  headingOver,
  linesHolding,
  nameOf,
  referenceTerm,
  type Viewpoint,
} from "./references.ts";
import { fileOf, isInput, isTyped } from "./sources.ts";
import { Speaker } from "./speaker.ts";
import { BINDING, joinedAs, type SpokenTerm, word } from "./term.ts";

/** In characters. A longer formula gives way to the line's own sentence, if it has one. */
const SHORT = 70;
/** A formula reaches back towards its sources only while it stays within this. */
const READABLE = 150;
/** A formula that is longer still is not printed at all. */
const LONGEST = 400;
/** How far a formula reaches back through figures that are not printed. */
const MOST_DEPTH = 5;

/** For the numbered lines among these. */
export function formulasOf(results: Results, figures: readonly Figure[]): ListItem[] {
  const printed = printedLinesOf(results);
  return figures.flatMap((figure) => {
    const line = printed.lineOf(figure);
    return line?.number ? new Account(results, line).items : [];
  });
}

/** What is said of one line. */
class Account {
  readonly items: ListItem[];
  /** The line's figure, and each that it only hands on. The last is the one that is worked out. */
  private readonly chain: Figure[];
  private readonly view: Viewpoint;

  constructor(
    private readonly results: Results,
    private readonly line: PrintedLine,
  ) {
    const picked = new Map<string, string>();
    this.chain = [line.figure];
    for (let next = handedOn(line.figure); next; next = handedOn(next.figure)) {
      // An exhibit's title says which member it is a view of.
      const isView = this.chain.at(-1)?.shows?.as === "view";
      // A member that takes a formula to find could not be named.
      if (!isView && next.picks.some((pick) => pick.kind === "one" && memberPicked(results, pick) === undefined)) break;
      for (const pick of isView ? [] : next.picks) {
        const member = memberPicked(results, pick);
        if (pick.kind === "one" && member !== undefined) picked.set(pick.axis, member);
      }
      this.chain.push(next.figure);
    }
    this.view = { results, line, members: printedLinesOf(results).membersOf(line.figure), picked };
    const column = this.ofColumn();
    this.items = [joinedAs(BINDING.clause, nameOf(line), column, this.rounding()), ...this.ofTotals(column)];
  }

  private ofColumn(): SpokenTerm {
    const origin = this.chain[this.chain.length - 1];
    const nearer = origin.formula.kind === "column" ? undefined : this.nearerLine();
    if (nearer) return nearer;
    const own = this.source(origin) ?? this.worked(origin);
    if (origin.selections.length === 0) return own;
    const selected = this.selectedShare(origin);
    if (selected === "all") return joinedAs(BINDING.clause, ` is selected; indicated ${nameOf(this.line)}`, own);
    if (selected === "none") return own;
    const isSentence = textOf(own.content).endsWith(".");
    return joinedAs(BINDING.clause, own, isSentence ? " Some cells are selected." : ", except where it is selected");
  }

  /** Rounding goes without saying, unless it is coarser than the places that are printed. */
  private rounding(): string {
    const places = Math.min(...this.chain.map(({ rounding }) => rounding?.places ?? Number.POSITIVE_INFINITY));
    const { style, places: printed } = formatOf(this.results, this.line.figure);
    if (this.results.unrounded || places >= printed) return "";
    return `, rounded to the nearest ${spoken(new Decimal(10).pow(-places), style === "change" ? "percent" : style)}`;
  }

  private selectedShare(origin: Figure): "all" | "some" | "none" {
    const inView = among(origin, this.view.members);
    const cells = this.results
      .grid(origin)
      .entries()
      .filter(({ key }) => inView(key));
    const { length } = cells.filter(({ cell }) => selectionIn(cell));
    if (length === 0) return "none";
    return length === cells.length ? "all" : "some";
  }

  private source(origin: Figure): SpokenTerm | undefined {
    const { formula } = origin;
    if (formula.kind === "column") return word(` from ${fileOf(this.results, formula)}`);
    if (!isTyped(formula)) return undefined;
    const isAssumed = isOwn(formula.span) || isInput(this.results, origin);
    return word(isAssumed ? " from the assumptions" : " from the method");
  }

  /** Another line that prints the same cells, and stands nearer to where they are worked out. */
  private nearerLine(): SpokenTerm | undefined {
    const printed = printedLinesOf(this.results);
    for (const figure of this.chain.toReversed()) {
      const hops = this.chain.slice(0, this.chain.indexOf(figure)).filter(({ shows }) => shows?.as !== "view").length;
      const found =
        hops > 0 && printed.showing(figure).length > 0
          ? linesHolding(this.view, [figure], ({ line, distance }) => distance < hops && line !== this.line)
          : undefined;
      if (!found) continue;
      const [{ line }] = found;
      const isOneLine = found.every((each) => nameOf(each.line) === nameOf(line) && each.line.page !== this.line.page);
      if (!isOneLine) return joinedAs(BINDING.clause, " = ", referenceTerm(this.view, found));
      return joinedAs(
        BINDING.clause,
        " from ",
        ...exhibitsOf(found),
        `, ${nameOf(line)}`,
        headingOver(line, this.line),
      );
    }
    return undefined;
  }

  private worked(figure: Figure, chain = this.chain): SpokenTerm {
    const sentence = this.sentenceOf(chain);
    const room = sentence ? SHORT : READABLE;
    let best = this.attempt(figure, 0, sentence ? SHORT : LONGEST);
    for (let depth = 1; depth <= MOST_DEPTH && best.speaker.hasMore && best.length <= room; depth++) {
      const deeper = this.attempt(figure, depth, room);
      if (deeper.length > room) break;
      best = deeper;
    }
    const { term, speaker, length } = best;
    if (sentence && (length > SHORT || speaker.isOpaque || speaker.hasMore))
      return joinedAs(BINDING.clause, ": ", ...sentence);
    if (length > LONGEST) {
      const { source, start } = figure.formula.span;
      return joinedAs(
        BINDING.clause,
        " from the formula at ",
        code(`${fileName(source.name)}:${source.position(start).line}`),
      );
    }
    return joinedAs(BINDING.clause, " = ", term);
  }

  /** A sentence may name the lines around its own, so it is not repeated where they are numbered otherwise. */
  private sentenceOf(chain: readonly Figure[]): Inline[] | undefined {
    const holdsHere = (figure: Figure, text: string): boolean =>
      figure.number === undefined || figure.number === this.line.number || !/\(\d+[a-z]?\)/.test(text);
    for (const figure of chain) {
      const text = descriptionOf(figure);
      if (text && holdsHere(figure, text)) return withCode(text.replaceAll("\n", " "));
    }
    return undefined;
  }

  private attempt(figure: Figure, depth: number, room: number): { term: SpokenTerm; speaker: Speaker; length: number } {
    const speaker = new Speaker(room);
    const term = speaker.say(this.view, figure, depth);
    return { term, speaker, length: speaker.isCut ? Number.POSITIVE_INFINITY : term.length };
  }

  /** A total needs no word if its label says it all, or if it is worked out from other totals just as its column is. */
  private ofTotals(column: SpokenTerm): SpokenTerm[] {
    const { totals } = this.line.figure;
    const said = new Map<string, SpokenTerm>();
    for (const { entity, label, over } of totals) {
      if (!entity || entity.hidden || this.results.grid(entity).size === 0) continue;
      const total = homeOf(entity);
      const call = total.formula.kind === "gather" ? total.formula.call : undefined;
      const isPlain = call?.operands.filter(Boolean).length === 1;
      if (isPlain && ["sum", label.toLowerCase()].includes(call.primitive.name)) continue;
      const term = this.worked(total, []);
      const isAsColumn = withoutTotals(term) === withoutTotals(column);
      if (isAsColumn) continue;
      // Totals with one label run along different axes, and each covers the cells beside it.
      const namesTotals = withoutTotals(term) !== textOf(term.content);
      const isShared = !namesTotals && totals.filter((other) => other.label === label).length > 1;
      const along = ` over ${axesInWords(this.view, over)}`;
      const pieces = term.content.filter((piece) => !isShared || textOf([piece]) !== along);
      const item = joinedAs(BINDING.clause, `${label} of ${nameOf(this.line)}`, ...pieces);
      said.set(textOf(item.content), item);
    }
    return [...said.values()];
  }
}

function withoutTotals({ content }: SpokenTerm): string {
  return textOf(content).replaceAll("total of ", "");
}
