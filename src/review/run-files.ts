import { type Files, fileName, joinPath } from "../core/files.ts";
import { LIMITS } from "../core/limits.ts";
import { type Problem, placeOf } from "../core/problem.ts";
import { counted, listed } from "../core/wording.ts";
import type { FileReference } from "../interpreter/program.ts";
import type { FileContents } from "../report/record.ts";

export interface Found {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The files of one run. Each is read once, so that a change on disk cannot split a run between two versions. */
export class RunFiles {
  readonly read = new Map<string, FileContents>();
  /** Every path that was tried, for a watcher. */
  readonly sought = new Set<string>();
  /** The names in each folder that a pattern of reviews looked in. */
  readonly listed = new Map<string, readonly string[]>();
  private readonly resolved = new Map<readonly string[], string>();

  constructor(private readonly files: Files) {}

  /** Throws an `Error` that says why the file cannot be had. */
  open(paths: readonly string[]): Found {
    for (const written of paths) {
      if (/^[a-z][a-z\d+.-]+:\/\//i.test(written.replace(/^.*?(?=[a-z]+:\/\/)/i, ""))) {
        throw new Error("a spec reads only local files");
      }
      const path = joinPath("", written);
      this.sought.add(path);
      const known = this.read.get(path);
      const bytes = known instanceof Uint8Array ? known : this.files.read(path);
      if (!bytes) continue;
      this.read.set(path, bytes);
      return { path, bytes };
    }
    throw new Error(`there is no file ${listed(paths, "or")}`);
  }

  /** Throws an `Error` that says why, if the folder cannot be listed. */
  list(folder: string): readonly string[] {
    const names = this.listed.get(folder) ?? this.files.list?.(folder);
    if (!names) throw new Error("folders cannot be listed here, so a pattern matches nothing");
    this.listed.set(folder, names);
    return names;
  }

  /** Takes in the files of another review that this run reads. */
  include({ read, sought, listed: folders }: RunFiles): void {
    for (const path of sought) this.sought.add(path);
    for (const [path, contents] of read) if (!this.read.has(path)) this.read.set(path, contents);
    for (const [folder, names] of folders) this.listed.set(folder, names);
  }

  /** Whether `files` would give all that was read here, and nothing that was looked for in vain. */
  isSameIn(files: Files): boolean {
    const isSame = (path: string): boolean => {
      const then = this.read.get(path);
      if (typeof then === "function") return false;
      const now = files.read(path);
      return then && now ? sameBytes(then, now) : then === now;
    };
    try {
      const hasSameNames = [...this.listed].every(([folder, names]) => files.list?.(folder).join() === names.join());
      return hasSameNames && [...this.sought].every(isSame);
    } catch {
      return false;
    }
  }

  /** The same files, with each that has been read just as it was then. */
  again(): Files {
    const read = (path: string): Uint8Array | undefined => {
      const known = this.read.get(path);
      return known instanceof Uint8Array ? known : this.files.read(path);
    };
    const { files } = this;
    return { ...files, read, list: files.list && ((folder) => this.listed.get(folder) ?? files.list?.(folder) ?? []) };
  }

  /** For a file that is read by other means, being too large to hold. */
  note(path: string, sha256: () => Promise<string>): void {
    this.sought.add(path);
    if (!this.read.has(path)) this.read.set(path, sha256);
  }

  /** For a pattern that has been found to stand for just one file. */
  resolve(paths: readonly string[], path: string): void {
    this.resolved.set(paths, path);
  }

  /** Nothing, if the file was not reached, or is several files. */
  readFor({ paths }: FileReference): { readonly path: string; readonly contents: FileContents } | undefined {
    for (const written of [this.resolved.get(paths) ?? [], paths].flat()) {
      const path = joinPath("", written);
      const contents = this.read.get(path);
      if (contents) return { path, contents };
    }
    return undefined;
  }

  spec(path: string): Found {
    const found = this.open([path]);
    if (found.bytes.length > 4 * LIMITS.specBytes) {
      throw new Error(`a spec may hold ${counted(LIMITS.specBytes, "character")}, and ${fileName(path)} is longer`);
    }
    return found;
  }

  find({ paths, span }: FileReference, hint: string): Found | Problem {
    try {
      const resolved = this.resolved.get(paths);
      return this.open(resolved ? [resolved] : paths);
    } catch (error) {
      return { severity: "error", code: "missing-file", message: (error as Error).message, hint, place: placeOf(span) };
    }
  }
}

export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  if (one === other) return true;
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}
