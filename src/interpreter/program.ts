import type { Style } from "../core/format.ts";
import type { NumberKind } from "../core/kinds.ts";
import type { Member } from "../core/member.ts";
import type { Problem } from "../core/problem.ts";
import type { Source, Span } from "../core/source.ts";
import type { TableRequest } from "../data/request.ts";
import { documentationAbove, type StatementOf, type Tree } from "../parser/tree.ts";
import type { SpecAxes } from "./axes.ts";
import { type Axes, type Formula, type Pick, type Type, visit } from "./formula.ts";
import type { Analysis, Primitive } from "./primitive.ts";
import type { PlacedProse, Prose, WrittenSection } from "./prose.ts";

/** A checked spec: every name resolved, every procedure written out, every figure's axes known. No run changes it. */
export interface Program {
  readonly title?: string;
  readonly filing?: string;
  readonly version: number;
  /** The spec, then the other files of its own that it follows or uses. */
  readonly sources: readonly Source[];
  /** The spec's own, then that of each file that it follows. A method is the last. */
  readonly layers: readonly Layer[];
  /** The spec's names and its method's. */
  readonly root: Group;
  readonly exhibits: readonly Exhibit[];
  /** The memorandum. */
  readonly sections: readonly WrittenSection[];
  /** All of it, wherever it stands. */
  readonly prose: readonly Prose[];
  /** Whether the library has prose for this review that was passed over, because no output was to show it. */
  readonly omitsProse: boolean;
  /** By path, each after those it needs. */
  readonly figures: ReadonlyMap<string, Figure>;
  readonly inputs: readonly Input[];
  readonly tables: readonly Table[];
  /** The other reviews that it reads. */
  readonly reviews: readonly ReviewRead[];
  /** What `rate roll` is to change. */
  readonly rolls: readonly Roll[];
  readonly primitives: ReadonlySet<Primitive | Analysis>;
  /** Figures whose values shaped the program itself, as that of a `when` does. */
  readonly readBeforeData: ReadonlySet<Figure>;
  readonly checks: readonly Check[];
  readonly acceptances: readonly Acceptance[];
  readonly headlines: readonly Figure[];
  readonly published: readonly FileReference[];
  /** The folders whose files take the place of tables in another folder. */
  readonly revisions: readonly FileReference[];
  readonly settings: readonly Setting[];
  readonly axes: SpecAxes;
  /** Every file that it is made from, the library's too, for an editor. */
  readonly trees: readonly Tree[];
  /** Each use of a name, for an editor. */
  readonly references: readonly { readonly span: Span; readonly target: Figure | Group }[];
  readonly problems: readonly Problem[];
  /** Whether it has been cut down to what a few figures need. */
  readonly isPart?: boolean;
}

export interface Layer {
  /** The file that is followed, and then those that it uses. */
  readonly files: readonly string[];
}

interface Named {
  /** Unique in its program: `property.experience_ratio`. */
  readonly path: string;
  readonly name: string;
  readonly span: Span;
  /** The user's own line that brought it about, which for a figure of the library is a call or a `follow`. */
  readonly site: Span;
  readonly label?: string;
  /** Its line or column on an exhibit: `3a`. */
  readonly number?: string;
  readonly hidden?: boolean;
}

export interface Figure extends Named {
  readonly kind: "figure";
  readonly axes: Axes;
  readonly type: Type;
  readonly formula: Formula;
  /** Shared with its copies in later programs, for as long as its own formula and selections are unchanged. */
  readonly stamp: symbol;
  readonly rounding?: Rounding;
  readonly display?: Display;
  readonly because?: string;
  /** A note for every exhibit that depends on this figure. */
  readonly cite?: Template;
  readonly range?: DeclaredRange;
  readonly across?: string;
  /** Whether each cell is for the step from its member of `across` to the next, as a link ratio is. */
  readonly toNext?: boolean;
  readonly marks: readonly { readonly note: string; readonly condition: Figure }[];
  /** In the order they apply: the method's, the state's, the command line's. */
  readonly selections: readonly Selection[];
  readonly totals: readonly Total[];
  /** This figure before its selections. */
  readonly indicated?: Figure;
  /** A total, or an indicated value, rounds and shows as the figure it belongs to. */
  readonly belongsTo?: { readonly figure: Figure; readonly as: "total" | "indicated" };
  /** A view or a mention only shows another figure, and has that figure's cells. */
  readonly shows?: { readonly figure: Figure; readonly picks: readonly Pick[]; readonly as: "view" | "mention" };
  /** For a formula between braces in some text. If it is one cell of a figure, it prints as that figure does. */
  readonly inText?: { readonly printsLike?: Figure };
  /** The library's own workings and chart series, which are worked out only if something asks for them. */
  readonly onDemand?: boolean;
  /** It may hold cells that have no value, and only a figure that uses one is at fault. */
  readonly defersFaults?: boolean;
  /** It serves a `check` statement alone, and is no part of the calculation. */
  readonly inCheck?: boolean;
  /** For a line of a section or a value in a sentence, on which no other figure depends: whose words they are. */
  readonly inProse?: "own" | "library";
  /** The method's `assume` that this figure answers. */
  readonly assumed?: Span;
  /** The line that defines or shows it. */
  readonly documented?: Span;
  /** The figures that must be known first. */
  readonly needs: readonly Figure[];
}

