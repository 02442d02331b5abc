import { describe, expect, test } from "vitest";
import { toMember } from "../../src/core/member.ts";
import { rangeNamed } from "../../src/core/range.ts";
import { ENGINES, runOn, seeded } from "../records/support.ts";
import { errorsOf } from "../support/rate.ts";

test.each([
  ["5", "[5, 5]"],
  ["1-5", "[1, 5]"],
  ["1 – 5", "[1, 5]"],
  ["-5 to -1", "[-5, -1]"],
  ["$100,000 - $149,999", "[100000, 149999]"],
  ["10-20%", "[0.1, 0.2]"],
  [".5 to <1.25", "[0.5, 1.25)"],
  ["Over 5 to 10", "(5, 10]"],
  ["150+", "[150, )"],
  ["3 or more", "[3, )"],
  ["1990 & Prior", "(, 1990]"],
  ["<1930", "(, 1930)"],
  ["<= 2", "(, 2]"],
  ["more than 7", "(7, )"],
  ["5-1", undefined],
  ["5-Jan", undefined],
  ["1,5-2,5", undefined],
  ["30 or older", undefined],
  ["N/A", undefined],
])("the range %s is %s", (text, interval) => {
  const range = rangeNamed(toMember(text));
  const { low, high } = range ?? {};
  const written = `${low?.isIncluded ? "[" : "("}${low?.value ?? ""}, ${high?.value ?? ""}${high?.isIncluded ? "]" : ")"}`;
  expect(range && written).toBe(interval);
});

