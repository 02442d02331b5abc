import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { didYouMean, listed } from "../../core/wording.ts";
import { PACKAGE } from "../disk.ts";
import { fault, wrongUsage } from "../failure.ts";
import { isPresent } from "../output/target.ts";
import { writeTogether } from "../output/write.ts";
import { print } from "../terminal.ts";

const TEMPLATES = join(PACKAGE, "templates");
const SPEC = "review.rate";

/** Each folder of `templates`, in the order that a newcomer should meet them. */
const PURPOSES: Readonly<Record<string, string>> = {
  businessowners: "a state's Businessowners loss costs, from tables of experience",
  "businessowners-records": "the same, from policy and claim records",
  "commercial-property": "a state's Commercial Property loss costs, from tables of experience",
  "commercial-property-records": "the same, from policy and claim records",
  homeowners: "a state's Homeowners loss costs",
  countrywide: "four states that share assumptions, and their summary",
  indication: "an insurer's own rate indication",
  relativities: "rating relativities from a generalized linear model",
  hurricane: "hurricane loss costs by territory, from the open model",
  manual: "what a revised rating manual does to a book of policies",
  adoption: "an insurer's adoption of new loss costs, and its impact",
};

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("start a review of your own from a template that runs at once")
    .argument("<template>", "the kind of review")
    .argument("<dir>", "the folder to put it in; nothing there is overwritten")
    .addHelpText("after", () => `\n${choices()}`)
    .showHelpAfterError(`\n${choices()}`)
    .action(init);
}

function choices(): string {
  const width = Math.max(...Object.keys(PURPOSES).map(({ length }) => length));
  const lines = Object.entries(PURPOSES).map(([name, purpose]) => `  ${name.padEnd(width)}  ${purpose}`);
  return ["Templates:", ...lines, "", "For example: rate init businessowners my-state"].join("\n");
}

function init(template: string, folder: string): void {
  const templates = Object.keys(PURPOSES);
  if (!templates.includes(template)) {
    throw wrongUsage(
      `there is no template named ${template}`,
      didYouMean(template, templates) ?? `there are ${listed(templates)}`,
    );
  }
  const spec = join(folder, SPEC);
  const files = filesOf(join(TEMPLATES, template)).map(({ name, content }) => ({ path: join(folder, name), content }));
  // The spec is written last. Without it, the template's own files are what is left of a try that was cut off.
  const isStarted = existsSync(spec);
  const present = files.filter(({ path }) => isPresent(path));
  const folders = new Set([folder, ...files.map(({ path }) => dirname(path))]);
  const taken = [
    ...Array.from(folders).filter((path) => existsSync(path) && !statSync(path).isDirectory()),
    ...present.filter(({ path, content }) => isStarted || !holds(path, content)).map(({ path }) => path),
  ];
  if (taken.length > 0) {
    throw fault(
      `${listed(taken, "and", 3)} ${taken.length > 1 ? "are" : "is"} already there, so nothing was written`,
      "choose a new folder",
    );
  }
  writeTogether(files.filter((file) => !present.includes(file)));
  const data = existsSync(join(folder, "data")) ? join(folder, "data") : folder;
  print(`Wrote ${spec}, with invented data in ${data}. Next:\n\n  rate run ${/\s/.test(spec) ? `"${spec}"` : spec}\n`);
}

/** Read one by one, since Node's own copying of a folder fails on some Windows paths with accents. */
function filesOf(template: string): { name: string; content: Buffer }[] {
  const names = readdirSync(template, { recursive: true, encoding: "utf8" })
    .filter((name) => name !== SPEC && statSync(join(template, name)).isFile())
    .sort();
  return [...names, SPEC].map((name) => ({ name, content: readFileSync(join(template, name)) }));
}

function holds(path: string, content: Buffer): boolean {
  try {
    return statSync(path).size === content.length && content.equals(readFileSync(path));
  } catch {
    return false;
  }
}
