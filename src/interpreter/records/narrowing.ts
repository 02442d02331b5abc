import { visit } from "../formula.ts";
import { withNeeds } from "../needs.ts";
import { type Figure, isOwn, type Program, type Table } from "../program.ts";
import { figuresChecked } from "./plan.ts";
import { formulasFor } from "./sets.ts";

/**
 * The part of a program that some figures need, with no exhibit. It keeps the spec's own `require` and `warn` lines,
 * and those of the library that are about the same figures.
 */
export function narrowedTo(program: Program, wanted: readonly Figure[]): Program {
  const needed = withNeeds(wanted);
  const checks = program.checks.filter((check) => {
    const isAboutNeeded = figuresChecked(check).every((figure) => needed.has(figure) || figure.inText);
    return check.kind !== "expect" && (isAboutNeeded || (isOwn(check.span) && !check.declared));
  });
  const figures = withNeeds([...needed, ...checks.flatMap(figuresChecked)]);
  const tables = new Set<Table>();
  for (const formula of [...figures].flatMap(formulasFor)) {
    visit(formula, (part) => part.kind === "column" && tables.add(part.table));
  }
  return {
    ...program,
    exhibits: [],
    headlines: [],
    prose: [],
    isPart: true,
    figures: new Map([...program.figures].filter(([, figure]) => figures.has(figure))),
    checks,
    tables: program.tables.filter((table) => tables.has(table)),
  };
}
