import { type Command, InvalidArgumentError } from "commander";
import { splitSetting } from "../../interpreter/check/statements/settings.ts";
import type { GridSide, Sensitivity } from "../../review/sensitivity/sensitivity.ts";
import { disk, locateSpec } from "../disk.ts";
import { CommandFailure } from "../failure.ts";
import { chosenFormat, type OutputFlags, runOptions, type WhatIf, withOutput, withWhatIf } from "../options.ts";
import { deliver } from "../output/deliver.ts";
import { checkOutput } from "../output/write.ts";
import { complain, terminalWidth } from "../terminal.ts";

const FORMATS = { text: { extension: "txt" }, csv: { extension: "csv" }, html: { extension: "html" } };

interface SensitivityFlags extends WhatIf, OutputFlags<keyof typeof FORMATS> {
  readonly grid?: readonly GridSide[];
}

export function addSensitivityCommand(program: Command): void {
  const command = program
    .command("sensitivity")
    .description("move each assumption down and up, and rank the effects on the headline")
    .argument("<spec>", "a .rate file, or the name of a review that comes with rate")
    .option(
      "--grid <name=values>",
      "run just these values, such as tail=1,1.01,1.02 (give it twice for a table)",
      addSide,
    );
  withOutput(withWhatIf(command), FORMATS).action(tabulate);
}

function addSide(text: string, earlier: readonly GridSide[] = []): GridSide[] {
  const [name, list = ""] = splitSetting(text) ?? [];
  const values = list.split(",").map((value) => value.trim());
  if (!name || values.includes("")) throw new InvalidArgumentError("Write NAME=VALUE,VALUE,VALUE.");
  if (values.some((value) => /^0\d\d$/.test(value))) {
    throw new InvalidArgumentError("Commas go between values, so write a thousand as 1000 or 1_000.");
  }
  if (earlier.length >= 2 || earlier[0]?.name === name) {
    throw new InvalidArgumentError("A grid has one assumption, or two different ones.");
  }
  return [...earlier, { name, values }];
}

async function tabulate(spec: string, flags: SensitivityFlags): Promise<void> {
  const { output } = flags;
  const format = chosenFormat(FORMATS, flags);
  const path = locateSpec(spec);
  if (output) checkOutput(output, [path]);
  const { sensitivityOf } = await import("../../review/sensitivity/sensitivity.ts");
  const { sensitivity, problems } = await sensitivityOf(disk, path, runOptions(flags), flags.grid);
  if (!sensitivity) throw new CommandFailure(problems);
  complain(problems);
  const content = await written(sensitivity, format, output ? undefined : terminalWidth());
  await deliver(content, flags, [sensitivity.results.program]);
}

async function written(sensitivity: Sensitivity, format: keyof typeof FORMATS, width?: number): Promise<string> {
  if (format === "html") return (await import("../../review/sensitivity/html.ts")).sensitivityHtml(sensitivity);
  const { sensitivityCsv, sensitivityText } = await import("../../review/sensitivity/formats.ts");
  return format === "csv" ? sensitivityCsv(sensitivity) : sensitivityText(sensitivity, width);
}
