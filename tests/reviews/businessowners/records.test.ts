// The forms that records may take, and the inputs that the method can work out for itself.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.ts";
import { generate } from "../../../templates/businessowners-records/generate.mjs";
import { ENGINES } from "../../records/support.ts";
import { ROOT } from "../../support/available.ts";
import { rowsOf } from "../../support/csv.ts";
import { errorsOf, scratch } from "../../support/rate.ts";

const FOLDER = join(ROOT, "templates/businessowners-records");
const data = (name) => rowsOf(join(FOLDER, "data", `${name}.csv`));
const sum = (values) => values.reduce((total, value) => total + Number(value), 0);
const wordsOf = async (review) => (await review.write("text")).replace(/\s+/g, " ");
const base = await run(join(FOLDER, "review.rate"));

/** Runs a copy of the template. `tables` has rows by file name, and `given` replaces, adds or removes assumptions. */
function runWith(tables, given = {}, options = {}) {
  const folder = scratch();
  cpSync(FOLDER, folder, { recursive: true });
  for (const [name, rows] of Object.entries(tables)) {
    const header = Object.keys(rows[0]);
    const lines = [header, ...rows.map((row) => header.map((column) => row[column]))];
    writeFileSync(join(folder, "data", `${name}.csv`), lines.join("\n"));
  }
  let spec = readFileSync(join(folder, "review.rate"), "utf8");
  for (const [name, value] of Object.entries(given)) {
    spec = spec.replace(/^(\w+) *=.*/gm, (line, defined) => (defined === name ? "" : line));
    if (value !== undefined) spec += `${name} = ${value}\n`;
  }
  writeFileSync(join(folder, "review.rate"), spec);
  return run(join(folder, "review.rate"), { memorandum: true, ...options });
}

describe("transactions", () => {
  const AS_TRANSACTIONS = { policy_form: '"transactions"', claim_form: '"transactions"' };

  function transactions() {
    const folder = scratch();
    generate(folder, { transactions: true });
    return { policies: rowsOf(join(folder, "policies.csv")), claims: rowsOf(join(folder, "claims.csv")) };
  }

  test("a reversal above zero is refused", async () => {
    const { policies, claims } = transactions();
    claims.find((claim) => claim.kind === "reversal").loss = 9e5;
    const [{ message }] = await errorsOf(runWith({ policies, claims }, AS_TRANSACTIONS));
    expect(message).toContain("a loss of the right sign");
  });

  test("are not taken for whole policies", async () => {
    const [{ message }] = await errorsOf(runWith({ policies: transactions().policies }));
    expect(message).toContain('policy_form = "transactions"');
  });

  test.each(Object.keys(ENGINES))("an offset or a reversal with no original is named by the %s", async (engine) => {
    const { policies, claims } = transactions();
    policies.find((policy) => policy.kind === "offset").number = "P9999";
    claims.find((claim) => claim.kind === "reversal").occurrence = "C9999";
    const { warnings } = await runWith({ policies, claims }, AS_TRANSACTIONS, { files: ENGINES[engine] });
    expect(Object.fromEntries(warnings.map(({ acceptAs, key }) => [acceptAs, key]))).toMatchObject({
      policy_below_zero: { policy_number: "P9999" },
      claim_below_zero: { claim_number: "C9999" },
    });
  });

  test("a second reversal of one record is named, although the claim stays above zero", async () => {
    const { policies, claims } = transactions();
    claims.push({ ...claims[0], kind: "reversal", loss: -1 }, { ...claims[0], kind: "reversal", loss: -2 });
    const { warnings } = await runWith({ policies, claims }, AS_TRANSACTIONS);
    expect(warnings.map(({ key }) => key)).toEqual([{ claim_number: claims[0].occurrence }]);
  });
});

test("a claim that is valued below zero is named, and can be accepted by its name", async () => {
  const claims = [...data("claims"), { ...data("claims")[0], occurrence: "X1", loss: -900 }];
  expect((await runWith({ claims })).warnings.map(({ key }) => key)).toEqual([{ claim_number: "X1" }]);
  const accepted = await runWith({ claims }, { "accept claim_below_zero[claim_number": '"X1"] because "salvage"' });
  expect(accepted.warnings).toEqual([]);
});

