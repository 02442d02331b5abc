// Runs the whole businessowners review from records at two sizes, to see that its memory is bounded and its time linear.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/bundle.js";
import { generate } from "../templates/businessowners-records/generate.mjs";
import { costOf, finished, takingTurns } from "./support/processes.js";
import { printTable, RATE, scratchFolder, target } from "./support.js";

const TEMPLATE = join(root, "templates/businessowners-records");
/** These give about 200,000 claims and two million. */
const SCALES = [105, 1_050];
const ROUNDS = Number(process.argv[2] ?? 3);

const folders = SCALES.map((scale) => {
  const folder = scratchFolder();
  cpSync(TEMPLATE, folder, { recursive: true });
  generate(join(folder, "data"), { scale });
  return folder;
});
const commands = folders.map((folder) => [RATE, "run", join(folder, "review.rate")]);
const runs = takingTurns(commands, ROUNDS).map(finished);

const countOf = (path) => (readFileSync(path, "latin1").split("\n").length - 2).toLocaleString("en-US");
printTable(
  runs.map((run, at) => {
    const times = run.time / runs[0].time;
    return {
      Claims: countOf(join(folders[at], "data/claims.csv")),
      Policies: countOf(join(folders[at], "data/policies.csv")),
      "`rate run`": costOf(run),
      "Processor time": `${(run.processor / 1000).toFixed(1)} s`,
      "Times the first": times.toFixed(1),
      Target: at === 0 ? "" : target("12 times, 512 MB", times <= 12 && run.megabytes < 512),
    };
  }),
);
