import { toMember } from "../../core/member.ts";
import { hasErrors, type Problem } from "../../core/problem.ts";
import type { ProblemCode } from "../../core/problem-codes.ts";
import type { Source, Span } from "../../core/source.ts";
import type { Library } from "../primitive.ts";
import type { Exhibit, Figure, FileReference, Group, Program, Setting, Table } from "../program.ts";
import type { WrittenSection } from "../prose.ts";
import { Checker, TooManyFigures } from "./checker.ts";
import { makeGroup } from "./figures.ts";
import { LANGUAGE_VERSION, statementsOf } from "./files.ts";
import { inputsOf } from "./inputs.ts";
import { onlyOne, openLayers } from "./layers.ts";
import { Modules, type SourceReader } from "./modules.ts";
import { inOrderOfNeed } from "./order.ts";
import type { Scope } from "./scope.ts";
import { adjust } from "./statements/adjustments.ts";
import { checkFollower } from "./statements/assumptions.ts";
import { declare, settleWhens } from "./statements/declarations.ts";
import { prepareSetting } from "./statements/settings.ts";
import { reportUnprinted } from "./writing/remarks.ts";
import { sectionsOf } from "./writing/sections.ts";

/** A broken line like this still declares its name, and can have said nothing else. */
const PLAIN_DEFINITION = /^\s*(\(\w+\)\s*|let\s+)?\w+(\s+"[^"]*")?\s*=[^{}]*$/;

const LOCAL_MISTAKES = new Set<ProblemCode>([
  "unknown-name",
  "unknown-function",
  "unknown-axis",
  "unknown-member",
  "unknown-style",
  "unknown-method",
  "unknown-version",
  "wrong-type",
  "wrong-argument",
  "wrong-list",
  "wrong-loop",
  "wrong-table",
  "wrong-target",
]);

export interface CheckOptions {
  readonly reader: SourceReader;
  readonly library: Library;
  /** Each `NAME=VALUE`, as `--set` takes it. */
  readonly settings?: readonly string[];
  /** Whether the settings are for many reviews at once, so that this one's own lines stand over them. */
  readonly areSettingsShared?: boolean;
  /** Another file to read a table from, in place of the one that the spec names. */
  readonly fileOf?: (table: Table) => FileReference;
  /** Whether to take in the library's prose. */
  readonly memorandum?: boolean;
}

/** From a spec's text to its program. It reads no data, and reports every problem that it finds. */
export function check(spec: Source, options: CheckOptions): Program {
  const { reader, library, fileOf, memorandum } = options;
  const checker = new Checker(library, new Modules(reader, library, spec), fileOf, memorandum);
  const head: Span = { source: spec, start: 0, end: 0 };
  const statements = statementsOf(checker, spec);
  if (spec.text.trim() === "") {
    const hint = "if it should hold a review, it was not saved whole; `rate init` starts a new one";
    checker.report({ severity: "error", code: "empty-file", message: "this spec is empty", hint }, head);
  }
  const review = onlyOne(checker, statements, "review");
  const layers = openLayers(checker, spec, statements);
  const state = layers[0].scope;
  const fromMethod = layers.map(({ scope }) => scope).reverse();

  let settings: Setting[] = [];
  let sections: WrittenSection[] = [];
  let figures = new Map<string, Figure>();
  try {
    const whens = layers.toReversed().map((layer) => declare(checker, layer.statements, layer.scope));
    settings = elaborate(checker, options, state, () => {
      settleWhens(checker, whens.reverse().flat());
      sections = sectionsOf(checker, fromMethod);
    });
    if (layers.every(({ source }) => source)) for (const scope of fromMethod.slice(1)) checkFollower(checker, scope);
    figures = inOrderOfNeed(checker);
  } catch (error) {
    if (!(error instanceof TooManyFigures || error instanceof RangeError)) throw error;
    const isTooMany = error instanceof TooManyFigures;
    const message = isTooMany ? error.message : "the formulas here are too long, or nest too deeply";
    const span = isTooMany ? error.span : (checker.unfinished ?? head);
    checker.report(
      { severity: "error", code: "limit", message, hint: "put repeated calculations along an axis" },
      span,
    );
  }

  const root: Group = {
    ...makeGroup({ name: "", path: "", span: head, site: head }, state),
    parts: new Map(fromMethod.flatMap((scope) => [...scope.parts()])),
    notes: fromMethod.flatMap(({ notes }) => notes),
    charts: fromMethod.flatMap(({ charts }) => charts),
    prose: fromMethod.flatMap((scope) => scope.prose()),
  };
  const exhibits = exhibitsOf(checker, fromMethod);
  if (checker.exhibits.size > 0) reportUnprinted(checker, [...exhibits, ...sections]);
  reportHidden(checker, exhibits);
  const trees = [...checker.modules.trees.values()];
  const unread = trees.flatMap((tree) => tree.problems);
  const problems = [...unread, ...notCausedBy(unread, checker.problems)];
  return {
    title: review?.title.text,
    filing: review?.filing?.text,
    version: LANGUAGE_VERSION,
    sources: trees.map(({ source }) => source).filter(({ kind }) => kind === "spec"),
    layers: checker.modules.layers.map(({ files }) => ({ files })),
    root,
    // A few formulas need no exhibit to be seen.
    exhibits:
      checker.exhibits.size > 0
        ? exhibits
        : [{ id: "1", title: "Figures", contents: root, isManual: false, notes: [] }],
    sections,
    prose: checker.prose,
    omitsProse: checker.omitsProse,
    figures: hasErrors(problems) ? checker.figures : figures,
    inputs: inputsOf(checker.figures.values(), checker.asked, checker.modules.layers),
    tables: checker.tables,
    reviews: checker.reviews,
    rolls: checker.rolls,
    readBeforeData: checker.settled,
    primitives: checker.primitives,
    checks: checker.checks,
    acceptances: checker.acceptances,
    headlines: checker.headlines.map(({ entity }) => entity).filter((entity) => entity?.kind === "figure"),
    published: checker.published,
    revisions: checker.revisions,
    settings,
    axes: checker.axes,
    trees,
    references: checker.references,
    problems,
  };
}

