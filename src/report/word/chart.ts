// A chart as one of Word's own, which holds its values and can be restyled there.

import { isSideways, labelsFitFoot } from "../charts/bars.ts";
import type { Panel } from "../charts/chart.ts";
import type { SeriesLook } from "../charts/legend.ts";
import type { Plot, Series } from "../charts/plot.ts";
import type { Paper } from "../document/paper.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { COLOURS, roomOn, SERIES_COLOURS, TYPE } from "../paged/page.ts";
import { digitsOf } from "../workbook/file/styles.ts";
import { legal } from "./xml.ts";

const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
/** Drawings are measured in these. */
const UNITS_IN_POINT = 12_700;
/** In points. */
const HEIGHT = { upright: 190, ofMember: 13, ofKey: 50, ofCaption: 80 };

/** What puts the chart on the page. */
export function chartDrawing(panel: Panel, part: { id: string; number: number }, paper: Paper): Markup {
  const wanted = liesOnItsSide(panel) ? panel.plot.members.length * HEIGHT.ofMember + HEIGHT.ofKey : 0;
  const height = Math.min(Math.max(wanted, HEIGHT.upright), roomOn(paper).height - HEIGHT.ofCaption);
  return html`
    <w:r><w:drawing>
      <wp:inline xmlns:wp="${DRAWING}/wordprocessingDrawing">
        <wp:extent cx="${roomOn("portrait").width * UNITS_IN_POINT}" cy="${height * UNITS_IN_POINT}"/>
        <wp:docPr id="${part.number}" name="Chart ${part.number}" descr="${legal(panel.title)}"/>
        <a:graphic xmlns:a="${DRAWING}/main">
          <a:graphicData uri="${DRAWING}/chart"><c:chart xmlns:c="${DRAWING}/chart" r:id="${part.id}"/></a:graphicData>
        </a:graphic>
      </wp:inline>
    </w:drawing></w:r>`;
}

export function chartXml(panel: Panel): Markup {
  const font = html`<a:defRPr sz="${100 * (TYPE.table - 0.5)}">${fill(COLOURS.faint)}<a:latin typeface="Arial"/></a:defRPr>`;
  return html`
    <c:chartSpace xmlns:c="${DRAWING}/chart" xmlns:a="${DRAWING}/main">
      <c:roundedCorners val="0"/>
      <c:chart>
        <c:autoTitleDeleted val="1"/>
        <c:plotArea>${marksOf(panel)}${memberAxis(panel)}${valueAxis(panel)}</c:plotArea>
        <c:legend><c:legendPos val="t"/><c:overlay val="0"/></c:legend>
        <c:dispBlanksAs val="gap"/>
      </c:chart>
      <c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>
      <c:txPr><a:bodyPr/><a:p><a:pPr>${font}</a:pPr></a:p></c:txPr>
    </c:chartSpace>`;
}

function liesOnItsSide({ looks, plot }: Panel): boolean {
  return looks[0].shape === "bar" && isSideways(plot);
}

/** Word spaces members evenly, so numbers that are not evenly spaced need a scale of their own. */
function scaleOfMembers({ looks, plot: { members } }: Panel): number[] | undefined {
  const numbers = members.map(Number);
  const isUneven = numbers.some(
    (number, index) => index > 1 && number - numbers[index - 1] !== numbers[1] - numbers[0],
  );
  return looks[0].shape !== "bar" && numbers.every(Number.isFinite) && isUneven ? numbers : undefined;
}

function marksOf(panel: Panel): Markup {
  const { style, plot, looks } = panel;
  const along = scaleOfMembers(panel);
  const series = plot.series.map((each, index) => seriesXml(plot, each, index, looks[index], along));
  const body = html`<c:varyColors val="0"/>${series}`;
  const axes = html`<c:axId val="1"/><c:axId val="2"/>`;
  if (along) return html`<c:scatterChart><c:scatterStyle val="lineMarker"/>${body}${axes}</c:scatterChart>`;
  if (looks[0].shape !== "bar") {
    return html`<c:lineChart><c:grouping val="standard"/>${body}<c:marker val="1"/>${axes}</c:lineChart>`;
  }
  return html`
    <c:barChart>
      <c:barDir val="${liesOnItsSide(panel) ? "bar" : "col"}"/>
      <c:grouping val="${style === "stacked" ? "stacked" : "clustered"}"/>
      ${body}<c:gapWidth val="40"/>${style === "stacked" && html`<c:overlap val="100"/>`}${axes}
    </c:barChart>`;
}

