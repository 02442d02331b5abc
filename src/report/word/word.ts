// The filing as a Word document, with real styles, tables and charts, so that it can be edited.

import type { Paper } from "../document/paper.ts";
import { fullTitleOf, type Report, type Section } from "../document/report.ts";
import { coverLinesOf, footerOf, nameOf } from "../document/sections/cover.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { type OfficePart, officeFile, RELATIONSHIPS, relationId } from "../office.ts";
import { type Chapter, chaptersOf, Destinations } from "../paged/chapters.ts";
import { MARGIN, SHEET } from "../paged/page.ts";
import { blocksXml, type WordSurroundings } from "./blocks.ts";
import { numberingXml, stylesXml } from "./styles.ts";
import { FIELD_END, fieldStart, link, NAMESPACE, paragraph, run, twips } from "./xml.ts";

const COVER_STYLES = { subtitle: "Subtitle", notice: "Notice" } as const;
const SETTINGS = html`
  <w:settings xmlns:w="${NAMESPACE}">
    <w:compat>
      <w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>
    </w:compat>
  </w:settings>`;

export function asWord(report: Report): Uint8Array {
  const parts: OfficePart[] = [];
  const add: WordSurroundings["add"] = (relation, xml) => {
    const type = relation === "chart" ? "drawingml.chart" : `wordprocessingml.${relation}`;
    parts.push({ relation, type, path: `${relation}${parts.length + 1}.xml`, xml });
    return { id: relationId(parts.length - 1), number: parts.length };
  };
  add("styles", stylesXml());
  add("numbering", numberingXml());
  add("settings", SETTINGS);
  const footer = add("footer", footerXml(report)).id;
  const pages = (paper: Paper, head: string): Markup => {
    const header = add("header", html`<w:hdr xmlns:w="${NAMESPACE}">${paragraph("Header", run(head))}</w:hdr>`).id;
    const running = html`
      <w:headerReference w:type="default" r:id="${header}"/><w:footerReference w:type="default" r:id="${footer}"/>`;
    return pagesXml(paper, running);
  };

  const chapters = chaptersOf(report);
  const destinations = new Destinations(chapters);
  const chapterXml = ({ paper, sections }: Chapter): Content =>
    sections.map((section) => sectionXml(section, { results: report.results, paper, destinations, add }));
  const all = [
    { content: cover(report), pages: pagesXml("portrait") },
    { content: contents(chapters, destinations), pages: pages("portrait", "") },
    ...chapters.map((chapter) => ({ content: chapterXml(chapter), pages: pages(chapter.paper, chapter.head) })),
  ];
  // A paragraph ends each run of pages by describing it, but the last is described by the body itself.
  const body = all.map((each, index) => [
    each.content,
    index < all.length - 1 ? paragraph("EndOfChapter", "", each.pages) : [paragraph("EndOfChapter", ""), each.pages],
  ]);
  const xml = html`<w:document xmlns:w="${NAMESPACE}" xmlns:r="${RELATIONSHIPS}"><w:body>${body}</w:body></w:document>`;
  return officeFile(
    "word",
    { relation: "officeDocument", type: "wordprocessingml.document.main", path: "document.xml", xml },
    parts,
  );
}

function pagesXml(paper: Paper, running?: Markup): Markup {
  const width = twips(paper === "portrait" ? SHEET.short : SHEET.long);
  const height = twips(paper === "portrait" ? SHEET.long : SHEET.short);
  const side = twips(MARGIN.side);
  const margins = html`w:top="${twips(MARGIN.top)}" w:right="${side}" w:bottom="${twips(MARGIN.bottom)}" w:left="${side}"`;
  return html`
    <w:sectPr>
      ${running}
      <w:pgSz w:w="${width}" w:h="${height}" w:orient="${paper}"/>
      <w:pgMar ${margins} w:header="640" w:footer="600" w:gutter="0"/>
    </w:sectPr>`;
}

function footerXml(report: Report): Markup {
  const field = (instruction: string): Content => [fieldStart(instruction), run("1"), FIELD_END];
  const content = [run(`${footerOf(report)}.  Page `), field("PAGE"), run(" of "), field("NUMPAGES")];
  return html`<w:ftr xmlns:w="${NAMESPACE}">${paragraph("Footer", content)}</w:ftr>`;
}

function cover(report: Report): Content {
  const lines = coverLinesOf(report).map(({ text, style }) => paragraph(COVER_STYLES[style], run(text)));
  return [paragraph("Title", run(nameOf(report))), lines];
}

/** Only Word knows where its pages end, so the page numbers come when its reader updates this field. */
function contents(chapters: readonly Chapter[], destinations: Destinations): Content {
  const sections = chapters.flatMap((chapter) => chapter.sections);
  const entries = sections.map((section, index) =>
    paragraph("TOC1", [
      index === 0 && fieldStart('TOC \\o "1-1" \\h'),
      link(destinations.of(section), run(fullTitleOf(section))),
      index === sections.length - 1 && FIELD_END,
    ]),
  );
  return [paragraph("TOCHeading", run("Contents")), entries];
}

function sectionXml(section: Section, around: WordSurroundings): Content {
  const name = around.destinations.of(section) ?? "";
  const id = name.replace(/\D/g, "");
  const title = html`<w:bookmarkStart w:id="${id}" w:name="${name}"/>${run(fullTitleOf(section))}<w:bookmarkEnd w:id="${id}"/>`;
  return [paragraph("Heading1", title), blocksXml(section.blocks, around)];
}
