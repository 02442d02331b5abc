import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { rowsOf } from "../support/csv.ts";
import { edited, errorsOf } from "../support/rate.ts";
import { changed, each, mean, round, sideBySide, sum } from "./commercial-property/arithmetic.ts";
import { byType, EVEN, forAll, reviewOf, WRITTEN } from "./commercial-property/template.ts";

const SPEC = join(ROOT, "templates/commercial-property/review.rate");
const path = (name) => join(ROOT, "templates/commercial-property/data", `${name}.csv`);
const base = await run(SPEC);

const read = {};
const rows = (name) => (read[name] ??= rowsOf(path(name)));
const where = (name, key) =>
  rows(name).filter((row) => Object.keys(key).every((column) => row[column] === String(key[column])));
const byHand = (changes = {}) => reviewOf(changed(WRITTEN, changes), rows);
const asWritten = byHand();

function expectAsByHand(review, hand) {
  const [ours, theirs] = sideBySide(review, hand);
  expect(ours).toEqual(theirs);
}

test("raw losses come to what they do by hand, with a package factor held at each cap", () => {
  expectAsByHand(base, asWritten);
  expect(asWritten).toMatchObject({
    "bg1.packages.indicated_factor[34]": 1.5,
    "bg2.packages.indicated_factor[33]": 0.5,
  });
  expect(base.warnings).toEqual([]);
});

test.each([
  ["effective_date=2028-01-01", { effective: 2028 }],
  ["evaluation_date=2026-09-30", { valued: 2026.75 }],
  ["bg1_weights=by year { 2021..2025: 20% }", { weights: { bg1: EVEN, scl: EVEN } }],
  ["scl_weights=by year { 2021..2025: 20% }", { weights: { scl: EVEN } }],
  [
    "bg2_weights=by year { 2016..2023: 5%, 2024..2025: 30% }",
    { weights: { bg2: each(Object.keys(WRITTEN.weights.bg2), (year) => (year < 2024 ? 0.05 : 0.3)) } },
  ],
  ["severity_factor=4", { severityFactor: 4 }],
  ["selected_claims[scl]=10_000", { claims: { scl: 10_000 } }],
  ["credibility_probability=90%", { z: 1.644854 }],
  ["credibility_tolerance=4%", { tolerance: 0.04 }],
  ["minimum_credibility=90%", { floor: 0.9 }],
  ["exposure_trend=5%", { exposure: byType(0.05, 0.05, 0.05) }],
  ["premium_trend=5%", { premium: forAll(byType(0.05, 0.05)) }],
  ["severity_trend[buildings]=9%", { severity: forAll({ buildings: 0.09 }) }],
  ["frequency_trend[scl]=2%", { frequency: { scl: byType(0.02, 0.02, 0.02) } }],
  ["internal_weight=100%", { internal: 1 }],
  ["buildings_weight=10%", { buildings: forAll(0.1) }],
  ["time_element_weight=40%", { time: 0.4 }],
  ["imsep_weight=100%", { imsep: 1 }],
  ["index_quarters=4", { quarters: 4 }],
  ["development_links=2", { links: 2 }],
  ["development_tail=1.05", { tail: 1.05 }],
  ["large_loss_factor=1.5", { largeLoss: 1.5 }],
  ["bg2_cutoff=0.3", { cutoff: 0.3 }],
  ["expenses.lae[bg2]=20%", { lae: { bg2: 0.2 } }],
  [
    'credibility_groups=by type_of_policy { 10: "monoline", 33 and 34 and 36: "packages" }',
    { groups: { 36: "premises" } },
  ],
  ["policy_k=5_000_000", { policyK: forAll(5e6) }],
  ["rating_group_k=1_000_000", { groupK: 1e6 }],
  ["territory_k=1_000_000", { territoryK: 1e6 }],
  ["category_k=1_000_000", { categoryK: 1e6 }],
  ["fit_passes=1", { passes: 1 }],
  ["minimum_package_factor=0.85", { low: 0.85 }],
  ["maximum_package_factor=2", { high: 2 }],
  ["restate=false", { restate: false }],
])("%s moves the result as it does by hand", async (setting, changes) => {
  const hand = byHand(changes);
  expect(hand).not.toEqual(asWritten);
  expectAsByHand(await run(SPEC, { settings: [setting] }), hand);
});

test("years may end with any month", async () => {
  const review = await run(SPEC, { settings: ["experience_end=2025-12-31", "evaluation_date=2026-03-31"] });
  expectAsByHand(review, byHand({ ending: 12, valued: 2026.25 }));
});

