// Finds where each of a review's inputs and selections is written.

import { isPercentage } from "../../core/format.ts";
import { KIND_RULES } from "../../core/kinds.ts";
import { oneLine, type Span } from "../../core/source.ts";
import { type Figure, type Input, isOwn, layerOf, type Program } from "../../interpreter/program.ts";
import { topicAt, topicOf } from "../../interpreter/topics.ts";
import type { Definition, Expression, StatementOf } from "../../parser/tree.ts";
import { formulaBehind } from "../../review/roll/years.ts";
import { nodesAround, type SyntaxNode } from "../syntax.ts";
import { headingAbove } from "./comments.ts";
import { cellsOfList } from "./lists.ts";
import { type Notation, notationOf } from "./literals.ts";

/** A value that the user chooses: an input, or a `select` of her own. */
export interface Choice {
  /** The same from one run to the next. */
  readonly id: string;
  readonly input?: Input;
  readonly figure?: Figure;
  /** The value in force. An optional assumption that is not given has none. */
  readonly value?: Expression;
  /** The statement that gives the value. There is none for a default, or for a value typed into a call. */
  readonly statement?: Definition | StatementOf<"select">;
  readonly assume?: StatementOf<"assume">;
  /** Whether the spec takes it from a file that it follows, so that a change is a new line of the spec. */
  readonly isInherited: boolean;
}

/** They are wanted to draw the form, and again for the change that is made in it. */
const known = new WeakMap<Program, readonly Choice[]>();

export function choicesOf(program: Program): readonly Choice[] {
  const choices = known.get(program) ?? [
    ...program.inputs.map((input) => inputChoice(program, input)),
    ...selectionChoices(program),
  ];
  known.set(program, choices);
  return choices;
}

function inputChoice(program: Program, input: Input): Choice {
  const { figure, origin } = input;
  const assume = nodesAround(input.documented).find((node) => node.kind === "assume");
  const isInherited = origin !== "spec" && assume !== undefined && layerOf(program.layers, input.span) !== 0;
  const value = figure && (isInherited ? listBehind(figure) : undefined);
  const written = figure && expressionAt(input.span);
  const statement = nodesAround(input.span).find((node) => node.kind === "definition" && node.value === written);
  return {
    id: input.name,
    input,
    figure,
    value: value ?? written,
    statement: statement as Definition | undefined,
    assume,
    isInherited,
  };
}

/** A default that only names another list, as one set of weights may name another, starts as a copy of that list. */
function listBehind(figure: Figure): Expression | undefined {
  const { kind, span } = formulaBehind(figure);
  return kind === "list" ? expressionAt(span) : undefined;
}

function expressionAt(span: Span): Expression | undefined {
  const isIt = (node: SyntaxNode): boolean =>
    node.span.start === span.start && node.span.end === span.end && node.kind !== "definition";
  return nodesAround(span).findLast(isIt) as Expression | undefined;
}

/** A selection that the spec makes over the same target as a shared one takes its place. */
function selectionChoices({ figures, layers }: Program): Choice[] {
  const choices = new Map<string, Choice>();
  for (const figure of figures.values()) {
    for (const { span } of figure.selections.filter((selection) => isOwn(selection.span))) {
      const statement = nodesAround(span).find((node) => node.kind === "select");
      if (!statement) continue;
      const name = `select ${oneLine(statement.target.span)}`;
      let id = name;
      for (let count = 2; choices.get(id)?.isInherited === false; count++) id = `${name} (${count})`;
      choices.set(id, { id, figure, value: statement.value, statement, isInherited: layerOf(layers, span) > 0 });
    }
  }
  return [...choices.values()];
}

/** Its `topic`, or else the heading of the comments that it is under. */
export function sectionOf(program: Program, choice: Choice): string | undefined {
  const { figure, input } = choice;
  const span = declarationOf(choice);
  const topic = topicAt(program, span) ?? (figure && topicOf(program, figure));
  return topic ?? headingAbove(span) ?? (input ? undefined : "Selections");
}

export function declarationOf({ input, statement }: Choice): Span {
  return (input?.documented ?? statement?.span) as Span;
}

/** As the value is now written; failing that, as its neighbours are; failing that, as it is declared. */
export function notationFor({ input, figure, value }: Choice, program: Program, cell?: Expression): Notation {
  const values = value?.kind === "by" ? cellsOfList(value, program.axes).map((each) => each.value) : [value];
  const written = [cell, ...values].map((each) => each && notationOf(each)).find(Boolean);
  const type = figure?.type ?? input?.type;
  if (written) return written;
  if (type === "date" || type === "text" || type === "boolean") return type;
  const numberKind = (input ?? figure)?.range?.numberKind;
  return isPercentage(numberKind ? KIND_RULES[numberKind].style : figure?.display?.style) ? "percent" : "number";
}
