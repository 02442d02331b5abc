import { panelsOf } from "../charts/chart.ts";
import type { Inline } from "../document/inline.ts";
import type { Block, List } from "../document/report.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { isNotes, type Surroundings } from "../paged/chapters.ts";
import { pagedTables } from "../paged/table.ts";
import { chartDrawing, chartXml } from "./chart.ts";
import type { StyleId } from "./styles.ts";
import { AFTER_TABLE, markRun, tablesXml } from "./table.ts";
import { characterStyle, KEEP_WITH_NEXT, link, paragraph, run } from "./xml.ts";

export interface WordSurroundings extends Surroundings {
  /** Adds a part to the file, and gives what the document knows it by. */
  add(relation: string, xml: Markup): { readonly id: string; readonly number: number };
}

const TONES = { notice: "Notice", aside: "Note" } as const;
const LISTS: Readonly<Record<List["style"], StyleId>> = { bullets: "ListBullet", formulas: "Formula", notes: "Note" };

export function blocksXml(blocks: readonly Block[], around: WordSurroundings): Content {
  return blocks.map((block, index) => blockXml(block, around, blocks[index + 1]));
}

function blockXml(block: Block, around: WordSurroundings, next?: Block): Content {
  switch (block.kind) {
    case "heading":
      return paragraph("Heading2", [run(block.text), block.aside && run(`   ${block.aside}`, ASIDE)]);
    case "table":
      // Space below a chapter's last table could run over, and make an empty page.
      return [tablesXml(pagedTables(block, around.paper)), next && AFTER_TABLE];
    case "chart": {
      const charts = panelsOf(around.results, block.chart).map((panel) => [
        paragraph("Caption", run(panel.title)),
        paragraph("BodyText", chartDrawing(panel, around.add("chart", chartXml(panel)), around.paper)),
      ]);
      const values = block.unprinted();
      return [charts, values.map((each, index) => blockXml(each, around, values[index + 1] ?? next))];
    }
    case "paragraph": {
      const style = block.tone ? TONES[block.tone] : "BodyText";
      return paragraph(style, runsOf(block.content, around), next?.kind === "table" && KEEP_WITH_NEXT);
    }
    case "list":
      return block.items.map(({ mark, content }, index) => {
        const runs = [mark && [markRun(mark), run(" ")], runsOf(content, around)];
        const isLast = index === block.items.length - 1;
        const staysWithNext = isLast ? block.style === "formulas" && isNotes(next) : block.style !== "bullets";
        return paragraph(LISTS[block.style], runs, [staysWithNext && KEEP_WITH_NEXT, isLast && AFTER_LIST]);
      });
  }
}

const AFTER_LIST = html`<w:spacing w:after="140"/>`;
const ASIDE = html`${characterStyle("Faint")}<w:b w:val="0"/><w:sz w:val="16"/>`;

function runsOf(content: readonly Inline[], around: WordSurroundings, look: RunLook = {}): Content {
  return content.map((piece) => pieceXml(piece, around, look));
}

function pieceXml(piece: Inline, around: WordSurroundings, look: RunLook): Content {
  switch (piece.kind) {
    case "text":
    case "code":
    case "cell":
      return run(piece.text, propertiesOf(look));
    case "emphasis":
      return runsOf(piece.content, around, piece.isStrong ? { ...look, bold: true } : { ...look, italic: true });
    case "section": {
      const destination = around.destinations.of(piece);
      return link(destination, run(piece.text, propertiesOf({ ...look, isLink: destination !== undefined })));
    }
  }
}

interface RunLook {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly isLink?: boolean;
}

/** A run may have one style, so anything more is set on the run itself. */
function propertiesOf({ bold, italic, isLink }: RunLook): Content {
  if (isLink) return [characterStyle("Hyperlink"), bold && html`<w:b/>`, italic && html`<w:i/>`];
  if (bold) return [characterStyle("Strong"), italic && html`<w:i/>`];
  return italic && characterStyle("Emphasis");
}
