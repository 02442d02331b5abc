// Puts a checked formula into words, in terms of what is printed.

import { formatted, spoken } from "../../core/format.ts";
import { listed } from "../../core/wording.ts";
import type { Formula, FormulaOf, Pick } from "../../interpreter/formula.ts";
import { groupBy } from "../../interpreter/keys/keys.ts";
import { declaredDisplay, type Figure, homeOf, roundingOf } from "../../interpreter/program.ts";
import { formatOf } from "../document/formats.ts";
import { textOf } from "../document/inline.ts";
import { labelOf } from "../document/lines.ts";
import { memberInWords } from "../document/tables.ts";
import { applyTerm, gatherTerm, isFamiliar, solutionTerm } from "./primitives.ts";
import { among, factorOf, handedOn, memberPicked, type PrintedLine, printedLinesOf } from "./printed.ts";
import {
  axesInWords,
  linesHolding,
  memberInSentence,
  pickedWords,
  referenceTerm,
  type Showings,
  type Viewpoint,
} from "./references.ts";
import { fileOf, isInput, isTyped } from "./sources.ts";
import { BINDING, bracketed, distinctTerms, inSentence, joinedAs, type SpokenTerm, separated, word } from "./term.ts";
import { cellThroughout, lacksCells, narrowed, released } from "./view.ts";

/** No formula that needs more terms than this could be read, so it is given up. */
const MOST_TERMS = 500;

const BLANK = "blank";

interface Standpoint extends Viewpoint {
  /** The figure whose formula this is. */
  readonly owner: Figure;
  /** How many more figures that are not printed may be written out in full. */
  readonly depth: number;
  /** Within a sum, it matters which cells are kept. */
  readonly isGathered: boolean;
}

/** One attempt at one formula. */
export class Speaker {
  /** Whether it names a figure that a reader can find nowhere, or a function that she may not know. */
  isOpaque = false;
  /** Whether a greater depth would say more. */
  hasMore = false;
  /** Whether it has given up, since the formula is too long. What it says is then of no use. */
  isCut = false;
  private terms = 0;

  /** `room` is in characters. */
  constructor(private readonly room: number) {}

  say(view: Viewpoint, owner: Figure, depth: number): SpokenTerm {
    return this.formula(owner.formula, { ...view, owner, depth, isGathered: false });
  }

  private formula(formula: Formula, place: Standpoint): SpokenTerm {
    this.isCut ||= ++this.terms > MOST_TERMS;
    if (this.isCut) return word("");
    const term = this.worded(formula, place);
    this.isCut ||= term.length > this.room;
    return term;
  }

  private worded(formula: Formula, place: Standpoint): SpokenTerm {
    const inner = (part: Formula, binding = BINDING.phrase): SpokenTerm =>
      bracketed(this.formula(part, place), binding);
    switch (formula.kind) {
      case "constant":
        return word(constantText(formula));
      case "member":
      case "members":
      case "sequence": {
        const member = place.picked.get(formula.axis);
        return word(member ? memberInWords(place.results, formula.axis, member) : axesInWords(place, [formula.axis]));
      }
      case "figure":
        return this.figure(formula.figure, place);
      case "column":
        return word(`${inSentence(labelOf(place.owner))} in ${fileOf(place.results, formula)}`);
      case "apply":
        this.isOpaque ||= !isFamiliar(formula.primitive);
        return applyTerm(
          formula.primitive,
          formula.operands.flatMap((operand) => (operand ? this.formula(operand, place) : [])),
        );
      case "if":
        return this.choice(formula, place);
      case "otherwise":
        return this.filled(formula, place);
      case "has":
        return joinedAs(BINDING.phrase, inner(formula.of), " has a value");
      case "spread":
        return this.formula(formula.value, place);
      case "where":
        return this.kept(formula.value, place.isGathered ? formula.condition : undefined, place);
      case "restriction":
        return this.restricted(formula, place);
      case "lookup": {
        const axes = formula.indices.map(({ axis }) => axis);
        const of = bracketed(this.formula(formula.of, released(place, axes)), BINDING.whole);
        return joinedAs(
          BINDING.whole,
          of,
          `${formula.line ? " interpolated" : ""} for its ${axesInWords(place, axes)}`,
        );
      }
      case "neighbour": {
        const free = released(place, [formula.axis]);
        const of = formula.of ? this.formula(formula.of, free) : this.figure(place.owner, { ...free, depth: 0 });
        const which = formula.step > 0 ? "next" : "previous";
        return joinedAs(
          BINDING.whole,
          bracketed(of, BINDING.whole),
          ` at the ${which} ${axesInWords(place, [formula.axis])}`,
          pickedWords(place, (axis) => axis === formula.axis),
        );
      }
      case "list":
        return this.listed(formula, place);
      case "join":
        return this.joined(formula, place);
      case "gather":
        return this.gathered(formula, place);
      case "carried":
        this.isOpaque = true;
        return word("the value at which repeated passes settle");
    }
  }

