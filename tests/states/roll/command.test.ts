import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contentsOf } from "../../cli/support.ts";
import { rate, scratch } from "../../support/rate.ts";

describe("the command", () => {
  const SPEC = `# A comment stays.
review "Mine" filing "A-1"
starts = 2024-02-29  # and so does this
weights = by year { 2024..2025: 50% }
table by year from "d/x.csv" { premium, losses }
ratio = average(losses / premium over year, weight: weights)
select ratio = 2 because "judged"
roll starts, weights, premium, losses
roll premium = premium * ratio
expect ratio = 2
expect sum(premium) > sum(losses)
`;
  const PLAIN = "year,premium,losses\n2024,100,60\n2025,200,70\n";
  const roll = (files) => {
    const cwd = scratch({ "old/a.rate": SPEC, "old/d/x.csv": PLAIN, ...files });
    const before = contentsOf(join(cwd, "old"));
    const outcome = rate(["roll", "old/a.rate", "new"], { cwd });
    expect(contentsOf(join(cwd, "old"))).toEqual(before);
    return { ...outcome, read: (name) => readFileSync(join(cwd, "new", name), "utf8"), cwd };
  };

  test.each(["\n", "\r\n"])("changes only what it must of a spec whose lines end in %j", (ending) => {
    const { read } = roll({ "old/a.rate": SPEC.replaceAll("\n", ending) });
    const wanted = SPEC.replace(' filing "A-1"', '\nreview prior from "../old/a.rate"')
      .replace("2024-02-29", "2025-02-28")
      .replace("2024..2025", "2025..2026")
      .replace('"judged"', '"judged" due for review')
      .replace("expect ratio = 2\n", "");
    expect(read("a.rate")).toBe(wanted.replaceAll("\n", ending));
  });

  test.each([
    [
      "its other columns",
      'Year,Note,Premium,Losses\n2024,a,100,60\n2025,"b, c","$200",70\n',
      "x.csv",
      'Year,Note,Premium,Losses\n2025,"b, c",400,70\n',
    ],
    [
      "its accents, for Excel,",
      "year,née,premium,losses\n2024,a,1,1\n2025,é,2,1\n",
      "x.csv",
      "\ufeffyear,née,premium,losses\n2025,é,4,1\n",
    ],
    [
      "its semicolons",
      "year;premium;losses\n2024;100;60\n2025;200;70,5\n",
      "x.csv",
      "year;premium;losses\n2025;400;70,5\n",
    ],
    ["no total that has gone stale", `${PLAIN}Total,300,130\n`, "x-premium.csv", "year,premium,losses\n2025,400,70\n"],
  ])("keeps %s in a data file", (_, data, name, wanted) => {
    const { read } = roll({ "old/d/x.csv": data });
    expect(read(`d/${name}`)).toBe(wanted);
    expect(read("a.rate")).toContain(`"d/${name}"`);
  });

  test("writes nothing if it would overwrite, if the review fails, or if nothing is said to roll", () => {
    const failures = [
      [{ "new/d/x.csv": "mine" }, "already there"],
      [{ "old/d/x.csv": "year,premium\n" }, "losses"],
      [{ "old/a.rate": "a = 1" }, "has no years of experience"],
    ];
    for (const [files, message] of failures) {
      const { status, stderr, cwd } = roll(files);
      expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
      expect(contentsOf(cwd)["new/a.rate"]).toBeUndefined();
    }
  });
});
