// One good run, and what is worked out from it for the page.

import { once } from "../../src/core/once.ts";
import type { Results } from "../../src/interpreter/evaluate/evaluate.ts";
import type { Figure, Group, Program } from "../../src/interpreter/program.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import { isHidden } from "../../src/report/document/lines.ts";
import type { Report, Section } from "../../src/report/document/report.ts";
import type { RunFiles } from "../../src/review/run-files.ts";
import { type TieOut, tieOut } from "../../src/review/tie-out.ts";
import type { Memoranda } from "./memorandum.ts";

interface LaidOut {
  /** All that the exhibit's figures depend on. */
  readonly basis: readonly unknown[];
  readonly section: Section;
}

/** Each exhibit as it was last laid out, so that an edit lays out again only those whose figures it changes. */
export class Layouts {
  private latest = new Map<string, LaidOut>();

  /** The same figures as `report`. Its headings and notes may be those of an earlier run, so it is never drawn. */
  figuresOf(report: Report): Report {
    const { results } = report;
    const formats = formatsOf(results.program);
    const contents = new Map(results.program.exhibits.map((exhibit) => [exhibit.id, exhibit.contents]));
    const laidOut = report.exhibits.map((section): LaidOut => {
      const basis = [formats, ...basisOf(results, contents.get(section.id))];
      const old = this.latest.get(section.id);
      const isSame = old?.basis.length === basis.length && old.basis.every((each, index) => each === basis[index]);
      return isSame ? old : { basis, section };
    });
    this.latest = new Map(laidOut.map((each) => [each.section.id, each]));
    return { ...report, exhibits: laidOut.map(({ section }) => section) };
  }
}

/** A figure may print as one far behind it does, so a change to any format lays out every exhibit again. */
function formatsOf({ figures }: Program): string {
  let formats = "";
  for (const { path, display, rounding, range } of figures.values()) {
    if (!display && !rounding && !range) continue;
    formats += `${path} ${display?.style} ${display?.places} ${rounding?.places} ${range?.numberKind}\n`;
  }
  return formats;
}

function basisOf(results: Results, entity: Figure | Group | undefined): unknown[] {
  if (!entity || isHidden(entity)) return [];
  if (entity.kind === "group") {
    return [...entity.parts].flatMap(([name, part]) => (part.printed ? [name, ...basisOf(results, part.entity)] : []));
  }
  const totals = entity.totals.flatMap((total) => basisOf(results, total.entity));
  return [entity.name, results.grid(entity), ...totals];
}

/** A run with no errors. Its exhibits are laid out and tied out only if the next key does not come first. */
export class Worked {
  readonly report: Report;
  /** For counting what moved and for tying out. */
  readonly figures: () => Report;
  readonly tieOut: () => Promise<TieOut>;
  /** With the method's prose, which is worked out only while its sheet is on show. */
  readonly withMemorandum: () => Promise<Report>;

  constructor(
    readonly results: Results,
    readonly runFiles: RunFiles,
    layouts: Layouts,
    memoranda: Memoranda,
  ) {
    this.report = layOut(results);
    this.figures = once(() => layouts.figuresOf(this.report));
    this.tieOut = once(() => tieOut(this.figures(), runFiles));
    this.withMemorandum = once(() => memoranda.reportWithProse(this.report, runFiles));
  }
}