describe.each(Object.keys(ENGINES))("in the %s", (engine) => {
  /** `formula` for each record, in order. Each row has the `columns`. */
  async function values(declared, formula, columns, rows, files = {}) {
    const names = columns.map((column) => column.split(" ")[0]);
    const spec = `records r from "r.csv" { n, ${columns.join(", ")} }
      ${declared}
      exhibit A "A" "A" { x = only(${formula} over r into n = r.n) }`;
    const csv = [`n,${names}`, ...rows.map((row, at) => `${at + 1},${row}`)].join("\n");
    const review = await runOn(engine, spec, { "r.csv": csv, ...files });
    return rows.map((_, at) => review.value(`A.x[${at + 1}]`));
  }
  const faults = async (...given) =>
    (await errorsOf(values(...given))).flatMap(({ related }) => related.map(({ message }) => message));

  const AGES = { "t.csv": "Form,Age,Factor\nA,<0,9\nA,0,1\nA,1-5,2\nA,10+,3\nB,0-20,4\nB,N/A,5\n" };
  const BY_AGE = 'sparse table factor by form, age as range from "t.csv"';

  test("a number finds its range among the rows that have its other keys", async () => {
    const rows = ["A,-0.5", "A,0", "A,1", "A,5", "A,10", "A,99999", "B,7.5"];
    const found = await values(BY_AGE, "factor[form = r.form, age = r.age]", ["form as text", "age"], rows, AGES);
    expect(found).toEqual(["9", "1", "2", "2", "3", "3", "4"]);
  });

  test("so does a quotient, and text finds the member itself", async () => {
    expect(await values(BY_AGE, 'factor[form = "A", age = r.age / 3]', ["age"], [3, 15, 30], AGES)).toEqual([
      "2",
      "2",
      "3",
    ]);
    expect(await values(BY_AGE, 'factor[form = "B", age = r.age]', ["age as text"], ["n/a", "0-20"], AGES)).toEqual([
      "5",
      "4",
    ]);
  });

  test("a lookup that lacks the coverage does not blame the territory", async () => {
    const declared = `table base by territory, coverage from "t.csv"
      insured = by coverage { buildings: r.amount, contents: r.amount }`;
    const formula = "sum(base[territory = r.territory] * insured over coverage)";
    const files = { "t.csv": "territory,coverage,base\nTaos,buildings,1\n" };
    const [{ message }] = await errorsOf(values(declared, formula, ["territory as text", "amount"], ["Taos,5"], files));
    expect(message).toMatch(/t\.csv has no row for coverage contents/);
  });

  test("a number between or beyond the ranges has no row", async () => {
    expect(
      await faults(
        BY_AGE,
        "factor[form = r.form, age = r.age]",
        ["form as text", "age"],
        ["A,5.01", "A,3", "B,21"],
        AGES,
      ),
    ).toEqual([
      "record 1 of r.csv: t.csv has no row for form A, age 5.01",
      "record 3 of r.csv: t.csv has no row for form B, age 21",
    ]);
  });

  test("a range may have a column for each end, and there may be two ranges", async () => {
    const table = 'table factor by amount as range column "From" to "To", age as range from "t.csv"';
    const files = { "t.csv": 'From,To,0-9,10+\n$0,"$9,999",1,2\n"$10,000",,3,4\n' };
    const rows = ["9999,9", "0,10", "10000,0", "7000000,50"];
    expect(await values(table, "factor[amount = r.amount, age = r.age]", ["amount", "age"], rows, files)).toEqual([
      "1",
      "2",
      "3",
      "4",
    ]);
  });

  const LINES =
    "factor = by kind, amount { a: { 100: 1.000, 200: 1.001, 300: 1.101, 400: 1.201, 1000: 0.601 }, b: { 150: 2 } }";
  const line = (more = "") => `interpolate(factor[kind = r.kind] over amount, at: r.amount${more})`;
  const KEYS = ["kind as text", "amount"];

  test("interpolation is exact on true halves", async () => {
    const rows = ["a,100", "a,150", "a,149.99", "a,250.5", "a,700", "a,1000", "b,150"];
    const found = await values(LINES, `round(${line()}, 3)`, KEYS, rows);
    expect(found).toEqual(["1", "1.001", "1", "1.052", "0.901", "0.601", "2"]);
  });

  test("nothing is extrapolated unless the spec says how", async () => {
    const rows = ["a,0", "a,1100"];
    expect(await faults(LINES, line(), KEYS, rows)).toEqual([
      "record 1 of r.csv: `factor` has no kind a, amount 0, and its rows run from 100 to 1,000",
      "record 2 of r.csv: `factor` has no kind a, amount 1100, and its rows run from 100 to 1,000",
    ]);
    expect(await values(LINES, line(', extrapolate: "flat"'), KEYS, rows)).toEqual(["1", "0.601"]);
    expect(await values(LINES, line(', extrapolate: "line"'), KEYS, rows)).toEqual(["0.999", "0.501"]);
    expect(await values(LINES, `(${line()} otherwise 7)`, KEYS, rows)).toEqual(["7", "7"]);
  });

  test("a long product that is a hair short of a half, or of a whole, is not taken for one", async () => {
    // The factors come to 1 less 10^-36, which is past the 30 digits that are trusted.
    const digits = [999_999_999_999n, 1_000_001_000_001n, 999_999_000_001n];
    expect(digits.reduce((product, factor) => product * factor)).toBe(10n ** 36n - 1n);
    const rows = [100.5, -100.5, 7];
    const product = "r.amount * 0.999999999999 * 1.000001000001 * 0.999999000001";
    expect(await values("", `round(${product})`, ["amount"], rows)).toEqual(["100", "-100", "7"]);
    expect(await values("", `floor(${product})`, ["amount"], rows)).toEqual(["100", "-101", "6"]);
  });

  test("long products round as whole-number arithmetic does", async () => {
    const { below, pick } = seeded(7);
    const columns = Array.from({ length: 14 }, (_, at) => `f${at}`);
    // Most factors are round ones, so that many products are true halves.
    const rows = Array.from({ length: 300 }, () =>
      columns.map(() => pick([1000, 1000, 1000, 1000, 1000, 500, 1100, below(12) ? 1000 : 1 + below(2000)])),
    );
    const cents = rows.map((row) => row.reduce((product, factor) => product * BigInt(factor), 20_100n));
    const unit = 1000n ** 14n;
    expect(cents.filter((each) => (2n * each) % (2n * unit) === unit).length).toBeGreaterThan(10);
    const formula = `round(201 * ${columns.map((name) => `r.${name}`).join(" * ")}, 2) * 100`;
    const found = await values(
      "",
      formula,
      columns,
      rows.map((row) => row.map((factor) => (factor / 1000).toFixed(3)).join()),
    );
    expect(found).toEqual(cents.map((each) => String((2n * each + unit) / (2n * unit))));
  });
});

