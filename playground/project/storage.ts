// What the browser keeps for the page. Local storage is written at once, so a draft holds the last key pressed.

import { readSnapshot, type Snapshot, snapshotText } from "./snapshot.ts";

/** A browser may refuse a page any storage at all. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** Whether there was room for it. */
function store(key: string, text: string): boolean {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** Snapshots of one kind, each under the id of its review. */
class Snapshots {
  /** A draft is read before each write, and is most often just what this tab wrote last. */
  private latest: { json: string; snapshot: Snapshot } | undefined;

  constructor(private readonly prefix: string) {}

  /** A draft whose changes have been saved or discarded stays, with no files, and is not among these. */
  ids(): string[] {
    const all = Object.keys(storage() ?? {}).flatMap((key) => this.idOf(key) ?? []);
    return all.filter(
      (id) =>
        !storage()
          ?.getItem(this.prefix + id)
          ?.endsWith('"files":[]}'),
    );
  }

  idOf(key: string | null): string | undefined {
    return key?.startsWith(this.prefix) ? key.slice(this.prefix.length) : undefined;
  }

  idsHolding(snapshot: Snapshot): string[] {
    const json = snapshotText(snapshot);
    return this.ids().filter((id) => {
      const stored = this.readIfSound(id);
      return stored && snapshotText({ ...stored, writers: undefined }) === json;
    });
  }

  /** Throws `DamagedSnapshot`. */
  read(id: string): Snapshot | undefined {
    const json = storage()?.getItem(this.prefix + id);
    if (!json) return undefined;
    if (this.latest?.json !== json) this.latest = { json, snapshot: readSnapshot(json) };
    return this.latest.snapshot;
  }

  readIfSound(id: string): Snapshot | undefined {
    try {
      return this.read(id);
    } catch {
      return undefined;
    }
  }

  /** Whether there was room for it. */
  keep(id: string, snapshot: Snapshot): boolean {
    this.latest = { json: snapshotText(snapshot), snapshot };
    return store(this.prefix + id, this.latest.json);
  }

  drop(id: string): void {
    storage()?.removeItem(this.prefix + id);
  }
}

export const drafts = new Snapshots("rate.draft:");
/** A pinned scenario holds every file, so that it outlives a save. */
export const pins = new Snapshots("rate.pin:");

type Preference = "scheme" | "tab" | "welcomed";

export function preference(name: Preference): string | undefined {
  return storage()?.getItem(`rate.${name}`) ?? undefined;
}

export function prefer(name: Preference, value: string): void {
  store(`rate.${name}`, value);
}
