// An invented year of data for the Businessowners template, and its next review worked out without `rate roll`.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { WRITTEN } from "../../reviews/businessowners/assumptions.ts";
import { results } from "../../reviews/businessowners/results.ts";
import { each } from "../../reviews/commercial-property/arithmetic.ts";
import { ROOT } from "../../support/available.ts";
import { rowsOf } from "../../support/csv.ts";

const DATA = join(ROOT, "templates/businessowners/data");
const NAMES = readdirSync(DATA).flatMap((name) => /^(.*)\.csv$/.exec(name)?.[1] ?? []);
const AGES = [15, 27, 39, 51, 63, 75, 87];
const isYear = (column) => /^\d{4}$/.test(column);

/** Each file's rows, by its name. */
export const FIRST = each(NAMES, (name) => rowsOf(join(DATA, `${name}.csv`)));

export function byHand(files, changes = {}) {
  const where = (name, key = {}) =>
    files[name].filter((row) => Object.keys(key).every((column) => String(row[column]) === String(key[column])));
  return results({ ...WRITTEN, ...changes }, where);
}

/** The loss costs of `revised` become the present ones, and the aggregate loss costs move with them. */
export function withChangeTaken(files, revised = byHand(files)) {
  const now = ({ territory, coverage }) =>
    revised[`LC.base_loss_cost[territory = ${territory}, coverage = ${coverage}]`];
  const was = ({ territory, coverage }) =>
    files["present-loss-costs"].find((row) => row.territory === territory && row.coverage === coverage).loss_cost;
  return {
    ...files,
    "present-loss-costs": files["present-loss-costs"].map((row) => ({ ...row, loss_cost: now(row) })),
    exposures: files.exposures.map((row) => ({
      ...row,
      aggregate_loss_costs: (row.aggregate_loss_costs * now(row)) / was(row),
    })),
  };
}

export function withoutOldestYear(files) {
  const narrower = ({ 2021: _, ...row }) => row;
  return {
    ...files,
    exposures: files.exposures.filter(({ year }) => year !== "2021"),
    losses: files.losses.map(narrower),
    "wind-hail-losses": files["wind-hail-losses"].map(narrower),
  };
}

/** Each table gains its next year, and the latest year's losses grow as they mature. */
export function withNewYear(files) {
  return each(Object.keys(files), (name) => {
    const rows = files[name];
    if (name === "credibility-statistics" || name === "present-loss-costs" || name.startsWith("ec-state")) return rows;
    if (name === "liability-loss-triangles") return rows.flatMap(withNextDiagonal);
    if (name === "quarterly-cost-indices") return rows.flatMap(withNextQuarters);
    if (rows[0][2025]) return rows.map(withNextColumn);
    const last = Math.max(...rows.map(({ year }) => Number(year)));
    return rows.flatMap((row, index) => (Number(row.year) === last ? [row, grown(row, index)] : row));
  });
}

function grown(row, index) {
  const more = (column) =>
    Number(row[column]) > 100 ? Math.round(row[column] * (1.02 + (index % 3) / 200)) : row[column];
  return { ...each(Object.keys(row), more), year: Number(row.year) + 1 };
}

function withNextColumn(row) {
  return {
    ...row,
    2025: Math.round(row[2025] * (row.peril === "liability" ? 1.3 : 1)),
    2026: Math.round(row[2023] * 1.15),
  };
}

function withNextDiagonal(row) {
  const next = AGES.find((age) => !row[age]);
  const older = next ? { ...row, [next]: Math.round(row[next - 12] * (1 + 150 / next ** 2)) } : row;
  return row.year === "2025" ? [older, { ...row, year: 2026 }] : older;
}

function withNextQuarters(row) {
  if (row.quarter_ending !== "2025-12-31") return row;
  const quarter = (day, index) => ({
    ...row,
    quarter_ending: `2026-${day}`,
    cost_index: (Number(row.cost_index) + 1.5 * (index + 1)).toFixed(1),
  });
  return [row, ...["03-31", "06-30", "09-30", "12-31"].map(quarter)];
}

/** The second calculation knows only 2021 to 2025, so everything is put back a year for it. */
export function aYearEarlier(files) {
  const earlier = (text) => String(text).replace(/^\d{4}/, (year) => String(year - 1));
  const moved = ([column, value]) => [
    isYear(column) ? earlier(column) : column,
    column === "year" || column === "quarter_ending" ? earlier(value) : value,
  ];
  return each(Object.keys(files), (name) =>
    files[name].map((row) => Object.fromEntries(Object.entries(row).map(moved))),
  );
}
