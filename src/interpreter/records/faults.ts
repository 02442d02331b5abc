// Counts and lists the records that are at fault. Both engines report through this.

import { fileName } from "../../core/files.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Place, type Problem, placeOf } from "../../core/problem.ts";
import type { Span } from "../../core/source.ts";
import { counted, grouped } from "../../core/wording.ts";
import { acceptanceOf } from "../doubt/acceptance.ts";
import { type Check, isOwn, type Program } from "../program.ts";
import type { RecordSet } from "./sets.ts";
import type { Wording } from "./wording.ts";

/** Of more records than can be listed, this many are shown. */
const EXAMPLES = 20;

/** What the records of one message have in common. */
export interface Cause {
  /** The user's own line. There is none for a value that cannot be read. */
  readonly span?: Span;
  readonly check?: Check;
  /** No row of some table fits the record. */
  readonly isUnratable?: boolean;
}

export interface FaultyRecord extends Wording {
  readonly file: string;
  /** From 1, in its own file. */
  readonly number: number;
  readonly id?: string;
  readonly place?: Place;
}

/** Each record is counted once, under its first fault. */
export interface Faults {
  readonly cause: Cause;
  readonly count: number;
  /** In the order of the files, and no more than `LIMITS.recordsListed`. */
  readonly records: readonly FaultyRecord[];
}

/** Gives one `Cause` for each line, however many times its procedure is called. */
export class Causes {
  private readonly known: Cause[] = [];

  /** `site` stands in for a line of the library. */
  at(span: Span, site: Span, isUnratable = false): Cause {
    const own = isOwn(span) ? span : site;
    const isSame = (cause: Cause): boolean =>
      cause.isUnratable === isUnratable && cause.span?.source === own.source && cause.span.start === own.start;
    return this.known.find(isSame) ?? this.add({ span: own, isUnratable });
  }

  of(check: Check): Cause {
    const { span, site } = check;
    return this.known.find((cause) => cause.check === check) ?? this.add({ span: isOwn(span) ? span : site, check });
  }

  private add(cause: Cause): Cause {
    this.known.push(cause);
    return cause;
  }
}

export function isWarning({ check }: Cause): boolean {
  return check?.kind === "warn";
}

/** Whether these faults are all of the one kind that a spec may set aside, and this spec does. */
export function areSetAside({ table, madeOf }: RecordSet, found: readonly Faults[]): boolean {
  return table.setsAside === true && !madeOf && found.length > 0 && found.every(({ cause }) => cause.isUnratable);
}

/** Words the faults of one set of records, which came from the files called `source`. */
export class FaultReport {
  constructor(
    private readonly program: Program,
    private readonly set: RecordSet,
    private readonly source: string,
  ) {}

  problems(found: readonly Faults[]): Problem[] {
    return found.flatMap((faults) => (isWarning(faults.cause) ? this.warnings(faults) : this.error(faults)));
  }

  setAside(found: readonly Faults[]): Problem {
    const count = found.reduce((sum, faults) => sum + faults.count, 0);
    const records = found.flatMap((faults) => faults.records);
    records.sort((one, other) => one.file.localeCompare(other.file) || one.number - other.number);
    return {
      severity: "warning",
      code: "set-aside",
      message: `${this.many(count)} cannot be rated, and ${count === 1 ? "is" : "are"} set aside`,
      hint: count > LIMITS.recordsListed ? "`rate export` lists them all, in its last column" : undefined,
      place: placeOf(this.set.table.span),
      related: this.listing(records, count, LIMITS.recordsListed),
      count,
    };
  }

  private error({ cause, count, records }: Faults): Problem {
    const [{ code, message, hint, place, file }] = records;
    const isAlike = count === records.length && records.every((record) => record.message === message);
    const have = `${count === 1 ? "has" : "have"} ${isAlike ? "this" : "such a"}`;
    const aside = 'to go on without such records, write (unratable: "set aside") after their file in the spec';
    const { madeOf, table } = this.set;
    // A method's records are declared in the library, where the user can add no option.
    const maySetAside = cause.isUnratable && !madeOf && !table.setsAside && isOwn(table.span);
    return {
      severity: "error",
      code,
      message: `${message}; ${this.many(count)} ${have} fault`,
      hint: maySetAside ? `${hint}; ${aside}` : hint,
      place: cause.span ? placeOf(cause.span) : (place ?? { file }),
      related: this.listing(records, count, cause.isUnratable ? LIMITS.recordsListed : EXAMPLES),
      count,
    };
  }

  /** A record that the spec accepts by its id has a warning to itself, which that acceptance then takes away. */
  private warnings({ cause, count, records }: Faults): Problem[] {
    const warning = (some: readonly FaultyRecord[], many: number): Problem => {
      const [{ code, message, id, number }] = some;
      return {
        severity: "warning",
        code,
        message: `${message}; this is so for ${this.many(many)}`,
        place: cause.span && placeOf(cause.span),
        related: this.listing(some, many, EXAMPLES),
        key: many === 1 ? { [this.set.axis]: id ?? String(number) } : undefined,
        count: many,
        acceptAs: cause.check && nameAccepted(cause.check),
      };
    };
    const whole = warning(records, count);
    if (acceptanceOf(this.program, whole)) return [whole];
    const standing = records.filter((record) => !acceptanceOf(this.program, warning([record], 1)));
    const accepted = records.filter((record) => !standing.includes(record)).map((record) => warning([record], 1));
    const left = count - accepted.length;
    return left > 0 ? [...accepted, warning(standing.length > 0 ? standing : records, left)] : accepted;
  }

  private listing(records: readonly FaultyRecord[], count: number, most: number): Problem["related"] {
    const shown = count > most ? records.slice(0, EXAMPLES) : records;
    const lines = shown.map((record) => ({
      message: `${this.nameOf(record)}: ${record.message}`,
      place: record.place,
    }));
    return count > shown.length ? [...lines, { message: `and ${grouped(String(count - shown.length))} more` }] : lines;
  }

  private nameOf({ id, number, file }: FaultyRecord): string {
    return id ? `${this.set.axis} ${id}` : `record ${grouped(String(number))} of ${fileName(file)}`;
  }

  private many(count: number): string {
    const { axis, madeOf } = this.set;
    return `${madeOf ? `${counted(count, "group")} by ${axis}` : counted(count, "record")} of ${this.source}`;
  }
}

function nameAccepted({ warning, declared }: Check): string | undefined {
  return warning?.name ?? (declared?.subject.kind === "figure" ? declared.subject.figure.path : declared?.name);
}
