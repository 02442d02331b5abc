// Plans the passes over a program's records. It needs no data, and both engines follow it.

import type { Span } from "../../core/source.ts";
import { isDefaultRange } from "../doubt/suspects.ts";
import { figuresInside } from "../evaluate/loops.ts";
import { axesOf, childrenOf, type Formula, type FormulaOf, type Gather, visit } from "../formula.ts";
import { withNeeds } from "../needs.ts";
import { type Check, type Figure, figuresIn, type Loop, type Program, type Table } from "../program.ts";
import { type Obstacle, ObstacleFinder } from "./obstacles.ts";
import { formulasFor, groupsIn, printedFigures, type RecordSet, recordsOf, setsAmong } from "./sets.ts";

export interface Plan {
  /** Records come before their groups. */
  readonly sets: readonly RecordSet[];
  /** The figures of each record or group. In the database they have no cells. */
  readonly figures: ReadonlySet<Figure>;
  /** The checks on each record or group, which the scans make in place of the evaluation. */
  readonly checks: ReadonlySet<Check>;
  /** In the order that they run. */
  readonly stages: readonly Stage[];
  /** The database can follow the plan only if there is none. */
  readonly obstacles: readonly Obstacle[];
}

/** Scans that need none of each other's totals. */
export interface Stage {
  /** The part of the program that can be worked out before them. */
  readonly before: Program;
  readonly scans: readonly PlannedScan[];
}

/** One pass over a set of records. */
export interface PlannedScan {
  readonly set: RecordSet;
  /** The checks, and the figures that must have a value for every record. A record's first fault is the one to tell. */
  readonly guards: readonly (Figure | Check)[];
  readonly totals: readonly PlannedTotal[];
  /** The figures that are handed out, record by record. */
  readonly exports: readonly Figure[];
}

export interface PlannedTotal {
  readonly formula: FormulaOf<"gather">;
  /** The user's own line that asks for it. */
  readonly site: Span;
}

export interface PlanOptions {
  /** The tables to plan for, if not all those of records. */
  readonly tables?: readonly Table[];
  /** Axes that look like groups of records, but are to be ordinary. */
  readonly ordinary?: ReadonlySet<string>;
  /** To the interpreter, all groups are ordinary figures. */
  readonly keepsGroups?: boolean;
  /** Figures of each record of one table. */
  readonly exports?: readonly Figure[];
}

export function planOf(program: Program, options: PlanOptions = {}): Plan {
  const { tables = program.tables, ordinary = new Set(), keepsGroups = true, exports = [] } = options;
  const records = tables.filter(({ layout }) => layout === "records").map(recordsOf);
  const groups = keepsGroups ? groupsIn(program, records, ordinary) : [];
  const plan = new Planner(program, [...records, ...groups]).plan(exports);
  // Groups that the database cannot keep become an ordinary figure.
  const barred = plan.obstacles.filter(({ set }) => set.madeOf).map(({ set }) => set.axis);
  return barred.length > 0 ? planOf(program, { ...options, ordinary: new Set([...ordinary, ...barred]) }) : plan;
}

/** Something to be done in the scan of a set, once `depth` stages have run. */
interface Task<Item> {
  readonly item: Item;
  readonly set: RecordSet;
  readonly depth: number;
}

class Planner {
  private readonly finder: ObstacleFinder;
  private readonly depths = new Map<Figure, number>();
  private readonly totals = new Map<Gather, Task<PlannedTotal>>();

  constructor(
    private readonly program: Program,
    private readonly sets: readonly RecordSet[],
  ) {
    this.finder = new ObstacleFinder(sets);
  }

  plan(exports: readonly Figure[]): Plan {
    const { program, sets, finder } = this;
    const all = [...program.figures.values()];
    const printed = printedFigures(program);
    // The library's own workings on each record are left out, unless something asks for them.
    const asked = all.filter((figure) => !figure.onDemand || !this.setOf(figure));
    const wanted = withNeeds([...asked, ...exports, ...program.checks.flatMap(figuresChecked)]);
    for (const figure of all.filter((each) => wanted.has(each))) {
      finder.figure(figure, printed.has(figure));
      this.depthOfFigure(figure);
    }
    for (const check of program.checks) {
      finder.check(check);
      this.depthOfCheck(check);
    }

    const checks = program.checks.filter(
      ({ kind, condition, within }) => kind !== "expect" && !within && this.setOf(condition),
    );
    const guards = this.guards([...asked.filter(({ inCheck }) => !inCheck), ...exports], checks);
    const lastExport = Math.max(0, ...exports.map((figure) => this.depthOfFigure(figure)));
    const handedOut = exports.flatMap((figure) => this.task(figure, figure, lastExport));
    return {
      sets,
      figures: new Set(all.filter((figure) => this.setOf(figure))),
      checks: new Set(checks),
      stages: this.stages(guards, [...this.totals.values()], handedOut),
      obstacles: finder.found,
    };
  }

  /** A requirement that is false says best what is wrong, so each comes as soon as its figures are there. */
  private guards(figures: readonly Figure[], checks: readonly Check[]): Task<Figure | Check>[] {
    const all = [...this.program.figures.values()];
    const inOrder = (wanted: readonly Figure[]): Figure[] => {
      const needed = withNeeds(wanted);
      return all.filter((figure) => needed.has(figure) && !figure.inCheck);
    };
    const guards = new Set([
      ...checks.filter(({ kind }) => kind === "require").flatMap((check) => [...inOrder(figuresChecked(check)), check]),
      ...inOrder(figures),
      ...checks.filter((check) => check.kind === "warn" && (!isDefaultRange(check) || isRead(check.declared?.subject))),
    ]);
    return [...guards].flatMap((guard): Task<Figure | Check>[] =>
      guard.kind === "figure"
        ? this.task(guard, guard, this.depthOfFigure(guard))
        : this.task(guard, guard.condition, this.depthOfCheck(guard)),
    );
  }

