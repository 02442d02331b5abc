import { type Content, eachOf, html, type Markup } from "../markup.ts";
import { COLOURS, TYPE } from "../paged/page.ts";
import type { BoxRow, PagedTable, TableBox } from "../paged/table.ts";
import { border, cellMargins, type StyleId, size, TABLE_STYLE } from "./styles.ts";
import { KEEP_WITH_NEXT, paragraph, run, twips } from "./xml.ts";

interface RowPlace {
  readonly isHead: boolean;
  /** Its rules, where they differ from the style's. Neighbours must agree on the rule between them. */
  readonly rules?: Content;
  readonly staysWithNext: boolean;
}

const NO_RULE = { top: html`<w:top w:val="nil"/>`, bottom: html`<w:bottom w:val="nil"/>` };

/** The space below a table. Word would also join two tables that had nothing between them. */
export const AFTER_TABLE: Markup = paragraph("AfterTable", "");

export function tablesXml(tables: readonly PagedTable[]): Content {
  return eachOf(tables, (table, index) => [index > 0 && AFTER_TABLE, tableXml(table)]);
}

/** Each group of rows is a table of its own, so that Word repeats the group's heading wherever a page ends. */
function tableXml(table: PagedTable): Content {
  const rows = table.keeps.flat().filter(({ group }) => group !== "continues");
  const starts = rows.flatMap(({ group }, index) => (group ? index : []));
  if (starts.length === 0) return oneTable(table, rows);
  return eachOf(starts, (start, index) => [
    index > 0 && AFTER_TABLE,
    oneTable(table, rows.slice(start + 1, starts[index + 1]), rows[start]),
  ]);
}

function oneTable(table: PagedTable, body: readonly BoxRow[], groupHeading?: BoxRow): Content {
  const { widths, head, isKeptWhole, shrink } = table;
  const headRows = head.map((row, index) => {
    const below = index === head.length - 1 ? border("bottom", COLOURS.ink) : NO_RULE.bottom;
    return rowXml(table, row, { isHead: true, rules: [NO_RULE.top, below], staysWithNext: false });
  });
  const underHead = head.length > 0 && border("top", COLOURS.ink);
  const group = groupHeading && rowXml(table, groupHeading, { isHead: true, rules: underHead, staysWithNext: false });
  const rows = eachOf(body, (row, index) => {
    const staysWithNext = isKeptWhole && index < body.length - 1;
    return rowXml(table, row, { isHead: false, rules: index === 0 && !group && underHead, staysWithNext });
  });
  return html`
    <w:tbl>
      <w:tblPr>
        <w:tblStyle w:val="${TABLE_STYLE}"/>
        <w:tblW w:w="${widthOf(widths)}" w:type="dxa"/>
        <w:tblLayout w:type="fixed"/>
        ${shrink < 1 && cellMargins(shrink)}
      </w:tblPr>
      <w:tblGrid>${widths.map((width) => html`<w:gridCol w:w="${twips(width)}"/>`)}</w:tblGrid>
      ${headRows}${group}${rows}
    </w:tbl>`;
}

function widthOf(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + twips(width), 0);
}

function rowXml({ widths, shrink, hasTallRow }: PagedTable, row: BoxRow, place: RowPlace): Markup {
  const smaller = shrink < 1 && size(TYPE.table * shrink);
  let column = 0;
  const cells = row.boxes.map((box) => {
    const { text, marks, side, span = 1 } = box;
    const width = widthOf(widths.slice(column, column + span));
    column += span;
    const properties = [place.staysWithNext && KEEP_WITH_NEXT, side !== "left" && html`<w:jc w:val="${side}"/>`];
    // A footnote's letter goes first, so that the digits stay in line.
    const content = [marks && markRun(`${marks} `, smaller), text && run(text, smaller)];
    return html`
      <w:tc>
        <w:tcPr>
          <w:tcW w:w="${width}" w:type="dxa"/>
          ${span > 1 && html`<w:gridSpan w:val="${span}"/>`}
          ${place.rules && html`<w:tcBorders>${place.rules}</w:tcBorders>`}
          ${row.isTotal && html`<w:shd w:val="clear" w:color="auto" w:fill="${COLOURS.wash}"/>`}
          ${place.isHead && html`<w:vAlign w:val="bottom"/>`}
        </w:tcPr>
        ${paragraph(styleOf(box, row, place), content, properties)}
      </w:tc>`;
  });
  return html`<w:tr><w:trPr>${!hasTallRow && html`<w:cantSplit/>`}${place.isHead && html`<w:tblHeader/>`}</w:trPr>${cells}</w:tr>`;
}

function styleOf({ look }: TableBox, { isTotal }: BoxRow, { isHead }: RowPlace): StyleId {
  if (look === "group") return "TableGroup";
  if (isHead) return look === "span" ? "TableSpan" : "TableHeading";
  return isTotal ? "TableTotal" : "TableText";
}

export function markRun(letters: string, sized?: Content): Markup {
  return run(letters, html`<w:color w:val="${COLOURS.accent}"/>${sized}<w:vertAlign w:val="superscript"/>`);
}
