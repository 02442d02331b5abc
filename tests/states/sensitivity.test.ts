import Papa from "papaparse";
import { expect, test } from "vitest";
import { filesInMemory } from "../../src/index.ts";
import { sensitivityCsv, sensitivityText } from "../../src/review/sensitivity/formats.ts";
import { sensitivityHtml } from "../../src/review/sensitivity/html.ts";
import { sensitivityOf } from "../../src/review/sensitivity/sensitivity.ts";
import { rate, runText, scratch } from "../support/rate.ts";

const SPEC = `
trend   = 5% as trend
tail    = 1.1 as factor
weight  = 100% as share
fee     = 30 as money
start   = 2026-01-31
idle    = 7
weights = by year { 2024: 40%, 2025: 60% }
losses  = by year { 2024: 100, 2025: 200 } * by year { 2024..2025: 1 }[year in weights]
links   = losses / losses
select links[2025] = 1.5 because "x"
exact   = 3
require exact = 3
cost = sum(losses * weights * links) * (1 + trend) * tail * weight + fee + months_between(2025-12-31, start) + exact
headline cost show 2`;

const BASE = { trend: 0.05, tail: 1.1, weight: 1, fee: 30, months: 1, late: 0.6, link: 1.5 };
function cost(changes) {
  const { trend, tail, weight, fee, months, late, link } = { ...BASE, ...changes };
  return (100 * (1 - late) + 200 * late * link) * (1 + trend) * tail * weight + fee + months + 3;
}

async function table(sides, options = {}) {
  const { sensitivity, problems } = await sensitivityOf(filesInMemory({ "a.rate": SPEC }), "a.rate", options, sides);
  const rows = sensitivity && Papa.parse(sensitivityCsv(sensitivity).trim(), { header: true }).data;
  return { sensitivity, problems, rows };
}

test("each assumption moves by the step of its kind, and the largest effect comes first", async () => {
  const { rows } = await table();
  const expected = [
    ["weight=90%", { weight: 0.9 }],
    ["weights=by year { 2024: 45%, 2025: 55% }", { late: 0.55 }],
    ["weights=by year { 2024: 35%, 2025: 65% }", { late: 0.65 }],
    ["tail=1.08", { tail: 1.08 }],
    ["tail=1.12", { tail: 1.12 }],
    ["fee=27", { fee: 27 }],
    ["fee=33", { fee: 33 }],
    ["start=2025-10-31", { months: -2 }],
    ["start=2026-04-30", { months: 4 }],
    ["links=by year { 2025: 1.48 } otherwise indicated", { link: 1.48 }],
    ["links=by year { 2025: 1.52 } otherwise indicated", { link: 1.52 }],
    ["trend=4%", { trend: 0.04 }],
    ["trend=6%", { trend: 0.06 }],
  ];
  expect(rows.map(({ setting }) => setting).sort()).toEqual(expected.map(([setting]) => setting).sort());
  for (const [setting, changes] of expected) {
    expect(Number(rows.find((row) => row.setting === setting).headline)).toBeCloseTo(cost(changes), 9);
  }
  const order = [...new Set(rows.map(({ assumption }) => assumption))];
  expect([...order.slice(0, 3), order.at(-1)]).toEqual(["weight", "weights", "tail", "trend"]);
});

test("each row's setting gives its headline in a run of its own", async () => {
  for (const { setting, headline } of (await table()).rows) {
    expect((await runText(SPEC, {}, { settings: [setting] })).value("cost")).toBe(headline);
  }
});

test("it says which assumptions it could not move, and draws the rest", async () => {
  const { sensitivity } = await table();
  expect(sensitivityText(sensitivity)).toMatch(/worked from these: idle\.\n\n.*on their own: exact\./);
  expect(sensitivityHtml(sensitivity).match(/<rect class="(rise|fall)"/g)).toHaveLength(13);
});

test("a grid runs every pair of values, on top of any setting", async () => {
  const sides = [
    { name: "trend", values: ["0%", "10%"] },
    { name: "tail", values: ["1", "1.2", "1.4"] },
  ];
  const { rows } = await table(sides, { settings: ["fee=0"] });
  const costs = [0, 0.1].flatMap((trend) => [1, 1.2, 1.4].map((tail) => cost({ trend, tail, fee: 0 })));
  expect(rows.map(({ headline }) => Number(headline))).toEqual(costs.map((each) => expect.closeTo(each, 9)));
  expect(rows[5]).toMatchObject({ setting: "trend=10%", second_setting: "tail=1.4" });
});

test("a value that does not run stops the grid, and is named", async () => {
  const { sensitivity, problems } = await table([{ name: "exact", values: ["3", "4"] }]);
  expect([sensitivity, problems.at(-1).message]).toEqual([undefined, "the review gives no headline with exact=4"]);
});

test("the command writes CSV, and refuses a grid that it could misread", () => {
  const cwd = scratch({ "a.rate": SPEC, "none.rate": "a = 1" });
  const command = (...more) => rate(["sensitivity", ...more], { cwd });
  expect(command("a.rate", "--grid", "fee=0,30", "--format", "csv").stdout).toBe(
    "setting,headline,effect\nfee=0,258.1,-30\nfee=30,288.1,0\n",
  );
  expect(command("a.rate", "--grid", "fee=1,000").status).toBe(2);
  expect(command("none.rate")).toMatchObject({ status: 1, stderr: expect.stringContaining("no headline") });
});

test("moving a typed selection leaves the figure's other selections standing", async () => {
  const spec = `base = by age { 1..3: 1.1 }
links = base * 1
select links[1] = 1.5 because "x"
select links[2] = indicated * 2 because "x"
whole = sum(links)
headline whole`;
  const { sensitivity } = await sensitivityOf(filesInMemory({ "a.rate": spec }), "a.rate", {});
  const { down, up } = sensitivity.swings.find(({ lever }) => lever.name === "links");
  expect([down.headline, up.headline].map(Number)).toEqual([4.78, 4.82]);
});

test("an assumption that is used only inside a loop is moved", async () => {
  const spec = `expense = 20% as share
solved = repeat until settled {
  start premium = 100
  next premium = 100 + premium * expense
}
headline solved.premium show 6`;
  const { sensitivity } = await sensitivityOf(filesInMemory({ "a.rate": spec }), "a.rate", {});
  const rows = Papa.parse(sensitivityCsv(sensitivity).trim(), { header: true }).data;
  expect(rows.map(({ setting, headline }) => [setting, Number(headline)])).toEqual([
    ["expense=18%", expect.closeTo(100 / 0.82, 5)],
    ["expense=22%", expect.closeTo(100 / 0.78, 5)],
  ]);
});
