// A CSV file as rows and columns. A change gives new text in which every other cell is written just as it was.

import { delimitedLine } from "../../src/core/csv.ts";
import { readDelimited } from "../../src/data/files/csv.ts";
import type { Position } from "../../src/editor/places.ts";

const OPEN_QUOTATION = /^\s*"(?:[^"]|"")*$/;

/** Both count from 0. */
export interface GridPosition {
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, from its top left corner. */
export interface Area {
  readonly corner: GridPosition;
  readonly height: number;
  readonly width: number;
}

export type CellBlock = readonly (readonly string[])[];

interface EditedRow {
  /** As the file has it. A quoted cell may take it over several lines. */
  readonly written: string;
  readonly texts: readonly string[];
  readonly line: number;
}

export class DataSheet {
  readonly rows: readonly EditedRow[];
  readonly width: number;
  private readonly separator: string;
  private readonly ending: string;

  /** Throws if a quotation is not closed, since the rows after it cannot then be told apart. */
  constructor(text: string) {
    const { rows: filled, separator = "," } = readDelimited("", text);
    const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
    const starts = new Map(filled.map((row) => [row.place.line, row]));
    this.separator = separator;
    this.ending = text === "" || text.endsWith("\n") ? "\n" : "";
    const rows: EditedRow[] = [];
    for (let at = 0; at < lines.length; ) {
      const line = at + 1;
      let written = lines[at++];
      while (at < lines.length && written.includes('"') && this.endsInQuotes(written)) written += `\n${lines[at++]}`;
      rows.push({ written, line, texts: starts.get(line)?.texts ?? (/^"?sep=/i.test(written) ? [written] : []) });
    }
    this.rows = rows;
    this.width = rows.reduce((most, { texts }) => Math.max(most, texts.length), 0);
  }

  textAt({ row, column }: GridPosition): string {
    return this.rows[row]?.texts[column] ?? "";
  }

  get whole(): Area {
    return { corner: { row: 0, column: 0 }, height: this.rows.length, width: this.width };
  }

  textsIn({ corner, height, width }: Area): CellBlock {
    return Array.from({ length: height }, (_, down) =>
      Array.from({ length: width }, (_, across) =>
        this.textAt({ row: corner.row + down, column: corner.column + across }),
      ),
    );
  }

  /** The cell that a problem points at. */
  positionAt({ line, column }: Position): GridPosition {
    const row = Math.max(
      0,
      this.rows.findLastIndex((each) => each.line <= line),
    );
    const { written = "", line: first = line } = this.rows[row] ?? {};
    const above = written.split("\n").slice(0, line - first);
    let left = above.reduce((length, text) => length + text.length + 1, column - 1);
    const passed = this.fieldsOf(written).filter((field) => {
      left -= field.length + 1;
      return left >= 0;
    });
    return { row, column: passed.length };
  }

  /** The block goes over the cells that it covers, and the table grows to hold it. */
  withCells({ row: top, column: left }: GridPosition, block: CellBlock): string {
    const reach = block.reduce((most, texts) => Math.max(most, left + texts.findLastIndex(Boolean) + 1), 0);
    const width = block.some((texts) => texts.some(Boolean)) ? Math.max(this.width, reach) : this.width;
    const height = Math.max(this.rows.length, top + block.findLastIndex((texts) => texts.some(Boolean)) + 1);
    const written = Array.from({ length: height }, (_, row) => {
      const old = this.rows[row];
      const texts = (block[row - top] ?? []).slice(0, Math.max(0, width - left));
      const changes = texts.flatMap((text, index) =>
        text === this.textAt({ row, column: left + index }) ? [] : index,
      );
      const grows = width > this.width && old?.texts.length === this.width;
      if (changes.length === 0 && !grows) return old?.written ?? this.emptyRow(width);
      const fields = this.fieldsOf(old?.written ?? "");
      while (fields.length < width) fields.push("");
      for (const index of changes) fields[left + index] = delimitedLine([texts[index]], this.separator);
      return fields.join(this.separator);
    });
    return this.textOf(written);
  }

  withAll(area: Area, text: string): string {
    const block = this.textsIn(area).map((texts) => texts.map(() => text));
    return this.withCells(area.corner, block);
  }

  withRows(at: number, { removed = 0, added = 0 }): string {
    const written = this.rows.map((row) => row.written);
    const fresh = Array.from({ length: added }, () => this.emptyRow(this.width));
    return this.textOf([...written.slice(0, at), ...fresh, ...written.slice(at + removed)]);
  }

  /** The whole file, written anew with its own separator. */
  replacedBy(block: CellBlock): string {
    return this.textOf(block.map((texts) => delimitedLine(texts, this.separator)));
  }

  private textOf(written: readonly string[]): string {
    return written.length > 0 ? written.join("\n") + this.ending : "";
  }

  private emptyRow(width: number): string {
    return this.separator.repeat(Math.max(0, width - 1));
  }

  private endsInQuotes(written: string): boolean {
    return OPEN_QUOTATION.test(this.fieldsOf(written).at(-1) ?? "");
  }

  /** Each cell as it is written, with its quotes and spaces. */
  private fieldsOf(written: string): string[] {
    const fields: string[] = [];
    for (const piece of written.split(this.separator)) {
      const last = fields.at(-1);
      if (last !== undefined && OPEN_QUOTATION.test(last)) {
        fields[fields.length - 1] += this.separator + piece;
      } else {
        fields.push(piece);
      }
    }
    return fields;
  }
}
