// Writes the invented data of this review: node generate.mjs FOLDER [SEED] [SCALE] [--transactions]
// A scale of 100 gives a hundred times as many policies and claims. With --transactions, policies are endorsed,
// cancelled and offset, and claims are reversed and reopened. generator/truth.mjs says what the state truly is.
import { appendFileSync, existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inventState } from "./generator/book.mjs";
import { AS_TRANSACTIONS, AS_VALUATIONS } from "./generator/records.mjs";

function writeTable(folder, name, [header, rows]) {
  const path = join(folder, `${name}.csv`);
  writeFileSync(path, `${header}\n`);
  let text = "";
  for (const row of rows) {
    text += `${row.join()}\n`;
    if (text.length < 1e6) continue;
    appendFileSync(path, text);
    text = "";
  }
  appendFileSync(path, text);
}

export function generate(folder, { seed = 1, scale = 1, transactions = false } = {}) {
  const state = inventState({ seed, scale, transactions });
  const form = transactions ? AS_TRANSACTIONS : AS_VALUATIONS;
  mkdirSync(folder, { recursive: true });
  for (const [name, table] of Object.entries(state.tables)) writeTable(folder, name, table);
  writeTable(folder, "policies", [form.policyColumns, form.policyRecords(state.policies)]);
  writeTable(folder, "claims", [form.claimColumns, form.claimRecords(state.occurrences)]);
}

if (process.argv[1] && import.meta.url === pathToFileURL(realpathSync(process.argv[1])).href) {
  const transactions = process.argv.includes("--transactions");
  const [folder, ...rest] = process.argv.slice(2).filter((word) => word !== "--transactions");
  const numbers = rest.map(Number);
  if (!folder || folder.startsWith("-") || !numbers.every((number) => Number.isInteger(number) && number > 0)) {
    console.error("Write: node generate.mjs FOLDER [SEED] [SCALE] [--transactions], with whole numbers above zero.");
    process.exitCode = 2;
  } else if (existsSync(folder) && readdirSync(folder).some((name) => name.endsWith(".csv"))) {
    console.error(`${folder} already holds data. Name a new folder, so that nothing is written over.`);
    process.exitCode = 1;
  } else generate(folder, { seed: numbers[0], scale: numbers[1], transactions });
}