  private figure(figure: Figure, place: Standpoint): SpokenTerm {
    const { results } = place;
    const found = linesNaming(figure, place);
    const isAssumed = isInput(results, figure);
    // An assumption is not sought in another exhibit that merely repeats it.
    const isRepeated = isAssumed && found && found[0].distance > 0 && found[0].line.page !== place.line.page;
    if (found && !isRepeated) return referenceTerm(place, found);
    const change = printedLinesOf(results).changeOf(figure);
    const asChange = change && change !== place.owner && linesNaming(change, place);
    if (asChange) return applyTerm({ name: "+", precedence: BINDING.sum }, [word("1"), referenceTerm(place, asChange)]);
    if (figure.shows) return this.formula(figure.formula, place);
    const part = figure.belongsTo && this.partOf(figure, figure.belongsTo.figure, place);
    if (part) return part;
    const label = inSentence(labelOf(figure)) + pickedWords(place, (axis) => figure.axes.includes(axis));
    const { formula } = figure;
    const single =
      figure.axes.length === 0 && formatted(results.grid(figure).first?.value ?? null, formatOf(results, figure));
    if (isAssumed && (single || isTyped(formula) || handedOn(figure)))
      return word(single ? `${label} of ${single}` : `assumed ${label}`);
    if (figure.selections.length === 0) {
      if (formula.kind === "column") return word(`${label} in ${fileOf(results, formula)}`);
      if (single && isTyped(formula)) return word(single);
      const isAlias = handedOn(figure) !== undefined || (formula.kind === "gather" && formula.part !== undefined);
      if (isAlias || (place.depth > 0 && !isTyped(formula))) {
        const depth = isAlias ? place.depth : place.depth - 1;
        return this.rounded(figure, this.formula(formula, { ...place, owner: figure, depth }), place);
      }
    }
    this.hasMore ||= figure.selections.length === 0 && !isTyped(formula);
    if (single) return word(`${label} of ${single}`);
    this.isOpaque = true;
    return word(figure.selections.length > 0 ? `selected ${label}` : label);
  }

  /** A total or an indicated value, if it is printed with its figure. */
  private partOf(part: Figure, whole: Figure, place: Standpoint): SpokenTerm | undefined {
    const total = whole.totals.find(({ entity }) => entity === part);
    const free = released(place, total?.over ?? []);
    const isShown = ({ line }: { line: PrintedLine }): boolean =>
      total
        ? line.figure.totals.some(({ entity }) => entity && homeOf(entity) === part)
        : homeOf(line.figure) === whole;
    const found = linesHolding(free, [whole], isShown);
    if (!found) return undefined;
    const line = referenceTerm(free, found);
    if (!total) return joinedAs(BINDING.whole, "indicated ", line);
    const isShared = whole.totals.some((other) => other !== total && other.label === total.label);
    const over = isShared ? ` over ${axesInWords(place, total.over)}` : "";
    return joinedAs(isShared ? BINDING.phrase : BINDING.whole, `${inSentence(total.label)} of `, line, over);
  }

  private rounded(figure: Figure, term: SpokenTerm, { results, owner }: Standpoint): SpokenTerm {
    const places = results.unrounded ? undefined : roundingOf(figure)?.places;
    // A change that shows all of its factor's places needs no word about their rounding.
    const isPlain = factorOf(owner) === figure && places === declaredDisplay(owner).places;
    return places === undefined || isPlain
      ? term
      : joinedAs(BINDING.whole, "round[", bracketed(term, BINDING.phrase), `, ${places}]`);
  }

  private choice({ condition, yes, no }: FormulaOf<"if">, place: Standpoint): SpokenTerm {
    const holds = cellThroughout(condition, place)?.value;
    if (typeof holds === "boolean") return this.formula(holds ? yes : no, place);
    const inner = (part: Formula): SpokenTerm => bracketed(this.formula(part, place), BINDING.phrase);
    if (isBlank(yes)) return this.formula(no, place);
    return joinedAs(BINDING.clause, inner(yes), " if ", inner(condition), ", otherwise ", this.formula(no, place));
  }

  private filled({ first, fallback }: FormulaOf<"otherwise">, place: Standpoint): SpokenTerm {
    if (lacksCells(first, place)) return this.formula(fallback, place);
    const sides = distinctTerms([first, fallback].map((side) => this.formula(side, place)));
    const [one = word(BLANK), other] = sides.filter(({ content }) => textOf(content) !== BLANK);
    // A bare fallback does not say what it stands in for.
    this.isOpaque ||= textOf(sides[0].content) === BLANK;
    return other ? joinedAs(BINDING.clause, bracketed(one, BINDING.phrase), ", or else ", other) : one;
  }

