// A command's result goes to standard output, or to the file that `-o` names.

import { BYTE_ORDER_MARK } from "../../core/csv.ts";
import { LongText } from "../../core/heap/long-text.ts";
import type { Program } from "../../interpreter/program.ts";
import type { OutputFlags } from "../options.ts";
import { print, say } from "../terminal.ts";
import { spareFilesOf } from "./inputs.ts";
import { writeWhole } from "./write.ts";

/** No file that one of `programs` reads is written over. */
export async function deliver(
  result: string | LongText | Uint8Array,
  { output, bom }: OutputFlags<string>,
  programs: readonly Program[],
): Promise<void> {
  const bytes = result instanceof Uint8Array ? result : LongText.of([bom ? BYTE_ORDER_MARK : "", result]).bytes();
  if (!output) return print(bytes);
  await spareFilesOf(programs, output);
  writeWhole(output, bytes);
  say(`Wrote ${output}`);
}
