import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { listed } from "../core/wording.ts";
import { splitSetting } from "../interpreter/check/statements/settings.ts";
import type { Results } from "../interpreter/evaluate/evaluate.ts";
import type { Run, RunOptions } from "../review/session.ts";
import { CommandFailure, wrongUsage } from "./failure.ts";
import { complain } from "./terminal.ts";

/** The flags of every command that runs a spec. */
export interface WhatIf {
  readonly set?: readonly string[];
  readonly unrounded?: boolean;
}

export function withWhatIf(command: Command): Command {
  const add = (text: string, earlier: readonly string[] = []): string[] => {
    if (!splitSetting(text)) throw new InvalidArgumentError("Write NAME=VALUE, or NAME[member]=VALUE for one cell.");
    return [...earlier, text];
  };
  return command
    .option(
      "--set <name=value>",
      "change an assumption or a figure for this run; NAME[member]=VALUE changes one cell (repeatable)",
      add,
    )
    .option("--unrounded", "switch off the rounding that is carried from one figure to the next");
}

export function runOptions({ set, unrounded }: WhatIf): RunOptions {
  return { settings: set, unrounded };
}

/** Reports a run's warnings, and ends the command if it has errors. */
export function resultsOf({ results, problems }: Run): Results {
  if (!results) throw new CommandFailure(problems);
  complain(problems);
  return results;
}

/** A figure or a record that the command line names, and that is not there, is a slip in the command line. */
export async function namingFigures<Result>(action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const { NotFound } = await import("../report/find.ts");
    throw error instanceof NotFound ? new CommandFailure([error.problem], 2) : error;
  }
}

/** The flags of every command that can write to a file. */
export interface OutputFlags<Name extends string> {
  readonly format?: Name;
  readonly output?: string;
  readonly bom?: boolean;
}

export function withOutput(command: Command, formats: Readonly<Record<string, unknown>>): Command {
  command
    .addOption(new Option("--format <format>", "how to write it").choices(Object.keys(formats)))
    .option("-o, --output <file>", "write to a file, whose extension picks the format");
  return "csv" in formats ? command.addOption(byteOrderMarkOption()) : command;
}

/** The format that is asked for, or else the one that the output's extension names, or else the first. */
export function chosenFormat<Name extends string>(
  formats: Readonly<Record<Name, { readonly extension: string }>>,
  { format: asked, output, bom }: OutputFlags<NoInfer<Name>>,
): Name {
  const names = Object.keys(formats) as Name[];
  const extension = extname(output ?? "")
    .slice(1)
    .toLowerCase()
    .replace(/^htm$/, "html");
  const implied = names.find((name) => formats[name].extension === extension);
  if (asked && implied && asked !== implied && implied !== "text") {
    throw wrongUsage(
      `--format ${asked} does not go with the name ${output}`,
      `leave --format out, or end the name in .${formats[asked].extension}`,
    );
  }
  if (!asked && !implied && extension) {
    throw wrongUsage(
      `.${extension} is not a format that this command writes`,
      `end the name in ${listed(
        names.map((name) => `.${formats[name].extension}`),
        "or",
      )}, or give --format`,
    );
  }
  const name = asked ?? implied ?? names[0];
  if (bom && name !== "csv") throw wrongUsage("--bom is only for CSV", "leave it out, or add --format csv");
  return name;
}

export function byteOrderMarkOption(): Option {
  return new Option("--bom", "begin CSV with a byte-order mark, which Excel needs to read accents");
}
