import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../../src/index.ts";
import { COVERAGES, each, mean, round, sideBySide, sum } from "../../reviews/commercial-property/arithmetic.ts";
import { reviewOf, WRITTEN } from "../../reviews/commercial-property/template.ts";
import { ROOT } from "../../support/available.ts";
import { causesOf, codes, filesIn, needsOf, rewrite, rolled, walkOf, withAnotherYear, writeFiles } from "./support.ts";

const HISTORIES = ["bg2-excess-history", "annual-cost-indices"];

/** How far each cell's loss costs move, from a review's results by their names. */
function levelsOf(figure, packages) {
  const ofPackage = (coverage, { type_of_policy: type }) => {
    const present = packages.find((row) => row.coverage === coverage && row.type_of_policy === type);
    return present ? round(figure(`${coverage}.packages.indicated_factor[${type}]`)) / present.ipmf : 1;
  };
  const monoline = (coverage) =>
    figure(`coverage_factor[${coverage}]`) * figure(`${coverage}.by_policy.balanced_relativity[10]`);
  return {
    bg1: (row) =>
      monoline("bg1") *
      figure(`bg1.by_rating_group.balanced_relativity[${row.rating_group}]`) *
      figure(`bg1.by_territory.balanced_relativity[${row.territory}]`) *
      ofPackage("bg1", row),
    scl: (row) =>
      monoline("scl") * figure(`scl.by_category.balanced_relativity[${row.category}]`) * ofPackage("scl", row),
    bg2: (row) => (1 + Number(figure("summary.monoline_change[bg2]"))) * ofPackage("bg2", row),
    calm: (row) => figure("bg2_loss_costs.non_hurricane_factor") * ofPackage("bg2", row),
  };
}

function withChangeTaken(files) {
  const filed = reviewOf(WRITTEN, (name) => files[name]);
  const level = levelsOf((name) => filed[name], files["package-factors"]);
  const relevelled = (coverage) =>
    files[`${coverage}-experience`].map((row) => ({ ...row, loss_costs: row.loss_costs * level[coverage](row) }));
  const revised = (row) => {
    const calm = round(row.current_non_hurricane_loss_cost * filed["bg2_loss_costs.non_hurricane_factor"]);
    const whole = calm + Number(row.modeled_hurricane_loss_cost);
    const latest = row.latest_loss_costs * round(whole / row.current_loss_cost);
    return { ...row, current_non_hurricane_loss_cost: calm, current_loss_cost: whole, latest_loss_costs: latest };
  };
  return {
    ...files,
    "bg1-experience": relevelled("bg1"),
    "scl-experience": relevelled("scl"),
    "bg2-experience": relevelled("bg2").map((row) => ({
      ...row,
      non_hurricane_loss_costs: row.non_hurricane_loss_costs * level.calm(row),
    })),
    "bg2-loss-costs": files["bg2-loss-costs"].map(revised),
    "package-factors": files["package-factors"].map((row) => ({
      ...row,
      ipmf: round(filed[`${row.coverage}.packages.indicated_factor[${row.type_of_policy}]`]),
    })),
  };
}

const asText = (files) =>
  each(Object.keys(files), (name) => files[name].map((row) => each(Object.keys(row), (column) => String(row[column]))));

test("from cells, it matches a second calculation, and so does the change taken in its walk", async () => {
  const { old, next, oldFiles, files, write } = await rolled("templates/commercial-property");
  expect((await needsOf(run(next))).filter((text) => text.startsWith("error"))).toHaveLength(4);
  write(withAnotherYear(files, HISTORIES));

  const taken = withChangeTaken(oldFiles);
  const isKept = (first) => (row) => row.year > first;
  const dropped = taken["bg2-experience"].filter(({ year }) => year === "2016");
  const history = {
    year: 2016,
    earned_premium: sum(dropped, (row) => row.earned_premium),
    non_hurricane_losses: sum(dropped, (row) => row.losses),
  };
  const kept = {
    ...taken,
    "bg1-experience": taken["bg1-experience"].filter(isKept(2021)),
    "scl-experience": taken["scl-experience"].filter(isKept(2021)),
    "bg2-excess-history": [...taken["bg2-excess-history"], history],
  };
  const later = asText(withAnotherYear(kept, HISTORIES));
  const movedOn = (weights) => Object.fromEntries(Object.entries(weights).map(([year, weight]) => [+year + 1, weight]));
  const weights = each(COVERAGES, (coverage) => movedOn(WRITTEN.weights[coverage]));
  const wanted = reviewOf({ ...WRITTEN, effective: 2027.75, valued: 2026.75, weights }, (name) => later[name]);

  const review = await run(next);
  const [actual, expected] = sideBySide(review, wanted);
  expect(actual).toEqual(each(Object.keys(expected), (name) => expect.closeTo(expected[name], 5)));
  expect(review.warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("`expenses.lae[bg1]` is due for review"),
    "earned-risks.csv still has the prior review's figures",
    "bg2-loss-costs.csv still has the prior review's latest_loss_costs",
    expect.stringContaining("replace them with their values at 2026-09-30"),
  ]);
  const before = reviewOf(WRITTEN, (name) => oldFiles[name]);
  expect(Number(review.value("comparison.coverage_change_factor.prior[scl]"))).toBe(before["coverage_factor[scl]"]);

  const walk = await walkOf(old, next);
  const afterChange = reviewOf(WRITTEN, (name) => taken[name]);
  expect(walk.steps[0].cause).toBe("Change taken");
  expect(Number(walk.steps[0].reached)).toBe(round(afterChange["summary.monoline_change.total"]));
  expect(Number(walk.steps[0].parts["Basic Group I"])).toBeCloseTo(
    afterChange["summary.monoline_change[bg1]"] - before["summary.monoline_change[bg1]"],
    9,
  );
  expect(causesOf(walk).sort()).toEqual(
    [
      "Change taken",
      "Year dropped",
      "Restated years",
      "Trend period",
      "Trend",
      "Development",
      "Loads",
      "Year added",
    ].sort(),
  );

  write({ "scl-experience": withAnotherYear(oldFiles)["scl-experience"].filter(isKept(2021)) });
  expect(codes(await run(next))).toContain("experience_level");
});

