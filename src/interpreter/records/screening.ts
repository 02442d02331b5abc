// The interpreter's way to follow a planned scan: it finds every record at fault, where an evaluation stops at the first.

import { LIMITS } from "../../core/limits.ts";
import type { Member } from "../../core/member.ts";
import type { Span } from "../../core/source.ts";
import { plainText } from "../../core/value.ts";
import { type Cell, type Fault, operandsOf } from "../cell.ts";
import { Alignment } from "../evaluate/alignment.ts";
import type { Evaluator } from "../evaluate/evaluator.ts";
import { Failure } from "../evaluate/faults/failure.ts";
import { axesOf, childrenOf, type Formula } from "../formula.ts";
import { Grid } from "../grid.ts";
import { projection } from "../keys/keys.ts";
import type { Check, Figure, Table } from "../program.ts";
import { type Cause, Causes, type Faults, type FaultyRecord, isWarning } from "./faults.ts";
import { noRow, unnamedAxes } from "./no-row.ts";
import type { PlannedScan } from "./plan.ts";
import type { RecordSet } from "./sets.ts";
import { BLANK, leftOutOf, ruleOf, undefinedAt, type Wording } from "./wording.ts";

/** The user's line for what is being screened, and the one to use if that is in the library. */
interface Owner {
  readonly span: Span;
  readonly site: Span;
}

export class Screening {
  /** The records with an error, by their numbers, each with what is wrong. */
  readonly faulty = new Map<Member, Wording>();
  private readonly found = new Map<Cause, Map<Member, Wording>>();
  private readonly causes = new Causes();
  private readonly columns: readonly Grid[];
  private dropped = 0;

  /** `tables` must be the evaluator's own. Each record that is found at fault is taken out of both, so that it can go on. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly tables: Map<Table, readonly Grid[]>,
    private readonly files: ReadonlyMap<Table, string>,
    private readonly set: RecordSet,
  ) {
    this.columns = tables.get(set.table) ?? [];
  }

  get faults(): Faults[] {
    return Array.from(this.found, ([cause, records]) => {
      const inOrder = [...records].sort(([one], [other]) => Number(one) - Number(other));
      const listed = inOrder.slice(0, LIMITS.recordsListed);
      return { cause, count: records.size, records: listed.map(([number, wording]) => this.record(number, wording)) };
    });
  }

  scan({ guards, totals }: PlannedScan): void {
    for (const guard of guards) {
      if (guard.kind === "figure") {
        this.figure(guard);
      } else {
        this.check(guard);
      }
      this.drop();
    }
    for (const { formula, site } of totals) this.parts(formula, { span: formula.span, site });
  }

  check(check: Check): void {
    const { filter, test, shown, word } = ruleOf(check);
    // A value that is missing is neither unlikely nor out of range.
    const isStrict = check.kind === "require" && !check.declared;
    this.eachCell([test, ...shown], filter, (record, [cell, ...others]) => {
      if (cell.value === false) this.note(record, this.causes.of(check), word(others.map(({ value }) => value)));
      if (cell.value === null && isStrict) this.noteCell(record, cell, check);
    });
  }

  private figure(figure: Figure): void {
    const { formula, selections, belongsTo } = figure;
    // A selection may take the place of a cell that has no value.
    if (selections.length > 0 || belongsTo?.as === "indicated") return;
    this.parts(formula, figure);
    if (figure.defersFaults) return;
    this.eachCell([formula], undefined, (record, [cell]) => {
      if (cell.fault) this.noteCell(record, cell, figure);
    });
  }

  /** The conditions within a formula, and whatever it gathers, must have a value for each record. */
  private parts(formula: Formula, owner: Owner): void {
    for (const child of childrenOf(formula)) this.parts(child, owner);
    const demand = (values: readonly Formula[], filter?: Formula): void => {
      this.eachCell(values, filter, (record, cells) => {
        for (const cell of cells) if (cell.value === null) this.noteCell(record, cell, owner);
      });
      this.drop();
    };
    if (formula.kind === "where") demand([formula.condition]);
    if (formula.kind !== "gather" || !["aggregate", "analysis"].includes(formula.call.primitive.kind)) return;
    const { condition, into, operands } = formula.call;
    if (condition) demand([condition]);
    demand([...into.map(({ value }) => value), ...operands.filter((operand) => operand !== undefined)], condition);
  }

