import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { generate } from "../../templates/businessowners-records/generate.mjs";
import {
  mean as meanLoss,
  OCCURS,
  PERILS,
  TRUE_LEVEL,
} from "../../templates/businessowners-records/generator/truth.mjs";
import { WRITTEN } from "../reviews/businessowners/assumptions.ts";
import { CUTOFFS, fromRecords } from "../reviews/businessowners/from-records.ts";
import { mean, sideBySide, sum } from "../reviews/commercial-property/arithmetic.ts";
import { ROOT } from "../support/available.ts";
import { rowsOf } from "../support/csv.ts";
import { scratch } from "../support/rate.ts";
import { ENGINES } from "./support.ts";

const FOLDER = join(ROOT, "templates/businessowners-records");
const SPEC = join(FOLDER, "review.rate");
const AS_TRANSACTIONS = ['policy_form="transactions"', 'claim_form="transactions"'];
const SLOW = { timeout: 120_000 };

function runState(state, options = {}) {
  const folder = scratch();
  cpSync(FOLDER, folder, { recursive: true });
  generate(join(folder, "data"), state);
  return run(join(folder, "review.rate"), { settings: state.transactions ? AS_TRANSACTIONS : [], ...options });
}

function expectAsByHand(review, byHand) {
  const [ours, theirs] = sideBySide(review, byHand);
  expect(ours).toEqual(theirs);
}

test("the data is what the generator writes", () => {
  const folder = scratch();
  generate(folder);
  for (const name of readdirSync(folder))
    expect(readFileSync(join(FOLDER, "data", name), "utf8"), name).toBe(readFileSync(join(folder, name), "utf8"));
});

test.each([
  { seed: 1, scale: 1, transactions: false },
  { seed: 1, scale: 1, transactions: true },
  { seed: 2, scale: 10, transactions: false },
  { seed: 3, scale: 10, transactions: true },
])("the review of %o is silent, and matches a second calculation to the last digit", SLOW, async (state) => {
  const review = await runState(state);
  expect(review.warnings).toEqual([]);
  expectAsByHand(review, fromRecords(state));
});

test.each([false, true])("both engines print the same review, with transactions %s", SLOW, async (transactions) => {
  const database = await runState({ transactions }, { files: ENGINES.database });
  const interpreter = await runState({ transactions }, { files: ENGINES.interpreter });
  expect(await database.write("csv")).toBe(await interpreter.write("csv"));
});

test("every record and dollar is accounted for", async () => {
  const review = await run(SPEC, { files: ENGINES.database });
  const policies = rowsOf(join(FOLDER, "data/policies.csv"));
  const claims = rowsOf(join(FOLDER, "data/claims.csv"));
  const dollars = (rows) => sum(rows, (row) => Math.round(100 * row.loss + 100 * row.allocated_expenses)) / 100;
  const superseded = claims.filter((row) => row.valued !== "2026-03-31");
  expect(review.value("policy_reconciliation.record_count.read")).toBe(String(policies.length));
  expect(Number(review.value("policy_reconciliation.net.read"))).toBe(sum(policies, (row) => row.amount));
  expect(review.value("claim_reconciliation.record_count.read")).toBe(String(claims.length));
  expect(Number(review.value("claim_reconciliation.net.read"))).toBe(dollars(claims));
  expect(Number(review.value("claim_reconciliation.net[other_date]"))).toBe(dollars(superseded));

  expect((await review.tieOut()).problems).toEqual([]);
  expect(review.explain("large_losses.normal[fire]")).toMatch(
    /sum\([\d,]+ groups by occurrence of claims.csv, through doubles\)/,
  );
  // A total of records that has a fallback is not described as the fallback alone.
  expect(await review.write("text")).not.toContain("round[0, 0]");
});

const CUTOFF_LINES = /^(\w+_(?:cutoff|limit|breakpoint|normal|deductible)) *=/gm;
const WARNINGS = {
  base_deductible: "not_the_base_deductible",
  liability_limit: "load_scaled_to_limit",
  multistate_limit: "load_scaled_to_limit",
};

test.each(Array.from(readFileSync(SPEC, "utf8").matchAll(CUTOFF_LINES), ([, name]) => name))(
  "halving %s moves the result as it should, and warns of what was worked out at the old one",
  SLOW,
  async (name) => {
    const half = CUTOFFS[name] / 2;
    const review = await run(SPEC, { settings: [`${name}=${half}`] });
    const byHand = fromRecords({}, { ...CUTOFFS, [name]: half });
    expect(byHand).not.toEqual(fromRecords());
    expectAsByHand(review, byHand);
    expect(review.warnings.flatMap(({ acceptAs }) => acceptAs)).toEqual([WARNINGS[name] ?? "load_at_other_cutoff"]);
  },
);

test("a cutoff that the multistate load shares gets no warning", async () => {
  const review = await run(SPEC, { settings: ["burglary_cutoff=10000", "multistate_burglary_cutoff=10000"] });
  expect(review.warnings.map(({ acceptAs }) => acceptAs)).not.toContain("load_at_other_cutoff");
});

/**
 * The generator's multistate liability losses are capped at $50,000 of future cost. The state's are capped as reported,
 * which keeps more of them: as much as a cap that has grown with the severity trend.
 */
function keptByCappingFirst() {
  const normal = (growth) => meanLoss("liability", (loss) => Math.min(loss, 50_000 * growth));
  const growthFrom = (year) => (1 + PERILS.liability.severity) ** (OCCURS - year - 0.5);
  const weights = Object.entries(WRITTEN.propertyWeights);
  return sum(weights, ([year, weight]) => weight * normal(growthFrom(year))) / normal(1);
}

// The review is the second calculation, so this tests the formulas themselves. Storms even out only over many states.
test("over many invented states, the formulas recover the true level of losses", SLOW, () => {
  const states = Array.from({ length: 30 }, (_, at) => fromRecords({ seed: 11 + at, scale: 10 }));
  for (const [line, level] of Object.entries(TRUE_LEVEL)) {
    const expected = level * (line === "property" ? 1 : keptByCappingFirst());
    const ratios = states.map((state) => state[`indication.weighted_ratio[line = ${line}]`] / expected);
    const found = mean(ratios, Number);
    const error = Math.sqrt(mean(ratios, (ratio) => (ratio - found) ** 2) / (ratios.length - 1));
    // A lost expense load, a year of trend or a factor to ultimate would be 5% or more.
    expect(error, line).toBeLessThan(0.015);
    expect(Math.abs(found - 1), line).toBeLessThan(3 * error);
  }
});