/** Figures that go together: a table's columns, a procedure's lines, an exhibit. */
export interface Group extends Named {
  readonly kind: "group";
  /** In the order they print. */
  readonly parts: ReadonlyMap<string, Part>;
  readonly notes: readonly WrittenNote[];
  readonly charts: readonly Chart[];
  readonly prose: readonly PlacedProse[];
  readonly viewOf?: Group;
}

export interface Part {
  readonly printed: boolean;
  /** Absent if it is optional and not given, or has an error. */
  readonly entity?: Figure | Group;
}

/** A value that the user chooses: an assumption that a method asks for, or any value typed in a spec. Data is not one. */
export interface Input {
  /** As `--set` takes it. */
  readonly name: string;
  readonly label: string;
  readonly type: Type;
  readonly axes: Axes;
  readonly range?: DeclaredRange;
  /** Absent for an optional assumption that is not given. */
  readonly figure?: Figure;
  /** Whether its values are written out. If not, it is an assumption that is given by a formula. */
  readonly isTyped: boolean;
  /** `layer` is a file between the spec and its method, such as a countrywide one. */
  readonly origin: "spec" | "layer" | "setting" | "default";
  /** Where its value is written; failing that, its `assume`. */
  readonly span: Span;
  /** The formula that its `assume` falls back on. */
  readonly default?: Span;
  /** The declaration whose `##` lines describe it. `documentationAbove` reads them. */
  readonly documented: Span;
  readonly because?: string;
}

export interface Exhibit {
  readonly id: string;
  readonly title: string;
  readonly contents: Figure | Group;
  /** Whether it is a page of the rating manual. */
  readonly isManual: boolean;
  /** Those that are added from outside, with `note ... on`. */
  readonly notes: readonly Template[];
}

export interface Rounding {
  readonly places: number;
  readonly span: Span;
  readonly because?: string;
}

export interface Display {
  readonly style?: Style;
  /** Of the value itself: 3 for -7.2%. */
  readonly places?: number;
}

export interface Selection {
  /** The members that the selection names, and so that `value` does not have as axes. */
  readonly picks: readonly Pick[];
  readonly value: Formula;
  readonly rounding?: Rounding;
  readonly because?: string;
  readonly span: Span;
}

export interface Total extends Part {
  readonly name: string;
  readonly label: string;
  readonly over: Axes;
  readonly entity?: Figure;
}

/** Text with figures in it: `"From {hurricane_model}"`. */
export type Template = readonly (string | Figure)[];

export interface WrittenNote {
  readonly text: Template;
  readonly span: Span;
}

export const CHART_STYLES = ["lines", "bars", "stacked", "fit", "interval"] as const;

export interface Chart {
  readonly style: (typeof CHART_STYLES)[number];
  readonly title: string;
  readonly series: readonly Figure[];
  readonly over: string;
  readonly span: Span;
}

export interface FileReference {
  /** Where to look, in turn. */
  readonly paths: readonly string[];
  /** The user's line that asks for the file. */
  readonly span: Span;
}

export interface Table {
  readonly path: string;
  readonly file: FileReference;
  readonly layout: "complete" | "sparse" | "records";
  /** Its keys; for records, one axis that numbers them. */
  readonly axes: Axes;
  readonly request: TableRequest;
  /** For records: the position of the column that identifies each. */
  readonly id?: number;
  /** For records: whether those that no row of some table fits are left out, instead of stopping the run. */
  readonly setsAside?: boolean;
  readonly span: Span;
}

/** The name under which `rate roll` records the review that it started from. */
export const PRIOR = "prior";

/** `review NAME from "..."`. */
export interface ReviewRead {
  readonly name: string;
  /** For a pattern: the axis along which its reviews lie. */
  readonly axis?: string;
  /** Each review's file. Those of a pattern have a member too, as it is spelt. */
  readonly specs: readonly { readonly path: string; readonly member?: string }[];
  /** Only those that this program names. */
  readonly figures: readonly Borrowed[];
  readonly statement: StatementOf<"reading">;
}

/** A figure of another review. It comes in as a table with one column, which is not among `Program.tables`. */
export interface Borrowed {
  /** The names that lead to it from the top of that review. */
  readonly steps: readonly string[];
  readonly type: Type;
  readonly table: Table;
}

