import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Decimal } from "../../src/core/number.ts";
import { diffText } from "../../src/review/diff/text.ts";
import { compared, stepsOf } from "./support.ts";

// (100 * 50% + 200 * 50%) * 2 + 10 = 310.
const REVIEW = {
  "spec.rate": `
    follow "method.rate" with data "data/"
    weights = by year { 2019: 50%, 2020: 50% }
    factor = 2
    cutoff = 5`,
  "method.rate": `
    assume weights[year]
    assume factor
    assume cutoff
    assume fee = 10
    table losses by year from "losses.csv"
    table charges by territory from "charges.csv"
    table credits by territory from "credits.csv"
    require sum(weights) = 100%
    exhibit result "A" "Result" {
      mean = average(losses over year, weight: weights)
      cost = mean * factor + fee + sum(charges - credits) show 0
    }
    exhibit "B" "Aside" { doubled = cutoff * 2 }
    headline result.cost`,
  "data/losses.csv": "year,losses\n2019,100\n2020,200\n",
  "data/charges.csv": "territory,charges\n1,4\n",
  "data/credits.csv": "territory,credits\n1,4\n",
};
const swap = (from, to) => (text) => text.replace(from, to);
const add = (line) => (text) => `${text}\n    ${line}`;

describe("the walk", () => {
  test("takes data, then assumptions, then selections, then settings, each on top of the last", async () => {
    const found = await compared(
      REVIEW,
      {
        "spec.rate": (text) =>
          `select result.mean = indicated + 5 because "why"\n${text.replace("factor = 2", "factor = 3")}`,
        "data/losses.csv": swap("200", "300"),
      },
      { settings: ["fee=11"] },
    );
    // The mean goes from 150 to 200, at a factor of 2; the factor then adds one mean; 5 more is tripled.
    expect(stepsOf(found)).toEqual(["losses.csv: 100", "factor: 200", "select result.mean: 15", "--set fee=11: 1"]);
    expect([found.walk.old, found.walk.new]).toEqual(["310", "626"]);
    expect(found.changes[0].values).toEqual([{ figure: "losses", key: { year: "2020" }, old: "200", new: "300" }]);
  });

  test("merges what cannot run alone, and only that", async () => {
    const found = await compared(REVIEW, {
      "spec.rate": (text) => text.replace("2019: 50%, 2020: 50%", "2020: 25%, 2021: 75%").replace("= 2\n", "= 1\n"),
      "data/losses.csv": "year,losses\n2020,200\n2021,400\n",
      "data/charges.csv": add("2,9"),
      "data/credits.csv": add("2,2"),
    });
    expect(stepsOf(found)).toEqual(["losses.csv + weights: 400", "charges.csv + credits.csv: 7", "factor: -350"]);
    expect(diffText(found.difference)).toContain("Step 1 makes 2 changes at once");
  });

  test("merges settings that a requirement ties together", async () => {
    const found = await compared(REVIEW, {}, { settings: ["weights[2019]=10%", "fee=0", "weights[2020]=90%"] });
    expect(stepsOf(found)).toEqual(["--set weights[2019]=10% + --set weights[2020]=90%: 80", "--set fee=0: -10"]);
  });

  test("brings in a new name with the formula that needs it", async () => {
    const found = await compared(REVIEW, { "spec.rate": swap("factor = 2", "factor = extra + 1\nextra = fee / 5") });
    expect(stepsOf(found)).toEqual(["factor + extra: 150"]);
    expect(found.changes[0].written).toEqual({ old: "2", new: "extra + 1" });
  });

  test("goes between two methods in one step", async () => {
    const found = await compared(REVIEW, {
      "spec.rate": 'follow "other.rate"\nfactor = 7',
      "other.rate": "assume factor\nheadline factor",
    });
    expect(found.walk.steps.map(({ moves }) => moves)).toEqual(["-303"]);
    expect(diffText(found.difference, { width: 400 })).toContain("the reviews follow different methods");
    expect(diffText(found.difference)).toContain("The old review's headline is another figure: Cost.");
  });

  test("finds each changed line within an exhibit of the spec's own method", async () => {
    const edit = (text) => text.replace("weight: weights)", "weight: weights) + 1").replace("+ fee", "- fee");
    expect(stepsOf(await compared(REVIEW, { "method.rate": edit }))).toEqual(["result.mean: 2", "result.cost: -20"]);
  });

  test("compares an assumption that is newly given with the method's own value", async () => {
    const { changes } = await compared(REVIEW, { "spec.rate": add("fee = 12") });
    expect(changes).toMatchObject([{ kind: "assumption", values: [{ old: "10", new: "12" }] }]);
  });

  test("takes a selection away", async () => {
    const selected = { ...REVIEW, "spec.rate": add('select losses[2019] = 0 because "why"')(REVIEW["spec.rate"]) };
    const found = await compared(selected, { "spec.rate": REVIEW["spec.rate"] });
    expect(stepsOf(found)).toEqual(["select losses[2019]: 100"]);
    expect(found.changes[0].values).toMatchObject([{ key: { year: "2019" }, old: "0", new: "100" }]);
    expect(found.walk.steps[0].label).toMatch(/2019, 0 no longer selected$/);
  });

  test("counts another file's name and its contents as one change", async () => {
    const files = {
      "spec.rate": 'file = "a.csv"\ntable x by year from file\nall = sum(x)\nheadline all',
      "a.csv": "year,x\n2020,1",
      "b.csv": "year,x\n2020,5",
    };
    expect(stepsOf(await compared(files, { "spec.rate": swap("a.csv", "b.csv") }))).toEqual(["file: 4"]);
    expect(stepsOf(await compared(files, {}, { settings: ["file=b.csv"] }))).toEqual(["--set file=b.csv: 4"]);
  });

  test("is not held up by a check that only the old review makes", async () => {
    const files = { "spec.rate": 'exhibit x "A" "A" {\na = 1\nb = 1\nc = a + b\nrequire a < 2\n}\nheadline x.c' };
    const edit = (text) => text.replace("a = 1\nb = 1", "a = 3\nb = 2").replace("require a < 2", "");
    expect(stepsOf(await compared(files, { "spec.rate": edit }))).toEqual(["x.a: 2", "x.b: 1"]);
  });

  test("does not put the effect of the lines' order down to a change", async () => {
    const [one, two] = ['round a to 0 because "x"', 'round a, b to 1 because "y"'];
    const spec = (c, ...lines) =>
      `a = 1.26\nb = 0\nc = ${c}\nall = a + b + c show 2\nheadline all\n${lines.join("\n")}`;
    const found = await compared({ "spec.rate": spec(0, one, two) }, { "spec.rate": spec(1, two, one) });
    expect(found.walk.steps.map(({ moves }) => moves)).toEqual(["1.00", "-0.30"]);
    expect(found.walk.steps[1].changes).toEqual([]);
  });

  test("shows what carried rounding costs", async () => {
    const files = { "spec.rate": "third = 1 / 3 round 1\nall = third * 300 show 0\nheadline all" };
    expect(stepsOf(await compared(files, {}, { unrounded: true }))).toEqual(["--unrounded: 10"]);
  });

  test("adds up exactly as printed, whatever digits the headline hides", async () => {
    const values = fc.array(fc.integer({ min: 1, max: 9999 }), { minLength: 3, maxLength: 3 });
    const spec = ([a, b, c]) =>
      `a = ${a}\nb = ${b}\nc = ${c}\nchange = a * b / c / 1000 - 1 show change 1\nheadline change`;
    const property = fc.asyncProperty(values, values, async (old, now) => {
      const { walk } = await compared({ "spec.rate": spec(old) }, { "spec.rate": spec(now) });
      expect(walk.steps.reduce((sum, { moves }) => sum.plus(moves), new Decimal(walk.old)).eq(walk.new)).toBe(true);
      expect(Math.abs(walk.new - ((now[0] * now[1]) / now[2] / 1000 - 1))).toBeLessThan(0.000501);
    });
    await fc.assert(property, { numRuns: 25 });
  });

  test("follows the last headline's whole total, and not a sub-total", async () => {
    const spec = `k = 1\nexhibit s "A" "A" {\nx = by line { a: 1, b: 2 } * k total sum\ntotal over line\ntotal part over line where line = a\n}\nheadline k\nheadline s.x`;
    expect(stepsOf(await compared({ "spec.rate": spec }, {}, { settings: ["k=2"] }))).toEqual(["--set k=2: 3"]);
  });

  test("passes over a headline of many cells and no total", async () => {
    const spec = "k = 1\nx = by line { a: 5, b: 7 } * k\nheadline k\nheadline x";
    expect(stepsOf(await compared({ "spec.rate": spec }, {}, { settings: ["k=2"] }))).toEqual(["--set k=2: 1"]);
  });

  test("takes two tables of one file a step at a time", async () => {
    const spec = 'table a by year from "x.csv"\ntable b by year from "x.csv"\nall = sum(a * b)\nheadline all';
    const found = await compared({ "spec.rate": spec, "x.csv": "year,a,b\n2020,2,3" }, { "x.csv": swap("2,3", "4,5") });
    expect(stepsOf(found)).toEqual(["a in x.csv: 6", "b in x.csv: 8"]);
  });

  test("is left out, with the rest still shown, where there is no headline", async () => {
    const found = await compared({ "spec.rate": "a = 1\nb = a + 1" }, { "spec.rate": swap("a = 1", "a = 2") });
    expect(found.walk).toBeUndefined();
    expect(found.moved.map(({ figure, old, new: now }) => [figure, old, now].join())).toEqual(["a,1,2", "b,2,3"]);
    expect(diffText(found.difference)).toContain("There is no walk");
  });
});

