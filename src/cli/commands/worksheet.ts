import type { Command } from "commander";
import { describePlace, hasErrors } from "../../core/problem.ts";
import { Session } from "../../review/session.ts";
import { disk, locateSpec } from "../disk.ts";
import { CommandFailure } from "../failure.ts";
import {
  chosenFormat,
  namingFigures,
  type OutputFlags,
  resultsOf,
  runOptions,
  type WhatIf,
  withOutput,
  withWhatIf,
} from "../options.ts";
import { deliver } from "../output/deliver.ts";

const FORMATS = { text: { extension: "txt" }, csv: { extension: "csv" } };

type WorksheetFlags = WhatIf & OutputFlags<keyof typeof FORMATS>;

export function addWorksheetCommand(program: Command): void {
  const command = program
    .command("worksheet")
    .description("show how one policy is rated: each step's table, row, factor and running premium")
    .argument("<spec>", "a .rate file, or the name of a review that comes with rate")
    .argument("<figure>", "a figure that has a value for each record, such as a premium")
    .argument("<id>", "the record's id, or its number if the spec declares no id");
  withOutput(withWhatIf(command), FORMATS).action(showWorksheet);
}

async function showWorksheet(spec: string, name: string, id: string, flags: WorksheetFlags): Promise<void> {
  const format = chosenFormat(FORMATS, flags);
  const session = new Session(disk);
  const options = runOptions(flags);
  const { program, ...checked } = session.check(locateSpec(spec), options);
  if (!program || hasErrors(checked.problems)) throw new CommandFailure(checked.problems);
  const { findFigure } = await import("../../report/find.ts");
  const { runForRecord } = await import("../../review/records/one-record.ts");
  const { ratingSheet } = await import("../../report/rating-sheet.ts");
  const { ratingSheetCsv, ratingSheetText } = await import("../../report/text/rating-sheet.ts");

  const figure = await namingFigures(async () => findFigure(program, name));
  const run = await namingFigures(() => runForRecord(session, { ...checked, program }, figure, id, options));
  const results = resultsOf(run);
  const record = run.record as NonNullable<typeof run.record>;
  const sheet = ratingSheet(results, figure, record.axis, record.number);
  const title = `Worksheet for ${record.axis} ${record.id} (${describePlace(record.place)})`;
  const text = format === "csv" ? ratingSheetCsv(sheet) : ratingSheetText(title, sheet);
  await deliver(text, flags, [program]);
}
