// What passes between the page and its worker.

import type { Diagnostic } from "../../src/editor/diagnostics.ts";
import type { FileLocation } from "../../src/editor/places.ts";

/** A file's bytes; or why it cannot be read; or nothing, if there is no such file. */
export type Contents = Uint8Array | string | undefined;

/** A figure's path and then a cell's key, as JSON. It names the same cell from one run to the next. */
export type Address = string;

/** What the page has on show. */
export interface View {
  /** An exhibit's id, or one of `OTHER_SHEETS`. With none, the first exhibit. */
  readonly sheet?: string;
  /** The cells stepped through, of which the last is explained. */
  readonly trail: readonly Address[];
  /** The results that moves are measured from. */
  readonly since: "edit" | "opening" | "pin";
}

/** No exhibit's id can hold a line break. */
export const OTHER_SHEETS = {
  headlines: "\nheadlines",
  memorandum: "\nmemorandum",
  selections: "\nselections",
  warnings: "\nwarnings",
  tieOut: "\ntie-out",
  comparison: "\ncomparison",
} as const;

/** A sheet in the list of exhibits. */
export interface SheetName {
  readonly id: string;
  /** An exhibit's id. The memorandum and its like have none. */
  readonly number?: string;
  readonly title: string;
  readonly moved: number;
}

export interface Explained {
  readonly trail: readonly string[];
  readonly html: string;
  readonly location: FileLocation;
  /** The id of its field in the form, if it is an input. */
  readonly field?: string;
  /** Whether it is worked out in a sentence, and so has no name and cannot be selected. */
  readonly isInText: boolean;
}

/** What the dialog that selects a cell starts from. */
export interface Selectable {
  readonly figure: string;
  readonly key: readonly string[];
  readonly label: string;
  readonly members: string;
  readonly indicated: string;
  readonly isPercent: boolean;
  /** The spec's own selection of it. A list of selections has one reason for all its cells. */
  readonly own?: { readonly typed: string; readonly reason: string; readonly isInList: boolean };
}

/** The last good results, drawn for a view. */
export interface Drawing {
  readonly headlines: string;
  /** The one figure that a narrow screen keeps in view. */
  readonly total?: { readonly label: string; readonly text: string; readonly was?: string };
  readonly tieOut?: { readonly summary: string; readonly failed: boolean };
  readonly selections: number;
  readonly sheets: readonly SheetName[];
  readonly sheet: { readonly id: string; readonly html: string };
  /** Absent if no file differs from the results that moves are measured from. */
  readonly change?: { readonly moved: number; readonly reachesHeadline?: boolean };
  readonly explained?: Explained;
}

export type Preview = Pick<Drawing, "headlines" | "sheet">;

export interface Ran {
  readonly kind: "ran";
  readonly diagnostics: readonly Diagnostic[];
  /** Every file that the spec names, whether or not it is there. */
  readonly paths: readonly string[];
  /** For each data file, what the spec reads from it, such as `losses by territory and year`. */
  readonly tables: Readonly<Record<string, string>>;
  readonly isBroken: boolean;
  /** Whether the spec itself has an error, and so may name more files once it is mended. */
  readonly hidesFiles: boolean;
  /** Whether the results rest on records that the server reads from the disk. */
  readonly scansDisk?: boolean;
  readonly preview?: Preview;
}

/** `lacking` means that the spec names files which the worker has not been told of. */
export type WorkerOutcome = Ran | { readonly kind: "lacking"; readonly paths: readonly string[] };

export interface WorkerCall {
  readonly id: number;
  readonly method: string;
  readonly parameters: unknown[];
}

export type Reply = { readonly id: number } & ({ readonly value: unknown } | { readonly failure: string });