describe("one more policy", () => {
  const POLICY = {
    ...{ number: "S1", territory: "Midtown", coverage: "buildings", inception: "2025-01-01", expiry: "2026-01-01" },
    ...{ risks: 1, amount: 1e6, construction: "frame", deductible: 500, package: "no" },
  };
  const AS_FILED = { sales_payroll_unit: undefined, rerate_deductibles: undefined };
  // Its premium is 2,200 x 0.885 for the deductible x 1.55 for the multiplier, and was written before a rise of 6%.
  const SPECIFIC = { deductible: 2500, specific_premium: 2847.03, modification: 1 };

  test.each([
    ["of 73 days earns a fifth of a year", { expiry: "2025-03-15" }, {}, (2_200 * 73) / 365.25],
    ["takes its deductible's credit if asked", { deductible: 2500 }, {}, 2_200 * 0.885],
    ["is otherwise rated at the base deductible", { deductible: 2500 }, AS_FILED, 2_200],
    ["is brought to the base deductible if specifically rated", SPECIFIC, AS_FILED, 2_200],
    ["is rated for each $1,000 of payroll", { coverage: "payroll" }, AS_FILED, 600],
  ])("%s", async (_, changes, given, lossCost) => {
    const policy = { ...POLICY, ...changes };
    const figure = `cell_exposures.aggregate_loss_costs[Midtown, coverage = ${policy.coverage}, 2025]`;
    const before = await runWith({}, given);
    const after = await runWith({ policies: [...data("policies"), policy] }, given);
    expect(after.value(figure) - before.value(figure)).toBeCloseTo(lossCost, 1);
  });
});

test("multistate sales and payroll are trended, although the state's own claims already are", async () => {
  const rows = ["sales", "payroll"].flatMap((coverage) =>
    [2021, 2022, 2023, 2024, 2025].map((year) => ({
      ...{ coverage, year },
      ...{ aggregate_loss_costs: 2e7, earned_risks: 1e5, losses: 1e7 },
    })),
  );
  const review = await runWith({ "multistate-sales-payroll": rows }, { sales_payroll_scope: '"multistate"' });
  const otherFactors = review.value("loss_adjustment[liability, coverage = sales, 2025]");
  const trend = review.value("claim_trend[liability, coverage = sales]") ** 2.5;
  expect(review.value("indication.losses[line = sales, 2025]") / (1e7 * otherFactors)).toBeCloseTo(trend, 5);
});

test("the memorandum says when the liability load is scaled to another limit", async () => {
  expect(await wordsOf(await runWith({}, { liability_limit: "100_000" }))).toContain("their load is scaled");
});

describe("the severity modification factor", () => {
  test("is 1 plus the squared coefficient of variation of the normal losses", async () => {
    const review = await runWith(
      {},
      { credibility_file: undefined, "select severity_trend[liability]": '0% because "a test"' },
    );
    const claims = data("claims").filter((claim) => claim.coverage === "payroll");
    const sizes = [...new Set(claims.map((claim) => claim.occurrence))].map((name) => {
      const parts = claims.filter((claim) => claim.occurrence === name);
      return Math.min(50_000, sum(parts.flatMap((part) => [part.loss, part.allocated_expenses])));
    });
    const mean = sum(sizes) / sizes.length;
    const variance = sum(sizes.map((size) => (size - mean) ** 2)) / sizes.length;
    expect(review.value("standards.severity_factor[line = payroll]")).toBe((1 + variance / mean ** 2).toFixed(3));
  });

  test("may come from a file", async () => {
    const lines = ["property", "lessors_occupants", "sales", "payroll"];
    const statistics = lines.map((line) => ({ line, severity_modification_factor: 2, risks_per_occurrence: 30 }));
    const review = await runWith({ statistics }, { credibility_file: '"data/statistics.csv"' });
    // 1,537 x 2 is 3,100 to the nearest hundred.
    expect(review.value("standards.earned_risks_standard[property]")).toBe("93000");
    expect(await wordsOf(review)).not.toContain("R5");
  });
});

