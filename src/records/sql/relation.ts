import type { Axes } from "../../interpreter/formula.ts";
import type { RecordSet } from "../../interpreter/records/sets.ts";
import type { ReadColumn } from "../reading/column.ts";
import { FILE, NUMBER, RECORD, type RecordSource } from "../reading/source.ts";
import { Arithmetic, type SqlExpression } from "./arithmetic.ts";
import { JoinedTable, ListedTable, type SmallColumn, type SmallTable, unnested } from "./small-tables.ts";
import { type Term, tooManyCells, Unsupported, written } from "./term.ts";
import { all, FALSE, identifier, identifiersIn, isSimple, TRUE } from "./text.ts";

/** A column that is worked out from others; or the columns of a small table joined on; or a macro. */
interface RelationStep {
  /** For a join, its condition. */
  readonly sql?: string;
  readonly table?: JoinedTable;
  readonly macro?: string;
  /** Steps of one depth need none of each other, and so share a `SELECT`. */
  readonly depth: number;
}

/** DuckDB takes longer to plan many more than this than it would to run them. */
const MOST_STEPS = 8_000;

/** A query, and the statements that must run before it. */
export interface Statements {
  readonly tables: string;
  readonly query: string;
}

/** What a query needs to come before it. */
interface Preamble {
  /** Statements that make its small tables and macros. */
  readonly tables: readonly string[];
  /** The clauses of its `WITH`. */
  readonly clauses: readonly string[];
  readonly from: string;
}

/** Rows that stay in the database: the records of a source, or groups of them such as occurrences. */
export class Relation {
  /** For groups: the member of each axis. */
  keys: readonly Term[] | undefined;
  /** For records: each column as it is read. */
  readonly columns: readonly ReadColumn[];
  /** Holds for every record but those that are set aside. */
  isKept = TRUE;
  /** The axis that tells its rows apart. */
  readonly axis: string;
  readonly axes: Axes;
  readonly math: Arithmetic;
  private readonly smallTables = new Map<string, SmallTable>();
  private readonly steps = new Map<string, RelationStep>();
  /** For groups: each column's aggregate over the parent's rows. */
  private readonly aggregates = new Map<string, string>();
  private readonly grouping: string[] = [];
  private readonly known = new Map<string, string>();

  constructor(
    readonly set: RecordSet,
    readonly source: RecordSource,
    isWide: boolean,
    readonly parent?: Relation,
    /** How often each name has been asked for. Lower case, since SQL does not tell names apart by case. */
    private readonly taken: Map<string, number> = parent?.taken ?? new Map(),
  ) {
    this.math = new Arithmetic(isWide, (sql, name) => this.column(sql, name));
    this.axis = set.axis;
    this.axes = set.axes;
    this.columns = parent ? [] : source.readers.map((reader, index) => reader.column(this, source.raw(index)));
  }

  /** Each record's id as it is written, if the spec declares one. A group's id is its member. */
  get id(): string | undefined {
    if (this.parent) return `${written(this.memberOf(this.axis))}::VARCHAR`;
    const { id } = this.set.table;
    return id === undefined ? undefined : `${written(this.columns[id].term)}::VARCHAR`;
  }

  /** A group's member of one of its axes, or a record's number. */
  memberOf(axis: string): Term {
    return this.keys?.[this.axes.indexOf(axis)] ?? { ...this.math.exact(NUMBER), hazards: [] };
  }

  /** A column of that name, or of one like it. The same SQL is only ever one column. */
  column(sql: string, name = "value"): string {
    return isSimple(sql) ? sql : this.once(sql, name, (id) => this.steps.set(id, { sql, depth: this.depthAfter(sql) }));
  }

  /** A function of one text, which keeps the reading of spellings out of an explanation's way. */
  macro(name: string, body: (text: string) => string): string {
    const id = this.fresh(name);
    this.steps.set(id, { macro: `CREATE OR REPLACE TEMP MACRO ${id}(written) AS ${body("written")};`, depth: 0 });
    return id;
  }

  /** Holds for the rows in which this column has matched a key of some small table. */
  matched(column: string): string {
    const table = [...this.smallTables.values()].find(({ matches }) => matches.includes(column));
    return table?.isMatched ?? FALSE;
  }

  named<Named extends SqlExpression & Pick<Term, "constant">>(term: Named, name?: string): Named {
    if (term.constant !== undefined) return term;
    return { ...term, sql: this.column(term.sql, name), spelling: term.spelling && this.column(term.spelling, name) };
  }

  /** The small table with these keys, in which each record finds the row that its `matches` are. */
  smallTable(name: string, matches: readonly string[], keys: readonly SmallColumn[]): SmallTable {
    const identity = [...matches, ...keys.map(unnested)].join();
    const named = (sql: string, own: string): string => this.column(sql, own);
    const table =
      this.smallTables.get(identity) ??
      (ListedTable.suits(keys) ? new ListedTable(name, matches, keys, named) : this.joined(name, matches, keys));
    this.smallTables.set(identity, table);
    return table;
  }

