import { type Project, same } from "./project.ts";
import type { Snapshot, SnapshotFile } from "./snapshot.ts";
import { drafts } from "./storage.ts";
import { OwnWrites } from "./writes.ts";

type Entries = Map<string, SnapshotFile>;

/**
 * A review's draft, which every tab that has the review open shares. A tab writes only the files that it has changed
 * itself, and takes the others from the draft, so that none undoes another's work.
 */
export class Draft {
  /** The draft's files, as this tab last wrote or took them. */
  private readonly seen: Entries;
  private readonly writes = new OwnWrites();
  /** False if the browser had no room at the last attempt. */
  hasRoom = true;

  constructor(
    private readonly project: Project,
    opened: readonly SnapshotFile[],
  ) {
    this.seen = byPath(opened);
  }

  /** Whether closing the tab would lose nothing. */
  get isKept(): boolean {
    return this.changedHere().length === 0;
  }

  /** The other tab's version of each file that both have changed. Neither is written over until `settle`. */
  get disputed(): SnapshotFile[] {
    const { files } = this.stored();
    return this.changedHere().flatMap((path) => this.rivalOf(path, files) ?? []);
  }

  keep(): void {
    const { project, seen, writes } = this;
    const { files, writers, hasLostWrites } = this.stored();
    const paths = this.changedHere().filter((path) => !this.rivalOf(path, files));
    this.hasRoom = true;
    // Lost writes are counted in again even if none needs making, so that they are not taken for lost a second time.
    if (paths.length === 0 && !hasLostWrites) return;
    for (const path of paths) put(files, path, project.draftOf(path));
    this.hasRoom = this.store([...files.values()], writes.next(writers));
    if (!this.hasRoom) return;
    writes.made(paths.map((path) => ({ path, before: seen.get(path), after: files.get(path) })));
    for (const path of paths) put(seen, path, files.get(path));
  }

  /** The count of writes stays, so that no other tab takes its own changes to be lost, and brings them back. */
  discard(): void {
    if (this.project.isLoose) {
      drafts.drop(this.project.id);
    } else {
      this.store([], this.stored().writers);
    }
  }

  /** Takes what other tabs have changed, saved or discarded, and says which files those were. */
  async follow(): Promise<string[]> {
    const { project, seen } = this;
    const { files: stored } = this.stored();
    const taken: string[] = [];
    for (const path of new Set([...stored.keys(), ...seen.keys()])) {
      const theirs = stored.get(path);
      if (alike(theirs, seen.get(path))) continue;
      const isUntouched = (): boolean => !this.changedHere().includes(path);
      if (!(await project.take(path, theirs, isUntouched))) continue;
      put(seen, path, project.draftOf(path) && theirs);
      taken.push(path);
    }
    return taken;
  }

  /** The user has seen the other tab's version of a file, so this tab's may now replace it. */
  settle(theirs: SnapshotFile): void {
    this.seen.set(theirs.path, theirs);
  }

  private changedHere(): string[] {
    const paths = new Set([...this.project.known, ...this.seen.keys()]);
    return [...paths].filter((path) => !alike(this.project.draftOf(path), this.seen.get(path)));
  }

  private rivalOf(path: string, stored: Entries): SnapshotFile | undefined {
    const theirs = stored.get(path);
    const isUnseen = !alike(theirs, this.seen.get(path));
    return isUnseen && !same(theirs?.bytes, this.project.bytes(path)) ? theirs : undefined;
  }

  /** Any change of this tab's that the draft has lost counts as not yet written from then on. */
  private stored(): { files: Entries; writers?: Snapshot["writers"]; hasLostWrites?: boolean } {
    const { project, seen } = this;
    const draft = drafts.readIfSound(project.id);
    // If another tab has discarded a review that is nowhere else, an edit here keeps all of it again.
    if (!draft) return { files: new Map(project.isLoose ? seen : []) };
    const files = byPath(draft.files);
    const lost = this.writes.lostFrom(draft.writers);
    for (const { path, before } of lost) {
      const isOwn = this.writes.versionsOf(path).some((version) => alike(version, files.get(path)));
      put(seen, path, isOwn ? files.get(path) : before);
    }
    return { files, writers: draft.writers, hasLostWrites: lost.length > 0 };
  }

  private store(files: readonly SnapshotFile[], writers: Snapshot["writers"]): boolean {
    const { id, spec, home } = this.project;
    return drafts.keep(id, { spec, home: home.kind, files, writers });
  }
}

function byPath(files: readonly SnapshotFile[]): Entries {
  return new Map(files.map((file) => [file.path, file]));
}

function put(entries: Entries, path: string, file: SnapshotFile | undefined): void {
  if (file) {
    entries.set(path, file);
  } else {
    entries.delete(path);
  }
}

function alike(one: SnapshotFile | undefined, other: SnapshotFile | undefined): boolean {
  return one && other ? one.basis === other.basis && same(one.bytes, other.bytes) : one === other;
}
