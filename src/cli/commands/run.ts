import type { Command } from "commander";
import { didYouMean, listed } from "../../core/wording.ts";
import { isAskedFor, layOut } from "../../report/document/lay-out.ts";
import { FORMATS, type FormatName, type OutputFormat } from "../../review/formats.ts";
import { type Run, type RunOptions, Session } from "../../review/session.ts";
import { disk, locateSpec } from "../disk.ts";
import { CommandFailure, wrongUsage } from "../failure.ts";
import { chosenFormat, type OutputFlags, runOptions, type WhatIf, withOutput, withWhatIf } from "../options.ts";
import { deliver } from "../output/deliver.ts";
import { checkOutput } from "../output/write.ts";
import { clearScreen, complain, isAllOnScreen, say, terminalWidth } from "../terminal.ts";

interface RunFlags extends WhatIf, OutputFlags<FormatName> {
  readonly exhibit?: readonly string[];
  readonly watch?: boolean;
  readonly memorandum?: boolean;
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("print a review's exhibits, ending with its headline changes")
    .argument("<spec>", "a .rate file, or the name of a review that comes with rate")
    .option(
      "--exhibit <id>",
      "only this exhibit; B1 gives B1-1, B1-2 and so on (repeatable)",
      (id: string, earlier: string[] = []) => [...earlier, ...id.split(",")],
    );
  withOutput(withWhatIf(command), FORMATS)
    .option("--memorandum", "print the memorandum too, in text or JSON; a report always has it")
    .option("--watch", "run again whenever the spec or its data changes")
    .action(runSpec);
}

async function runSpec(spec: string, flags: RunFlags): Promise<void> {
  const format = outputFormat(flags);
  const path = locateSpec(spec);
  const options = { ...runOptions(flags), memorandum: flags.memorandum || format.isFiling };
  const watcher = flags.watch ? new (await import("../watcher.ts")).Watcher(disk) : undefined;
  if (!watcher) {
    if (flags.output) checkOutput(flags.output, [path]);
    return show(await runOnce(path, options), format, flags);
  }
  const session = new Session(watcher);
  for (;;) {
    const run = await session.review(path, options);
    if (!flags.output) clearScreen();
    await show(run, format, flags).catch((error) => {
      if (!(error instanceof CommandFailure)) throw error;
      complain(error.problems);
    });
    say("Watching for changes. Ctrl-C stops.");
    await watcher.nextChange();
  }
}

/** It lets go of the tables' rows, which are a quarter of the memory that a long table takes. */
async function runOnce(path: string, options: RunOptions): Promise<Run> {
  const session = new Session(disk);
  const run = await session.review(path, options);
  session.forget();
  return { ...run, rows: undefined };
}

function outputFormat(flags: RunFlags): OutputFormat {
  const format: OutputFormat = FORMATS[chosenFormat(FORMATS, flags)];
  if (format.binary && !flags.output && process.stdout.isTTY) {
    throw wrongUsage("this format cannot be shown in a terminal", `add -o review.${format.extension}`);
  }
  return format;
}

async function show(run: Run, format: OutputFormat, flags: RunFlags): Promise<void> {
  const { results, problems } = run;
  if (!results) throw new CommandFailure(problems);
  const ids = results.program.exhibits.map(({ id }) => id);
  const unknown = flags.exhibit?.find((asked) => !ids.some((id) => isAskedFor(id, asked)));
  if (unknown !== undefined) {
    throw wrongUsage(
      `this review has no exhibit ${unknown}`,
      `${didYouMean(unknown, ids)?.concat(" ") ?? ""}it has ${listed(ids, "and", 80)}`,
    );
  }
  const width = flags.output ? undefined : terminalWidth();
  const written = await format.write(layOut(results, flags.exhibit), run.runFiles, {
    width,
    memorandum: flags.memorandum,
    withoutWarnings: !flags.output && isAllOnScreen(),
  });
  await deliver(written, flags, [results.program]);
  // Last, or the exhibits would push them off the screen.
  complain(problems);
}