function seriesXml(
  { members }: Plot,
  { label, points }: Series,
  index: number,
  look: SeriesLook,
  along?: number[],
): Markup {
  const values = html`<c:numLit>${listed(points.map((point) => point?.value))}</c:numLit>`;
  const data = along
    ? html`<c:xVal><c:numLit>${listed(along)}</c:numLit></c:xVal><c:yVal>${values}</c:yVal>`
    : html`<c:cat><c:strLit>${listed(members.map(legal))}</c:strLit></c:cat><c:val>${values}</c:val>`;
  return html`
    <c:ser>
      <c:idx val="${index}"/><c:order val="${index}"/><c:tx><c:v>${legal(label)}</c:v></c:tx>
      ${lookXml(look, points)}${data}${look.shape !== "bar" && html`<c:smooth val="0"/>`}
    </c:ser>`;
}

function listed(values: readonly (string | number | undefined)[]): Content {
  const points = values.map(
    (value, index) => value !== undefined && html`<c:pt idx="${index}"><c:v>${value}</c:v></c:pt>`,
  );
  return [html`<c:ptCount val="${values.length}"/>`, points];
}

function lookXml({ shape, hue, isPale }: SeriesLook, points: Series["points"]): Markup {
  const colour = fill(SERIES_COLOURS[hue], isPale);
  if (shape === "bar") return html`<c:spPr>${colour}</c:spPr><c:invertIfNegative val="0"/>`;
  const stroke = shape === "dots" ? html`<a:noFill/>` : [colour, shape === "dashes" && html`<a:prstDash val="dash"/>`];
  const hasLonePoint = points.some((point, index) => point && !points[index - 1] && !points[index + 1]);
  const marker =
    shape === "dots" || hasLonePoint
      ? html`<c:symbol val="circle"/><c:size val="4"/><c:spPr>${colour}</c:spPr>`
      : html`<c:symbol val="none"/>`;
  // LibreOffice colours a point as it does the line, even one that is not drawn.
  return html`<c:spPr>${colour}<a:ln w="17000">${stroke}</a:ln></c:spPr><c:marker>${marker}</c:marker>`;
}

function fill(colour: string, isPale = false): Markup {
  return html`<a:solidFill><a:srgbClr val="${colour}">${isPale && html`<a:alpha val="50000"/>`}</a:srgbClr></a:solidFill>`;
}

const NO_TICKS = html`<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>`;
/** At 45 degrees. Level labels with no room would be broken, and a date at its hyphens. */
const SLANTED = html`<c:txPr><a:bodyPr rot="-2700000"/><a:p><a:pPr><a:defRPr/></a:pPr></a:p></c:txPr>`;

function memberAxis(panel: Panel): Markup {
  const along = scaleOfMembers(panel);
  const isSide = liesOnItsSide(panel);
  const isCrowded = !along && !isSide && !labelsFitFoot(panel.plot);
  const ends = along && html`<c:max val="${Math.max(...along)}"/><c:min val="${Math.min(...along)}"/>`;
  const name = html`<c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr sz="750" b="0"/><a:t>${legal(panel.plot.over)}</a:t></a:r></a:p></c:rich></c:tx>`;
  const axis = html`
    <c:axId val="1"/>
    <c:scaling><c:orientation val="${isSide ? "maxMin" : "minMax"}"/>${ends}</c:scaling>
    <c:delete val="0"/><c:axPos val="${isSide ? "l" : "b"}"/>
    ${!isSide && html`<c:title>${name}<c:overlay val="0"/></c:title>`}
    ${NO_TICKS}${isCrowded && SLANTED}<c:crossAx val="2"/><c:crosses val="autoZero"/>`;
  if (along) return html`<c:valAx>${axis}<c:crossBetween val="midCat"/></c:valAx>`;
  return html`<c:catAx>${axis}${isSide && html`<c:tickLblSkip val="1"/>`}</c:catAx>`;
}

function valueAxis(panel: Panel): Markup {
  const { ticks, format } = panel.scale;
  const step = ticks[1].value - ticks[0].value;
  return html`
    <c:valAx>
      <c:axId val="2"/>
      <c:scaling><c:orientation val="minMax"/><c:max val="${ticks.at(-1)?.value}"/><c:min val="${ticks[0].value}"/></c:scaling>
      <c:delete val="0"/><c:axPos val="${liesOnItsSide(panel) ? "b" : "l"}"/>
      <c:majorGridlines><c:spPr><a:ln w="6000">${fill(COLOURS.rule)}</a:ln></c:spPr></c:majorGridlines>
      <c:numFmt formatCode="${digitsOf(format)}" sourceLinked="0"/>
      ${NO_TICKS}<c:spPr><a:ln><a:noFill/></a:ln></c:spPr>
      <c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/>
      <c:majorUnit val="${Number(step.toPrecision(6))}"/>
    </c:valAx>`;
}
