import { expect, test } from "vitest";
import { filesInMemory, run } from "../../src/index.ts";
import { diff } from "../../src/review/diff/diff.ts";
import { Session } from "../../src/review/session.ts";
import { errorsOf, rate, scratch } from "../support/rate.ts";

const state = (load, more = "") => `table losses by line from "losses.csv"
load = ${load}
exhibit summary "A" "Summary" { cost = losses * load total sum }
${more}`;
const FILES = {
  "states/iowa/review.rate": state(2),
  "states/iowa/losses.csv": "line,losses\nfire,10\nwind,20\n",
  "states/New York/review.rate": state(3, 'select summary.cost[line = wind] = 500 because "x"'),
  "states/New York/losses.csv": "line,losses\nfire,100\nwind,200\n",
  "states/_old/review.rate": "broken =",
  "states/notes.txt": "",
  "review.rate": `review states by state from "states/*/review.rate"
exhibit all "S" "States" { cost = states.summary.cost.total total sum }
headline all.cost`,
};

const filesWith = (more) => filesInMemory({ ...FILES, ...more });
const summary = (more = {}) => run("review.rate", { files: filesWith(more) });
const reading = (lines) => summary({ "review.rate": `review states by state from "states/*/review.rate"\n${lines}` });

test("a pattern of reviews lies along an axis", async () => {
  const review = await summary();
  expect(review.warnings).toEqual([]);
  expect(["all.cost[iowa]", "all.cost[New York]", "all.cost.total"].map(review.value)).toEqual(["60", "800", "860"]);
});

test("its figures keep their own axes, totals and indicated values, and can be shown whole", async () => {
  const review = await reading(`
    windy = sum(states.summary.cost[line = wind])
    before = sum(states.summary.cost.indicated)
    exhibit "B" "Iowa" = states.summary[state = iowa]`);
  expect([review.value("windy"), review.value("before")]).toEqual(["540", "960"]);
  expect(await review.write("text")).toMatch(/Wind +40\n-+\nTotal +60/);
});

test("one review is read by name, and may read another", async () => {
  const review = await summary({
    "review.rate": 'review prior from "old/review.rate"\nx = prior.y + 1',
    "old/review.rate": 'review iowa from "../states/iowa/review.rate"\ny = iowa.summary.cost.total * 2',
  });
  expect(review.value("x")).toBe("121");
  expect(review.explain("x", 99)).toContain("losses[line = wind] = 20  (states/iowa/losses.csv:3)");
});

test("the record covers their files, and the workbook and the report hold their figures", async () => {
  const review = await summary();
  const { run: record } = await review.data();
  expect(record.files.map(({ path }) => path).sort()).toEqual(
    Object.keys(FILES)
      .filter((path) => !/_old|notes/.test(path))
      .sort(),
  );
  expect(await review.placeInWorkbook("all.cost[iowa]")).toBeDefined();
  expect(await review.write("html")).toContain("from the review states/iowa/review.rate");
});

test.each([
  ["its data is wrong", "New York", { "states/New York/losses.csv": "line,losses\nfire,x\n" }],
  ["the first does not check", "New York", { "states/New York/review.rate": "a = b" }],
  ["a later one does not check", "iowa", { "states/iowa/review.rate": "a = b" }],
  ["it lacks the figure", "iowa", { "states/iowa/review.rate": "a = 1" }],
  [
    "its figure has other axes",
    "iowa",
    { "states/iowa/review.rate": "summary = { cost = { total = by x { a: 1 } } }" },
  ],
  ["its spec is misnamed", "utah", { "states/utah/reveiw.rate": state(1) }],
])("a review is named, and nothing is added up, if %s", async (_, member, more) => {
  const errors = await errorsOf(summary(more));
  expect(errors.at(-1).message).toBe(`the review \`states[${member}]\` has errors, so nothing is worked out from it`);
  expect(errors.length).toBe(2);
});

test("warnings are passed on under the review's name", async () => {
  const { warnings } = await summary({ "states/iowa/review.rate": state(2, "select load = 2") });
  expect(warnings).toMatchObject([
    { code: "no-reason", subject: "the review `states[iowa]`", review: "states/iowa/review.rate" },
  ]);
});

test("reviews that read each other are refused", async () => {
  const errors = await errorsOf(
    summary({ "states/iowa/review.rate": state(2, 'review all from "../../review.rate"') }),
  );
  expect(errors[0].message).toBe(
    "a review cannot read itself: review.rate reads states/iowa/review.rate reads review.rate",
  );
});

test.each([
  ['review a from "states/*/review.rate"', "wrong-review"],
  ['review a by state from "states/iowa/review.rate"', "wrong-review"],
  ['review a by state from "nowhere/*.rate"', "missing-file"],
  ['review a by line from "states/*/review.rate"\nx = a.losses', "repeated-axis"],
])("%s is refused", async (spec, code) => {
  expect(await errorsOf(summary({ "review.rate": spec }))).toMatchObject([{ code }]);
});

test("a method may ask for a review, and only a review answers it", async () => {
  const method = "review prior optional\nwhen given(prior) { was = prior.load } otherwise { was = 0 }";
  const was = async (line) =>
    (await summary({ "m.rate": method, "review.rate": `follow "m.rate"\n${line}` })).value("was");
  expect(await was('review prior from "states/iowa/review.rate"')).toBe("2");
  expect(await was("prior = 5\nheadline prior")).toBe("0");
});

test("a session sees a change to any review's files, and a new review", async () => {
  let files = filesWith({});
  const session = new Session({ read: (path) => files.read(path), list: (folder) => files.list(folder) });
  const total = async (more) => {
    files = filesWith(more);
    const { results } = await session.run("review.rate");
    return results.grid(results.program.figures.get("all.cost.total")).first.value.toNumber();
  };
  expect(await total({})).toBe(860);
  expect(await total({ "states/iowa/losses.csv": "line,losses\nfire,1\nwind,2\n" })).toBe(806);
  expect(await total({ "states/utah/review.rate": state(1), "states/utah/losses.csv": "line,losses\nfire,7\n" })).toBe(
    867,
  );
});

test("a comparison of two summaries has a step for each state that has changed, come or gone", async () => {
  const next = Object.entries({
    ...Object.fromEntries(Object.entries(FILES).filter(([path]) => !path.includes("New York"))),
    "states/iowa/review.rate": state(4),
    "states/utah/review.rate": state(1),
    "states/utah/losses.csv": "line,losses\nfire,1\nwind,2\n",
  }).map(([path, text]) => [`next/${path}`, text]);
  const { difference } = await diff(filesWith(Object.fromEntries(next)), "review.rate", "next/review.rate");
  const steps = difference.walk.steps.map(({ changes, moves }) => [changes.map(({ name }) => name), moves.toNumber()]);
  expect(steps).toEqual([
    [["The review of iowa"], 60],
    [["The review of utah"], 3],
    [["The review of New York"], -800],
  ]);
});

test("no output replaces a file of a review that is read", () => {
  const cwd = scratch(FILES);
  expect(rate(["run", "review.rate"], { cwd }).stdout).toContain("860");
  const { status, stderr } = rate(["run", "review.rate", "-o", "states/iowa/losses.csv"], { cwd });
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining("not written over")]);
});
