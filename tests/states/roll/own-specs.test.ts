// Specs that follow no method of the library.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeTogether } from "../../../src/cli/output/write.ts";
import { nextYearOf } from "../../../src/cli/roll/roll.ts";
import { run } from "../../../src/index.ts";
import { scratch } from "../../support/rate.ts";
import { causesOf, codes, needsOf, rewrite, rolled, walkOf, withAnotherYear } from "./support.ts";

test("the indication template's selected change becomes a rate change, which brings its premium to level", async () => {
  const { old, next, files, write } = await rolled("templates/indication");
  const before = await run(old);
  const change = Number(before.value("selected_change"));
  expect(files["rate-changes"].at(-1)).toEqual({ effective: "2027-01-01", change: `${(100 * change).toFixed(1)}%` });
  expect(await needsOf(run(next))).toContain("error: experience.csv needs 1 more row: year 2026");

  write(withAnotherYear(files));
  const review = await run(next);
  const moved = (figure) => review.value(figure) / before.value(figure);
  expect(moved("on_level.premium[2024]")).toBeCloseTo(1 + change, 9);
  expect(moved("territories.premium[Coast]")).toBeCloseTo(1 + Number(before.value("rates.change[Coast]")), 6);

  const walk = await walkOf(old, next);
  expect(causesOf(walk).slice(0, 3)).toEqual(["Trend period", "Change taken", "Year dropped"]);
  expect(walk.steps[1].changes).toEqual(["rate-changes.csv", "territories.csv"]);
  expect(walk.steps.at(-1).label).toBe("2026 added");
});

test("the hurricane template has no years, and asks for new amounts and a new simulation", async () => {
  const { next } = await rolled("templates/hurricane");
  expect(await needsOf(run(next))).toEqual(
    ["amounts", "loss-costs"].map((name) => `warning: ${name}.csv still has the prior review's figures`),
  );
});

describe("a spec with no `roll` lines", () => {
  const SPEC = `effective = 2026-07-01
law_changed = 2019-01-01
weights = by year { 2023: 20%, 2024: 30%, 2025: 50% }
table by year from "x.csv" { premium, losses }
table storms by year from "storms.csv" { load }
trend = 1.04 ^ years_between(year_midpoint(year of losses), effective) + 0 * year_of(law_changed)
change = average(losses * trend / premium over year, weight: weights) * (1 + average(storms.load)) / 70% - 1
headline change show change 1
`;
  const FILES = {
    "old/a.rate": SPEC,
    "old/x.csv": "year,premium,losses\n2023,100,60\n2024,100,70\n2025,200,150\n",
    "old/storms.csv": "year,load\n2022,0.3\n2023,0\n2024,0.1\n2025,0\n",
  };
  async function roll(files = {}) {
    const folder = scratch({ ...FILES, ...files });
    const at = (name) => join(folder, name);
    writeTogether((await nextYearOf(at("old/a.rate"), at("new"))).files);
    return at;
  }

  test("is given the likely ones, and is told that nothing has been re-levelled", async () => {
    const at = await roll();
    expect(readFileSync(at("new/a.rate"), "utf8").match(/^(roll|extend|\w+ = 20).*/gm)).toEqual([
      ...["effective = 2027-07-01", "law_changed = 2019-01-01"],
      ...["roll effective, weights", "roll premium, losses", "extend storms"],
    ]);
    expect(await needsOf(run(at("new/a.rate")))).toEqual([
      "error: x.csv needs 1 more row: year 2026",
      expect.stringMatching(/^warning: x.csv has not been re-levelled: .* premium and losses$/),
      "warning: storms.csv needs 1 more row: year 2026",
    ]);

    writeFileSync(at("new/x.csv"), "year,premium,losses\n2024,110,71\n2025,220,155\n2026,230,140\n");
    rewrite(at("new/storms.csv"), (text) => `${text}2026,0.2\n`);
    const review = await run(at("new/a.rate"));
    const ratio = 0.2 * (71 / 110) * 1.04 ** 3 + 0.3 * (155 / 220) * 1.04 ** 2 + 0.5 * (140 / 230) * 1.04;
    expect(Number(review.value("change"))).toBeCloseTo((ratio * 1.12) / 0.7 - 1, 9);
    expect(review.warnings).toEqual([]);
    const { steps } = await walkOf(at("old/a.rate"), at("new/a.rate"));
    expect(steps.map(({ label }) => label)).toEqual([
      ...["2023 dropped", "Earlier years, as now valued", "storms.csv"],
      ...["Effective, 2026-07-01 to 2027-07-01", "2026 added"],
    ]);
  });

  test("with no weights, its shortest table of years is the experience", async () => {
    const at = await roll({ "old/a.rate": SPEC.replace(/^weights.*\n/m, "").replace(", weight: weights", "") });
    expect(await needsOf(run(at("new/a.rate")))).toContain("error: x.csv needs 1 more row: year 2026");
    expect(readFileSync(at("new/storms.csv"), "utf8")).toBe(FILES["old/storms.csv"]);
  });

  test("a warning that was accepted for one year is not accepted for the next", async () => {
    const at = await roll();
    rewrite(at("new/x.csv"), (text) => `${text}2026,230,140\n`);
    const accepted = 'accept experience_level because "no change"\naccept needs_rows[table = storms] because "late"\n';
    rewrite(at("new/a.rate"), (text) => text + accepted);
    expect(codes(await run(at("new/a.rate")))).toEqual([]);
    writeTogether((await nextYearOf(at("new/a.rate"), at("third"))).files);
    expect(await needsOf(run(at("third/a.rate")))).toHaveLength(3);
  });

  test.each([
    ["years that are not numbers", "weights = by year { FY24: 50%, FY25: 50% }\nroll weights", "has a year FY24"],
    ["a figure named prior", `${SPEC}prior = 1`, "uses that name"],
  ])("is refused if it has %s", async (_, spec, message) => {
    const { problems } = await roll({ "old/a.rate": spec }).catch((error) => error);
    expect(problems[0].message).toContain(message);
  });
});

