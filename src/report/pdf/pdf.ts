// The filing as a PDF: a cover, the contents, and each chapter under its running head.

import type { Content, ContentSection, CustomTableLayout, StyleDictionary } from "pdfmake/interfaces.js";
import { reserveHeap } from "../../core/heap/gauge.ts";
import { designationOf, entriesOf, fullTitleOf, type Report, type Section } from "../document/report.ts";
import { coverLinesOf, footerOf, nameOf } from "../document/sections/cover.ts";
import { type Chapter, chaptersOf, Destinations, type Surroundings } from "../paged/chapters.ts";
import { COLOURS, MARGIN, roomOn, TYPE } from "../paged/page.ts";
import { VERSION } from "../record.ts";
import { printable } from "../text/wrap.ts";
import { blocksContent } from "./blocks.ts";
import { pdfBytes } from "./engine.ts";

const FAINT = `#${COLOURS.faint}`;
const ACCENT = `#${COLOURS.accent}`;
/** A PDF must have a date. This one is fixed, so that one run always gives the same bytes. */
const NO_DATE = new Date(Date.UTC(2000, 0, 1));

/** pdfmake holds every page until the last is set, and takes about this much memory for each figure in a table. */
const BYTES_FOR_FIGURE = 8_000;

/** The room for the heading, in points; the height of an entry, as a multiple of its type; and the smallest type. */
const CONTENTS = { heading: 28, leading: 1.245, leastType: 7.5 };

const STYLES: StyleDictionary = {
  title: { fontSize: TYPE.title, bold: true, margin: [0, 180, 0, 10] },
  subtitle: { fontSize: TYPE.section, color: FAINT, margin: [0, 0, 0, 8] },
  designation: { bold: true, color: ACCENT },
  section: { fontSize: TYPE.section, bold: true, margin: [0, 0, 0, 8] },
  heading: { fontSize: TYPE.heading, bold: true, margin: [0, 8, 0, 4] },
  prose: { lineHeight: 1.15, margin: [0, 0, 0, 7] },
  notice: { color: `#${COLOURS.notice}`, bold: true, margin: [0, 0, 0, 7] },
  aside: { fontSize: TYPE.note, color: FAINT, margin: [0, 0, 0, 7] },
  running: { fontSize: TYPE.running, color: FAINT },
};

const TIGHT: CustomTableLayout = {
  hLineWidth: () => 0,
  vLineWidth: () => 0,
  paddingLeft: () => 0,
  paddingTop: () => 0,
  paddingRight: () => 8,
  paddingBottom: () => 0.5,
};

export function asPdf(report: Report): Promise<Uint8Array> {
  reserveHeap(BYTES_FOR_FIGURE * entriesOf(report.sections.flatMap(({ blocks }) => blocks)).length);
  const chapters = chaptersOf(report);
  const destinations = new Destinations(chapters);
  const footer = (page: number, pages: number): Content => ({
    columns: [printable(footerOf(report)), { text: `Page ${page} of ${pages}`, alignment: "right", width: 80 }],
    style: "running",
    margin: [MARGIN.side, 20, MARGIN.side, 0],
  });
  const pagesOf = (chapter: Chapter): ContentSection => {
    const around = { results: report.results, paper: chapter.paper, destinations };
    return {
      pageOrientation: chapter.paper,
      header: { text: printable(chapter.head), style: "running", alignment: "right", margin: [MARGIN.side, 32] },
      footer,
      section: chapter.sections.flatMap((section, index) => sectionContent(section, around, index === 0)),
    };
  };
  return pdfBytes({
    info: { title: printable(nameOf(report)), creator: `rate ${VERSION}`, creationDate: NO_DATE },
    language: "en-US",
    pageSize: "LETTER",
    pageMargins: [MARGIN.side, MARGIN.top, MARGIN.side, MARGIN.bottom],
    defaultStyle: { fontSize: TYPE.prose, color: `#${COLOURS.ink}` },
    styles: STYLES,
    content: [
      { section: cover(report) },
      { section: contents(chapters, destinations), footer },
      ...chapters.map(pagesOf),
    ],
  });
}

function cover(report: Report): Content[] {
  const lines = coverLinesOf(report).map(({ text, style }) => ({ text: printable(text), style }));
  return [{ text: printable(nameOf(report)), style: "title" }, ...lines];
}

function contents(chapters: readonly Chapter[], destinations: Destinations): Content[] {
  const body = chapters
    .flatMap(({ sections }) => sections)
    .map((section): Content[] => {
      const linkToDestination = destinations.of(section) as string;
      return [
        { text: designationOf(section) ? printable(section.id) : "", style: "designation", linkToDestination },
        { text: printable(section.title), linkToDestination },
        { pageReference: linkToDestination, alignment: "right" },
      ];
    });
  return [
    { text: "Contents", style: "section", outline: true },
    {
      table: { widths: ["auto", "*", 30], body, dontBreakRows: true },
      layout: TIGHT,
      fontSize: contentsType(body.length),
    },
  ];
}

/** Contents that would run a few lines onto a second page are set a little smaller. */
function contentsType(entries: number): number {
  const toFit = (roomOn("portrait").height - CONTENTS.heading) / entries / CONTENTS.leading;
  return toFit < CONTENTS.leastType ? TYPE.note : Math.min(TYPE.note, toFit);
}

function sectionContent(section: Section, around: Surroundings, startsPage: boolean): Content[] {
  const designation = designationOf(section);
  const title: Content = {
    text: printable(section.title),
    style: "section",
    id: around.destinations.of(section),
    outline: true,
    outlineText: printable(fullTitleOf(section)),
  };
  const heading: Content[] = designation ? [{ text: printable(designation), style: "designation" }, title] : [title];
  if (startsPage) return [...heading, ...blocksContent(section.blocks, around)];
  return blocksContent(section.blocks, around, [{ stack: heading, margin: [0, 14, 0, 0] }]);
}
