import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { rowsOf } from "../support/csv.ts";
import { edited, errorsOf } from "../support/rate.ts";
import { COVERAGES, changed, each, mean, round, sideBySide, sum, TYPES } from "./commercial-property/arithmetic.ts";
import { commonData, factors } from "./commercial-property/factors.ts";
import { results, yearsAndCells } from "./commercial-property/results.ts";

const SPEC = join(ROOT, "templates/commercial-property/review.rate");
const path = (name) => join(ROOT, "templates/commercial-property/data", `${name}.csv`);
const base = await run(SPEC);

const read = {};
const rows = (name) => (read[name] ??= rowsOf(path(name)));
const where = (name, key) =>
  rows(name).filter((row) => Object.keys(key).every((column) => row[column] === String(key[column])));
const common = commonData(rows);
const data = {
  ...common,
  annualIndex: (property_type, year) => +where("annual-cost-indices", { property_type })[0][year],
  increase: (series, property_type, year) => +where("written-increases", { series, property_type })[0][year],
  triangle: (coverage) => where("loss-triangles", { coverage }),
  bg2: (year) => ({
    losses: sum(where("bg2-experience", { year }), (row) => row.losses),
    premium: sum(where("bg2-experience", { year }), (row) => row.earned_premium),
  }),
  sclNormalShare: (year) =>
    mean(
      common.sclHistory.filter((row) => row.year === year),
      (row) => row.normal / row.losses,
    ),
};

const byType = (...values) => each(TYPES, (_, index) => values[index]);
const forAll = (value) => each(COVERAGES, () => value);
const FIVE_YEARS = { 2021: 0.1, 2022: 0.15, 2023: 0.2, 2024: 0.25, 2025: 0.3 };
const EVEN = each(Object.keys(FIVE_YEARS), () => 0.2);
const allied = round(
  mean(where("lae-experience", { line: "allied_lines" }), (row) => row.lae_thousands / row.losses_thousands),
);
const WRITTEN = {
  effective: 2026.75,
  valued: 2025.75,
  ending: 6,
  weights: {
    bg1: FIVE_YEARS,
    bg2: each([2016, 2017, 2018, 2019, 2020, ...Object.keys(FIVE_YEARS)], () => 0.1),
    scl: FIVE_YEARS,
  },
  exposure: byType(0.028, 0.019, 0.012),
  premium: forAll(byType(0.022, 0.015)),
  severity: forAll(byType(0.045, 0.035, 0.03)),
  frequency: { ...forAll(byType(0, 0, 0)), bg1: byType(-0.01, -0.01, -0.01) },
  buildings: { bg1: 0.7, bg2: 0.75, scl: 0.5 },
  lae: { bg1: 0.1, bg2: allied, scl: allied },
  policyK: { bg1: 30e6, bg2: 20e6, scl: 20e6 },
  claims: { bg2: 30_000, scl: 25_000 },
  groups: { 10: "monoline", 33: "premises", 34: "premises", 36: "operations" },
  ...{ time: 0.1, imsep: 0.3, quarters: 12, internal: 0.5, links: 5, tail: 1, cutoff: 0.5, largeLoss: 1.25 },
  ...{ z: 1.959964, tolerance: 0.05, severityFactor: 8, floor: 0.25, groupK: 20e6, territoryK: 25e6, categoryK: 10e6 },
  ...{ passes: 300, low: 0.5, high: 1.5, hurricane: true, restate: true },
};

function byHand(changes = {}) {
  const a = changed(WRITTEN, changes);
  const now = factors(a, data);
  const adjusted = each(COVERAGES, (coverage) =>
    now.years(coverage).flatMap((year) => {
      const [shares] = where("loss-splits", { coverage, year });
      const loss = sum(TYPES, (type) => shares[type] * now.trend(coverage, year, type)) * now.loads(coverage, year);
      const cost = sum(TYPES, (type) => now.mix(coverage, type) * now.premium(coverage, year, type));
      return where(`${coverage}-experience`, { year }).map((row) => ({
        ...{
          year,
          type: row.type_of_policy,
          group: row.rating_group,
          territory: row.territory,
          category: row.category,
        },
        losses: row.losses * (a.restate ? loss : 1),
        costs: row.loss_costs * (a.restate ? cost : 1),
        rated: ((a.hurricane && row.non_hurricane_loss_costs) || row.loss_costs) * (a.restate ? cost : 1),
      }));
    }),
  );
  const { years, cells } = yearsAndCells(a, adjusted);
  return results(a, data, now.expected, years, cells, {});
}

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
