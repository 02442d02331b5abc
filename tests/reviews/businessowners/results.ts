// From the adjusted experience to the revised loss costs, in plain doubles, by the formulas of the manual page.

import { each, mean, round, sum } from "../commercial-property/arithmetic.ts";
import { LINES, loads, trends, YEARS } from "./factors.ts";

export const TERRITORIES = ["Harbor", "Midtown", "Valley", "Uplands"];

/** The results by the names that the review gives them. `where(file, key)` gives a data file's rows. */
export function results(a, where) {
  const trend = trends(a, where);
  const load = loads(a, where);
  const lossFactor = (...cell) => (a.isTrended ? 1 : trend.loss(...cell)) * load(...cell);
  const territories = [...new Set(where("present-loss-costs").map((row) => row.territory))];

  const figures = {};
  const summary = Object.entries(LINES).map(([line, coverages]) => {
    const cells = territories.flatMap((territory) =>
      coverages.map((coverage) => cellOf({ territory, coverage }, where, lossFactor, trend.exposure)),
    );
    const standard = fullCredibility(a, where("credibility-statistics", { line })[0]);
    const weights = line === "property" ? a.propertyWeights : a.liabilityWeights;
    const ratio = (year) => round(sum(cells, (cell) => cell.lossesIn[year]) / sum(cells, (cell) => cell.costsIn[year]));
    const experience = round(mean(YEARS, ratio, (year) => weights[year]));
    const z = credibility(cells, standard);
    const indicated = round(z * experience + (1 - z) * expectedRatio(a, trend, cells, coverages));
    const statewide = line === "payroll" ? indicated * a.payrollOffset : indicated;

    const byTerritory = coverages.length > 1;
    const factors = byTerritory
      ? capped(a, cells, spreadChange(statewide, cells, standard))
      : cells.map(() => statewide);
    cells.forEach((cell, index) => {
      const key = `territory = ${cell.territory}, coverage = ${cell.coverage}`;
      cell.revised = round(cell.present * factors[index]);
      figures[`loss_costs.factor[${key}]`] = factors[index];
      figures[`LC.base_loss_cost[${key}]`] = cell.revised;
      if (line !== "property") return;
      const wind = sum(
        YEARS,
        (year) => where("wind-hail-losses", cell.key)[0][year] * lossFactor("ec", cell.coverage, year),
      );
      const stepped = a.windStep * round(wind / cell.losses / a.windStep, 0);
      const percent = clamp(stepped, a.leastWind[cell.coverage], a.greatestWind[cell.coverage]);
      figures[`LC.wind_hail_exclusion_credit[${key}]`] = round(percent * cell.revised);
    });

    const change = (cell) => round(cell.revised / cell.present - 1);
    const filed = byTerritory ? round(mean(cells, change, (cell) => cell.latest)) : round(statewide) - 1;
    figures[`indication.weighted_ratio[line = ${line}]`] = experience;
    figures[`A1.indicated_change[${line}]`] = indicated - 1;
    figures[`A1.filed_change[${line}]`] = filed;
    return { filed, volume: sum(cells, (cell) => cell.latest) };
  });
  figures["A1.filed_change.total"] = round(
    mean(
      summary,
      ({ filed }) => filed,
      ({ volume }) => volume,
    ),
  );
  return figures;
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** One territory and coverage, with its losses and loss costs adjusted. */
function cellOf(key, where, lossFactor, exposureFactor) {
  const perils = where("losses", key).map((row) => ({
    peril: row.peril,
    losses: each(YEARS, (year) => row[year] * lossFactor(row.peril, key.coverage, year)),
  }));
  const lossesIn = each(YEARS, (year) => sum(perils, ({ losses }) => losses[year]));
  const costsIn = each(
    YEARS,
    (year) => where("exposures", { ...key, year })[0].aggregate_loss_costs * exposureFactor(key.coverage, year),
  );
  return {
    ...key,
    key,
    perils,
    lossesIn,
    costsIn,
    losses: sum(Object.values(lossesIn)),
    costs: sum(Object.values(costsIn)),
    latest: costsIn[YEARS.at(-1)],
    risks: sum(where("exposures", key), (row) => row.earned_risks),
    present: Number(where("present-loss-costs", key)[0].loss_cost),
  };
}

function fullCredibility(a, { severity_modification_factor, risks_per_occurrence }) {
  const occurrences = round(round((a.deviations / a.tolerance) ** 2, 0) * severity_modification_factor, 0);
  return round(100 * round(occurrences / 100, 0) * risks_per_occurrence, 0);
}

const credibility = (cells, standard) => round(Math.min(1, Math.sqrt(sum(cells, (cell) => cell.risks) / standard)));

function expectedRatio(a, trend, cells, coverages) {
  const parts = (coverage) => cells.filter((cell) => cell.coverage === coverage).flatMap((cell) => cell.perils);
  const amount = (part) => sum(Object.values(part.losses));
  const weight = (coverage) => sum(parts(coverage), amount);
  const lossTrend = (coverage) =>
    round(mean(parts(coverage), ({ peril }) => trend.annualLoss(peril, coverage), amount));
  const net = round(round(mean(coverages, lossTrend, weight)) / round(mean(coverages, trend.annualExposure, weight)));
  return round(net ** (a.effective - a.approval));
}

/** Each cell's factor before caps: the statewide factor, times its territory's and its coverage's final changes. */
function spreadChange(statewide, cells, standard) {
  const classes = (axis) => [...new Set(cells.map((cell) => cell[axis]))];
  const cellsOf = (axis, member) => cells.filter((cell) => cell[axis] === member);

  // Bailey's minimum bias: each factor in turn is set so that its class's fitted losses are the actual ones.
  const fit = each(["territory", "coverage"], (axis) => each(classes(axis), () => 1));
  const refit = (axis, other) =>
    each(classes(axis), (member) => {
      const own = cellsOf(axis, member);
      return sum(own, (cell) => cell.losses) / sum(own, (cell) => cell.costs * fit[other][cell[other]]);
    });
  for (let pass = 0; pass < 100; pass++) {
    fit.territory = refit("territory", "coverage");
    fit.coverage = refit("coverage", "territory");
  }

  const final = each(["territory", "coverage"], (axis) => {
    const balanced = (factors) => {
      const average = mean(
        cells,
        (cell) => factors[cell[axis]],
        (cell) => cell.costs,
      );
      return each(classes(axis), (member) => round(factors[member] / average));
    };
    const relative = balanced(fit[axis]);
    const weighted = each(classes(axis), (member) =>
      round(relative[member] ** credibility(cellsOf(axis, member), standard)),
    );
    return balanced(balanced(weighted));
  });
  return cells.map((cell) => statewide * final.territory[cell.territory] * final.coverage[cell.coverage]);
}

/** Finds by bisection the one scale at which the capped factors keep the uncapped total. */
function capped(a, cells, factors) {
  const scaled = (scale) => factors.map((factor) => clamp(scale * factor, 1 + a.minimum, 1 + a.maximum));
  const total = (values) => sum(values.map((value, index) => value * cells[index].latest));
  let low = 0;
  let high = 10;
  for (let pass = 0; pass < 60; pass++) {
    const middle = (low + high) / 2;
    if (total(scaled(middle)) < total(factors)) low = middle;
    else high = middle;
  }
  return scaled(high);
}
