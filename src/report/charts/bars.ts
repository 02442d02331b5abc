import type { Markup } from "../markup.ts";
import type { Panel } from "./chart.ts";
import { band, bar, caption, sideways, upright, widthOf } from "./frame.ts";
import { colourOf } from "./legend.ts";
import type { Plot } from "./plot.ts";
import { type Scale, scaleOver } from "./scale.ts";

/** The share of a member's band that its bars fill. */
const FILL = 0.72;
const THICKEST = 0.09;
/** Labels that need more room than this do not fit along the foot. */
const FOOT = 640;
/** With more members than this, a chart shows only their shape, and names few of them. */
const MOST_NAMED = 450;
const DEPTH = { line: 13, usual: 22, wholePage: 900 };

/** Years read from left to right however many there are; names go down the side when they need the room. */
export function isSideways(plot: Plot): boolean {
  return !plot.isTime && plot.members.length <= MOST_NAMED && !labelsFitFoot(plot);
}

export function labelsFitFoot({ members }: Plot): boolean {
  return (widthOf(members) + 8) * members.length <= FOOT;
}

export function barScale(plot: Plot, isStacked: boolean): Scale {
  const pieces = piecesOf(plot, isStacked);
  const ends = [0, ...pieces.map(({ end }) => end)];
  const least = ends.reduce((one, other) => Math.min(one, other));
  const most = ends.reduce((one, other) => Math.max(one, other));
  // A value is written beyond the end of its bar, and must not meet the labels along the foot.
  const needsRoom = least < 0 && !isStacked && !isSideways(plot) && valuesFitUpright(plot, pieces);
  return scaleOver([needsRoom ? least - (most - least) / 10 : least, most], plot.format);
}

function valuesFitUpright({ members, series }: Plot, pieces: readonly BarPiece[]): boolean {
  return (widthOf(pieces.map(({ text }) => text)) * members.length * series.length) / FILL < FOOT;
}

export function barChart({ title, style, plot, looks, scale }: Panel): Markup {
  const { members, series, over } = plot;
  const isStacked = style === "stacked";
  const pieces = piecesOf(plot, isStacked);
  const count = members.length;
  const abreast = isStacked ? 1 : series.length;
  const onItsSide = isSideways(plot);
  const depth = Math.min(Math.max(DEPTH.usual, (abreast * DEPTH.line) / FILL), DEPTH.wholePage / count);
  const valuesFit = onItsSide ? abreast === 1 || depth >= (abreast * 11) / FILL : valuesFitUpright(plot, pieces);
  const hasValues = !isStacked && valuesFit;
  const labels = members.map((text, index) => ({ text, along: band(index, count) }));
  const margin = hasValues ? widthOf(pieces.map(({ text }) => text)) : 0;
  const frame = onItsSide ? sideways(scale, members, depth, margin) : upright(scale, labels, over);

  const thickness = Math.min(FILL / count / abreast, onItsSide ? 1 : THICKEST);
  const drawn = pieces.map(({ member, of, base, end, text }) => {
    const from = band(member, count) + thickness * ((isStacked ? 0 : of) - abreast / 2);
    const [x, y] = frame.at(from + thickness / 2, end);
    const outward = end < 0 ? -1 : 1;
    const value = onItsSide
      ? caption([x + 4 * outward, y], end < 0 ? "end" : "start", text, "value")
      : caption([x, y - 9 * outward], "middle", text, "value");
    const tip = `${series[of].label}, ${members[member]}: ${text}`;
    return [bar(frame, [from, from + thickness], [base, end], colourOf(looks[of]), tip), hasValues && value];
  });
  return frame.around(title, drawn);
}

interface BarPiece {
  readonly member: number;
  /** Its series. */
  readonly of: number;
  readonly base: number;
  readonly end: number;
  readonly text: string;
}

/** In a stack, what is negative piles downward from zero and the rest upward. */
function piecesOf({ members, series }: Plot, isStacked: boolean): BarPiece[] {
  return members.flatMap((_, member) => {
    const reached = { up: 0, down: 0 };
    return series.flatMap(({ points }, of) => {
      const point = points[member];
      if (!point) return [];
      const side = point.value < 0 ? "down" : "up";
      const base = isStacked ? reached[side] : 0;
      reached[side] += point.value;
      return { member, of, base, end: base + point.value, text: point.text };
    });
  });
}
