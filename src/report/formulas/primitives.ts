// The words and signs for operators, functions and sums, given those of their operands.

import type { FormulaOf } from "../../interpreter/formula.ts";
import { type Cellwise, parameterAt } from "../../interpreter/primitive.ts";
import { textOf } from "../document/inline.ts";
import { axesInWords, pickedWords, type Viewpoint } from "./references.ts";
import { BINDING, bracketed, joinedAs, type SpokenTerm, separated, word } from "./term.ts";

const SIGNS: Readonly<Record<string, string>> = { "*": "×", "!=": "≠", "<=": "≤", ">=": "≥" };
const FUNCTIONS: Readonly<Record<string, string>> = { sqrt: "√", min: "lesser of ", max: "greater of " };
const AGGREGATES: Readonly<Record<string, string>> = { min: "least", max: "greatest" };
/** For the least and the greatest member of an axis. */
const ENDS: Readonly<Record<string, string>> = { min: "first ", max: "last " };
const ARGUMENTS: Readonly<Record<string, string>> = { weight: "weighted by", against: "against" };

/** Each `_` stands for an argument. */
const PHRASES: Readonly<Record<string, string>> = {
  years_between: "years from _ to _",
  months_between: "months from _ to _",
  days_between: "days from _ to _",
  add_months: "_ plus _ months",
};

const ONE = /^(1(\.0+)?|100%)$/;
const ZERO = /^0%?$/;

function spaced(name: string): string {
  return name.replaceAll("_", " ");
}

/** Whether it has a sign or words of its own. */
export function isFamiliar({ name, precedence }: Cellwise): boolean {
  return precedence !== undefined || name in FUNCTIONS || name in PHRASES;
}

export function applyTerm(
  { name, precedence }: Pick<Cellwise, "name" | "precedence">,
  terms: readonly SpokenTerm[],
): SpokenTerm {
  if (precedence === undefined) {
    const whole = terms.map((term) => bracketed(term, BINDING.whole));
    const phrase = PHRASES[name]?.split("_").flatMap((words, index) => [words, whole[index] ?? ""]);
    if (phrase) return joinedAs(BINDING.phrase, ...phrase);
    const given = terms.map((term) => bracketed(term, BINDING.phrase));
    return joinedAs(BINDING.whole, `${FUNCTIONS[name] ?? spaced(name)}[`, ...separated(given, ", "), "]");
  }
  const [left, right] = terms;
  if (!right) return joinedAs(precedence, name === "not" ? "not " : "-", bracketed(left, BINDING.whole));
  const simpler = cancelled(name, left, right);
  if (simpler) return simpler;
  // A spreadsheet and a textbook read powers differently, so nothing about one is left to the reader.
  const ofPower = name === "^" ? BINDING.whole : undefined;
  const regroups = name === "+" || name === "*";
  const second = bracketed(right, ofPower ?? (regroups ? precedence : precedence + 1));
  // `Exhibit A3 - 1` would be read as Exhibit A3-1.
  const endsInExhibit = name === "-" && left.content.at(-1)?.kind === "section";
  const first = bracketed(left, endsInExhibit ? BINDING.whole + 1 : (ofPower ?? precedence));
  const term = joinedAs(precedence, first, ` ${SIGNS[name] ?? name} `, second);
  return { ...term, operation: { sign: name, left, right } };
}

/** Writing out working figures leaves steps that undo each other: `x × 1`, `x - 0`, `1 + x - 1` and `x - [x - y]`. */
function cancelled(sign: string, left: SpokenTerm, right: SpokenTerm): SpokenTerm | undefined {
  const same = (one: SpokenTerm, other: SpokenTerm): boolean =>
    one.length === other.length && textOf(one.content) === textOf(other.content);
  const is = (number: RegExp, term: SpokenTerm): boolean => term.length < 9 && number.test(textOf(term.content));
  if (sign === "*" || sign === "/") return is(ONE, right) || is(ZERO, left) ? left : undefined;
  if ((sign === "+" || sign === "-") && is(ZERO, right)) return left;
  if (sign !== "-") return undefined;
  if (left.operation?.sign === "+" && same(left.operation.left, right)) return left.operation.right;
  return right.operation?.sign === "-" && same(right.operation.left, left) ? right.operation.right : undefined;
}

/** `average of (3) over year, weighted by (1)`. There is a term for each operand that is given. */
export function gatherTerm(
  { call, axes }: FormulaOf<"gather">,
  terms: readonly (SpokenTerm | undefined)[],
  view: Viewpoint,
): SpokenTerm {
  const { primitive, operands, over } = call;
  const [subject = word("cells")] = terms;
  if (primitive.name === "only") return subject;
  const end = ENDS[primitive.name];
  if (end && textOf(subject.content) === axesInWords(view, over)) return joinedAs(BINDING.whole, end, subject);
  const others = terms.flatMap((term, index) => {
    const [name, { fallback }] = parameterAt(primitive, index);
    const operand = operands[index];
    const isUsual = operand?.kind === "constant" && String(operand.value) === String(fallback);
    if (index === 0 || !term || isUsual) return [];
    return joinedAs(BINDING.phrase, `, ${ARGUMENTS[name] ?? `with ${spaced(name)}`} `, bracketed(term, BINDING.whole));
  });
  const groups = call.into.map(({ axis }) => axis);
  return joinedAs(
    others.length > 0 ? BINDING.clause : BINDING.phrase,
    `${AGGREGATES[primitive.name] ?? spaced(primitive.name)} of `,
    bracketed(subject, BINDING.whole),
    over.length > 0 ? ` over ${axesInWords(view, over)}` : "",
    groups.length > 0 ? ` within each ${axesInWords(view, groups)}` : "",
    pickedWords(view, (axis) => axes.includes(axis) && [...over, ...groups].includes(axis)),
    ...others,
  );
}

/** What goes into a solver is too much for a formula. The line's own sentence can say it. */
export function solutionTerm({ call, part }: FormulaOf<"gather">, view: Viewpoint): SpokenTerm {
  const solution = `${spaced(call.primitive.name)} solution over ${axesInWords(view, call.over)}`;
  return joinedAs(BINDING.phrase, part ? `${spaced(part)} part of the ${solution}` : solution);
}
