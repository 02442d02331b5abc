// A review's inputs and selections as the fields of a form.

import { KIND_RULES, usualRange } from "../../core/kinds.ts";
import { toMember } from "../../core/member.ts";
import type { Problem } from "../../core/problem.ts";
import { oneLine, type Span } from "../../core/source.ts";
import { heading } from "../../core/wording.ts";
import type { AxisBook } from "../../interpreter/axes.ts";
import { idOf } from "../../interpreter/keys/keys.ts";
import type { DeclaredRange, Program } from "../../interpreter/program.ts";
import type { Expression } from "../../parser/tree.ts";
import { labelOf } from "../../report/document/lines.ts";
import { capitalized } from "../../report/document/notes.ts";
import type { SpecKnowledge } from "../analysis.ts";
import { type Diagnostic, diagnosticOf } from "../diagnostics.ts";
import { type FileLocation, locationOf } from "../places.ts";
import { type Choice, choicesOf, declarationOf, notationFor, sectionOf } from "./choices.ts";
import { helpAt } from "./comments.ts";
import { cellsOfList, type ListCell } from "./lists.ts";
import { type Notation, typedText } from "./literals.ts";
import { titleFields } from "./title.ts";
import { axisToVary, canReset } from "./values.ts";

/** A longer list is data, and is changed in the spec. */
const MOST_CELLS = 400;

export interface FormSection {
  readonly title: string;
  readonly fields: readonly FormField[];
}

export interface FormField {
  readonly id: string;
  readonly label: string;
  readonly help: string;
  /** Its usual range, in a sentence. */
  readonly range: string;
  readonly notation: Notation;
  readonly unit: string;
  readonly standing: "given" | "shared" | "default" | "absent" | "selected";
  readonly default?: string;
  /** Absent if the value is written where no reason can follow it. */
  readonly reason?: string;
  readonly canReset: boolean;
  /** The axis along which its single value could be made a list. */
  readonly mayVaryBy?: string;
  /** The headings of a list's axes. A single value has none. */
  readonly axes: readonly string[];
  /** None, if there are too many. */
  readonly cells: readonly FieldCell[];
  readonly problems: readonly Diagnostic[];
  /** Such as the reason for which a warning about it was accepted. */
  readonly remarks: readonly FieldRemark[];
  readonly location: FileLocation;
}

export interface FieldRemark {
  readonly text: string;
  /** The `accept` line that it tells of, if it tells of one. */
  readonly acceptance?: FileLocation;
}

export interface FieldCell {
  readonly key: readonly string[];
  readonly labels: readonly string[];
  readonly text: string;
  readonly severity?: Problem["severity"];
}

/** The method's assumptions come first, in its order. */
export function formOf(analysis: SpecKnowledge, problems: readonly Problem[]): FormSection[] {
  const choices = choicesOf(analysis.program);
  const files = [...new Set(choices.map((choice) => declarationOf(choice).source))];
  const ordered = choices.toSorted(
    (one, other) =>
      Number(!one.assume) - Number(!other.assume) ||
      files.indexOf(declarationOf(one).source) - files.indexOf(declarationOf(other).source) ||
      declarationOf(one).start - declarationOf(other).start,
  );
  const sections = new Map<string, FormField[]>();
  for (const choice of ordered) {
    const title = sectionOf(analysis.program, choice) ?? "General";
    sections.set(title, [...(sections.get(title) ?? []), fieldOf(analysis, choice, problems)]);
  }
  const form = Array.from(sections, ([title, fields]) => ({ title, fields }));
  const names = titleFields(analysis.program);
  return names.length > 0 ? [...form, { title: "Title and filing", fields: names }] : form;
}

function fieldOf(analysis: SpecKnowledge, choice: Choice, problems: readonly Problem[]): FormField {
  const { program, axes } = analysis;
  const { id, input, figure, value, statement, assume, isInherited } = choice;
  const own = problems.filter((problem) => concerns(problem, choice));
  const notation = notationFor(choice, program);
  const range = (input ?? figure)?.range;
  const listed = value?.kind === "by" ? cellsOfList(value, program.axes) : [];
  const isGrid = value?.kind === "by" && listed.every((cell) => cell.value);
  const axisNames = isGrid ? value.axes.map(({ text }) => text) : [];
  const single = { key: [], labels: [], text: singleText(value, listed), severity: own[0]?.severity };
  const varying = axisToVary(choice, axes)?.[0];
  return {
    id,
    label: input?.label ?? selectionLabel(choice, axes),
    help: capitalized(helpAt(declarationOf(choice)) || (statement ? helpAt(statement.span) : "")),
    range: range ? usualText(range) : "",
    notation,
    unit: unitOf(choice, notation),
    standing: standingOf(choice),
    default: assume?.fallback && defaultText(program, assume.fallback),
    reason: statement || (isInherited && value) ? (statement?.attributes.because?.text ?? "") : undefined,
    canReset: canReset(program, choice),
    mayVaryBy: varying && axes.label(varying).toLowerCase(),
    axes: axisNames.map((axis) => axes.label(axis)),
    cells: isGrid ? gridCells(listed, axisNames, axes, own) : [single],
    problems: own.map((problem) => diagnosticOf(problem, program.sources[0].name)),
    remarks: remarksOn(analysis, choice),
    location: locationOf(input?.span ?? (value as Expression).span),
  };
}

