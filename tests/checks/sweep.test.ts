// A sample of the sweep that `npm run sweep` makes in full.

import { describe, expect, test } from "vitest";
import { oneLine } from "../../src/core/source.ts";
import { LIBRARY_FILES } from "../../src/stdlib/library.ts";
import { REVIEWS, runner, textOf } from "./reviews.ts";
import { sweep } from "./slips.ts";
import { VARIED, variations } from "./variations.ts";

test.each(REVIEWS)("$name runs in silence, with every check made", async (review) => {
  const { problems, results } = await runner(review)();
  expect(problems).toEqual([]);
  expect(results.unmade.map(({ span }) => `${span.source.name}: ${oneLine(span)}`)).toEqual([]);
});

/** Where the manual says that a slip may pass, or be blamed on another value. */
const KNOWN = [
  /round_to/,
  /(territory-changes|bg2-other-territories)\.csv.*a column in thousands/,
  /(bg2-beach-classes|bg2-other-territories|ho-territory-first-review|mean-damage-ratios)\.csv.*one cell/,
  /long-term\.csv, catastrophe_losses.*one cell/,
];

test("in a sample of slips, each that matters is named, but for the known kinds", { timeout: 300_000 }, async () => {
  const mattering = [];
  for (const review of REVIEWS) {
    for await (const slip of sweep(review, { seed: 2026, share: 0.08 })) if (slip.matters) mattering.push(slip);
  }
  const missed = mattering
    .filter(({ isNamed }) => !isNamed)
    .map(({ file, where, kind, text, line }) => `${file}, ${where}: ${kind} ${text.split("\n")[line - 1] ?? ""}`);
  expect(mattering.length).toBeGreaterThan(40);
  expect(missed.filter((slip) => !KNOWN.some((known) => known.test(slip)))).toEqual([]);
});

describe.each(VARIED)("sound variations of %s", (name) => {
  test("run in silence", async () => {
    for await (const { choices, problems } of variations(name, 6))
      expect(problems, JSON.stringify(choices)).toEqual([]);
  });
});

test("the manual's page of checks names each warning of the library", () => {
  const page = textOf("docs/checks.md");
  const names = [...LIBRARY_FILES.values()].flatMap(({ text }) => text.match(/(?<=^ *warn )\w+/gm) ?? []);
  expect(names.length).toBeGreaterThan(30);
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
