// The record of a run: its version, its files and its settings.

import { version } from "../../package.json";
import type { Results } from "../interpreter/evaluate/evaluate.ts";

export const VERSION: string = version;

/** What it takes to show, years later, that a run is the one that was filed. */
export interface RunRecord {
  readonly program: string;
  /** The version of the language and its library that the spec is written in. */
  readonly language: number;
  /** The spec first. */
  readonly files: readonly { readonly path: string; readonly sha256: string }[];
  readonly settings: readonly string[];
  readonly unrounded: boolean;
}

/** The bytes of a file as it was read; or, for one too large to hold, a way to its SHA-256. */
export type FileContents = Uint8Array | (() => Promise<string>);

export async function recordOf(
  { program, unrounded }: Results,
  inputs: ReadonlyMap<string, FileContents>,
): Promise<RunRecord> {
  const files = await Promise.all(
    Array.from(inputs, async ([path, input]) => ({
      path,
      sha256: await sha256Of(input),
    })),
  );
  return {
    program: `rate ${VERSION}`,
    language: program.version,
    files,
    settings: program.settings.map(({ text }) => text),
    unrounded,
  };
}

/** The flags that set a run apart from its spec. */
export function conditionsOf({ settings, unrounded }: Pick<RunRecord, "settings" | "unrounded">): string[] {
  return [...settings.map((text) => `--set ${text}`), ...(unrounded ? ["--unrounded"] : [])];
}

export function conditionsOfRun({ program, unrounded }: Results): string[] {
  return conditionsOf({ settings: program.settings.map(({ text }) => text), unrounded });
}

export async function sha256Of(contents: FileContents): Promise<string> {
  if (typeof contents === "function") return contents();
  const digest = await crypto.subtle.digest("SHA-256", contents as Uint8Array<ArrayBuffer>);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