test("records are walked by the years of the weights, and a history of rate changes moves with the change taken", async () => {
  const spec = `effective = 2026-01-01
weights = by year { 2024..2025: 50% }
table changes by day as date from "changes.csv" { change }
records claim from "claims.csv" { year, loss }
losses = sum(claim.loss over claim into year = claim.year)[year in weights]
change = average(losses, weight: weights) / (100 * product(1 + changes.change)) - 1
headline change show change 1
roll effective, weights, claim
roll changes.change = only(spread(change, across: changes.change) over day into day = effective)
`;
  const claims = "year,loss\n2024,100\n2025,140\n";
  const folder = scratch({
    "old/a.rate": spec,
    "old/claims.csv": claims,
    "old/changes.csv": "day,change\n2020-01-01,0\n",
  });
  const [old, next] = [join(folder, "old/a.rate"), join(folder, "new/a.rate")];
  writeTogether((await nextYearOf(old, join(folder, "new"))).files);
  expect(await needsOf(run(next))).toEqual(["warning: claims.csv has the same records as in the prior review"]);
  writeFileSync(join(folder, "new/claims.csv"), `${claims}2025,10\n2026,210\n`);
  const { steps } = await walkOf(old, next);
  expect(steps.map(({ label, reached }) => [label, Number(reached)])).toEqual([
    ["The change taken since the prior review", 0],
    ["2024 dropped", 0.167],
    ["Earlier years, as now valued", 0.25],
    ["Effective, 2026-01-01 to 2027-01-01", 0.25],
    ["2026 added", 0.5],
  ]);
});

test("a value that a loop works out from the headline is part of the change taken", async () => {
  const spec = `level = 100
weights = by year { 2024..2025: 50% }
change = 120 * sum(weights) / level - 1
headline change show change 1
taken = repeat until settled {
  start factor = 1
  next factor = (factor + 1 + change) / 2
}
roll weights
roll level = level * taken.factor
`;
  const folder = scratch({ "old/a.rate": spec });
  const [old, next] = [join(folder, "old/a.rate"), join(folder, "new/a.rate")];
  writeTogether((await nextYearOf(old, join(folder, "new"))).files);
  const [{ label, reached }] = (await walkOf(old, next)).steps;
  expect([label, Number(reached)]).toEqual(["The change taken since the prior review", expect.closeTo(0, 9)]);
});
