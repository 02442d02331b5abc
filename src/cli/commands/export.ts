import type { Command } from "commander";
import { counted } from "../../core/wording.ts";
import type { Export } from "../../review/records/export.ts";
import { Session } from "../../review/session.ts";
import { disk, locateSpec } from "../disk.ts";
import { wrongUsage } from "../failure.ts";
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
import { exportToFile, RECORD_FORMATS, type RecordFormatName } from "../output/records.ts";
import { print, say } from "../terminal.ts";

type ExportFlags = WhatIf & OutputFlags<RecordFormatName>;

export function addExportCommand(program: Command): void {
  const command = program
    .command("export")
    .description("write one row for each record: its id, and then a column for each figure")
    .argument("<spec>", "a .rate file, or the name of a review that comes with rate")
    .argument("<figures...>", "figures that have a value for each record, such as a premium");
  withOutput(withWhatIf(command), RECORD_FORMATS).action(exportRecords);
}

async function exportRecords(spec: string, figures: readonly string[], flags: ExportFlags): Promise<void> {
  const { output, bom } = flags;
  const format = chosenFormat(RECORD_FORMATS, flags);
  if (format !== "csv" && !output)
    throw wrongUsage("this format is written only to a file", `add -o records.${format}`);
  const path = locateSpec(spec);
  const session = new Session(disk);
  const options = runOptions(flags);
  if (output) {
    const { run, records } = await namingFigures(() =>
      exportToFile(session, path, figures, { ...options, output, format, bom }),
    );
    resultsOf(run);
    say(`Wrote ${counted(records, "record")} to ${output}`);
    return;
  }
  const { exportFigures } = await import("../../review/records/export.ts");
  const printAll = async (exported: Export): Promise<void> => {
    for await (const piece of RECORD_FORMATS.csv.pieces(exported, bom)) await printPatiently(piece);
  };
  resultsOf(
    await namingFigures(() => exportFigures(session, session.check(path, options), figures, options, printAll)),
  );
}

/** Waits for a slow reader, so that the rows do not pile up in memory. */
async function printPatiently(piece: Parameters<typeof print>[0]): Promise<void> {
  print(piece);
  if (process.stdout.writableNeedDrain) await new Promise((resolve) => process.stdout.once("drain", resolve));
}
