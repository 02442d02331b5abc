// The footnotes of an exhibit: its notes, marks and reasons.

import { formatted } from "../../core/format.ts";
import { counted } from "../../core/wording.ts";
import type { Cell } from "../../interpreter/cell.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Key } from "../../interpreter/formula.ts";
import { positionsOf } from "../../interpreter/keys/keys.ts";
import { withNeeds } from "../../interpreter/needs.ts";
import type { Figure, Template } from "../../interpreter/program.ts";
import { formatOf } from "./formats.ts";
import { plain } from "./inline.ts";
import type { ListItem } from "./report.ts";

export function filledIn(results: Results, template: Template): string {
  const text = (figure: Figure): string =>
    formatted(results.grid(figure).first?.value ?? null, formatOf(results, figure));
  return template.map((piece) => (typeof piece === "string" ? piece : text(piece))).join("");
}

export function capitalized(text: string): string {
  // A name or a file keeps its spelling.
  return text.replace(/^[a-z](?=[a-z]*[ ,:])/, (letter) => letter.toUpperCase());
}

/** Counts the records that are left out of these figures because they cannot be rated. */
export function setAsideNotes({ setAside }: Results, figures: readonly Figure[]): string[] {
  const behind = setAside.size > 0 ? [...withNeeds(figures)] : [];
  return [...setAside]
    .filter(([table]) => behind.some(({ formula }) => formula.kind === "column" && formula.table === table))
    .map(
      ([{ path }, count]) =>
        `Left out because ${count === 1 ? "it" : "they"} cannot be rated: ${counted(count, `${path} record`)}.`,
    );
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

const NO_MARKS: readonly string[] = [];

/** The words of each `mark` of the figure that holds for a cell. */
export function marksAt(results: Results, { marks, axes }: Figure, key: Key): string[] {
  if (marks.length === 0) return [];
  const holds = (condition: Figure): boolean =>
    results.grid(condition).at(key, positionsOf(axes, condition.axes))?.value === true;
  return marks.flatMap(({ condition, note }) => (holds(condition) ? note : []));
}

/** One exhibit's notes. Those on a cell are lettered. */
export class Footnotes {
  private readonly letters = new Map<string, string>();
  private readonly unlettered = new Set<string>();

  constructor(private readonly results: Results) {}

  get notes(): ListItem[] {
    return [
      ...Array.from(this.letters, ([text, mark]) => ({ mark, content: [plain(text)] })),
      ...Array.from(this.unlettered, (text) => ({ content: [plain(text)] })),
    ];
  }

  add(text: string): void {
    this.unlettered.add(text);
  }

  /** The reasons given for a figure and for its rounding. */
  explain(shown: Figure, label: string): void {
    for (let figure: Figure | undefined = shown; figure; figure = figure.shows?.figure) {
      if (figure.because) this.add(sentence(`${label}: ${figure.because}`));
      if (figure.rounding?.because) this.add(sentence(`${label} is rounded: ${figure.rounding.because}`));
    }
  }

  marksOn(shown: Figure, key: Key, cell: Cell): readonly string[] {
    const home = cell.kind === "figure" ? this.results.program.figures.get(cell.path) : undefined;
    if (!home || cell.kind !== "figure") return NO_MARKS;
    if (home.marks.length + shown.marks.length + home.selections.length === 0) return NO_MARKS;
    const notes = marksAt(this.results, home, cell.key);
    if (home !== shown) notes.push(...marksAt(this.results, shown, key));
    if (cell.of.kind === "selected") {
      const { because, span } = home.selections[cell.of.selection];
      notes.unshift(span.source.kind === "setting" ? "Set for this run" : `Selected${because ? `: ${because}` : ""}`);
    }
    return notes.map((note) => this.letterFor(sentence(note)));
  }

  private letterFor(note: string): string {
    const { size } = this.letters;
    if (!this.letters.has(note)) {
      this.letters.set(note, String.fromCharCode(97 + (size % 26)).repeat(1 + Math.floor(size / 26)));
    }
    return this.letters.get(note) as string;
  }
}
