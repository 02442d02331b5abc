import type { Command } from "commander";
import { DIFF_FORMATS, type DiffFormatName } from "../../review/diff/formats.ts";
import { disk, locateSpec } from "../disk.ts";
import { CommandFailure, wrongUsage } from "../failure.ts";
import { chosenFormat, type OutputFlags, runOptions, type WhatIf, withOutput, withWhatIf } from "../options.ts";
import { deliver } from "../output/deliver.ts";
import { checkOutput } from "../output/write.ts";
import { complain, isAllOnScreen, terminalWidth } from "../terminal.ts";

interface DiffFlags extends WhatIf, OutputFlags<DiffFormatName> {
  readonly all?: boolean;
}

export function addDiffCommand(program: Command): void {
  const command = program
    .command("diff")
    .description("show what differs between two reviews, or under --set, and what moved the headline")
    .argument("<spec>", "the old review")
    .argument("[other]", "the new review, which is the same spec if left out; --set and --unrounded apply to it alone");
  withOutput(withWhatIf(command), DIFF_FORMATS)
    .option("--all", "list every cell that differs, and not only the first few of each table")
    .action(compare);
}

async function compare(spec: string, other: string | undefined, flags: DiffFlags): Promise<void> {
  const { all, output } = flags;
  if (other === undefined && !flags.set && !flags.unrounded) {
    throw wrongUsage("there is nothing to compare this review with", "name a second spec, or add --set NAME=VALUE");
  }
  const format = DIFF_FORMATS[chosenFormat(DIFF_FORMATS, flags)];
  const path = locateSpec(spec);
  if (output) checkOutput(output, [path]);
  const { diff } = await import("../../review/diff/diff.ts");
  const { difference, problems } = await diff(
    disk,
    path,
    other === undefined ? path : locateSpec(other),
    runOptions(flags),
  );
  if (!difference) throw new CommandFailure(problems);
  complain(problems);
  const content = await format.write(difference, {
    all,
    width: output ? undefined : terminalWidth(),
    withoutWarnings: !output && isAllOnScreen(),
  });
  const programs = [difference.old, difference.new].map(({ report }) => report.results.program);
  await deliver(content, flags, programs);
}