test("K is the variance within states over that between them, and an age with none between takes no K", async () => {
  const firstLinks = { North: [1.2, 1.3, 1.25], South: [1.4, 1.5, 1.45] };
  const states = Object.entries(firstLinks).flatMap(([state, links]) =>
    [2022, 2023, 2024, 2025].flatMap((year, at) =>
      [1e6, 1e6 * links[at], 1e6 * links[at] * [1.05, 1.15][at]]
        .filter(Number.isFinite)
        .map((losses, step) => ({ state, year, age: 15 + 12 * step, losses: Math.round(losses) })),
    ),
  );
  const review = await runWith({ states }, { development_k: undefined, state_triangles_file: '"data/states.csv"' });
  // Within: 1,000,000 x 4 x 0.05^2 / 4 = 2,500. Between: (6,000,000 x 0.1^2 - 2,500) / 3,000,000. K is 130,435.
  expect(review.value("link_variation.k[15]")).toBe("130000");
  const volume = sum([2022, 2023, 2024].map((year) => review.value(`own_triangle[year = ${year}, age = 15]`)));
  expect(review.value("statewide_development.credibility[15]")).toBe((volume / (volume + 130_000)).toFixed(3));
  expect(review.value("factor_to_ultimate[lessors_occupants, 27]")).toBe(
    review.value("development.factor_to_ultimate[lessors_occupants, 27]"),
  );
  expect(review.warnings).toEqual([]);
  expect(await wordsOf(review)).toContain("K is estimated");
});

test("paid triangles, each with its own pattern, develop to the experience behind the liability trends", async () => {
  const patterns = { indemnity: [0.25, 0.5], allocated: [0.2, 0.4], normal: [0.4, 0.8], occurrences: [0.5, 0.8] };
  const liability = data("trend-experience").filter((row) => row.peril === "liability");
  const property = data("trend-experience").filter((row) => row.peril !== "liability");
  const paid = liability.flatMap(({ coverage, year, total_losses, normal_losses, occurrences }) =>
    Array.from({ length: Math.min(4, 2026 - year) }, (_, step) => ({
      ...{ coverage, year, age: 15 + 12 * step },
      indemnity: Math.round(0.8 * total_losses * (patterns.indemnity[step] ?? 1)),
      allocated_expenses: Math.round(0.2 * total_losses * (patterns.allocated[step] ?? 1)),
      normal_losses: Math.round(normal_losses * (patterns.normal[step] ?? 1)),
      occurrences: (occurrences * (patterns.occurrences[step] ?? 1)).toFixed(1),
    })),
  );
  const given = { paid_triangles_file: '"data/paid.csv"' };
  const review = await runWith({ paid, "trend-experience": property }, given);
  expect(review.warnings).toEqual([]);
  for (const column of ["total_losses", "normal_losses", "occurrences"]) {
    const figure = `trend_experience.${column}[liability, lessors, 2025]`;
    expect(review.value(figure) / base.value(figure), column).toBeCloseTo(1, 6);
  }
  expect(review.value("summary.filed_change.total")).toBe(base.value("summary.filed_change.total"));
  expect(await wordsOf(review)).toContain("paid figures");
  const [{ message }] = await errorsOf(runWith({ paid }, given));
  expect(message).toContain("liability");
});

describe("a slip in one record is named by that record", () => {
  const latest = (name) => data(name).findLast((row) => row.territory === "Uplands" && row.specific_premium !== "");

  test.each([
    ["claims", { territory: "Uplnds" }, "present-loss-costs.csv has no row for territory Uplnds"],
    ["claims", { loss_date: "2052-01-01" }, "cannot be valued before it happens"],
    ["policies", { territory: "Uplnds" }, "present-loss-costs.csv has no row for territory Uplnds"],
    ["policies", { specific_premium: 9e6 }, "times the manual's loss cost"],
  ])("%s with %o", async (name, slip, words) => {
    const rows = [...data(name), { ...latest(name), ...slip }];
    const { problems, warnings } = await runWith({ [name]: rows }).catch((error) => error);
    const [{ message, hint = "", related }] = problems ?? warnings;
    expect(message).toContain(words);
    expect(hint).not.toContain("set aside");
    expect(related[0].place.line).toBe(rows.length + 1);
  });

  test("a claim where nothing is insured", async () => {
    const lakes = data("present-loss-costs").flatMap((row) =>
      row.territory === "Uplands" ? { ...row, territory: "Lakes" } : [],
    );
    const claim = { ...data("claims").findLast(({ coverage }) => coverage === "sales"), occurrence: "X1" };
    const { warnings } = await runWith({
      "present-loss-costs": [...data("present-loss-costs"), ...lakes],
      claims: [...data("claims"), { ...claim, territory: "Lakes" }],
    });
    expect(warnings).toMatchObject([{ acceptAs: "claim_without_policy", key: { claim: "X1" } }]);
  });
});