describe("on ordinary figures", () => {
  const run = (spec, files) => runOn("interpreter", spec, files);

  test("ranges print in their order, and one number finds its range", async () => {
    const review = await run(
      'table t by built as range from "t.csv" { factor }\nall = t.factor\none = t.factor[1925]',
      {
        "t.csv": "built,factor\n2024+,1\n1930-2023,2\n<1930,3\n",
      },
    );
    expect(review.value("one")).toBe("3");
    expect(await review.write("text")).toMatch(/<1930.*1930-2023.*2024\+/s);
  });

  test.each([
    ["0-10,1\n10-20,2", "overlapping-ranges", "`10-20` overlaps `0-10` in `age`", 3],
    ["3+,1\n0,1\n4,2", "overlapping-ranges", "`4` overlaps `3+` in `age`", 4],
    ["0,1\n5-Jan,2", "bad-number-range", "`5-Jan` in `age` is not a range", 3],
  ])("a table of %j is refused when it is read", async (rows, code, message, line) => {
    const [error] = await errorsOf(
      run('table factor by age as range from "t.csv"\nx = 1', { "t.csv": `age,factor\n${rows}\n` }),
    );
    expect(error).toMatchObject({ code, message, place: { line } });
  });

  test.each([
    ["by limit { 1: 1, 2: blank, 3: 2 }", "through limit 2, which has no number"],
    ['by limit { 1: 1, "2OO": 5, 3: 2 }', "`limit` has `2OO`"],
    ["by limit { 2: 1, 3: 2 }", "its rows run from 2 to 3"],
  ])("%s cannot be interpolated at 1.5", async (list, words) => {
    expect((await errorsOf(run(`x = interpolate(${list} over limit, at: 1.5)`)))[0].message).toContain(words);
  });

  test("an interpolation explains as its two rows and the line between them", async () => {
    const review = await run(
      "ilf = by limit { 100: 1.0, 300: 1.3 }\nwanted = 150\nx = interpolate(ilf over limit, at: wanted)",
    );
    expect(review.explain("x")).toContain("1.0 + (1.3 - 1.0) * (150 - 100) / (300 - 100) = 1.075");
  });
});

describe("a revision", () => {
  const SPEC = `procedure manual(revision optional) {
      data from revision otherwise "tables/"
      table base from "base.csv"
      table load from "load.csv"
      premium = base * load
    }
    folder = "proposed"
    before = manual()
    after  = manual(revision: folder)`;
  const TABLES = { "tables/base.csv": "base\n100\n", "tables/load.csv": "load\n1.5\n", "tables/other.csv": "x\n1\n" };
  const run = (files) => runOn("usual", SPEC, { ...TABLES, ...files });

  test("replaces just the tables that it has", async () => {
    const review = await run({ "proposed/load.csv": "load\n2\n", "proposed/notes.txt": "" });
    expect([review.value("before.premium"), review.value("after.premium"), review.warnings]).toEqual([
      "150",
      "200",
      [],
    ]);
  });

  test("is warned of a file that replaces none", async () => {
    const { warnings } = await run({ "proposed/laod.csv": "load\n2\n" });
    expect(warnings).toMatchObject([
      { code: "replaces-nothing", hint: "did you mean `load.csv`?", place: { line: 7 } },
    ]);
  });

  test("must be there", async () => {
    expect(await errorsOf(run({}))).toMatchObject([{ code: "missing-file", place: { line: 7 } }]);
  });
});
