import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { generate } from "../../templates/commercial-property-records/generate.mjs";
import { lossCost } from "../../templates/commercial-property-records/generator/book.mjs";
import {
  AMOUNT_GROWTH,
  day,
  LIMIT_POWER,
  limitFactor,
  PACKAGES,
  sum,
  YEARS,
} from "../../templates/commercial-property-records/generator/state.mjs";
import { sideBySide } from "../reviews/commercial-property/arithmetic.ts";
import { fromRecords } from "../reviews/commercial-property/from-records.ts";
import { ROOT } from "../support/available.ts";
import { scratch } from "../support/rate.ts";
import { ENGINES } from "./support.ts";

const FOLDER = join(ROOT, "templates/commercial-property-records");
const SPEC = join(FOLDER, "review.rate");
const SLOW = 120_000;

const base = run(SPEC, { files: ENGINES.database });
const number = (review, name) => Number(review.value(name));
const rowsOf = (name) =>
  readFileSync(join(FOLDER, "data", name), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));

function copyOfTemplate() {
  const folder = scratch();
  cpSync(FOLDER, folder, { recursive: true });
  return folder;
}

function withClaim(claim) {
  const folder = copyOfTemplate();
  writeFileSync(join(folder, "data/claims.csv"), `${claim}\n`, { flag: "a" });
  return run(join(folder, "review.rate"), { files: ENGINES.database });
}

test("the data is what the generator writes", () => {
  const folder = scratch();
  generate(folder);
  for (const name of readdirSync(folder))
    expect(readFileSync(join(FOLDER, "data", name), "utf8"), name).toBe(readFileSync(join(folder, name), "utf8"));
});

test.each([1, 2])(
  "the review of state %i finds the true experience and loss costs",
  { timeout: SLOW },
  async (seed) => {
    const folder = copyOfTemplate();
    const { truth, ...happened } = generate(join(folder, "data"), seed);
    const review = await (seed === 1 ? base : run(join(folder, "review.rate"), { files: ENGINES.database }));
    for (const { coverage, year, lossCosts, losses } of truth) {
      const cell = `[${coverage}, ${year}]`;
      expect(Math.abs(number(review, `indication.loss_costs${cell}`) / lossCosts - 1), cell).toBeLessThan(0.005);
      expect(Math.abs(number(review, `indication.losses${cell}`) / losses - 1), cell).toBeLessThan(0.005);
    }
    // With the method's own roundings, there is no gap at all.
    const [ours, theirs] = sideBySide(review, fromRecords(happened));
    expect(ours).toEqual(theirs);
    expect(review.warnings).toEqual([]);
  },
);

test("it runs in silence, and accounts for every record and dollar", { timeout: SLOW }, async () => {
  const review = await base;
  const policies = rowsOf("policies.csv");
  const claims = rowsOf("claims.csv");
  const inThousands = policies.filter((row) => row[14] < 10_000);
  const late = claims.filter((row) => row[5] > "2025-09-30");
  expect([...review.warnings, ...(await review.tieOut()).problems]).toEqual([]);
  expect(number(review, "policy_reconciliation.record_count.read")).toBe(policies.length);
  expect(number(review, "policy_reconciliation.net.read")).toBe(sum(policies, (row) => Number(row[16])));
  expect(number(review, "policy_reconciliation.record_count[failed_edit]")).toBe(inThousands.length);
  expect(number(review, "claim_reconciliation.net.read")).toBe(sum(claims, (row) => Number(row[14])));
  expect(number(review, "claim_reconciliation.record_count[booked_later]")).toBe(late.length);
});

test("a browser, which has no database, prints the same review", { timeout: SLOW }, async () => {
  const review = await run(SPEC, { files: ENGINES.interpreter });
  expect(await review.write("csv")).toBe(await (await base).write("csv"));
});

test("renewals give the true growth in amounts and in premium", { timeout: SLOW }, async () => {
  const review = await base;
  for (const [type, growth] of Object.entries(AMOUNT_GROWTH)) {
    expect(number(review, `renewals.exposure_trend[${type}]`)).toBe(growth);
    if (type === "time_element") continue;
    for (const [coverage, power] of Object.entries(LIMIT_POWER)) {
      const premium = (1 + growth) ** (1 + power) - 1;
      expect(Math.abs(number(review, `renewals.premium_trend[${coverage}, ${type}]`) - premium)).toBeLessThan(0.001);
    }
  }
});

test("the fitted severity trend is the regression of the claims, and can be taken", { timeout: SLOW }, async () => {
  const { events } = generate(scratch());
  const logs = YEARS.bg1.map((year) => {
    const own = events.filter((event) => event.coverage === "bg1" && event.year === year);
    const whole = (event) =>
      sum(event.claims, (claim) => claim.reported * (year === 2025 ? 1.05 : 1) + event.account.deductible);
    return { offset: year - 2023, log: Math.log(sum(own, whole) / sum(own, (event) => event.claims.length)) };
  });
  const trend = Math.exp(sum(logs, ({ offset, log }) => offset * log) / 10) - 1;
  const folder = copyOfTemplate();
  const spec = readFileSync(SPEC, "utf8").replace(/^severity_trend .*/m, "severity_trend = internal.severity_trend");
  writeFileSync(join(folder, "review.rate"), spec);
  const review = await run(join(folder, "review.rate"), { files: ENGINES.database });
  expect(number(review, "adjustment.internal_factor[bg1]")).toBeCloseTo(1 + trend, 3);
});

