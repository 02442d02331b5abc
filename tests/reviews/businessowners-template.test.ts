import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { rowsOf } from "../support/csv.ts";
import { edited, errorsOf } from "../support/rate.ts";
import { WRITTEN } from "./businessowners/assumptions.ts";
import { YEARS } from "./businessowners/factors.ts";
import { results, TERRITORIES } from "./businessowners/results.ts";
import { changed, each, sideBySide, sum } from "./commercial-property/arithmetic.ts";

const SPEC = join(ROOT, "templates/businessowners/review.rate");
const data = (name) => join(ROOT, "templates/businessowners/data", `${name}.csv`);
const base = await run(SPEC);
const number = (figure, review = base) => Number(review.value(figure));

const read = {};
function where(name, key = {}) {
  read[name] ??= rowsOf(data(name));
  return read[name].filter((row) => Object.keys(key).every((column) => row[column] === String(key[column])));
}

const EVEN = each(YEARS, () => 0.2);

const baseByHand = results(WRITTEN, where);

test("the template gives the results that a second calculation does", () => {
  const [actual, byHand] = sideBySide(base, baseByHand);
  expect(actual).toEqual(byHand);
});

test.each([
  ["effective_date=2027-10-01", { effective: 2027.75 }],
  ["last_approval=2022-01-01", { approval: 2022 }],
  ["evaluation_date=2026-09-30", { valued: 2026.75 }],
  ["property_weights=by year { 2021..2025: 20% }", { propertyWeights: EVEN }],
  ["liability_weights=by year { 2021..2025: 20% }", { liabilityWeights: EVEN }],
  ["exposure_trend[buildings]=6%", { exposure: { buildings: 0.06 } }],
  ["exposure_trend[sales]=6%", { exposure: { sales: 0.06 } }],
  ["internal_weight=20%", { internal: 0.2 }],
  ["latest_quarter_weight=0%", { lastQuarter: 0 }],
  ["index_quarters=4", { quarters: 4 }],
  ["trend_windows=by fit_years { 6 }", { fitYears: 6 }],
  ["severity_trend[ec, buildings]=15%", { severity: { "ec buildings": 0.15 } }],
  ["frequency_trend[liability, payroll]=0%", { frequency: { "liability payroll": 0 } }],
  ["development_k[15]=1", { k: { 15: 1 } }],
  ["development_k_years=1", { kYears: 1 }],
  ["development_links=3", { links: 3 }],
  ["development_trim=0", { trim: 0 }],
  ["development_tail=1.05", { tail: 1.05 }],
  ["regional_excess=0.3", { regional: 0.3 }],
  ["large_loss_factor[fire]=1.5", { largeLoss: { fire: 1.5 } }],
  ["expenses.lae[burglary]=80%", { burglaryExpense: 0.8 }],
  ["credibility_probability=90%", { deviations: 1.644854 }],
  ["credibility_tolerance=4%", { tolerance: 0.04 }],
  ["payroll_offset=0.9", { payrollOffset: 0.9 }],
  ["maximum_change=8%", { maximum: 0.08 }],
  ["minimum_change=-10%", { minimum: -0.1 }],
  ["wind_step=1%", { windStep: 0.01 }],
  ["minimum_wind_share=20%", { leastWind: { buildings: 0.2, bpp: 0.2 } }],
  ["maximum_wind_share=by coverage { buildings: 10%, bpp: 50% }", { greatestWind: { buildings: 0.1 } }],
])("%s moves the result as it does in a second calculation", async (setting, changes) => {
  const moved = results(changed(WRITTEN, changes), where);
  expect(moved).not.toEqual(baseByHand);
  const [actual, byHand] = sideBySide(await run(SPEC, { settings: [setting] }), moved);
  expect(actual).toEqual(byHand);
});

test("raw losses are developed, trended, loaded for large claims and for expenses", () => {
  const raw = sum(rowsOf(data("losses")).flatMap((row) => (row.coverage === "sales" ? row[2024] : [])));
  const [severity, frequency] = ["severity_trend", "frequency_trend"].map((name) =>
    number(`${name}[liability, sales]`),
  );
  // The year to June 2024 is 27 months old in September 2025, and its middle is 3.75 years before October 2027.
  const factors = [
    number("C8-3.factor_to_ultimate[27]"),
    ((1 + severity) * (1 + frequency)) ** 3.75,
    1.1,
    1 + number("expenses.lae[liability]"),
  ];
  expect(number("sales.losses[2024]") / factors.reduce((product, factor) => product * factor, raw)).toBeCloseTo(1, 5);
});

test("minimum bias from the cells reproduces each territory's losses", () => {
  for (const territory of TERRITORIES) {
    const cells = ["buildings", "bpp"].map((coverage) => `[property, ${territory}, ${coverage}]`);
    const fitted = sum(
      cells.map((cell) => number(`adjusted.period_costs${cell}`) * number(`adjusted.fit.fitted${cell}`)),
    );
    expect(fitted / number(`territories.losses[property, ${territory}]`)).toBeCloseTo(1, 10);
  }
});

