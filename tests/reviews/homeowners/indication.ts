// The Homeowners template's statewide factor, worked out a second way with nothing rounded.

import { sum } from "../commercial-property/arithmetic.ts";

/** `rows` gives a file's rows by its name. The review is so many years `later` than the template's. */
export function indicatedFactor(rows, later = 0) {
  const years = [2021, 2022, 2023, 2024, 2025].map((year) => year + later);
  const inYear = (name, year) => rows(name).filter((row) => Number(row.accident_year) === year);
  const mean = (values) => sum(values) / values.length;

  const link = (age) => {
    const pairs = rows("loss-triangle").filter((row) => row[age + 12]);
    const latest = pairs.map((row) => row[age + 12] / row[age]).slice(-5);
    return mean(latest.sort((a, b) => a - b).slice(1, -1));
  };
  const toUltimate = (age) => (age >= 63 ? 1 : link(age) * toUltimate(age + 12));
  const developed = (year, column) =>
    sum(inYear("losses", year).map((row) => row[column])) * toUltimate(15 + 12 * (years[4] - year));

  const ratios = [
    ...rows("wind-history").map((row) => row.wind_losses / (row.total_losses - row.wind_losses)),
    ...years.map((year) => developed(year, "wind_losses") / developed(year, "other_losses")),
  ];
  const sorted = ratios.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const cap = 5 * mean([sorted[Math.floor(middle)], sorted[Math.ceil(middle)]]);
  const normal = mean(ratios.map((ratio) => Math.min(ratio, cap)));
  const excessFactor = (1 + mean(ratios)) / (1 + mean(ratios.map((ratio) => Math.min(ratio, normal))));

  const index = rows("cost-index").map((row) => Number(row.cost_index));
  const times = Array.from({ length: 12 }, (_, quarter) => (quarter - 5.5) / 4);
  const growth = sum(index.slice(-12).map((value, at) => Math.log(value) * times[at])) / sum(times.map((t) => t * t));

  const present = Object.fromEntries(rows("present-loss-costs").map((row) => [row.territory, row.loss_cost]));
  const baseYears = (year) =>
    sum(inYear("exposures", year).map((row) => row.aggregate_loss_costs / present[row.territory]));

  const lossCosts = years.map((year, at) => {
    const other = developed(year, "other_losses");
    const smoothed = (other + Math.min(developed(year, "wind_losses"), normal * other)) * excessFactor;
    // The year to June has its middle on January 1. Accidents average October 2027, and writings April 2027.
    const costs =
      (index.at(-1) / mean(index.slice(4 * (at + later), 4 * (at + later + 1)))) * Math.exp((growth * 22.5) / 12);
    return (
      (smoothed * 1.1 * costs * 1.005 ** (2027.75 + later - year)) / 1.03 ** (2027.25 + later - year) / baseYears(year)
    );
  });
  const current = sum(inYear("exposures", years[4]).map((row) => row.aggregate_loss_costs)) / baseYears(years[4]);
  return sum(lossCosts.map((lossCost, at) => lossCost * (0.1 + 0.05 * at))) / current;
}