test("from totals, Florida's years are re-levelled by its cells, and its cells must be replaced", async () => {
  const { old, next, oldFiles, files, write } = await rolled("specs", "fl-cf-2018.rate");
  const before = await run(old);
  const level = levelsOf((name) => Number(before.value(name)), oldFiles["package-factors"]);
  const latest = (some, coverage) =>
    some.experience.find((row) => row.coverage === coverage && row.year === "2017").current_level_loss_costs;
  for (const coverage of ["bg1", "scl"]) {
    const average = mean(oldFiles[`${coverage}-cells`], level[coverage], (row) => row.five_year_loss_costs);
    expect(latest(files, coverage) / latest(oldFiles, coverage)).toBeCloseTo(average, 6);
  }
  // The filing's monoline changes.
  const changes = files["statewide-rate-changes"].filter((row) => row.effective_date === "2019-04-01");
  expect(changes.map(({ change }) => Number(change))).toEqual([-0.09, 0.112, 0.088]);

  const later = withAnotherYear(files, HISTORIES);
  write(later);
  const stale = (await needsOf(run(next))).map((text) => /(\S+) still has/.exec(text)?.[1]);
  expect(stale).toEqual(expect.arrayContaining(["bg1-cells.csv", "scl-cells.csv", "bg2-policy-experience.csv"]));

  const worse = (row) => ({
    ...row,
    experience_ratio: (row.experience_ratio * (row.category === "1" ? 1.1 : 1)).toFixed(3),
  });
  write({ "scl-cells": files["scl-cells"].map(worse) });
  const review = await run(next);
  expect(codes(review)).not.toContain("experience_level");
  expect(review.value("comparison.monoline_change_factor.prior[bg2]")).toBe("1.112");
  const walk = await walkOf(old, next);
  expect(causesOf(walk).slice(0, 3)).toEqual(["Change taken", "Year dropped", "Restated years"]);
  expect(walk.steps.find(({ label }) => label === "scl-cells.csv").cause).toBe("Totals over all years");
  expect(walk.steps.at(-1).label).toBe("2018 added");

  const unmoved = (row) =>
    oldFiles.experience.find((one) => one.coverage === row.coverage && one.year === row.year) ?? row;
  write({ experience: later.experience.map(unmoved) });
  expect(codes(await run(next))).toEqual(expect.arrayContaining(["experience_level", "old_valuation"]));
  write({ experience: later.experience, "bg2-experience": withAnotherYear(oldFiles)["bg2-experience"].slice(1) });
  expect(codes(await run(next))).toContain("experience_level");
});

test("from records, a review of a year earlier rolls to the template's, at the level of its change", async () => {
  const now = {};
  const aYearEarlier = (folder) => {
    Object.assign(now, filesIn(join(folder, "data")));
    rewrite(join(folder, "review.rate"), (text) =>
      text
        .replace("2026-10-01", "2025-10-01")
        .replace("2025-06-30", "2024-06-30")
        .replace("2025-09-30", "2024-09-30")
        .replace(/\{ 2021: 10%.*/, "{ 2021..2024: 25% }")
        .replace("{ 2016..2025: 10% }", "{ 2016: 20%, 2017..2024: 10% }"),
    );
    writeFiles(join(folder, "data"), {
      policies: now.policies.filter(({ effective }) => effective < "2025"),
      claims: now.claims.filter(({ booked }) => booked <= "2024-09-30"),
      "quarterly-cost-indices": now["quarterly-cost-indices"].slice(0, -4),
      "loss-triangles": now["loss-triangles"].filter((row) => Number(row.year) + (row.age_months - 15) / 12 < 2025),
      "lae-experience": now["lae-experience"].filter(({ year }) => year < 2024),
    });
    rewrite(join(folder, "review.rate"), (text) => `${text}\nindex_quarters = 8\n`);
  };
  const { old, next, oldFiles, write } = await rolled("templates/commercial-property-records", undefined, aYearEarlier);
  write(
    each(["policies", "claims", "quarterly-cost-indices", "loss-triangles", "lae-experience"], (name) => now[name]),
  );
  const before = await run(old);
  const review = await run(next);
  const template = await run(join(ROOT, "templates/commercial-property-records/review.rate"));
  const level = levelsOf((name) => Number(before.value(name)), oldFiles["package-factors"]);
  const cells = [
    ["bg1", { territory: "Uplands", type_of_policy: "10", rating_group: "1" }],
    ["bg1", { territory: "Harbor", type_of_policy: "34", rating_group: "4" }],
    ["scl", { type_of_policy: "33", category: "1" }],
  ];
  for (const [coverage, cell] of cells) {
    const key = Object.entries(cell).map((pair) => pair.join(" = "));
    const earned = (one) => one.value(`${coverage}_earned.loss_costs[${key}, property_type = buildings, year = 2025]`);
    // The manual's loss costs have three places, and so move only nearly as far as is indicated.
    expect(earned(review) / earned(template) / level[coverage](cell)).toBeCloseTo(1, 2);
  }
  expect(codes(review)).toEqual(["needs_rows"]);
}, 120_000);