test("when every package is capped, monoline carries the whole", async () => {
  const review = await run(SPEC, { settings: ["maximum_package_factor=by coverage { bg1 and scl: 1.5, bg2: 0.5 }"] });
  // The current factors are 0.56, 1.02 and 1.10, and each type's relativity is monoline's times 0.5 over that.
  const latest = (type) => Number(where("bg2-experience", { type_of_policy: type, year: 2025 })[0].loss_costs);
  const level = mean([10, 33, 34, 36], (type) => 0.5 / { 10: 0.5, 33: 0.56, 34: 1.02, 36: 1.1 }[type], latest);
  expect(Number(review.value("bg2.monoline.normalized_relativity"))).toBeCloseTo(1 / level, 2);
});

test("with no hurricane model, the whole loss cost follows the experience", async () => {
  const files = edited({
    [SPEC]: (text) => text.replace(/^hurricane_model.*$/m, ""),
    [path("bg2-loss-costs")]: (text) => text.replace(/(,[^,\n]+){2}$/gm, ""),
  });
  expectAsByHand(await run(SPEC, { files }), byHand({ hurricane: false }));
});

test("a group with no experience changes as the one it borrows from, and multipliers move against the base", async () => {
  expect(base.value("bg1.change[12, Harbor]")).toBe(base.value("bg1.change[15, Harbor]"));
  const relativity = (territory) => asWritten[`bg1.by_territory.balanced_relativity[${territory}]`];
  const files = edited({ [path("bg1-territory-multipliers")]: (text) => text.replace("1.100", "1.000") });
  const review = await run(SPEC, { files, settings: ["borrowed_groups[12]=8", "base_territory=Midtown"] });
  expect(review.value("bg1.change[12, Harbor]")).toBe(review.value("bg1.change[8, Harbor]"));
  expect(Number(review.value("territory_multipliers.indicated_multiplier[Harbor]"))).toBeCloseTo(
    (1.25 * relativity("Harbor")) / relativity("Midtown"),
    10,
  );
});

test.each([
  ["bg1-experience", /^Harbor,10,1,2023.*\n/m, "", "a row for every year"],
  ["bg1-experience", /^(Harbor,10,1,2023),\d+/m, "$1,0", "a year with losses needs some"],
  ["scl-experience", /^(\d+,3,\d+,\d+),\d+/gm, "$1,0", "a class with no losses"],
  ["loss-triangles", /^bg1,2019.*\n/m, "", "no row for coverage bg1, year 2019"],
  ["loss-splits", /^(bg1,2021),[\d.]+/m, "$1,0.2", "must add to 100%"],
  ["package-factors", /^bg1,34.*\n/m, "", "34"],
  ["quarterly-cost-indices", /^2025-12-31.*\n/m, "", "the end of the calendar year"],
])("a fault in %s is an error", async (name, from, to, words) => {
  const files = edited({ [path(name)]: readFileSync(path(name), "utf8").replace(from, to) });
  expect((await errorsOf(run(SPEC, { files }))).map(({ message }) => message).join()).toContain(words);
});

test("a file of experience by territory moves each territory's non-hurricane loss costs", async () => {
  const costs = Number(base.value("indication.loss_costs[bg2, 2021]")) * 5;
  const files = edited({
    [SPEC]: (text) => `${text}bg2_territory_file = "data/wind.csv"\nbg2_territory_k = 100_000\n`,
    [path("wind")]: `bg2_territory,non_hurricane_loss_costs,losses,earned_risks
Coast,${costs},${0.8 * costs},100000
Inland,${costs},${1.2 * costs},300000`,
  });
  const review = await run(SPEC, { files });
  const insured = (row) => row.latest_loss_costs / row.current_loss_cost;
  const territories = [
    { name: "Coast", ratio: 0.8, z: 0.5 },
    { name: "Inland", ratio: 1.2, z: 0.75 },
  ].map((one) => {
    const own = where("bg2-loss-costs", { bg2_territory: one.name });
    return {
      ...one,
      weight: sum(own, insured),
      cost: mean(own, (row) => row.current_non_hurricane_loss_cost, insured),
    };
  });
  const balanced = (of) => (one) => of(one) / mean(territories, of, ({ weight }) => weight);
  const indicated = balanced(({ cost, ratio }) => cost * ratio);
  const revised = balanced((one) => one.z * indicated(one) + 1 - one.z);
  for (const one of territories) {
    const factor = round(revised(one) / balanced(({ cost }) => cost)(one));
    const [row] = where("bg2-loss-costs", { bg2_territory: one.name, property_type: "buildings", symbol: "B" });
    expect(Number(review.value(`bg2_loss_costs.indicated_non_hurricane[${one.name}, buildings, symbol = B]`))).toBe(
      round(row.current_non_hurricane_loss_cost * asWritten["bg2_loss_costs.non_hurricane_factor"] * factor),
    );
  }
  expect(review.warnings).toEqual([]);
});
