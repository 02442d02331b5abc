import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nextYearOf } from "../../../src/cli/roll/roll.ts";
import { run } from "../../../src/index.ts";
import { each, sideBySide, sum } from "../../reviews/commercial-property/arithmetic.ts";
import { ROOT } from "../../support/available.ts";
import { rowsOf } from "../../support/csv.ts";
import { aYearEarlier, byHand, FIRST, withChangeTaken, withNewYear, withoutOldestYear } from "./new-year.ts";
import { causesOf, codes, rewrite, rolled, walkOf, withAnotherYear } from "./support.ts";

describe("Businessowners", () => {
  const DUE = ["due-for-review", "due-for-review"];

  test("rolled forward and given a year, it matches a second calculation, and so do the steps of its walk", async () => {
    const { old, next, files, write } = await rolled("templates/businessowners");
    write(withNewYear(files));
    const review = await run(next);
    const taken = withChangeTaken(FIRST);
    const wanted = byHand(aYearEarlier(withNewYear(withoutOldestYear(taken))), { approval: 2025.75 });
    const [actual, expected] = sideBySide(review, wanted);
    expect(actual).toEqual(each(Object.keys(expected), (name) => expect.closeTo(expected[name], 5)));
    expect(codes(review)).toEqual(DUE);

    const before = byHand(FIRST);
    const { steps } = await walkOf(old, next);
    const moveOf = (line, from, to) => to[`A1.filed_change[${line}]`] - from[`A1.filed_change[${line}]`];
    expect(steps[0].cause).toBe("Change taken");
    expect(Number(steps[0].reached)).toBe(byHand(taken)["A1.filed_change.total"]);
    for (const [line, label] of Object.entries({ property: "Property", sales: "Sales", payroll: "Payroll" })) {
      expect(Number(steps[0].parts[label])).toBeCloseTo(moveOf(line, before, byHand(taken)), 9);
      expect(sum(steps, ({ parts }) => parts[label])).toBeCloseTo(moveOf(line, before, wanted), 9);
    }

    const changesIn = (cause) =>
      steps
        .filter((step) => step.cause === cause)
        .flatMap(({ changes }) => changes)
        .sort();
    expect([...new Set(steps.map(({ cause }) => cause))]).toEqual([
      "Change taken",
      "Year dropped",
      "Restated years",
      "Trend period",
      "Trend",
      "Development",
      "Loads",
      "Year added",
    ]);
    expect(changesIn("Change taken")).toEqual(["exposures.csv", "present-loss-costs.csv"]);
    expect(changesIn("Restated years")).toEqual(["evaluation_date", "losses.csv"]);
    expect(changesIn("Trend")).toEqual(["quarterly-cost-indices.csv", "trend-experience.csv", "trend-exposures.csv"]);
    expect(changesIn("Year added")).toEqual([
      ...["amount-of-insurance-increases.csv", "experience_end", "exposures.csv", "liability_weights", "losses.csv"],
      ...["property_weights", "wind-hail-losses.csv"],
    ]);
    expect(review.value("P1.filed_change.prior[sales]")).toBe(
      String(Number(before["A1.filed_change[sales]"].toFixed(3))),
    );
  });

  test("the change taken is the one in force, and new weights or an offset are steps of their own", async () => {
    const { old, next, write } = await rolled("templates/businessowners");
    const filed = byHand(FIRST);
    const approved = each(Object.keys(filed), (name) => Number((filed[name] * 0.9).toFixed(3)));
    const taken = withChangeTaken(FIRST, approved);
    write(withNewYear(withoutOldestYear(taken)));
    const text = readFileSync(next, "utf8").replace("2022: 10%, 2023: 15%", "2022: 5%, 2023: 20%");
    writeFileSync(next, text.replace("payroll_offset = 1", "payroll_offset = 0.9"));
    const { steps } = await walkOf(old, next);
    expect(Number(steps[0].reached)).toBe(byHand(taken)["A1.filed_change.total"]);
    expect(steps.map(({ label }) => label)).toContain("Payroll offset, 1 to 0.9");
    expect(steps.slice(-2).map(({ label }) => label)).toEqual([
      "2026 added",
      expect.stringMatching(/^Year weights, property/),
    ]);
  });

  test("a territory that is renamed comes in with the restated years, and not with the year added", async () => {
    const { old, next, files, write } = await rolled("templates/businessowners");
    const renamed = (row) => (row.territory === "Uplands" ? { ...row, territory: "Ridge" } : row);
    const later = withNewYear(files);
    write(each(Object.keys(later), (name) => later[name].map(renamed)));
    const { steps } = await walkOf(old, next);
    expect(steps.find(({ cause }) => cause === "Restated years").changes).toContain("present-loss-costs.csv");
    expect(steps.at(-1).label).toBe("2026 added");
  });

  test("until the new year is in, a run says which files need which rows", async () => {
    const { problems } = await run((await rolled("templates/businessowners")).next).catch((error) => error);
    const needs = problems
      .filter(({ code }) => code === "needs-rows")
      .map(({ severity, message }) => `${severity}: ${message}`);
    expect(needs.filter((text) => text.startsWith("error"))).toEqual([
      expect.stringContaining("exposures.csv needs 24 more rows: year 2026, for territory Harbor, Midtown"),
      expect.stringContaining("losses.csv needs 44 more rows: year 2026"),
      expect.stringContaining("wind-hail-losses.csv needs 8 more rows: year 2026"),
    ]);
    expect(needs.join()).toContain("triangles.csv needs 28 more rows: year 2020 at age 87, 2021 at age 75");
    expect(needs.join()).toContain("indices.csv needs 8 more rows: quarter 2026-03-31, 2026-06-30");
  });

  test("experience at last year's level is caught, in the old years or in the new one alone", async () => {
    const { next, files, write } = await rolled("templates/businessowners");
    const right = withNewYear(files);
    const stale = withNewYear(withoutOldestYear(FIRST)).exposures;
    write({ ...right, exposures: stale });
    expect(codes(await run(next))).toEqual([...DUE, "experience_level"]);
    write({ exposures: right.exposures.map((row, index) => (row.year === 2026 ? stale[index] : row)) });
    expect(codes(await run(next))).toEqual([...DUE, "new_year_level"]);
  });

  test("multistate experience is not re-levelled, and the run says so until it has moved", async () => {
    const rows = ["sales", "payroll"].flatMap((coverage) =>
      [2021, 2022, 2023, 2024, 2025].map((year) => `${coverage},${year},50000000,100000,30000000`),
    );
    const { next, files, write } = await rolled("templates/businessowners", undefined, (folder) => {
      const header = "coverage,year,aggregate_loss_costs,earned_risks,losses";
      writeFileSync(join(folder, "data/multistate-sales-payroll.csv"), [header, ...rows].join("\n"));
      rewrite(join(folder, "review.rate"), (text) => `${text}\nsales_payroll_scope = "multistate"\n`);
    });
    const later = withNewYear(files);
    write(later);
    expect(codes(await run(next))).toEqual([...DUE, "multistate_level"]);

    // All the states together rose, though this one fell.
    const risen = (row) => ({ ...row, aggregate_loss_costs: Math.round(row.aggregate_loss_costs * 1.08) });
    write({ "multistate-sales-payroll": later["multistate-sales-payroll"].map(risen) });
    expect(codes(await run(next))).toEqual(DUE);
  });

  test("from totals, New Jersey's own lines are re-levelled, its multistate ones are not, and it walks by cause", async () => {
    const { old, next, oldFiles, files, write } = await rolled("specs", "nj-bp-2021.rate");
    const costs = (some, line) =>
      some["experience-by-year"].find((row) => row.line === line && row.year === "2020").aggregate_loss_costs;
    const moved = (line) => costs(files, line) / costs(oldFiles, line);
    const filed = rowsOf(join(ROOT, "specs/nj-bp-2021/published.csv")).find(
      ({ exhibit, figure, key }) => exhibit === "A1" && figure === "filed_change" && key === "line=lessors_occupants",
    );
    expect(moved("lessors_occupants") - 1).toBeCloseTo(Number(filed.printed), 2);
    expect([moved("sales"), moved("payroll")]).toEqual([1, 1]);

    write(
      withAnotherYear(
        files,
        Object.keys(files).filter((name) => /^early/.test(name)),
      ),
    );
    const warned = codes(await run(next));
    expect(warned).toEqual(expect.arrayContaining(["multistate_level", "old_valuation"]));
    expect(warned).not.toContain("experience_level");
    expect(causesOf(await walkOf(old, next)).slice(0, 3)).toEqual(["Change taken", "Year dropped", "Restated years"]);
  });

  test("a rolled review rolls again", async () => {
    const { folder, next, files, write } = await rolled("templates/businessowners");
    write(withNewYear(files));
    const { content } = (await nextYearOf(next, join(folder, "third"))).files.at(-1);
    expect(
      Buffer.from(content)
        .toString()
        .match(/^review prior.*|due for review|^last_approval.*/gm),
    ).toEqual([
      'review prior from "../new/review.rate"',
      "last_approval   = 2027-10-01",
      "due for review",
      "due for review",
    ]);
  });
});

test("a state that is rolled alone takes its shared layer with it", async () => {
  const { folder, next } = await rolled("templates/countrywide", "states/northland/review.rate");
  expect(readFileSync(next, "utf8")).toContain('follow "countrywide.rate" with data "data/"');
  expect(readFileSync(join(folder, "new/countrywide.rate"), "utf8")).toContain("effective_date  = 2027-10-01");
  const { problems } = await run(next).catch((error) => error);
  expect(new Set(problems.map(({ code }) => code))).toEqual(new Set(["needs-rows", "due-for-review"]));
});