  private kept(value: Formula, condition: Formula | undefined, place: Standpoint): SpokenTerm {
    const term = this.formula(value, place);
    if (!condition || condition.kind === "has") return term;
    const test = this.formula(condition, { ...place, isGathered: false });
    return joinedAs(BINDING.clause, bracketed(term, BINDING.phrase), " where ", bracketed(test, BINDING.phrase));
  }

  private restricted({ of, pick }: FormulaOf<"restriction">, place: Standpoint): SpokenTerm {
    const member = memberPicked(place.results, pick);
    if (pick.kind === "one" && member !== undefined) return this.formula(of, narrowed(place, pick.axis, member));
    if (pick.kind !== "one" && !place.isGathered) return this.formula(of, place);
    const free = pick.kind === "one" ? released(place, [pick.axis]) : place;
    return joinedAs(BINDING.phrase, bracketed(this.formula(of, free), BINDING.whole), " for ", this.pick(pick, place));
  }

  private pick(pick: Pick, place: Standpoint): SpokenTerm {
    const values = pick.values.map((value) => this.formula(value, { ...place, depth: 0, isGathered: false }));
    if (pick.kind === "like") return joinedAs(BINDING.phrase, `each ${axesInWords(place, pick.axes)} of `, values[0]);
    const members = separated(values, pick.kind === "range" ? " to " : " and ");
    return joinedAs(BINDING.phrase, `${axesInWords(place, [pick.axis])} `, ...members);
  }

  private listed({ along, entries }: FormulaOf<"list">, place: Standpoint): SpokenTerm {
    const inView = entries.filter(({ key }) => among({ axes: along }, place.members)(key));
    const cases = (inView.length > 0 ? inView : entries).map(({ key, value }) => {
      const members = new Map([...place.members, ...along.map((axis, at) => [axis, new Set([key[at]])] as const)]);
      const label = key.map((member, at) => memberInSentence(place.results, along[at], member)).join(" ");
      return { label, term: this.formula(value, { ...place, members }) };
    });
    const alike = [...groupBy(cases, ({ term }) => [textOf(term.content)]).values()];
    if (alike.length === 1) return cases[0].term;
    const terms = alike.map(({ items }) =>
      joinedAs(
        BINDING.phrase,
        `for ${listed(items.map(({ label }) => label))}, `,
        bracketed(items[0].term, BINDING.phrase),
      ),
    );
    return joinedAs(BINDING.clause, ...separated(terms, "; "));
  }

  private joined({ parts }: FormulaOf<"join">, place: Standpoint): SpokenTerm {
    const inView = parts.filter((part) => !lacksCells(part, place));
    const terms = distinctTerms((inView.length > 0 ? inView : parts).map((part) => this.formula(part, place)));
    if (terms.length === 1) return terms[0];
    const cases = terms.map((term) => bracketed(term, BINDING.phrase));
    return joinedAs(BINDING.clause, ...separated(cases, ", or "), ", whichever there is");
  }

  private gathered(gather: FormulaOf<"gather">, outer: Standpoint): SpokenTerm {
    const { primitive, operands, condition, over } = gather.call;
    if (primitive.kind === "solver") {
      this.isOpaque = true;
      return solutionTerm(gather, outer);
    }
    const place = released(outer, over);
    const terms = operands.map((operand, index) => {
      if (!operand) return undefined;
      if (index === 0) return this.kept(operand, condition, { ...place, isGathered: true });
      return this.formula(operand, { ...place, isGathered: false });
    });
    return gatherTerm(gather, terms, outer);
  }
}

/** The lines that print a figure, other than the one whose formula this is. */
function linesNaming(figure: Figure, place: Standpoint): Showings | undefined {
  const mayBeOwn = figure === place.owner || place.owner.belongsTo !== undefined;
  return linesHolding(place, sameAs(figure), ({ line }) => mayBeOwn || line !== place.line);
}

/** The figure, and those that it is only another name for. */
function sameAs(figure: Figure): Figure[] {
  const next = figure.rounding ? undefined : handedOn(figure);
  const isWhole = next?.picks.length === 0 && figure.formula.kind !== "where";
  return next && isWhole ? [figure, ...sameAs(next.figure)] : [figure];
}

function isBlank(formula: Formula): boolean {
  return formula.kind === "constant" && formula.value === null;
}

function constantText({ value, format }: FormulaOf<"constant">): string {
  if (typeof value === "string") return value.replaceAll("_", " ");
  return spoken(value, format?.style, format?.places);
}