/** One target of a `roll` or `extend` line. */
export interface Roll {
  readonly name: string;
  /** An assumption or a table's column. Absent for an optional assumption that only next year's review will give. */
  readonly target?: Figure;
  /** `move` drops the oldest year and wants a new one; `extend` only wants a new one; `replace` gives new values. */
  readonly action: "move" | "extend" | "replace";
  readonly value?: Figure;
  readonly span: Span;
}

export interface Check {
  readonly kind: "require" | "expect" | "warn";
  /** Shared with its copies in later programs. */
  readonly stamp: symbol;
  readonly condition: Formula;
  readonly within?: Formula;
  readonly because?: string;
  /** For a `warn`: the name that accepts it, and its reason with the cell's own values in it. */
  readonly warning?: { readonly name: string; readonly text: Template };
  /** For a check that comes of a kind or a usual range: what was declared, and of which formula. */
  readonly declared?: { readonly name: string; readonly range: DeclaredRange; readonly subject: Formula };
  readonly span: Span;
  readonly site: Span;
}

/** What is said of the values that a figure or an argument should have. */
export interface DeclaredRange {
  readonly numberKind?: NumberKind;
  /** Where `usually` gives the range, as in `0%..25%`. */
  readonly usually?: Span;
}

/** `accept NAME[cells] because "..."`. */
export interface Acceptance {
  readonly name: string;
  /** A warning's cell must pass them all. */
  readonly cells: readonly CellTest[];
  readonly because: string;
  readonly span: Span;
}

/** With no axis, the member may be of any. A range has two members, its ends. */
export interface CellTest {
  readonly axis?: string;
  readonly kind: "list" | "range";
  readonly members: readonly Member[];
}

export interface Loop {
  readonly carried: readonly { readonly figure: Figure; readonly start: Figure; readonly next?: Figure }[];
  readonly tolerance: number;
  readonly limit: number;
}

/** A `--set`, and the figure that it changed. */
export interface Setting {
  readonly text: string;
  readonly source: Source;
  readonly figure?: Figure;
  /** If its name is not the spec's own: the reviews that have it, and are run with this setting. */
  readonly passedTo?: readonly ReviewRead[];
}

export function hasRecords({ tables }: Program): boolean {
  return tables.some(({ layout }) => layout === "records");
}

export function roundingOf(figure: Figure): Rounding | undefined {
  return figure.rounding ?? (figure.belongsTo && roundingOf(figure.belongsTo.figure));
}

/** The `##` lines above its line, if there are any. */
export function descriptionOf({ documented }: Figure): string {
  return documented ? documentationAbove(documented) : "";
}

/** The figure behind any views and mentions. */
export function homeOf(figure: Figure): Figure {
  return figure.shows ? homeOf(figure.shows.figure) : figure;
}

export function figuresIn(formula: Formula, found: Set<Figure> = new Set()): Set<Figure> {
  visit(formula, (part) => {
    if (part.kind === "figure") found.add(part.figure);
    if (part.kind === "carried") for (const { start } of part.loop.carried) found.add(start);
  });
  return found;
}

/** Whether the user wrote it, and so can mend it. */
export function isOwn({ source }: Span): boolean {
  return source.kind !== "library";
}

/** 0 for the spec's own lines, 1 for those of the file that it follows, and so on; -1 for any others. */
export function layerOf(layers: readonly Layer[], { source }: Span): number {
  return layers.findIndex(({ files }) => files.includes(source.name));
}

/** Whether it is written in a file between the spec and its method. */
export function isShared(layers: readonly Layer[], span: Span): boolean {
  const layer = layerOf(layers, span);
  return layer > 0 && layer < layers.length - 1;
}

const UNDECLARED: Display = {};

/** What the spec says of a figure's display, directly or through the figure that it shows or totals. */
export function declaredDisplay(figure: Figure): Display {
  const base = figure.shows?.figure ?? figure.belongsTo?.figure;
  if (!figure.rounding && !base) return figure.display ?? UNDECLARED;
  const inherited = base ? declaredDisplay(base) : UNDECLARED;
  const places = figure.display?.places ?? (figure.rounding && Math.max(0, figure.rounding.places)) ?? inherited.places;
  return { style: figure.display?.style ?? inherited.style, places };
}

/** What some names lead to, each a part of the one before. */
export function figureAt(
  from: Figure | Group | undefined,
  [step, ...rest]: readonly string[],
): Figure | Group | undefined {
  if (!from || step === undefined) return from;
  if (from.kind === "group") return figureAt(from.parts.get(step)?.entity, rest);
  return figureAt(
    step === "indicated"
      ? (from.indicated ?? homeOf(from).indicated ?? from)
      : from.totals.find(({ name }) => name === step)?.entity,
    rest,
  );
}