test("the caps bind, and what they take is built back", () => {
  const cells = TERRITORIES.flatMap((territory) =>
    ["buildings", "bpp"].map((coverage) => `[property, ${territory}, ${coverage}]`),
  );
  const total = (figure) =>
    sum(cells.map((cell) => number(`capping.weight${cell}`) * number(`capping.${figure}${cell}`)));
  expect(Math.min(...cells.map((cell) => number(`capping.factor${cell}`)))).toBeLessThan(0.85);
  expect(Math.min(...cells.map((cell) => number(`capping.capped${cell}`)))).toBe(0.85);
  expect(total("capped") / total("factor")).toBeCloseTo(1, 10);
});

test("with a hurricane model, only the rest of the loss cost follows the experience", async () => {
  const rows = TERRITORIES.flatMap((territory) => [`${territory},buildings,0.050,0.070`, `${territory},bpp,0,0`]);
  const files = edited({
    [data("hurricane-loss-costs")]: ["territory,coverage,present_loss_cost,revised_loss_cost", ...rows].join("\n"),
  });
  const review = await run(SPEC, { files, settings: ["hurricane_model=Model 1"] });
  const present = Number(rowsOf(data("present-loss-costs"))[0].loss_cost);
  const factor = number("capping.capped[property, Harbor, buildings]", review);
  expect(number("revised_loss_cost[Harbor, buildings]", review)).toBeCloseTo((present - 0.05) * factor + 0.07, 3);
  const noted = (await review.data()).exhibits
    .filter(({ notes }) => notes.join().includes("Model 1"))
    .map(({ id }) => id);
  expect(noted).toEqual(expect.arrayContaining(["A1", "A3", "B1-1", "D2", "LC"]));
  expect(noted).not.toContain("B1-3");
});

const withData = (name, from, to) => edited({ [data(name)]: (text) => text.replace(from, to) });
const noLossesInValley = withData("losses", /^(Valley,(?:lessors|occupants),liability),.*/gm, "$1,0,0,0,0,0");

test.each([
  ["losses", /^Harbor,bpp,burglary.*\n/m, "", /no row for territory Harbor, coverage bpp, peril burglary, year 2021$/],
  ["losses", /^(Harbor,buildings,fire),\d+/m, "$1,", /no row for territory Harbor, .* peril fire, year 2021$/],
  ["losses", /^Valley.*\n/gm, "", /^losses.csv has no row for territory Valley, but exposures.csv has$/],
  ["exposures", /^(Harbor,buildings,2021),/m, "$1,-", /cannot be below zero/],
  ["wind-hail-losses", /^Harbor,buildings,\d+/m, "$&000", /part of the losses/],
  ["liability-loss-triangles", /^sales,multistate,2020.*\n/m, "", /no row for .*year 2020/],
])("a fault in %s is an error: %s", async (name, from, to, words) => {
  const [{ message, place }] = await errorsOf(run(SPEC, { files: withData(name, from, to) }));
  expect([message, place.file]).toEqual([expect.stringMatching(words), data(name)]);
});

test("a territory with no losses does not get a loss cost of zero, and runs once its change is selected", async () => {
  const settings = ["minimum_change=-100%", "maximum_change=50%"];
  const [{ message, place }] = await errorsOf(run(SPEC, { files: noLossesInValley, settings }));
  expect(message).toMatch(/no losses.*territory Valley/);
  expect(readFileSync(place.file, "utf8").split("\n")[place.line - 1]).toMatch(/^Valley/);

  settings.push("relativities.by_territory.relative_change[lessors_occupants, territory = Valley]=0.5");
  const review = await run(SPEC, { files: noLossesInValley, settings });
  expect(number("revised_loss_cost[Valley, lessors]", review)).toBeGreaterThan(0);
});

test.each([
  ["evaluation_date=2025-12-31", "an age in months that the triangles have"],
  ["evaluation_date=2024-09-30", "before the experience ends"],
  ["payroll_offset=94.3", "such as 0.95"],
  ["minimum_change=-2%", "lower the minimum"],
])("%s is refused in its own words", async (setting, words) => {
  expect((await errorsOf(run(SPEC, { settings: [setting] }))).map(({ message }) => message).join()).toContain(words);
});

test("data that is a year ahead of the weights is told by its file", async () => {
  const increases = data("amount-of-insurance-increases");
  const files = edited({ [increases]: `${readFileSync(increases, "utf8")}buildings,2026,0.03\nbpp,2026,0.02\n` });
  const [{ message }] = await errorsOf(run(SPEC, { files }));
  expect(message).toMatch(/amount-of-insurance-increases\.csv and `property_weights`.* is 2026 .* is 2025$/);
});
