import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../../src/index.ts";
import { indicatedFactor } from "../../reviews/homeowners/indication.ts";
import { ROOT } from "../../support/available.ts";
import { rowsOf } from "../../support/csv.ts";
import { causesOf, codes, needsOf, rewrite, rolled, walkOf, withAnotherYear } from "./support.ts";

test("from cells, it matches a second calculation, keeps its wind history, and walks by cause", async () => {
  const { old, next, oldFiles, files, write } = await rolled("templates/homeowners");
  write(withAnotherYear(files, ["wind-history"]));
  const before = await run(old);

  const revised = ({ territory }) => Number(before.value(`LC.revised_loss_cost[${territory}]`));
  const present = ({ territory }) =>
    oldFiles["present-loss-costs"].find((row) => row.territory === territory).loss_cost;
  const taken = {
    ...oldFiles,
    "present-loss-costs": oldFiles["present-loss-costs"].map((row) => ({ ...row, loss_cost: revised(row) })),
    exposures: oldFiles.exposures.map((row) => ({
      ...row,
      aggregate_loss_costs: (row.aggregate_loss_costs * revised(row)) / present(row),
    })),
  };
  // 2021 is 63 months old, and so fully developed.
  const dropped = oldFiles.losses.filter((row) => row.accident_year === "2021");
  const total = (column) => dropped.reduce((sum, row) => sum + Number(row[column]), 0);
  const history = {
    year: 2021,
    wind_losses: total("wind_losses"),
    total_losses: total("wind_losses") + total("other_losses"),
  };
  const later = { ...withAnotherYear(taken), "wind-history": [...oldFiles["wind-history"], history] };
  const unrounded = await run(next, { unrounded: true });
  expect(Number(unrounded.value("statewide.indicated_factor"))).toBeCloseTo(
    indicatedFactor((name) => later[name], 1),
    5,
  );

  const review = await run(next);
  // The new year is in, but the earlier years have not been valued again.
  expect(codes(review)).toEqual(["old_valuation"]);
  expect(review.value("P1.indicated_change.prior")).toBe(before.value("statewide.indicated_change"));
  const walk = await walkOf(old, next);
  expect(causesOf(walk)).toEqual([
    ...["Change taken", "Year dropped", "Restated years", "Credibility", "Trend period", "Development", "Trend"],
    "Year added",
  ]);
  expect(Math.abs(walk.steps[0].reached - (indicatedFactor((name) => taken[name]) - 1))).toBeLessThan(0.002);
});

test("from totals, the paper's state starts its second review as the paper does", async () => {
  const { old, next, files, write } = await rolled("specs", "paper-homeowners.rate");
  expect(await needsOf(run(next))).toEqual([
    "error: ho-experience.csv needs 1 more row: accident_year 6",
    expect.stringContaining("ho-territory-first-review.csv still has the prior review's aggregate_loss_costs"),
    expect.stringContaining("ho-hurricane-exposure.csv still has"),
    expect.stringContaining("ho-wind-history.csv needs 1 more row"),
  ]);

  const year = { developed_losses: 400_000, excess_losses: 0, house_years: 1_520, class_and_coverage_factor: 1.32 };
  const experience = [...files["ho-experience"], { accident_year: 6, current_cost_factor: 1, ...year }];
  write({ "ho-experience": experience });
  expect(codes(await run(next))).toContain("old_trend");

  const trended = experience.map((row) => ({
    ...row,
    current_cost_factor: (row.current_cost_factor * 1.01).toFixed(3),
  }));
  const second = files["ho-territory-second-review"];
  write({
    "ho-experience": trended,
    "ho-territory-first-review": files["ho-territory-first-review"].map((row, index) => ({ ...row, ...second[index] })),
  });
  rewrite(next, (text) =>
    text
      .replace(/^select territories.statewide_experience.*\n/m, "")
      .replace(/round\(hurricane.hurricane_loss_cost.*/, "next_year.hurricane_loss_cost"),
  );
  const review = await run(next);
  expect(codes(review)).not.toContain("old_trend");
  expect(review.value("statewide.current_base_loss_cost")).toBe("327.9");

  const printed = rowsOf(join(ROOT, "specs/paper-homeowners/published.csv")).filter(
    ({ exhibit, figure }) => exhibit === "E3" && figure === "relative_change",
  );
  expect(printed).toHaveLength(3);
  for (const { key, printed: value } of printed) {
    expect(Math.abs(review.value(`territories.relative_change[${key}]`) - value)).toBeLessThan(0.0015);
  }

  const walk = await walkOf(old, next);
  // The state takes the whole of its 9.3%, so the same experience indicates nothing more.
  expect(walk.steps[0]).toMatchObject({ cause: "Change taken", reached: expect.stringMatching(/^0(\.000)?$/) });
  expect(causesOf(walk).slice(0, 3)).toEqual(["Change taken", "Year dropped", "Restated years"]);
});
