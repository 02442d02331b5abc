// Settings, sensitivity and progress, for a spec that reads other reviews.

import Papa from "papaparse";
import { expect, test } from "vitest";
import { injecting } from "../cli/support.ts";
import { rate, scratch } from "../support/rate.ts";

const FILES = {
  "method.rate": "assume trend as trend\nassume losses\nassume tail as factor = 1\ncost = losses * (1 + trend) * tail",
  "shared.rate": 'follow "method.rate"\ntrend = 5%',
  "states/a/review.rate": 'follow "../../shared.rate"\nlosses = 100\ntrend = 10%',
  "states/b/review.rate": 'follow "../../shared.rate"\nlosses = 200',
  "all.rate": 'review states by state from "states/*/review.rate"\ncost = sum(states.cost)\nheadline cost show 2',
  "one.rate": 'review advisory from "states/a/review.rate"\nprice = advisory.cost * 2\nheadline price show 2',
};
const command = (...more) => rate(more, { cwd: scratch(FILES) });

test("a summary's sensitivity moves what its states share, and no state's own value", () => {
  const { data } = Papa.parse(command("sensitivity", "all.rate", "--format", "csv").stdout.trim(), { header: true });
  expect(data.map(({ setting, headline }) => [setting, Number(headline)])).toEqual([
    ["tail=0.98", 313.6],
    ["tail=1.02", 326.4],
    ["trend=4%", 318],
    ["trend=6%", 322],
  ]);
});

test("a setting replaces the own value of a review that is read alone, and `explain` follows it there", () => {
  expect(command("run", "one.rate", "--set", "trend=20%").stdout).toContain("240.00");
  expect(command("explain", "all.rate", "states.cost[b]", "--set", "trend=23%").stdout).toMatch(/246.*23%/s);
});

test("a setting that no review takes is never passed over in silence", () => {
  expect(command("run", "all.rate", "--set", "losses=1").stderr).toMatch(
    /keeps its own `losses`.*reaches no headline/s,
  );
  expect(command("run", "all.rate", "--set", "trned=1%").status).toBe(1);
});

test("a terminal is shown each state as it runs, on one line that is cleared; a pipe is shown nothing", () => {
  const CLEAR = "\r\u001b[K";
  const onTerminal = injecting("process.stderr.isTTY = true; process.stderr.columns = 39;", scratch(FILES));
  expect(rate(["run", "all.rate"], onTerminal).stderr.split(CLEAR)).toEqual([
    "",
    "Running states/a/review.rate (1 of 2)",
    "Running states/b/review.rate (2 of 2)",
    "",
  ]);
  const ranked = rate(["sensitivity", "all.rate"], onTerminal).stderr.split(CLEAR);
  expect(ranked.slice(-2)).toEqual([expect.stringMatching(/^Running \w+ \(2 of 2\)$/), ""]);
  expect(command("run", "all.rate").stderr).toBe("");
});
