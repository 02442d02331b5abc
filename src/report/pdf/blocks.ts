import type { Content, Style } from "pdfmake/interfaces.js";
import { panelsOf } from "../charts/chart.ts";
import { type Inline, textOf } from "../document/inline.ts";
import { sum } from "../document/paper.ts";
import type { Block, List } from "../document/report.ts";
import { isNotes, type Surroundings } from "../paged/chapters.ts";
import { COLOURS, TYPE } from "../paged/page.ts";
import { pagedTables } from "../paged/table.ts";
import { printable } from "../text/wrap.ts";
import { chartContent, MOST_KEYS } from "./chart.ts";
import { tableContent } from "./table.ts";

/** In characters. Words that take no more room than this can be moved to the next page whole. */
const SHORT = 1_500;
/** A paragraph as short as this introduces what follows it, and stays with that. */
const LEAD_IN = 200;
/** The characters of a formula that fit in half the width of a page, and as many such lines as are sure to fit on one. */
const HALF_LINE = 58;
const MOST_FORMULA_LINES = 60;
/** Two lists of so many such lines are sure to fit on a page together. */
const MOST_BRIEF_LINES = 18;
const LEAST_FOR_COLUMNS = 5;

interface Drawn {
  readonly content: Content;
  /** Whether it is sure to fit on one page. pdfmake drops whatever does not fit of a thing that it may not break. */
  readonly isShort: boolean;
  readonly staysWithNext?: boolean;
}

/** No heading is left at the foot of a page, where what follows it is short enough to go with it. */
export function blocksContent(blocks: readonly Block[], around: Surroundings, headings: Content[] = []): Content[] {
  const all: Content[] = [];
  let waiting = headings;
  for (const { content, isShort, staysWithNext } of blocks.flatMap((block, index) =>
    drawn(block, around, blocks[index + 1]),
  )) {
    waiting = [...waiting, content];
    if (staysWithNext) continue;
    all.push({ stack: waiting, unbreakable: isShort });
    waiting = [];
  }
  return [...all, ...waiting];
}

function drawn(block: Block, around: Surroundings, next?: Block): Drawn[] {
  switch (block.kind) {
    case "heading": {
      const aside = { text: printable(`   ${block.aside ?? ""}`), style: "running", bold: false };
      return [
        { content: { text: [printable(block.text), aside], style: "heading" }, isShort: true, staysWithNext: true },
      ];
    }
    case "table":
      return pagedTables(block, around.paper).map((table) => ({
        content: tableContent(table),
        isShort: table.isKeptWhole,
      }));
    case "chart": {
      const charts = panelsOf(around.results, block.chart).map((panel) => ({
        content: chartContent(panel, around.paper),
        isShort: panel.looks.length <= MOST_KEYS,
      }));
      const values = block.unprinted().flatMap((each, index, all) => drawn(each, around, all[index + 1]));
      return [...charts, ...values];
    }
    case "paragraph": {
      const { length } = textOf(block.content);
      const content = { text: piecesOf(block.content, around), style: block.tone ?? "prose" };
      const staysWithNext = length <= LEAD_IN && (next?.kind === "table" || next?.kind === "list");
      return [{ content, isShort: length <= SHORT, staysWithNext }];
    }
    case "list": {
      const items = block.items.map((item, index) => ({
        content: itemContent(block, index, around),
        isShort: textOf(item.content).length <= SHORT,
      }));
      const lines = block.items.map(({ content }) => Math.ceil(textOf(content).length / HALF_LINE));
      const isBrief = sum(lines) <= MOST_BRIEF_LINES;
      if (isNotes(block) && isBrief) return [{ content: items.map(({ content }) => content), isShort: true }];
      if (block.style !== "formulas" || sum(lines) > MOST_FORMULA_LINES) return items;
      return [{ content: inColumns(items, lines), isShort: true, staysWithNext: isBrief && isNotes(next) }];
    }
  }
}

/** An exhibit's formulas stay together, in two columns if there are many, so that none is left alone on a page. */
function inColumns(items: readonly Drawn[], lines: readonly number[]): Content {
  const all = items.map(({ content }) => content);
  if (items.length < LEAST_FOR_COLUMNS) return all;
  // An item goes in the column that its middle falls in.
  const split = lines.findIndex((own, index) => 2 * sum(lines.slice(0, index)) + own > sum(lines));
  if (split <= 0) return all;
  return { columns: [all.slice(0, split), all.slice(split)], columnGap: 18, margin: [0, 0, 0, 4] };
}

function itemContent({ style, items }: List, index: number, around: Surroundings): Content {
  const { mark, content } = items[index];
  const text = piecesOf(content, around);
  const below = index === items.length - 1 ? 8 : 2;
  switch (style) {
    case "bullets":
      return { columns: [{ text: "•", width: 12 }, { text }], style: "prose", margin: [8, 0, 0, below] };
    case "formulas":
      return { text, fontSize: TYPE.note, leadingIndent: -14, margin: [14, 0, 0, below] };
    case "notes": {
      const letter = mark ? [{ text: mark, width: 12, color: `#${COLOURS.accent}` }] : [];
      return { columns: [...letter, { text }], style: "aside", margin: [0, 0, 0, below] };
    }
  }
}

/** pdfmake passes no style down to nested text, so each piece carries its own. */
function piecesOf(content: readonly Inline[], around: Surroundings, look: Style = {}): Content[] {
  return content.flatMap((piece) => pieceOf(piece, around, look));
}

function pieceOf(piece: Inline, around: Surroundings, look: Style): Content[] {
  switch (piece.kind) {
    case "text":
    case "code":
      return [{ text: printable(piece.text), ...look }];
    case "cell":
      return [{ text: printable(piece.text), noWrap: !piece.text.includes(" "), ...look }];
    case "emphasis":
      return piecesOf(piece.content, around, piece.isStrong ? { ...look, bold: true } : { ...look, italics: true });
    case "section": {
      const linkToDestination = around.destinations.of(piece);
      const link = linkToDestination ? { linkToDestination, color: `#${COLOURS.accent}` } : {};
      return [{ text: printable(piece.text), ...link, ...look }];
    }
  }
}
