// The stored form of a review, which drafts and links share.

import { fromBase64, toBase64 } from "./base64.ts";

export const SNAPSHOT_VERSION = 1;
const HOMES = ["bundled", "folder", "none"] as const;

/** A review as a draft or a link holds it: where its files come from, and those that differ from there. */
export interface Snapshot {
  readonly spec: string;
  readonly home: (typeof HOMES)[number];
  readonly files: readonly SnapshotFile[];
  /** In a draft: for each tab that has written it, how many of that tab's writes it takes in. */
  readonly writers?: Readonly<Record<string, number>>;
}

export interface SnapshotFile {
  readonly path: string;
  /** Absent if the sender left the file out. It is still listed, so that the bundled file is not used in its place. */
  readonly bytes?: Uint8Array;
  /** The version on disk that this one was made from. */
  readonly basis?: string;
  /** What to revert to, in a review that came from a link or a dropped file and so has no other copy. */
  readonly original?: Uint8Array;
}

/** A draft or a link that cannot be opened. The message completes a sentence, as in "The link is damaged". */
export class DamagedSnapshot extends Error {}

export function snapshotText({ spec, home, files, writers }: Snapshot): string {
  const stored = files.map(({ path, bytes, basis, original }) => ({
    path,
    ...(bytes && storedForm(bytes)),
    basis,
    original: original && storedForm(original),
  }));
  return JSON.stringify({ version: SNAPSHOT_VERSION, spec, home, writers, files: stored });
}

function storedForm(bytes: Uint8Array): { text: string } | { base64: string } {
  try {
    return { text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { base64: toBase64(bytes) };
  }
}

export function readSnapshot(json: string): Snapshot {
  try {
    const { version, spec, home, files, writers } = JSON.parse(json);
    if (version > SNAPSHOT_VERSION) throw new DamagedSnapshot("was made by a newer version of rate");
    if (version !== SNAPSHOT_VERSION || !HOMES.includes(home)) throw new TypeError();
    return { spec: textOf(spec), home, files: files.map(readFile), writers };
  } catch (error) {
    throw error instanceof DamagedSnapshot ? error : new DamagedSnapshot("is damaged");
  }
}

function readFile(stored: Record<string, unknown>): SnapshotFile {
  const { path, basis, original } = stored;
  return {
    path: textOf(path),
    bytes: bytesIn(stored),
    basis: basis === undefined ? undefined : textOf(basis),
    original: original === undefined ? undefined : bytesIn(original as Record<string, unknown>),
  };
}

function bytesIn({ text, base64 }: Record<string, unknown>): Uint8Array | undefined {
  if (base64 !== undefined) return fromBase64(textOf(base64));
  return text === undefined ? undefined : new TextEncoder().encode(textOf(text));
}

function textOf(value: unknown): string {
  if (typeof value !== "string") throw new TypeError();
  return value;
}