  private joined(name: string, matches: readonly string[], keys: readonly SmallColumn[]): JoinedTable {
    const table = new JoinedTable(this.fresh(`${name} table`), matches, keys, (column, isKey) => {
      const id = this.fresh(isKey ? `${name} ${column}` : column);
      if (!isKey) this.steps.set(id, step);
      return id;
    });
    const step: RelationStep = { sql: table.condition, table, depth: this.depthAfter(table.condition) };
    return table;
  }

  /** Every total that makes these groups must make them in the same way. */
  groupBy(keys: readonly Term[]): void {
    const grouping = keys.map(({ sql }) => sql);
    if (this.keys && grouping.join() !== this.grouping.join()) throw new Unsupported("groups must be made alike");
    this.grouping.splice(0, grouping.length, ...grouping);
    this.keys ??= keys.map(({ type, places, sql, spelling }, index) => ({
      type,
      places,
      sql: this.aggregate(sql, this.axes[index]),
      spelling: spelling && this.aggregate(`min(${spelling})`, this.axes[index]),
      hazards: [],
    }));
  }

  aggregate(sql: string, name: string): string {
    return this.once(`of groups ${sql}`, name, (id) => this.aggregates.set(id, sql));
  }

  /** A query of the rows that are not set aside. */
  select(list: string, condition = TRUE): Statements {
    return this.selectAll(list, all(this.isKept, condition));
  }

  selectAll(list: string, condition = TRUE): Statements {
    const { tables, clauses, from } = this.preamble(`${list} ${condition}`);
    return {
      tables: tables.join("\n"),
      query: `WITH ${clauses.join(",\n")}\nSELECT ${list}\nFROM ${from}${where(condition)}`,
    };
  }

  /** Only the steps that `query` needs. */
  private preamble(query: string): Preamble {
    const needed = new Set<RelationStep>();
    const names = new Set(identifiersIn(query));
    for (const name of names) {
      const step = this.steps.get(name);
      if (!step || needed.has(step)) continue;
      needed.add(step);
      for (const other of identifiersIn(step.sql ?? "")) names.add(other);
    }
    const start = this.start(names);
    const tables = [
      ...start.tables,
      ...[...needed].flatMap(({ table, macro }) => table?.created(names) ?? macro ?? []),
    ];
    const clauses = [...start.clauses];
    const depths = new Set([...needed].flatMap(({ sql, depth }) => (sql ? depth : [])));
    let { from } = start;
    for (const depth of [...depths].sort((one, other) => one - other)) {
      const steps = [...needed].filter((step) => step.depth === depth);
      const columns = [...this.steps].filter(([, step]) => step.depth === depth && !step.table && needed.has(step));
      const joins = steps.flatMap(({ table, sql }) => (table ? `\n  LEFT JOIN ${table.name} ON ${sql}` : []));
      const name = identifier(`${this.axis} step ${clauses.length}`);
      const list = ["*", ...columns.map(([id, { sql }]) => `${sql} AS ${id}`)].join(",\n    ");
      clauses.push(`${name} AS (\n  SELECT ${list}\n  FROM ${from}${joins.join("")})`);
      from = name;
    }
    return { tables, clauses, from };
  }

  private start(names: ReadonlySet<string>): Preamble {
    const from = identifier(`${this.axis} rows`);
    if (!this.parent) return { tables: [], clauses: [`${from} AS (\n  ${this.source.scan(names)})`], from };
    const columns = [...this.aggregates].filter(([id], index) => index === 0 || names.has(id));
    const numbers = names.has(RECORD)
      ? [`min(${FILE}) AS ${FILE}`, `arg_min(${RECORD}, (${FILE}, ${RECORD})) AS ${RECORD}`]
      : [];
    const list = [...columns.map(([id, sql]) => `${sql} AS ${id}`), ...numbers].join(",\n    ");
    const grouping = this.grouping.join(", ");
    const before = this.parent.preamble(`${list} ${grouping} ${this.parent.isKept}`);
    const clause = `${from} AS (\n  SELECT ${list}\n  FROM ${before.from}${where(this.parent.isKept)}\n  GROUP BY ${grouping})`;
    return { tables: before.tables, clauses: [...before.clauses, clause], from };
  }

  private depthAfter(sql: string): number {
    return identifiersIn(sql).reduce((depth, name) => Math.max(depth, this.steps.get(name)?.depth ?? 0), 0) + 1;
  }

  private once(identity: string, name: string, make: (id: string) => void): string {
    let id = this.known.get(identity);
    if (!id) {
      if (this.steps.size > MOST_STEPS) throw tooManyCells();
      id = this.fresh(name);
      this.known.set(identity, id);
      make(id);
    }
    return id;
  }

  private fresh(name: string): string {
    const count = (this.taken.get(name.toLowerCase()) ?? 0) + 1;
    this.taken.set(name.toLowerCase(), count);
    return count > 1 ? this.fresh(`${name} #${count}`) : identifier(name);
  }
}

function where(condition: string): string {
  return condition === TRUE ? "" : `\n  WHERE ${condition}`;
}
