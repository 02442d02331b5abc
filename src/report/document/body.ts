// Lays out the lines, prose and charts of an exhibit or a section, and gathers their footnotes.

import { once } from "../../core/once.ts";
import { heading } from "../../core/wording.ts";
import type { Cell } from "../../interpreter/cell.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Figure, Group } from "../../interpreter/program.ts";
import { unprintedSeries } from "../charts/unprinted.ts";
import { formulasOf } from "../formulas/formulas.ts";
import { isHidden, type Line, linesOf } from "./lines.ts";
import { Footnotes, filledIn } from "./notes.ts";
import { numberedLinesOf } from "./numbers.ts";
import { proseBlocks } from "./prose.ts";
import { type Block, lazyList } from "./report.ts";
import { tablesOf, withoutTitled } from "./tables.ts";

export class Body {
  readonly footnotes: Footnotes;
  private readonly shown = new Set<Cell>();

  constructor(
    private readonly results: Results,
    private readonly title: string,
  ) {
    this.footnotes = new Footnotes(results);
  }

  ofFigure(figure: Figure): Block[] {
    return tablesOf(this.results, linesOf(this.results, figure, figure.name, this.footnotes, this.shown));
  }

  ofGroup(group: Group, prefix = ""): Block[] {
    const { results, footnotes } = this;
    const blocks: Block[] = [];
    const numbers = numberedLinesOf(results, group);
    let lines: Line[] = [];
    const endTables = (): void => {
      blocks.push(...tablesOf(results, withoutTitled(results, lines, this.title)));
      lines = [];
    };
    let figures: Figure[] = [];
    const endLines = (): void => {
      const ended = figures;
      endTables();
      if (ended.some((figure) => numbers.get(figure)))
        blocks.push(lazyList("formulas", () => formulasOf(results, ended)));
      figures = [];
    };
    const addProse = (line?: string): void => {
      const prose = group.prose.filter(({ after }) => after === line).map((placed) => placed.prose);
      if (prose.length === 0) return;
      endTables();
      blocks.push(...proseBlocks(results, prose));
    };
    addProse();
    for (const [name, { printed, entity }] of group.parts) {
      const shown = printed && entity && !isHidden(entity) ? entity : undefined;
      if (shown?.kind === "figure" && numbers.has(shown)) {
        lines.push(...linesOf(results, shown, prefix + name, footnotes, this.shown, numbers.get(shown)));
        figures.push(shown);
      }
      const inner = shown?.kind === "group" ? this.ofGroup(shown, `${prefix}${name}.`) : [];
      if (inner.length > 0) {
        endLines();
        blocks.push({ kind: "heading", text: shown?.label ?? heading(name) }, ...inner);
      }
      addProse(name);
    }
    endLines();
    for (const chart of group.charts) {
      if (results.grid(chart.series[0]).size > 0)
        blocks.push({
          kind: "chart",
          chart,
          unprinted: once(() => unprintedSeries(results, chart, group, this.title)),
        });
    }
    // A note goes with its lines, and is left out if a view or `hide` has taken them all away.
    const hasLines = [...group.parts.values()].some(({ printed }) => printed);
    if (blocks.length > 0 || !hasLines) for (const { text } of group.notes) footnotes.add(filledIn(results, text));
    return blocks;
  }
}
