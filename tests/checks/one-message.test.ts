// One slip gives one message, and a sound value none.

import { expect, test } from "vitest";
import { errorsOf, runText } from "../support/rate.ts";
import { runWith, scale, set } from "./edits.ts";

test("a value's own usual range holds in the procedures that it is passed to", async () => {
  const spec = (value) => `procedure twice(x as factor) = 2 * x\nlow = ${value} as factor usually 0..1\ny = twice(low)`;
  expect((await runText(spec(0.1))).warnings).toEqual([]);
  expect((await runText(spec(6))).warnings).toMatchObject([{ message: "`low` is 6, and is usually from 0 to 1" }]);
});

test("a wide row that is given twice is one error", async () => {
  const files = { "t.csv": "year,12,24,36\n2019,1,2,3\n2019,1,2,3\n2020,1,2,\n2020,1,2,\n" };
  const errors = await errorsOf(runText('sparse table losses by year, age from "t.csv"', files));
  expect(errors.map(({ code, place }) => [code, place.line])).toEqual([
    ["repeated-key", 3],
    ["repeated-key", 5],
  ]);
});

test("a limit that differs by member is applied where only some members have a jump", async () => {
  const spec = `x = by peril, year { fire: { 2019: 10, 2020: 100 }, wind: { 2019: 10, 2020: 11 } }
    check steady(x, times: by peril { fire: 3, wind: 10 })`;
  expect((await runText(spec)).warnings).toMatchObject([{ acceptAs: "sudden_jump", key: { peril: "fire" } }]);
});

test.each([
  ["0.6", undefined],
  ["5.7", "did you mean 1.057?"],
  ["94.3", "did you mean 0.943?"],
])("a factor of %s gets the hint: %s", async (value, hint) => {
  const { warnings } = await runText(`offset = ${value} as factor usually 0.7..1.3`);
  expect(warnings.map((warning) => warning.hint)).toEqual([hint]);
});

test("a member's printed label in a file gets its name", async () => {
  const spec = 'axis coverage { bpp "Personal property" }\ntable cost by coverage from "c.csv"';
  const errors = await errorsOf(runText(spec, { "c.csv": "coverage,cost\nPersonal property,1\n" }));
  expect(errors.map(({ hint }) => hint)).toEqual(["write `bpp`, which is that member's name in a file"]);
});

test("an extra zero in a large cell of losses is named", async () => {
  const { warnings } = await runWith("businessowners", { "losses.csv": scale(/^2024$/, 10, /^Midtown,buildings,aop/) });
  expect(warnings).toMatchObject([{ acceptAs: "unusual_losses", key: { territory: "Midtown", year: "2024" } }]);
});

test("an effective date that the cost index has already passed is named", async () => {
  const { warnings } = await runWith("homeowners", { spec: set("effective_date", "2025-10-01") });
  expect(warnings).toMatchObject([{ acceptAs: "effective_date_past", figure: "effective_date" }]);
});

test("a weight with no % sign is one error", async () => {
  const spec = `weights = by year { 2021: 85%, 2022: 15 } as share
    require sum(weights) = 100%`;
  const { problems } = await runText(spec).catch((error) => error);
  expect(problems).toMatchObject([{ severity: "error", hint: "did you mean 15%?", place: { line: 1 } }]);
});