  private stages(guards: Task<Figure | Check>[], totals: Task<PlannedTotal>[], exports: Task<Figure>[]): Stage[] {
    const deepest = [...guards, ...totals].reduce((most, { depth }) => Math.max(most, depth), 0);
    return Array.from({ length: deepest + 1 }, (_, depth) => {
      const scans = this.sets.map((set): PlannedScan => {
        const due = <Item>(tasks: readonly Task<Item>[]): Item[] =>
          tasks.filter((task) => task.set === set && task.depth === depth).map(({ item }) => item);
        return { set, guards: due(guards), totals: due(totals), exports: due(exports) };
      });
      const hasWork = (scan: PlannedScan): boolean => scan.guards.length + scan.totals.length > 0;
      // Every file is read through once, whatever is asked of it; and records are checked before they are grouped.
      const isNeeded = (scan: PlannedScan): boolean =>
        hasWork(scan) ||
        (depth === 0 && !scan.set.madeOf) ||
        scans.some((other) => other.set.madeOf?.records === scan.set && hasWork(other));
      return { before: this.readyAfter(depth), scans: scans.filter(isNeeded) };
    });
  }

  /** None, if the axes are all ordinary. */
  private task<Item>(item: Item, shape: Pick<Formula, "axes">, depth: number): Task<Item>[] {
    const set = this.setOf(shape);
    return set ? [{ item, set, depth }] : [];
  }

  private setOf({ axes }: Pick<Formula, "axes">): RecordSet | undefined {
    return setsAmong(this.sets, axes)[0];
  }

  private readyAfter(depth: number): Program {
    const { figures, checks } = this.program;
    const ready = [...figures].filter(([, figure]) => (this.depths.get(figure) ?? Number.POSITIVE_INFINITY) <= depth);
    return {
      ...this.program,
      figures: new Map(ready),
      checks: checks.filter((check) => check.kind === "require" && this.depthOfCheck(check) <= depth),
      exhibits: [],
      prose: [],
    };
  }

  private depthOfCheck(check: Check): number {
    const { condition, within, site } = check;
    const depths = (within ? [condition, within] : [condition]).map((formula) => this.depthOf(formula, site));
    return Math.max(...depths, ...figuresChecked(check).map((figure) => this.depthOfFigure(figure)));
  }

  private depthOfFigure(figure: Figure): number {
    let depth = this.depths.get(figure);
    if (depth === undefined) {
      depth = Math.max(...formulasFor(figure).map((formula) => this.depthOf(formula, figure.site)));
      this.depths.set(figure, depth);
    }
    return depth;
  }

  /** How many stages must run before a formula can be worked out. It takes note of each total that it meets. */
  private depthOf(formula: Formula, site: Span): number {
    if (formula.kind === "figure") return this.depthOfFigure(formula.figure);
    if (formula.kind === "carried") return this.depthOfLoop(formula.loop);
    const depth = childrenOf(formula).reduce((most, child) => Math.max(most, this.depthOf(child, site)), 0);
    const set = this.totalledBy(formula);
    if (!set || formula.kind !== "gather") return depth;
    if (!this.totals.has(formula.call)) this.totals.set(formula.call, { item: { formula, site }, set, depth });
    return depth + 1;
  }

  /** A loop is settled all at once, and so waits for everything that any of its figures needs. */
  private depthOfLoop(loop: Loop): number {
    const inside = figuresInside(loop);
    const outside = new Set(loop.carried.flatMap(({ next }) => next ?? []));
    for (const figure of inside) {
      const sets = setsAmong(this.sets, figure.axes);
      for (const formula of formulasFor(figure)) {
        visit(formula, (part) => {
          const set = this.totalledBy(part);
          if (set) sets.push(set);
        });
      }
      if (sets.length > 0) this.finder.repeated(sets[0], figure);
      for (const need of figure.needs) outside.add(need);
    }
    // A loop within a loop comes back to this one's figures.
    for (const figure of inside) if (!this.depths.has(figure)) this.depths.set(figure, 0);
    const depth = [...outside]
      .filter((figure) => !inside.has(figure))
      .reduce((most, figure) => Math.max(most, this.depthOfFigure(figure)), 0);
    for (const figure of inside) this.depths.set(figure, Math.max(depth, this.depths.get(figure) ?? 0));
    return depth;
  }

  /** The set that a formula adds up into an ordinary figure, if it does. */
  private totalledBy(formula: Formula): RecordSet | undefined {
    if (formula.kind !== "gather" || setsAmong(this.sets, formula.axes).length > 0) return undefined;
    return setsAmong(this.sets, axesOf(childrenOf(formula)))[0];
  }
}

/** The usual range of a kind is for values that are given, and not for results. */
function isRead(formula: Formula | undefined): boolean {
  return formula?.kind === "figure" ? isRead(formula.figure.formula) : formula?.kind === "column";
}

/** The figures in a check's condition, and in the text of its warning. */
export function figuresChecked({ condition, within, warning }: Check): Figure[] {
  const figures = figuresIn(condition);
  if (within) figuresIn(within, figures);
  return [...figures, ...(warning?.text.filter((piece) => typeof piece !== "string") ?? [])];
}