/**
 * A line that could not be read may have defined what other lines lack. So beside a syntax error, only those problems
 * are reported that mending it could not clear: misspelt names and wrong types elsewhere.
 */
function notCausedBy(unread: readonly Problem[], problems: readonly Problem[]): readonly Problem[] {
  if (unread.length === 0) return problems;
  const lines = unread.map(({ place }) => place?.excerpt?.text ?? "");
  if (!lines.every((line) => PLAIN_DEFINITION.test(line))) return [];
  const words = new Set(lines.flatMap((line) => line.match(/\w+/g) ?? []));
  const isOnBrokenLine = ({ place }: Problem): boolean => unread.some((broken) => broken.place?.line === place?.line);
  return problems.filter(
    (problem) => LOCAL_MISTAKES.has(problem.code) && !isOnBrokenLine(problem) && !words.has(problem.name ?? ""),
  );
}

function elaborate(checker: Checker, options: CheckOptions, state: Scope, settle: () => void): Setting[] {
  const { settings = [], areSettingsShared } = options;
  const prepared = settings.map((text) => prepareSetting(checker, text, state, areSettingsShared));
  settle();
  checker.finishTasks();
  adjust(checker, state);
  for (const { finish } of prepared) finish();
  checker.finishTasks();
  return prepared.map(({ setting }) => setting);
}

/** The method's, and then the state's. A state's exhibit takes the place of a method's that has its id. */
function exhibitsOf(checker: Checker, scopes: readonly Scope[]): Exhibit[] {
  const byId = new Map<string, { exhibit: Exhibit; scope: Scope }>();
  for (const scope of scopes) {
    for (const binding of scope.parts().values()) {
      const heading = checker.exhibits.get(binding);
      const contents = binding.entity;
      if (!heading || !contents || contents.hidden) continue;
      const { text: id, span } = heading.id;
      const earlier = byId.get(toMember(id));
      if (earlier) {
        const isReplaced = earlier.scope !== scope;
        const message = isReplaced
          ? `this takes the place of the method's exhibit ${id}`
          : `two exhibits have the id ${id}`;
        const hint = isReplaced ? "to print both, give this one another id" : "give this one another";
        checker.report(
          { severity: isReplaced ? "warning" : "error", code: "repeated-name", message, hint },
          span,
          binding.site,
        );
      }
      const notes = checker.addedNotes.filter((note) => toMember(note.id) === toMember(id)).map(({ text }) => text);
      const exhibit = { id, title: heading.title.text, contents, isManual: heading.isManual, notes };
      byId.set(toMember(id), { exhibit, scope });
    }
  }
  return Array.from(byId.values(), ({ exhibit }) => exhibit);
}

function reportHidden(checker: Checker, exhibits: readonly Exhibit[]): void {
  if (hasErrors(checker.problems)) return;
  for (const { text, span } of checker.exhibitsNamed) {
    if (exhibits.some(({ id }) => toMember(id) === toMember(text))) continue;
    const message = `exhibit ${text} is not printed, so a reader could not find it`;
    checker.report(
      { severity: "error", code: "unknown-name", message, hint: "take away the `hide` that hides it" },
      span,
    );
  }
}
