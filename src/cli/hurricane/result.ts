// Prints or saves a command's table, with its notes.
import { extname, resolve } from "node:path";
import { BYTE_ORDER_MARK, csvTable } from "../../core/csv.ts";
import { grouped, heading } from "../../core/wording.ts";
import { NOTICE } from "../../hurricane/notice.ts";
import { wrongUsage } from "../failure.ts";
import { chosenFormat } from "../options.ts";
import { checkOutput, writeWhole } from "../output/write.ts";
import { print, say } from "../terminal.ts";

export interface ResultOptions {
  readonly format?: string;
  readonly output?: string;
  readonly bom?: boolean;
  readonly map?: string;
  readonly yearLosses?: string;
  readonly locationLosses?: string;
}

export interface ResultTable {
  readonly title: string;
  /** What a reader needs to reproduce the figures. */
  readonly notes: readonly string[];
  readonly header: readonly string[];
  /** How many columns on the left are words. */
  readonly labels: number;
  readonly rows: readonly (readonly string[])[];
  /** The figures are dollars, which text shows whole and in thousands. */
  readonly inDollars?: boolean;
  readonly json?: string;
}

type Formats = Readonly<Record<string, { readonly extension: string }>>;

export const TABLE_FORMATS: Formats = { text: { extension: "txt" }, csv: { extension: "csv" } };

/** Where a command's results go. It is made first, so that a slip is reported before a long simulation, not after. */
export class Destination {
  private readonly format: string;
  private readonly inputs: string[];

  constructor(
    private readonly options: ResultOptions,
    inputs: readonly (string | undefined)[] = [],
    formats = TABLE_FORMATS,
  ) {
    const { format, output, map, yearLosses, locationLosses } = options;
    this.inputs = inputs.filter((file) => file !== undefined);
    const hasOtherCsv = yearLosses !== undefined || locationLosses !== undefined;
    this.format = chosenFormat(formats, { format, output, bom: options.bom && !hasOtherCsv });
    requireExtension(map, ".svg");
    requireExtension(yearLosses, ".csv");
    requireExtension(locationLosses, ".csv");
    const outputs = [output, map, yearLosses, locationLosses].filter((file) => file !== undefined);
    if (new Set(outputs.map((file) => resolve(file))).size < outputs.length) {
      throw wrongUsage("two results would go to one file", "give each its own name");
    }
    for (const file of outputs) checkOutput(file, this.inputs);
  }

  csv(header: readonly string[], rows: ResultTable["rows"]): string {
    return (this.options.bom ? BYTE_ORDER_MARK : "") + csvTable([header, ...rows]);
  }

  save(file: string, content: string): void {
    writeWhole(file, content, this.inputs);
    say(`Wrote ${file}`);
  }

  /** CSV and JSON have no room for notes, so theirs go to standard error. */
  deliver(result: ResultTable): void {
    const notes = [...result.notes, NOTICE].join("\n");
    const forms: Record<string, () => string> = {
      text: () => `${result.title}\n\n${aligned(result)}\n${notes}\n`,
      csv: () => this.csv(result.header, result.rows),
      json: () => result.json ?? "",
    };
    if (this.options.output === undefined) {
      print(forms[this.format]());
    } else {
      this.save(this.options.output, forms[this.format]());
    }
    if (this.format !== "text") say(notes);
  }
}

function requireExtension(file: string | undefined, extension: string): void {
  if (file === undefined || ["", extension].includes(extname(file).toLowerCase())) return;
  throw wrongUsage(`${file} would not hold what its name says`, `end the name in ${extension}`);
}

function aligned({ header, rows, labels, inDollars }: ResultTable): string {
  const shown = (cell: string, at: number): string =>
    inDollars && at >= labels ? grouped(Number(cell).toFixed(0)) : cell;
  const lines = [header.map(heading), ...rows.map((cells) => cells.map(shown))];
  const widths = header.map((_, at) => lines.reduce((widest, cells) => Math.max(widest, cells[at].length), 0));
  const pad = (cell: string, at: number): string => (at < labels ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  return lines.map((cells) => `${cells.map(pad).join("  ").trimEnd()}\n`).join("");
}
