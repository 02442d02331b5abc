import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { textOf } from "../../src/report/document/inline.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import { ROOT } from "../support/available.ts";
import { runText } from "../support/rate.ts";
import { resultsOf } from "../workbook/support.ts";
import { reworked } from "./rework.ts";

async function formulasOf(spec, files = {}, id = "A") {
  const { results } = await resultsOf("spec.rate", { "spec.rate": spec, ...files });
  const { blocks } = layOut(results).exhibits.find((exhibit) => exhibit.id === id);
  return blocks.flatMap((block) =>
    block.style === "formulas" ? block.items.map(({ content }) => textOf(content)) : [],
  );
}

const ABC = "(1) a = 2\n(2) b = 3\n(3) c = 5";

test.each([
  ["a - (b - c)", "(1) - [(2) - (3)]"],
  ["a - b - c", "(1) - (2) - (3)"],
  ["a / (b * c)", "(1) / [(2) × (3)]"],
  ["(a + b) * c", "[(1) + (2)] × (3)"],
  ["(-a) ^ (b - 1)", "[-(1)] ^ [(2) - 1]"],
  ["-(a ^ b)", "-[(1) ^ (2)]"],
  ["credibility_weighted(a, b, c)", "(2) × (1) + [1 - (2)] × (3)"],
  ["min(1, sqrt(a / b)) * 2.5%", "lesser of [1, √[(1) / (2)]] × 2.5%"],
  ["c", "(3)"],
  ["a * 1_234 round -2", "(1) × 1,234, rounded to the nearest 100"],
])("%s is printed as %s", async (formula, printed) => {
  expect((await formulasOf(`exhibit "A" "A" {\n${ABC}\n(4) x = ${formula}\n}`)).at(-1)).toBe(`(4) = ${printed}`);
});

test("each column says where it is from, or how it is worked out", async () => {
  const spec = `table by year from "data/experience.csv" { premium, losses }
    load = 1.1
    exhibit standards "C10" "Credibility" { (8) credibility = sqrt(0.25) }
    exhibit "A" "A" {
      (1) premium total sum
      (2) loaded = losses * load
      (3) ratio = loaded / premium total average(weight: premium)
      (4) weight = by year { 2019: 40%, 2020: 60% }
      (5) mean = average(ratio over year, weight: weight)
      (6) standards.credibility
      (7) last_year = ratio[2020] * previous(premium over year)[2020]
    }`;
  expect(await formulasOf(spec, { "data/experience.csv": "year,premium,losses\n2019,10,5\n2020,20,9" })).toEqual([
    "(1) from experience.csv",
    "(2) = losses in experience.csv × load of 1.1",
    "(3) = (2) / (1)",
    "Total of (3) = average of (3) over year, weighted by (1)",
    "(4) from the assumptions",
    "(5) = average of (3) over year, weighted by (4)",
    "(6) from Exhibit C10, (8)",
    "(7) = (3) for 2020 × (1) at the previous year for 2020",
  ]);
});

test("a working figure is written out with its rounding, and a line with no number is given one", async () => {
  const spec = `exhibit "A" "A" {\n${ABC}\nlet third = a / b round 2\nsum_of_two "Both" = b + c\n(4) x = third * sum_of_two\n}`;
  expect((await formulasOf(spec)).slice(3)).toEqual(["(3a) = (2) + (3)", "(4) = round[(1) / (2), 2] × (3a)"]);
});

test("no two lines of an exhibit have one number", async () => {
  const spec = 'exhibit "A" "A" {\nw = 1\n(1) a = 2\nb = a + w\n(1a) c = b * 2\n(1) d = c - a\n}';
  expect((await formulasOf(spec)).slice(2)).toEqual(["(1b) = (1) + (0a)", "(1a) = (1b) × 2", "(1c) = (1a) - (1)"]);
});

test("a factor is named by its printed change, and steps that undo each other are left out", async () => {
  const spec = `exhibit "A" "A" {\n${ABC}
    let factor = a / b round 3
    let rest = a - b
    (4) change = factor - 1 show change 1
    (5) x = factor * c
    (6) y = (a - rest) * 1
  }`;
  expect((await formulasOf(spec)).slice(3)).toEqual(["(4) = (1) / (2) - 1", "(5) = [1 + (4)] × (3)", "(6) = (2)"]);
});

test("cells that are shared out among lines are named by them all", async () => {
  const spec = `x = by line { a: 1, b: 2 } * 2
    exhibit "A" "A" {\n(1) one = x[line in (a)]\n(2) other = x[line in (b)]\n(3) all = sum(x)\n}`;
  expect((await formulasOf(spec)).at(-1)).toBe("(3) = sum of [(1) and (2)] over line");
});

