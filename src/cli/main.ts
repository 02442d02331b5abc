import { Command, CommanderError } from "commander";
import { setHeapGauge } from "../core/heap/gauge.ts";
import { VERSION } from "../report/record.ts";
import { addCheckCommand } from "./commands/check.ts";
import { addDiffCommand } from "./commands/diff.ts";
import { addExplainCommand } from "./commands/explain.ts";
import { addExportCommand } from "./commands/export.ts";
import { addFormatCommand } from "./commands/fmt.ts";
import { addInitCommand } from "./commands/init.ts";
import { addRollCommand } from "./commands/roll.ts";
import { addRunCommand } from "./commands/run.ts";
import { addSensitivityCommand } from "./commands/sensitivity.ts";
import { addWorksheetCommand } from "./commands/worksheet.ts";
import { CommandFailure, codeOf } from "./failure.ts";
import { demandHeap } from "./heap.ts";
import { addHurricaneCommands } from "./hurricane/command.ts";
import { addLanguageServerCommand } from "./lsp/command.ts";
import { addPlaygroundCommand } from "./playground/command.ts";
import { complain, endUnprinted, print } from "./terminal.ts";

/** Under the headings of `--help`, and in its order. Each imports anything heavy only when it runs. */
const COMMANDS: Readonly<Record<string, readonly ((program: Command) => void)[]>> = {
  "Start a review:": [addInitCommand, addRollCommand, addPlaygroundCommand],
  "Run it, and write the filing:": [addRunCommand, addCheckCommand],
  "Explain its results:": [addExplainCommand, addDiffCommand, addSensitivityCommand],
  "Rate a book of policies:": [addExportCommand, addWorksheetCommand],
  "Model hurricanes:": [(program) => addHurricaneCommands(program.command("hurricane"))],
  "Other tools:": [addFormatCommand, addLanguageServerCommand],
};

const EXAMPLES = `
Try:
  rate run nj-bp-2021.rate                   New Jersey's published review
  rate init                                  the templates to start from
  rate init businessowners my-state          a review of your own
  rate playground my-state/review.rate       edit it in the browser
  rate run my-state/review.rate -o my.pdf    its filing`;

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof CommandFailure) {
    complain(error.problems);
    return error.exitCode;
  }
  const hint = "this is a fault in rate and not in your files; please report it, with the command that you ran";
  complain([
    { severity: "error", code: "internal", message: error instanceof Error ? error.message : String(error), hint },
  ]);
  if (process.env.RATE_DEBUG) console.error(error);
  return 1;
}

setHeapGauge(demandHeap);
process.stdout.on("error", endUnprinted);
process.stderr.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? undefined : 1));

const program = new Command("rate")
  .description("Loss cost reviews from a page of assumptions and a folder of data.")
  .configureHelp({ subcommandTerm: (command) => command.name() })
  .configureOutput({ writeOut: print })
  .version(VERSION)
  .showSuggestionAfterError()
  .showHelpAfterError("Add --help to see how it is used.")
  .addHelpText("after", EXAMPLES)
  .exitOverride();
for (const [heading, commands] of Object.entries(COMMANDS)) {
  program.commandsGroup(heading);
  for (const add of commands) add(program);
}
program.helpCommand(true);

program.parseAsync().catch((error) => {
  process.exitCode = exitCodeFor(error);
});
