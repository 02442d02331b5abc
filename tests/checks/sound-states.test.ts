// Unusual states that are sound. Each runs in silence, and its figures follow from a property or a sum done here.

import { expect, test } from "vitest";
import { runText } from "../support/rate.ts";
import { append, replace, runWith, scale, set, withoutCaps } from "./edits.ts";
import { textOf } from "./reviews.ts";

async function quiet(review, edits = {}) {
  const { warnings, value } = await runWith(review, edits);
  expect(warnings).toEqual([]);
  return (figure) => Number(value(figure));
}

/** Adds rows for a territory named Lakes, like those of `model`, with zeros in the columns that match. */
function withLakes(model, zeros = /^$/) {
  return (text) => {
    const rows = text.split("\n").filter((line) => line.startsWith(`${model},`));
    return scale(zeros, 0, /^Lakes/)(append(...rows.map((row) => row.replace(model, "Lakes")))(text));
  };
}

test("years with no weight add nothing to credibility", async () => {
  const weights = "by year { 2021..2022: 0%, 2023: 20%, 2024: 30%, 2025: 50% }";
  const value = await quiet("businessowners", { spec: set("property_weights", weights) });
  const rows = textOf("templates/businessowners/data/exposures.csv").match(/^\w+,(buildings|bpp),202[345],.*/gm);
  expect(value("standards.earned_risks[property]")).toBe(rows.reduce((sum, row) => sum + Number(row.split(",")[4]), 0));

  const company = await quiet("indication", { spec: set("weights", weights) });
  const years = textOf("templates/indication/data/experience.csv").match(/^202[345],.*/gm);
  const claims = years.reduce((sum, row) => sum + Number(row.split(",")[3]), 0);
  expect(company("indication.credibility")).toBeCloseTo(Math.sqrt(claims / 1082), 9);
});

test("a class with no exposure is left out of the fit, which still balances the rest", async () => {
  const value = await quiet("indication", { "classes.csv": scale(/exposures|claims|losses/, 0, /^Valley,Masonry/) });
  const [exposures, , losses] = /^Valley,Frame,(.*)/m
    .exec(textOf("templates/indication/data/classes.csv"))[1]
    .split(",");
  const factors = ["base", "territory[Valley]", "construction[Frame]"].map((name) => value(`relativities.fit.${name}`));
  expect(factors.reduce((product, factor) => product * factor)).toBeCloseTo(losses / exposures, 4);
});

test("a new Businessowners territory has no credibility, and moves nothing else", async () => {
  const before = await quiet("businessowners");
  const after = await quiet("businessowners", {
    "present-loss-costs.csv": withLakes("Harbor"),
    "exposures.csv": withLakes("Harbor", /costs|risks/),
    "losses.csv": withLakes("Harbor", /^\d/),
    "wind-hail-losses.csv": withLakes("Harbor", /^\d/),
  });
  expect(after("relativities.by_territory.weighted_change[property, Lakes]")).toBe(1);
  for (const figure of ["summary.filed_change.total", "revised_loss_cost[Midtown, buildings]"]) {
    expect(after(figure)).toBe(before(figure));
  }
});

test("a new Homeowners territory has no credibility, and moves nothing else", async () => {
  const before = await quiet("homeowners");
  const after = await quiet("homeowners", {
    "present-loss-costs.csv": withLakes("Metro"),
    "exposures.csv": withLakes("Metro", /house|amount|costs/),
    "losses.csv": withLakes("Metro", /losses/),
  });
  expect(after("territories.credibility[Lakes]")).toBe(0);
  for (const figure of ["revised.filed_change.total", "revised.revised_loss_cost[Coast]"]) {
    expect(after(figure)).toBe(before(figure));
  }
});

test("a new Commercial Property territory has no credibility, and moves nothing else", async () => {
  const before = await quiet("commercial-property");
  const after = await quiet("commercial-property", {
    "bg1-territory-multipliers.csv": withLakes("Midtown"),
    "bg1-experience.csv": withLakes("Midtown", /loss/),
  });
  expect(after("territory_multipliers.relativity[Lakes]")).toBe(1);
  for (const figure of ["summary.monoline_change.total", "territory_multipliers.indicated_multiplier[Harbor]"]) {
    expect(after(figure)).toBe(before(figure));
  }
});