/** Nothing, for a range that is worked out from other figures: a warning gives its ends if they are passed. */
function usualText(range: DeclaredRange): string {
  const ends = usualRange(range)?.map((end) => end.replaceAll("_", ","));
  return ends?.every((end) => !/[a-z]/i.test(end)) ? `Usually from ${ends[0]} to ${ends[1]}.` : "";
}

function standingOf({ input, figure, isInherited }: Choice): FormField["standing"] {
  if (!figure) return "absent";
  if (input?.origin === "default") return "default";
  if (isInherited) return "shared";
  return input ? "given" : "selected";
}

function defaultText({ inputs }: Program, fallback: Expression): string {
  const named = fallback.kind === "name" && inputs.find(({ name }) => name === fallback.name);
  if (named) return `the same as ${named.label}`;
  return fallback.kind === "by" ? withinBraces(fallback) : typedText(fallback).replace(/^=/, "");
}

function withinBraces({ span }: Expression): string {
  return oneLine(span).replace(/^[^{]*\{ ?| ?\}$/g, "");
}

function singleText(value: Expression | undefined, listed: readonly ListCell[]): string {
  if (!value) return "";
  const isMembersOnly = value.kind === "by" && listed.every((cell) => !cell.value);
  return isMembersOnly ? withinBraces(value) : typedText(value);
}

function unitOf({ input, figure }: Choice, notation: Notation): string {
  const numberKind = (input ?? figure)?.range?.numberKind;
  const style = numberKind ? KIND_RULES[numberKind].style : figure?.display?.style;
  if (style === "money") return "dollars";
  if (notation === "percent") return numberKind === "trend" ? "per year" : "percent";
  if (notation === "number") return numberKind ?? "";
  return notation === "date" ? "date" : "";
}

/** Such as `Severity trend, fire, buildings`. */
function selectionLabel({ figure, statement }: Choice, axes: AxisBook): string {
  const label = figure ? labelOf(figure.belongsTo?.figure ?? figure) : "";
  const target = statement?.kind === "select" ? statement.target : undefined;
  const picks = (target?.kind === "restriction" ? target.selectors : []).map((selector) => {
    if (selector.kind !== "one") return oneLine(selector.span);
    const member = oneLine(selector.value.span).replaceAll('"', "");
    const axis = selector.axis?.text ?? axes.owners(toMember(member))[0];
    const called = axis ? memberLabel(axes, axis, member) : member;
    return axis && /^\d/.test(called) ? `${axes.label(axis).toLowerCase()} ${called}` : called;
  });
  return [label, ...(figure?.belongsTo ? [figure.name] : []), ...picks].join(", ");
}

function memberLabel(axes: AxisBook, axis: string, spelling: string): string {
  return axes.declaration(axis)?.members.get(toMember(spelling))?.label ?? heading(spelling);
}

function gridCells(
  listed: readonly ListCell[],
  axisNames: readonly string[],
  axes: AxisBook,
  problems: readonly Problem[],
): FieldCell[] {
  if (listed.length > MOST_CELLS) return [];
  const isAbout = (problem: Problem, { key, value }: ListCell): boolean => {
    const blamed = axisNames.map((axis) => toMember(problem.key?.[axis] ?? ""));
    return problem.key ? idOf(blamed) === idOf(key.map(toMember)) : value !== undefined && isAt(problem, value.span);
  };
  return listed.map((cell) => ({
    key: cell.key,
    labels: cell.key.map((member, index) => memberLabel(axes, axisNames[index], member)),
    text: cell.value ? typedText(cell.value) : "",
    severity: problems.find((problem) => isAbout(problem, cell))?.severity,
  }));
}

function concerns(problem: Problem, { input, statement, value, isInherited }: Choice): boolean {
  const written = statement?.span ?? value?.span;
  if (written && !isInherited) return isAt(problem, written);
  return input !== undefined && problem.figure === input.name;
}

function isAt({ place }: Problem, { source, start, end }: Span): boolean {
  if (place?.file !== source.name || place.line === undefined) return false;
  const offset = source.offset(place.line, place.column ?? 1);
  return start <= offset && offset < end;
}

/** An acceptance outlasts a change of value, so the warning is given as it now reads. */
function remarksOn({ results }: SpecKnowledge, choice: Choice): FieldRemark[] {
  const accepted = (results?.accepted ?? []).flatMap(({ acceptance, warnings }): FieldRemark | [] => {
    const warning = warnings.find((each) => concerns(each, choice));
    if (!warning) return [];
    return {
      text: `Accepted: ${warning.message}. Reason: ${acceptance.because}`,
      acceptance: locationOf(acceptance.span),
    };
  });
  const isOverridden = choice.input !== undefined && (choice.figure?.selections.length ?? 0) > 0;
  return isOverridden ? [{ text: "A selection overrides some or all of this." }, ...accepted] : accepted;
}