  /** A fault that is not one record's, such as a table with no such peril, is left for the evaluation to report. */
  private eachCell(
    formulas: readonly Formula[],
    filter: Formula | undefined,
    visit: (record: Member, cells: Cell[]) => void,
  ): void {
    const axes = axesOf(filter ? [...formulas, filter] : formulas);
    if (!axes.includes(this.set.axis)) return;
    try {
      const alignment = new Alignment(this.evaluator, axes, formulas[0].span);
      const readers = formulas.map((formula) => alignment.reader(formula));
      const test = filter && alignment.reader(filter);
      if (alignment.recurrence) return;
      const { members, codes } = alignment.domain.column(this.set.axis);
      for (const [index, code] of codes.entries()) {
        if (this.faulty.has(members[code]) || (test && test(index).value !== true)) continue;
        visit(
          members[code],
          readers.map((read) => read(index)),
        );
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }

  private noteCell(record: Member, cell: Cell, { span, site }: Owner): void {
    const { fault = { kind: "blank", cell } } = cell;
    const lookup = fault.kind === "missing" ? fault.sought?.lookup : undefined;
    this.note(record, this.causes.at(lookup?.span ?? span, site, lookup !== undefined), this.word(fault));
  }

  private word(fault: Fault): Wording {
    if (fault.kind === "blank") return BLANK;
    if (fault.kind === "undefined") {
      const operands =
        fault.cell?.kind === "apply" && fault.cell.primitive.kind === "cellwise" ? operandsOf(fault.cell) : [];
      return undefinedAt(
        fault,
        operands.map(({ value }) => value),
      );
    }
    if (!fault.sought) return leftOutOf(fault.lacking);
    const rest = projection(fault.axes, unnamedAxes(fault.sought.lookup))(fault.key);
    return noRow(fault.sought, this.evaluator.axes, this.files, rest);
  }

  private note(record: Member, cause: Cause, wording: Wording): void {
    if (this.faulty.has(record)) return;
    const records = this.found.get(cause) ?? new Map<Member, Wording>();
    this.found.set(cause, records);
    if (!records.has(record)) records.set(record, wording);
    if (!isWarning(cause)) this.faulty.set(record, wording);
  }

  private drop(): void {
    if (this.dropped === this.faulty.size) return;
    this.dropped = this.faulty.size;
    const { axis, table } = this.set;
    const kept = (grid: Grid): Grid => {
      const { members, codes } = grid.set.column(axis);
      const indices = [...codes.keys()].filter((index) => !this.faulty.has(members[codes[index]]));
      return new Grid(
        this.evaluator.axes.sets.subset(grid.set, indices),
        indices.map((index) => grid.cells()[index]),
      );
    };
    this.tables.set(table, this.columns.map(kept));
    const { results } = this.evaluator;
    for (const [figure, result] of results) {
      if (result instanceof Failure) results.delete(figure);
      if (result instanceof Grid && figure.axes.includes(axis)) results.set(figure, kept(result));
    }
  }

  private record(number: Member, wording: Wording): FaultyRecord {
    const { table } = this.set;
    const file = this.files.get(table) as string;
    const first = this.columns[0].at([number]);
    const id = table.id === undefined ? undefined : this.columns[table.id].at([number]);
    const line = first?.kind === "input" ? first.place : undefined;
    const place = line && { file: line.file, line: line.line, cell: line.cell };
    return { ...wording, file, number: Number(number), id: id && plainText(id.value), place };
  }
}