test("a sentence that names lines is not repeated where they have other numbers", async () => {
  const spec = `let other = {\n(1) a = 2.6\n## (1), to a whole number.\n(2) b = floor(a)\n}
    exhibit "A" "A" {\n(1) c = 5\n(7) other.b\n}`;
  expect((await formulasOf(spec))[1]).not.toContain("(1)");
});

test("a line that shows only some of a figure's cells does not stand for all of them", async () => {
  const spec = `x = by line { a: 1, b: 2 }\nexhibit "A" "A" {\n(1) some = x[line in (a)]\n(2) all = sum(x)\n}`;
  expect((await formulasOf(spec))[1]).toBe("(2) = sum of assumed X over line");
});

test("a formula is true of each total that shares its label", async () => {
  const spec = `exhibit "A" "A" {
    (1) weight = by a, b { 1..2: { 1..2: 3 } } total sum
    (2) ratio = weight / 7 total if weight = 0 then blank else average(weight: weight)
    total by_a "Total" over b
    total over a and b
  }`;
  expect((await formulasOf(spec)).at(-1)).toBe("Total of (2) = average of (2), weighted by (1)");
});

test("an exhibit's id is never followed by a minus sign", async () => {
  const spec = 'exhibit other "B" "B" { (1) f = 1.1 * 2 }\nexhibit "A" "A" { (1) change = other.f - 1 }';
  expect(await formulasOf(spec)).toEqual(["(1) = [(1) of Exhibit B] - 1"]);
});

test("a selection is never passed off as the formula's result", async () => {
  const spec = `exhibit e "A" "A" {
      (1) a = by year { 2019: 1, 2020: 2 }
      (2) some = a * 2
      (3) every = a * 3
    }
    select e.some[2019] = 9 because "so"
    select e.every = 9 because "so"`;
  expect((await formulasOf(spec)).slice(1)).toEqual([
    "(2) = (1) × 2, except where it is selected",
    "(3) is selected; indicated (3) = (1) × 3",
  ]);
});

test("a line's sentence stands in for a long formula, and only for a long one", async () => {
  const long = Array(40).fill("a * b").join(" + ");
  const spec = `exhibit "A" "A" {\n${ABC}\n## Forty times\n## the product.\n(4) x = ${long}\n## Twice.\n(5) y = 2 * a\n}`;
  expect((await formulasOf(spec)).slice(3)).toEqual(["(4): Forty times the product.", "(5) = 2 × (1)"]);
});

test("the formulas are in the text and the page, and not among the notes of the JSON", async () => {
  const review = await runText(`exhibit "A" "A" {\n${ABC}\n(4) x = a / b\n}`);
  expect(await review.write("text")).toContain("\n(4) = (1) / (2)\n");
  expect(await review.write("html")).toContain("<li>(4) = (1) / (2)</li>");
  expect((await review.data()).exhibits[0].notes).toEqual([]);
});

const REVIEWS = [
  ["specs/nj-bp-2021.rate", 50],
  ["specs/fl-cf-2018.rate", 50],
  ["templates/businessowners/review.rate", 50],
  ["templates/commercial-property/review.rate", 50],
  ["templates/businessowners-records/review.rate", 50],
  ["templates/commercial-property-records/review.rate", 50],
  ["templates/homeowners/review.rate", 5],
  ["templates/indication/review.rate", 5],
];

describe.each(REVIEWS)("%s", (path, least) => {
  test("every numbered line has a formula or a source, and the printed figures bear out the arithmetic", async () => {
    const { exhibits } = layOut((await resultsOf(join(ROOT, path))).results);
    const { unexplained, worked, misses } = reworked(exhibits);
    expect(unexplained).toEqual([]);
    expect(misses).toEqual([]);
    expect(worked).toBeGreaterThan(least);
    const formulas = exhibits.flatMap(({ blocks }) =>
      blocks.flatMap((block) => (block.style === "formulas" ? block.items : [])),
    );
    const namesByLabel = /^\S+ (= (?!.* under ).*[a-z] of (Exhibit|Manual page)|from Exhibit \S+, [a-z])/;
    expect(formulas.map(({ content }) => textOf(content)).filter((text) => namesByLabel.test(text))).toEqual([]);
  });
});

test("reworking the figures finds a formula that is wrong", async () => {
  const { results } = await resultsOf("spec.rate", {
    "spec.rate": `exhibit "A" "A" {\n${ABC}\n(4) x = a / c show 2\n}`,
  });
  const [{ id, blocks }] = layOut(results).exhibits;
  const saying = (text) => [
    { id, blocks: [blocks[0], { style: "formulas", items: [{ content: [{ kind: "text", text }] }] }] },
  ];
  expect(reworked(saying("(4) = (1) / (3)"))).toMatchObject({ worked: 1, misses: [] });
  expect(reworked(saying("(4) = (3) / (1)")).misses).toHaveLength(1);
});
