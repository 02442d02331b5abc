import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ENGINES } from "../records/support.ts";
import { ROOT } from "../support/available.ts";
import { edited } from "../support/rate.ts";

const runOf = (template, engine = "database", settings: string[] = []) =>
  run(join(ROOT, "templates", template, "review.rate"), { files: ENGINES[engine], settings });

test.each(["manual", "adoption"])("the %s template prints the same from both engines", async (template) => {
  const [database, interpreter] = [await runOf(template), await runOf(template, "interpreter")];
  expect(await database.write("csv")).toBe(await interpreter.write("csv"));
  expect([...database.warnings, ...interpreter.warnings]).toEqual([]);
});

test("the manual's largest increase is what its pages give by hand", async () => {
  const review = await runOf("manual");
  // On the coast, of frame, insured for $510,000 with a $500 deductible, and 89 years old.
  const fire = 298 * 0.96 * 1.51 * 1.03 * 1.25;
  const wind = 284 * 2.58 * 1.62 * 1.09 * 1.06;
  const water = 259 * 1.04 * 1.256 * 1.11 * 1.17;
  const byHand = Math.round(fire) + Math.round(wind) + Math.round(water) + 55;
  expect(review.value("increases.policy_id[1]")).toBe("HO-100002");
  expect(review.value("increases.premium_after[1]")).toBe(String(byHand));
  expect(review.value("steps.other_changes")).toBe("0");
});

test("a lower modification lowers the impact of an adoption, by way of the multiplier alone", async () => {
  const [usual, lower] = [await runOf("adoption"), await runOf("adoption", "database", ["modification=0.9"])];
  expect(lower.value("causes.from_costs")).toBe(usual.value("causes.from_costs"));
  expect(Number(lower.value("causes.from_factor"))).toBeCloseTo(0.9 / 0.645 / 1.56 - 1, 2);
});

test("an adoption takes its loss costs from a review, as the manual says", async () => {
  const spec = join(ROOT, "templates/adoption/review.rate");
  const [lines] = /^review advisory[^`]+/m.exec(readFileSync(join(ROOT, "docs/rating.md"), "utf8")) ?? [""];
  const files = edited({
    [spec]: readFileSync(spec, "utf8").replace(/^table loss_costs[^}]+\}/m, lines.replace("ohio", "businessowners")),
    [join(spec, "../data/policies.csv")]: "number,territory,construction,buildings,contents\n1,Harbor,Frame,0,400000\n",
  });
  const advisory = await runOf("businessowners");
  const revised = Number(advisory.value("revised_loss_cost[Harbor, bpp]"));
  const adoption = await run(spec, { files });
  // The multiplier is 1 / 64.5%, and every factor of this policy is 1.
  expect(Number(adoption.value("causes.proposed"))).toBe(Math.round(revised * 1550) * 4);
});
