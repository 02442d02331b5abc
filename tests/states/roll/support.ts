import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import Papa from "papaparse";
import { expect } from "vitest";
import { disk } from "../../../src/cli/disk.ts";
import { writeTogether } from "../../../src/cli/output/write.ts";
import { nextYearOf } from "../../../src/cli/roll/roll.ts";
import { diff } from "../../../src/review/diff/diff.ts";
import { diffData } from "../../../src/review/diff/json.ts";
import { each, sum } from "../../reviews/commercial-property/arithmetic.ts";
import { ROOT } from "../../support/available.ts";
import { rowsOf } from "../../support/csv.ts";
import { scratch } from "../../support/rate.ts";

/** Each CSV file's rows, by its name. */
export function filesIn(folder) {
  const names = readdirSync(folder).flatMap((name) => /^(.*)\.csv$/.exec(name)?.[1] ?? []);
  return each(names, (name) => rowsOf(join(folder, `${name}.csv`)));
}

export function writeFiles(folder, files) {
  for (const [name, rows] of Object.entries(files)) writeFileSync(join(folder, `${name}.csv`), Papa.unparse(rows));
}

/** Rolls a copy of a template, or of a review in `specs`. `prepare` is given the copy's folder first. */
export async function rolled(from, spec = "review.rate", prepare = (_) => {}) {
  const folder = scratch();
  cpSync(join(ROOT, from), join(folder, "old"), { recursive: true });
  const old = join(folder, "old", spec);
  prepare(join(folder, "old"));
  writeTogether((await nextYearOf(old, join(folder, "new"))).files);
  const data = from === "specs" ? basename(spec, ".rate") : "data";
  const oldData = join(folder, "old", data);
  return {
    folder,
    old,
    next: join(folder, "new", basename(spec)),
    oldFiles: existsSync(oldData) ? filesIn(oldData) : {},
    files: filesIn(join(folder, "new", data)),
    write: (files) => writeFiles(join(folder, "new", data), files),
  };
}

export function rewrite(path, edit) {
  writeFileSync(path, edit(readFileSync(path, "utf8")));
}

/** The walk, once it is seen to add up, in total and for each part, and to make no two causes' changes in one step. */
export async function walkOf(old, next) {
  const { difference } = await diff(disk, old, next);
  const { walk } = diffData(difference);
  const { from, to, format, parts, steps } = difference.walk;
  const shown = (value) => Number(value.toDecimalPlaces(format.places));
  expect(sum(walk.steps, ({ moves }) => moves)).toBeCloseTo(shown(to.value) - shown(from.value), 9);
  for (const part of parts) {
    const moved = shown(to.parts.get(part)) - shown(from.parts.get(part));
    expect(sum(walk.steps, (step) => step.parts[part])).toBeCloseTo(moved, 9);
  }
  expect(steps.filter(({ changes, cause }) => changes.length === 0 && !cause).map(({ label }) => label)).toEqual([]);
  expect(steps.filter(({ isMerged, cause }) => isMerged && !cause).map(({ label }) => label)).toEqual([]);
  return walk;
}

export const causesOf = ({ steps }) => [...new Set(steps.map(({ cause }) => cause))];
export const codes = ({ warnings }) => warnings.map(({ code, acceptAs }) => acceptAs ?? code);

/** What a run of a rolled review asks for, errors first. */
export async function needsOf(running) {
  const outcome = await running.catch((error) => error);
  return (outcome.problems ?? outcome.warnings)
    .filter(({ code }) => code === "needs-rows")
    .map(({ severity, message }) => `${severity}: ${message}`)
    .sort((one, other) => one[0].localeCompare(other[0]));
}

/** Each file that has years or quarters gains one more year of them, but for those that are `left`. */
export function withAnotherYear(files, left = []) {
  return each(Object.keys(files), (name) => (left.includes(name) ? files[name] : extended(files[name])));
}

function extended(rows) {
  const columns = Object.keys(rows[0]);
  const quarter = columns.find((column) => column.startsWith("quarter"));
  const year = columns.find((column) => /^(accident_)?year$/.test(column));
  const latest = columns.findLast((column) => /^\d{4}$/.test(column));
  const lastFour = (column) => [...new Set(rows.map((row) => row[column]))].slice(-4);
  if (latest) return rows.map((row) => ({ ...row, [Number(latest) + 1]: row[latest] }));
  if (quarter)
    return [
      ...rows,
      ...rows.filter((row) => lastFour(quarter).includes(row[quarter])).map((row) => withLaterQuarter(row, quarter)),
    ];
  if (!year) return rows;
  if (columns.includes("15")) return withNextDiagonal(rows, year);
  const age = columns.find((column) => column.startsWith("age"));
  const last = (row) =>
    Math.max(...rows.filter((other) => !age || other[age] === row[age]).map((other) => other[year]));
  const grown = (row, index) => ({
    ...each(columns, (column) => (row[column] > 1000 ? Math.round(row[column] * growth(column, index)) : row[column])),
    [year]: Number(row[year]) + 1,
  });
  return [...rows, ...rows.filter((row) => Number(row[year]) === last(row)).map(grown)];
}

const growth = (column, index) => (column.includes("losses") ? 1.02 + (index % 3) / 20 : 1.02);

function withLaterQuarter(row, quarter) {
  const later = each(Object.keys(row), (column) =>
    Number(row[column]) ? (row[column] * 1.04).toFixed(3) : row[column],
  );
  return { ...later, [quarter]: row[quarter].replace(/^\d{4}/, (year) => Number(year) + 1) };
}

function withNextDiagonal(rows, year) {
  return rows.flatMap((row) => {
    const age = [27, 39, 51, 63, 75].find((one) => row[one] === "");
    const older = age ? { ...row, [age]: Math.round(row[age - 12] * (1 + 30 / age ** 2)) } : row;
    return age === 27 ? [older, { ...row, [year]: Number(row[year]) + 1 }] : older;
  });
}
