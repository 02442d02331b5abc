import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { rowsOf } from "../support/csv.ts";
import { edited, errorsOf } from "../support/rate.ts";
import { indicatedFactor } from "./homeowners/indication.ts";

const SPEC = join(ROOT, "templates/homeowners/review.rate");
const data = (name) => join(ROOT, "templates/homeowners/data", `${name}.csv`);
const MODEL = "hurricane_model=Model 1";
const [base, modelled] = [await run(SPEC), await run(SPEC, { settings: [MODEL] })];
const withEdit = (name, edit, settings = []) => run(SPEC, { settings, files: edited({ [data(name)]: edit }) });
const number = (figure, review = base) => Number(review.value(figure));
const sum = (values) => values.reduce((total, value) => total + Number(value), 0);
const TERRITORIES = ["Coast", "Metro", "Valley", "Hills"];
const lossCosts = (review) => TERRITORIES.map((territory) => review.value(`revised.revised_loss_cost[${territory}]`));

test("it runs with no warning", () => expect([...base.warnings, ...modelled.warnings]).toEqual([]));

test.each([
  "effective_date=2027-04-01",
  "evaluation_date=2026-09-30",
  "weights=by accident_year { 2021..2025: 20% }",
  "premium_trend=4%",
  "severity_adjustment=0%",
  "index_quarters=4",
  "development_links=3",
  "development_trim=0",
  "development_tail=1.02",
  "lae_factor=1.15",
  "wind_cap_multiple=2",
  "full_credibility_house_years=20000",
  "non_hurricane_relativity=by territory { coast: 1.3, metro: 0.95, valley: 1, hills: 0.8 }",
  "maximum_change=12%",
  "minimum_change=0%",
  "statewide.selected_change=5%",
])("%s moves the loss costs", async (setting) => {
  expect(lossCosts(await run(SPEC, { settings: [setting] }))).not.toEqual(lossCosts(base));
});

test("another year end moves the loss costs", async () => {
  const settings = ["experience_end=2025-09-30", "evaluation_date=2025-12-31"];
  expect(lossCosts(await run(SPEC, { settings }))).not.toEqual(lossCosts(base));
});

test.each([
  "hurricane_deductible_factor=0.9",
  "structures_share=30%",
  "contents_share=40%",
  "living_expense_share=50%",
])("with a model, %s moves the loss costs", async (setting) => {
  expect(lossCosts(await run(SPEC, { settings: [MODEL, setting] }))).not.toEqual(lossCosts(modelled));
});

test("the indication agrees with a calculation from the raw files, with nothing rounded", async () => {
  const factor = indicatedFactor((name) => rowsOf(data(name)));
  expect(number("statewide.indicated_factor", await run(SPEC, { unrounded: true }))).toBeCloseTo(factor, 9);
  expect(number("statewide.indicated_factor")).toBeCloseTo(factor, 2);
});

test("minimum bias from the cells reproduces each territory's losses", () => {
  for (const territory of TERRITORIES) {
    const cells = ["frame", "masonry"].map((kind) => `[territory = ${territory}, construction = ${kind}]`);
    const fitted = sum(cells.map((cell) => number(`bias.base_house_years${cell}`) * number(`bias.fit.fitted${cell}`)));
    expect(fitted / sum(cells.map((cell) => number(`cells.projected${cell}`)))).toBeCloseTo(1, 10);
  }
});

test("both caps bind, and the state still gets its change", () => {
  expect(base.value("revised.revised_loss_cost[Valley]")).toBe("391");
  expect(base.value("revised.revised_loss_cost[Hills]")).toBe("342");
  expect(number("revised.filed_change.total")).toBeCloseTo(number("statewide.indicated_change"), 3);
});

describe("with a hurricane model", () => {
  test("ZIP codes become a territory's expected losses", () => {
    const rows = rowsOf(data("mean-damage-ratios"));
    const ratio = (zip, kind) => {
      const row = rows.find((one) => one.zip === zip && one.construction === kind);
      return 1.1 * row.buildings + 0.7 * row.contents + 0.2 * row.additional_living_expense;
    };
    const losses = rowsOf(data("exposures"))
      .filter((row) => row.territory === "Coast" && row.accident_year === "2025")
      .map(
        ({ construction: kind, amount_of_insurance: amount }) =>
          (amount * (2100 * ratio("00101", kind) + 3400 * ratio("00102", kind))) / 5500,
      );
    expect(number("hurricane.expected_losses[Coast]", modelled)).toBeCloseTo(sum(losses), 4);
  });

  test("the territories' hurricane loss costs average to the state's", () => {
    const weights = TERRITORIES.map((territory) => number(`territories.weight[${territory}]`, modelled));
    const costs = TERRITORIES.map((territory) => number(`territories.hurricane_loss_cost[${territory}]`, modelled));
    expect(sum(costs.map((cost, at) => cost * weights[at])) / sum(weights)).toBeCloseTo(
      number("statewide.hurricane_base_loss_cost", modelled),
      1,
    );
  });

  test("its name is on each exhibit that uses it, and no other", async () => {
    const noted = (await modelled.data()).exhibits.filter(({ notes }) => notes.join().includes("Model 1"));
    expect(noted.map(({ id }) => id).sort()).toEqual(["E2", "LC", "S5", "S6", "T3", "T4", "T6", "T7"]);
  });
});

test.each([
  ["wind-history", (text) => `${text}2021,1,2\n`, /must end before the experience/],
  ["present-loss-costs", (text) => text.replace(/Hills.*\n/, ""), /hills/i],
  ["losses", (text) => text.replace(/Coast,frame,2022.*\n/, ""), /2022/],
  ["loss-triangle", (text) => text.replace(/^2021.*\n/m, ""), /no row for accident_year 2021/],
  ["cost-index", (text) => text.replace(/2020-09-30.*\n/, ""), /2021/],
  ["zip-codes", (text) => text.replace("00102,Coast", "00102,"), /needs a territory.*00102/],
  ["mean-damage-ratios", (text) => text.replace(/00102,masonry.*\n/, ""), /needs a value from the model.*00102/],
])("a fault in %s is refused", async (name, edit, message) => {
  const errors = await errorsOf(withEdit(name, edit, [MODEL]));
  expect(errors.map((error) => error.message).join("\n")).toMatch(message);
});