test("a Commercial Property territory with one year of business takes the least credibility of its cells", async () => {
  const value = await quiet("commercial-property", {
    "bg1-territory-multipliers.csv": withLakes("Midtown"),
    "bg1-experience.csv": (text) =>
      scale(/loss/, 0.02, /^Lakes/)(scale(/loss/, 0, /^Lakes,\d+,\d+,202[1-4]/)(withLakes("Midtown")(text))),
  });
  const cells = value("bg1_credibility.cells[Lakes, monoline]");
  expect(value("bg1_credibility.credibility[Lakes, monoline, type_of_policy = 10, rating_group = 1]")).toBe(3 / cells);
});

test("a new territory of a company keeps its relativity to the whole", async () => {
  const value = await quiet("indication", {
    "classes.csv": withLakes("Hills", /exposures|claims|losses/),
    "territories.csv": withLakes("Hills", /premium/),
  });
  expect(value("relativities.weighted[Lakes]")).toBe(value("relativities.current[Lakes]"));
});

test("a year with no wind losses takes the whole excess multiplier", async () => {
  const value = await quiet("businessowners", {
    "long-term-excess-experience.csv": scale(/losses/, 0, /^ec,2024/),
    "losses.csv": scale(/2024/, 0, /,ec,/),
    "wind-hail-losses.csv": scale(/2024/, 0),
  });
  expect(value("factors.excess_factor[ec, buildings, 2024]")).toBeCloseTo(value("ec_excess.multiplier"), 6);
});

test("a year at the triangle's last age takes the tail", async () => {
  const value = await quiet("businessowners", {
    "liability-loss-triangles.csv": replace(/(,[^,\n]*){2}$/gm, ""),
    spec: set("development_tail", "1.03"),
  });
  for (const coverage of ["lessors", "payroll"]) {
    expect(value(`factors.development_factor[liability, coverage = ${coverage}, 2021]`)).toBe(1.03);
  }
});

test("a storm across the state is no slip", async () => {
  await quiet("homeowners", { "losses.csv": scale(/wind/, 25, /,2022,/), spec: withoutCaps });
});

test("a liability claim is capped as reported, and then trended", async () => {
  const claim = (loss) => append(`Z1,Harbor,payroll,liability,2025-07-01,2026-03-31,0,${loss},0,no`);
  const figure = "cell_losses.losses[Harbor, coverage = payroll, liability, 2025]";
  const before = await quiet("businessowners-records");
  const after = await quiet("businessowners-records", { "claims.csv": claim(200_000) });
  const yearly = before("claim_trend[liability, coverage = payroll]");
  expect(after(figure) - before(figure)).toBeCloseTo(50_000 * yearly ** 2.5, 1);
});

test("policies are re-rated without the hurricane part of their loss costs", async () => {
  const present = textOf("templates/businessowners-records/data/present-loss-costs.csv");
  const parts = present.match(/^\w+,(buildings|bpp),.*/gm).map((row) => `${row},${row.split(",")[2]}`);
  const figure = "sum_of_manual";
  const added = append(`${figure} = sum(policies.manual over policy)`, `headline ${figure}`);
  const before = await quiet("businessowners-records", { spec: added });
  const after = await quiet("businessowners-records", {
    spec: (text) => added(`${text}hurricane_model = "A model"\n`),
    "present-loss-costs.csv": scale(/loss_cost/, 2, /buildings|bpp/),
    "hurricane-loss-costs.csv": ["territory,coverage,present_loss_cost,revised_loss_cost", ...parts].join("\n"),
  });
  expect(after(figure)).toBe(before(figure));
});

test("a recovery is trended like a loss, and bears no deductible", async () => {
  const { value } = await runText("recovered = trended_loss(-1_000, 1.2, deductible: 500)");
  expect(value("recovered")).toBe("-1200");
});