describe("what differs", () => {
  test("is nothing, for another layout, comment, reason or way of saving the data", async () => {
    const found = await compared(REVIEW, {
      "spec.rate": (text) => text.replace("factor = 2", 'factor   =  2.0 because "why" # so').replace("50%", "0.5"),
      "data/losses.csv": "\ufeffYear;Losses\r\n2020;200\r\n2019;100\r\n",
    });
    expect([found.changes, found.walk.steps]).toEqual([[], []]);
  });

  test("says which changes reach no headline, and not those that merely cancel", async () => {
    const found = await compared(REVIEW, {
      "spec.rate": swap("cutoff = 5", "cutoff = 6"),
      "data/losses.csv": "year,losses\n2019,110\n2020,190\n",
    });
    expect(found.walk.steps.map(({ moves }) => moves)).toEqual(["0", "0"]);
    expect(found.changes.map(({ reachesNoHeadline }) => reachesNoHeadline)).toEqual([false, true]);
    expect(found.moved).toEqual([{ exhibit: "B", figure: "doubled", key: {}, old: "10", new: "12" }]);
  });

  test("includes cells that only one side has", async () => {
    const found = await compared(
      { "spec.rate": "x = by year { 2019: 1, 2020: 2 }" },
      { "spec.rate": swap("2019", "2021") },
    );
    expect(found.moved.map(({ key, old, new: now }) => [key.year, old, now])).toEqual([
      ["2021", undefined, "1"],
      ["2019", "1", undefined],
    ]);
  });
});
