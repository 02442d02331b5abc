// Tells a tab when another has written over its change to a draft without having seen it.
//
// Each tab reads its own copy of local storage, which lags the others by some milliseconds even under a lock. So two
// writes can cross, and the later one wins. A draft therefore counts the writes of each tab that went into it, and the
// tab that finds its last ones missing makes them again.

import type { Snapshot, SnapshotFile } from "./snapshot.ts";

type Writers = NonNullable<Snapshot["writers"]>;

/** One file of one write. A side is absent if the draft does not hold the file. */
export interface FileWrite {
  readonly path: string;
  readonly before?: SnapshotFile;
  readonly after?: SnapshotFile;
}

/** Far more than a tab can make before it hears of a write that crossed one of them. */
const MOST_WRITES = 20;
const MOST_WRITERS = 100;

export class OwnWrites {
  private readonly tab = `tab-${Math.random().toString(36).slice(2)}`;
  private count = 0;
  private recent: { readonly count: number; readonly files: readonly FileWrite[] }[] = [];

  /** The counts to store with this tab's next write. */
  next(writers: Writers = {}): Writers {
    const others = Object.entries(writers).filter(([tab]) => tab !== this.tab);
    return Object.fromEntries([...others.slice(-MOST_WRITERS), [this.tab, this.count + 1]]);
  }

  made(files: readonly FileWrite[]): void {
    this.count++;
    this.recent = [...this.recent.slice(-MOST_WRITES), { count: this.count, files }];
  }

  /** What this tab has lately put in the draft for a file. */
  versionsOf(path: string): (SnapshotFile | undefined)[] {
    return this.recent.flatMap(({ files }) => files.filter((file) => file.path === path)).map(({ after }) => after);
  }

  /** The writes that a draft does not take in, latest first. */
  lostFrom(writers: Writers = {}): FileWrite[] {
    const lost = this.recent.filter(({ count }) => count > (writers[this.tab] ?? 0));
    return lost.flatMap(({ files }) => files).reverse();
  }
}
