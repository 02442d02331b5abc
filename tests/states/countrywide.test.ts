import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { edited } from "../support/rate.ts";

const FOLDER = join(ROOT, "templates/countrywide");
const STATES = readdirSync(join(FOLDER, "states"));
const summary = await run(join(FOLDER, "review.rate"));
const changeOf = (review, state) => review.value(`summary.filed_change[${state}]`);

test("each state gives the same figure alone and in the summary, whose total is their weighted average", async () => {
  expect(STATES.length).toBeGreaterThanOrEqual(4);
  let volume = 0;
  let weighted = 0;
  for (const state of STATES) {
    const alone = await run(join(FOLDER, "states", state, "review.rate"));
    expect(changeOf(summary, state)).toBe(alone.value("summary.filed_change.total"));
    const own = Number(alone.value("summary.aggregate_loss_costs.total"));
    volume += own;
    weighted += own * Number(changeOf(summary, state));
  }
  expect(Number(summary.value("summary.filed_change.total"))).toBeCloseTo(weighted / volume, 3);
  expect(summary.warnings).toEqual([]);
});

test("one shared trend moves every state but the one that overrides it", async () => {
  const files = edited({
    [join(FOLDER, "countrywide.rate")]: (text) => text.replace("buildings: 2.8%", "buildings: 5%"),
  });
  const moved = await run(join(FOLDER, "review.rate"), { files });
  expect(STATES.filter((state) => changeOf(moved, state) === changeOf(summary, state))).toEqual(["southvale"]);
});

describe("a setting on the summary", () => {
  const SUMMARY = join(FOLDER, "review.rate");
  const changes = (review) => STATES.map((state) => changeOf(review, state));

  test.each([
    ["exposure_trend[buildings]=5%", "buildings: 2.8%", "buildings: 5%", ["southvale"]],
    ["severity_trend[ec, buildings]=12%", "= 6.5%", "= 12%", ["westmark"]],
    ["regional_excess=0.5", "= 0.060", "= 0.5", ["eastshore"]],
  ])(
    "%s acts as an edit of the shared layer would, and names who keeps their own",
    async (setting, old, now, keepers) => {
      const files = edited({ [join(FOLDER, "countrywide.rate")]: (text) => text.replace(old, now) });
      const set = await run(SUMMARY, { settings: [setting] });
      expect(changes(set)).toEqual(changes(await run(SUMMARY, { files })));
      expect(changes(set)).not.toEqual(changes(summary));
      const told = set.warnings.filter(({ code }) => code === "no-effect");
      expect(told.map(({ review }) => basename(dirname(review)))).toEqual(keepers);
    },
  );
});