test("policies from before the limit of insurance curves take them when on-levelled", { timeout: SLOW }, async () => {
  const folder = copyOfTemplate();
  const added =
    "limit_curves_date = 2022-01-01\nlimit_off_balance = 2\nwhole = sum(bg1_earned.loss_costs[year = 2021])\n";
  writeFileSync(join(folder, "review.rate"), added, { flag: "a" });
  const review = await run(join(folder, "review.rate"), { files: ENGINES.database });
  const terms = generate(scratch()).terms.filter((term) => term.coverage === "bg1");
  const whole = sum(terms, ({ account, kind, amount, risks, starts, ends, inception, expiry }) => {
    const days = Math.max(0, Math.min(ends, day(2021, 7)) - Math.max(starts, day(2020, 7)));
    const curve = account.specific && kind !== "time_element" ? 2 * limitFactor("bg1", amount) : 1;
    return (
      (risks * lossCost(account, "bg1", kind, amount) * PACKAGES[account.type] * curve * days) / (expiry - inception)
    );
  });
  expect(Math.abs(number(review, "whole") / whole - 1)).toBeLessThan(0.005);
});

const CUTOFF_LINES = /^(\w+_(?:cutoff|limit|breakpoint|normal)) *= (\S+)/gm;
const HALVED = Array.from(
  readFileSync(SPEC, "utf8").matchAll(CUTOFF_LINES),
  ([, name, value]) => `${name}=${Number(value.replaceAll("_", "")) / 2}`,
);

test.each(HALVED)("halving a cutoff moves the result: %s", { timeout: SLOW }, async (setting) => {
  const changes = (review) =>
    Object.keys(YEARS).map((coverage) => review.value(`summary.monoline_change[${coverage}]`));
  expect(changes(await run(SPEC, { files: ENGINES.database, settings: [setting] }))).not.toEqual(changes(await base));
});

test("excess factors that were worked out at another curve get a warning", { timeout: SLOW }, async () => {
  const folder = copyOfTemplate();
  const given = `given_excess_factors = by construction_group, protection_group, band {
  combustible and resistive: { protected and unprotected: { 1..4: 1.1 } }
}\n`;
  writeFileSync(join(folder, "review.rate"), given, { flag: "a" });
  const { warnings } = await run(join(folder, "review.rate"), { settings: ["bg1_breakpoint=125000"] });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("`given_factors_breakpoint`")]);
});

test("an offset or a reversal with no original is named", { timeout: SLOW }, async () => {
  const folder = copyOfTemplate();
  const renumber = (name, kind, id) => {
    const rows = readFileSync(join(folder, "data", name), "utf8");
    writeFileSync(join(folder, "data", name), rows.replace(new RegExp(`^\\w+(?=,${kind},)`, "m"), id));
  };
  renumber("policies.csv", "offset", "P9999");
  renumber("claims.csv", "reversal", "C9999");
  const { warnings } = await run(join(folder, "review.rate"), { files: ENGINES.database });
  expect(Object.fromEntries(warnings.map(({ acceptAs, key }) => [acceptAs, key]))).toEqual({
    policy_below_zero: { policy_number: "P9999" },
    claim_below_zero: { occurrence: "C9999" },
  });
});

test.each(["bg1", "bg2"])("a %s claim with no policy is refused", { timeout: SLOW }, async (coverage) => {
  const claim = `X,new,${coverage},buildings,2024-01-10,2024-02-01,Harbor,Coast,35,311,1,3,500,400000,9000`;
  await expect(withClaim(claim)).rejects.toThrow(/occurrence X: a claim has no policy record/);
});

test("a claim that was keyed in a wrong cell and then reversed moves nothing", { timeout: SLOW }, async () => {
  const record = (kind, loss) =>
    `X,${kind},bg2,buildings,2024-01-10,2024-02-01,Harbor,Coast,35,311,1,3,500,400000,${loss}`;
  const review = await withClaim(`${record("new", 9000)}\n${record("reversal", -9000)}`);
  expect(review.warnings).toEqual([]);
  expect(review.value("indication.losses[bg2, 2024]")).toBe((await base).value("indication.losses[bg2, 2024]"));
});

test("new territories with no business yet move nothing", { timeout: SLOW }, async () => {
  const folder = copyOfTemplate();
  for (const name of ["bg1-territory-multipliers", "bg1-rate-changes", "bg2-loss-costs", "bg2-rate-changes"]) {
    const lakes = rowsOf(`${name}.csv`).flatMap(([territory, ...rest]) =>
      ["Harbor", "Inland"].includes(territory) ? `Lakes,${rest}\n` : [],
    );
    writeFileSync(join(folder, "data", `${name}.csv`), lakes.join(""), { flag: "a" });
  }
  const review = await run(join(folder, "review.rate"), { files: ENGINES.database });
  expect(review.warnings).toEqual([]);
  expect(number(review, "bg2_territory_factor[lakes]")).toBe(1);
  expect(review.value("summary.monoline_change.total")).toBe((await base).value("summary.monoline_change.total"));
});

test("the territory differentials are those that the paper prints, but for its rounding", async () => {
  const folder = scratch();
  cpSync(join(ROOT, "specs/paper-bg2"), join(folder, "paper-bg2"), { recursive: true });
  writeFileSync(
    join(folder, "paper.rate"),
    `${readFileSync(join(ROOT, "specs/paper-bg2.rate"), "utf8")}
own = territory_differentials(
  territories.ten_year_loss_ratio, differentials.current_average_loss_cost, differentials.weight,
  credibility: differentials.credibility, statewide_loss_ratio: statewide_loss_ratio
)
gap = max(abs(own.revised_differential / differentials.revised_differential - 1))`,
  );
  expect(number(await run(join(folder, "paper.rate")), "gap")).toBeLessThan(0.002);
});
