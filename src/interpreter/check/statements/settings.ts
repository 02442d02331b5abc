import { Source } from "../../../core/source.ts";
import { quoted } from "../../../core/wording.ts";
import type { Expression, StatementOf } from "../../../parser/tree.ts";
import type { Type } from "../../formula.ts";
import {
  type Figure,
  figuresIn,
  layerOf,
  PRIOR,
  type ReviewRead,
  type Selection,
  type Setting,
} from "../../program.ts";
import { amend, type Checker, Refusal, refuse } from "../checker.ts";
import { asFormula, formulaOf, type Meaning } from "../expressions/formulas.ts";
import { demandType } from "../expressions/types.ts";
import { type Binding, Scope } from "../scope.ts";
import { select } from "./adjustments.ts";

/** A reason must not seem to be for a value that was only set for this run. */
const AS_FILED = " (the reason for the value as filed)";

/** `NAME=VALUE` at its first `=` outside brackets, since `NAME` may hold `[year=2020]`. */
export function splitSetting(text: string): [name: string, value: string] | undefined {
  const parts = /^((?:[^=[\]\r\n]|\[[^\]\r\n]*\])+)=([^\r\n]*)$/.exec(text);
  return parts?.[1].trim() && parts[2].trim() ? [parts[1].trim(), parts[2].trim()] : undefined;
}

/**
 * A setting replaces an assumption outright, since that may decide a `when` or name a file. Any other is a selection,
 * made last. One that `isShared` acts as if it were written in a shared layer, so the spec's own lines stand over it.
 * Gives what remains to be done once the spec's own selections are in.
 */
export function prepareSetting(
  checker: Checker,
  text: string,
  state: Scope,
  isShared = false,
): { setting: Setting; finish: () => void } {
  const [name, value] = splitSetting(text) ?? [text, ""];
  const source = new Source("--set", `select ${name} = ${value}`, "setting");
  const setting: Setting = { text, source };
  const span = { source, start: "select ".length, end: source.text.length };
  const valueSpan = { ...span, start: source.text.length - value.length };
  const parsed = (written: Source): StatementOf<"select"> => {
    const { statements, problems } = checker.modules.reader.tree(written);
    checker.problems.push(...problems);
    if (problems.length > 0) throw new Refusal();
    const [statement] = statements;
    return statements.length === 1 && statement.kind === "select"
      ? statement
      : refuse("syntax", span, "this is not a name and a value", "write `--set NAME=VALUE`");
  };
  const valueAs = (type: Type | undefined): Expression =>
    type === "text" && !/^("|by\s.*\})/.test(value)
      ? { kind: "literal", value, span: valueSpan }
      : parsed(source).value;

  const head = /^\w*/.exec(name)?.[0] ?? "";
  const isInSpec = ({ span: written }: Binding | Selection): boolean => layerOf(checker.modules.layers, written) === 0;
  const standsOver = (own: Binding | Selection, message: string): void => {
    const hint = "to change it too, edit this line, or run this review alone with `--set`";
    checker.report({ severity: "warning", code: "no-effect", message, hint }, own.span);
  };
  const overruling = (): Binding | undefined => {
    const own = isShared ? state.bindings.get(head) : undefined;
    return own && isInSpec(own) ? own : undefined;
  };
  const standingSelections = (figure: Figure): Selection[] => {
    const own = isShared ? figure.selections.filter(isInSpec) : [];
    for (const each of own) standsOver(each, `this review's own selection stands over ${quoted(`--set ${text}`)}`);
    return own;
  };

  let binding: Binding | undefined;
  let replaced = false;
  const attach = (): void => {
    const found = binding ? undefined : nearestBinding(state, name);
    if (!found || overruling()) return;
    binding = found;
    const earlier = found.setting;
    found.setting = (written: Meaning | undefined, declared?: Type): Meaning | undefined => {
      const before = earlier?.(written, declared) ?? written;
      const context = { scope: new Scope("", state), path: `${name}.setting` };
      const old = before && before.kind !== "absent" ? asFormula(checker, before, found.span, context) : undefined;
      if (old && figuresIn(old).size > 0 && !found.replaceable) return before;
      if (old) for (const shorthand of [name, "indicated"]) context.scope.shorthands.set(shorthand, () => old);
      const formula = formulaOf(checker, valueAs(old?.type ?? declared), context);
      if (old && old.axes.length > formula.axes.length) return before;
      replaced = true;
      return old ? demandType(formula, old.type, `\`${name}\``) : formula;
    };
  };
  attach();
  checker.onNewNames.push(attach);
  const finish = (): void => {
    if (binding?.state === "failed") return;
    const own = overruling();
    const passedTo = reviewsNaming(checker, state, head);
    if (replaced) {
      const figure = binding?.entity as Figure | undefined;
      if (figure) amend(figure, { selections: standingSelections(figure), because: undefined });
      amend(setting, { figure });
    } else if (own) {
      standsOver(own, `this review keeps its own ${quoted(head)}, whatever \`--set\` gives the others`);
    } else if (passedTo.length > 0) {
      amend(setting, { passedTo });
    } else {
      // Text needs no quotes, so a value that is no formula must not stop the name from being read.
      const isFormula = checker.modules.reader.tree(source).problems.length === 0;
      const written = isFormula ? source : new Source("--set", `select ${name} = 0`, "setting");
      const statement = checker.attempt(span, () => ({ ...parsed(written), span }));
      if (statement) {
        const figure = checker.attempt(span, () =>
          select(checker, statement, { scope: state, path: "setting" }, ({ type }) => valueAs(type)),
        );
        if (figure) {
          const last = standingSelections(figure);
          amend(figure, { selections: [...figure.selections.filter((each) => !last.includes(each)), ...last] });
        }
        if (figure?.because && !figure.because.endsWith(AS_FILED))
          amend(figure, { because: figure.because + AS_FILED });
        amend(setting, { figure });
      }
    }
  };
  return { setting, finish };
}

/** The reviews that have a name, if the spec that reads them does not. A prior review stays as it was filed. */
function reviewsNaming({ reviews }: Checker, state: Scope, name: string): ReviewRead[] {
  if (nearestBinding(state, name)) return [];
  return reviews.filter((read) => {
    const group = nearestBinding(state, read.name)?.entity;
    return read.name !== PRIOR && group?.kind === "group" && group.parts.has(name);
  });
}

function nearestBinding(state: Scope, name: string): Binding | undefined {
  return [...state.chain()].find(({ bindings }) => bindings.has(name))?.bindings.get(name);
}
