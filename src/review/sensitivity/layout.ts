// The parts of a sensitivity table that its text and its page share.

import { formatted } from "../../core/format.ts";
import { type Decimal, roundTo } from "../../core/number.ts";
import { listed } from "../../core/wording.ts";
import { digits, listing, words } from "../../report/document/listing.ts";
import type { Shown } from "../../report/document/report.ts";
import { conditionsOfRun } from "../../report/record.ts";
import { type Passage, stepText } from "../diff/layout.ts";
import type { Lead } from "../diff/walk.ts";
import type { Sensitivity, Swing, Tried } from "./sensitivity.ts";

export function titleOf({ base }: Sensitivity): string {
  return `${base.label}: ${formatted(base.value, base.format)}, under other assumptions`;
}

/** As both are shown, so that the printed figures agree. */
export function effectOf(headline: Decimal, { value, format }: Lead): Decimal {
  return roundTo(headline, format.places).minus(roundTo(value, format.places));
}

export function isFelt({ down, up }: Swing, base: Lead): boolean {
  return [down, up].some((tried) => tried && !effectOf(tried.headline, base).isZero());
}

/** A terminal has no room for the topics. */
export function passagesOf(sensitivity: Sensitivity, { withTopics = false } = {}): Passage[] {
  const conditions = conditionsOfRun(sensitivity.results);
  const passages = sensitivity.kind === "grid" ? gridPassages(sensitivity) : rankingPassages(sensitivity, withTopics);
  return conditions.length > 0 ? [...passages, `Every run has ${conditions.join(" ")}.`] : passages;
}

function rankingPassages({ swings, base }: Sensitivity & { kind: "ranking" }, withTopics: boolean): Passage[] {
  if (swings.length === 0) return ["This review has no assumption that is a number or a date, and can be set."];
  const side = (tried: Tried | undefined): Shown[] => [
    digits(tried?.text),
    digits(tried && stepText(effectOf(tried.headline, base), base)),
  ];
  const felt = swings.filter((swing) => isFelt(swing, base));
  const rows = felt.map(({ lever, down, up }) => ({
    labels: [lever.label],
    entries: [digits(lever.now), ...side(down), ...side(up), ...(withTopics ? [words(lever.topic)] : [])],
  }));
  const columns = ["Now", "Down", "Effect", "Up", "Effect", ...(withTopics ? ["Topic"] : [])];
  const idle = swings.filter(({ lever }) => !lever.reachesHeadline);
  const fixed = swings.filter(({ lever, down, up }) => lever.reachesHeadline && !down && !up);
  const unfelt = swings.filter((swing) => (swing.down || swing.up) && !felt.includes(swing));
  const names = (some: readonly Swing[]): string =>
    listed(
      some.map(({ lever }) => lever.name),
      "and",
      Number.POSITIVE_INFINITY,
    );
  return [
    ...(rows.length > 0 ? [listing(["Assumption"], columns, rows)] : []),
    "Each effect is that of a full run, with one assumption moved. Effects do not add up, since assumptions interact.",
    ...(unfelt.length > 0 ? [`These have effects too small to show: ${names(unfelt)}.`] : []),
    ...(idle.length > 0 ? [`No headline is worked from these: ${names(idle)}.`] : []),
    ...(fixed.length > 0 ? [`The review does not run with these moved on their own: ${names(fixed)}.`] : []),
  ];
}

function gridPassages({ sides: [down, across], points, base }: Sensitivity & { kind: "grid" }): Passage[] {
  const width = across?.values.length ?? 1;
  const rows = down.values.map((value, row) => {
    const own = points.slice(row * width, (row + 1) * width).map(({ headline }) => headline);
    const effects = across ? [] : [digits(stepText(effectOf(own[0], base), base))];
    return {
      labels: [value],
      entries: [...own.map((headline) => digits(formatted(headline, base.format))), ...effects],
    };
  });
  if (!across) return [listing([down.name], ["Headline", "Effect"], rows)];
  const columns = across.values.map((member) => ({ label: across.name, member }));
  return [{ ...listing([down.name], across.values, rows), columns }];
}
