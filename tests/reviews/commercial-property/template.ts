// The Commercial Property template, worked out a second way.

import { COVERAGES, each, mean, round, sum, TYPES } from "./arithmetic.ts";
import { commonData, factors } from "./factors.ts";
import { results, yearsAndCells } from "./results.ts";

export const byType = (...values) => each(TYPES, (_, index) => values[index]);
export const forAll = (value) => each(COVERAGES, () => value);
export const FIVE_YEARS = { 2021: 0.1, 2022: 0.15, 2023: 0.2, 2024: 0.25, 2025: 0.3 };
export const EVEN = each(Object.keys(FIVE_YEARS), () => 0.2);
export const WRITTEN = {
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
  lae: { bg1: 0.1 },
  policyK: { bg1: 30e6, bg2: 20e6, scl: 20e6 },
  claims: { bg2: 30_000, scl: 25_000 },
  groups: { 10: "monoline", 33: "premises", 34: "premises", 36: "operations" },
  ...{ time: 0.1, imsep: 0.3, quarters: 12, internal: 0.5, links: 5, tail: 1, cutoff: 0.5, largeLoss: 1.25 },
  ...{ z: 1.959964, tolerance: 0.05, severityFactor: 8, floor: 0.25, groupK: 20e6, territoryK: 25e6, categoryK: 10e6 },
  ...{ passes: 300, low: 0.5, high: 1.5, hurricane: true, restate: true },
};

/** `rows` gives a file's rows by its name. */
export function reviewOf(assumed, rows) {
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

  const allied = round(
    mean(where("lae-experience", { line: "allied_lines" }), (row) => row.lae_thousands / row.losses_thousands),
  );
  const a = { ...assumed, lae: { bg2: allied, scl: allied, ...assumed.lae } };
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
