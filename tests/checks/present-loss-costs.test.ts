// One wrong present loss cost hardly moves a headline, but goes straight onto the manual page.

import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { ROOT } from "../support/available.ts";
import { edited, runText } from "../support/rate.ts";

const FOLDER = join(ROOT, "templates/businessowners");
const FILE = join(FOLDER, "data/present-loss-costs.csv");

test.each(["0.45", "0.0045"])("a present loss cost of %s, among others of 0.03 to 0.04, is named", async (slip) => {
  const files = edited({ [FILE]: (text) => text.replace("Harbor,lessors,0.045", `Harbor,lessors,${slip}`) });
  const { warnings } = await run(join(FOLDER, "review.rate"), { files });
  expect(warnings).toMatchObject([{ acceptAs: "unlike_the_others", place: { file: FILE, line: 4 } }]);
});

const MODELLED = ["Coast", "Bay", "Inland"].flatMap((territory, at) =>
  [1, 1.7, 0.8, 1.4].map((cost, column) => `${territory},${column},${((cost * 0.1) / 3 ** at).toFixed(4)}`),
);

test.each([
  ["Bay,1,0.0567", "Bay,1,0.567", 7],
  ["Coast,2,0.0800", "Coast,2,0.008", 4],
])("%s typed as %s is named, though territories differ as much", async (right, slip, line) => {
  const spec = 'table cost by territory, symbol from "costs.csv"\ncheck fits_its_table(cost over territory)';
  const costs = `territory,symbol,cost\n${MODELLED.join("\n")}\n`;
  expect((await runText(spec, { "costs.csv": costs })).warnings).toEqual([]);
  const { warnings } = await runText(spec, { "costs.csv": costs.replace(right, slip) });
  expect(warnings).toMatchObject([{ acceptAs: "out_of_pattern", place: { line } }]);
});
