// The list of reviews that can be opened: the user's own, the bundled ones, and those from links or dropped files.

import type { Folder } from "../../src/cli/playground/protocol.ts";
import { fileName } from "../../src/core/files.ts";
import { Draft } from "./draft.ts";
import { type Bundled, bundledHome, folderHome, type Home, NO_HOME } from "./homes.ts";
import { LOOSE, Project } from "./project.ts";
import type { Snapshot } from "./snapshot.ts";
import { drafts } from "./storage.ts";
import { titleIn } from "./text.ts";

export interface ShelfItem {
  readonly id: string;
  readonly title: string;
  readonly group: string;
}

export interface Opened {
  readonly project: Project;
  readonly draft: Draft;
}

export const IN_FOLDER = "folder:";

/** Every review that can be opened. */
export class Shelf {
  private readonly homes: Record<Snapshot["home"], Home>;

  constructor(
    private readonly catalogue: Bundled,
    private readonly folder: Folder | undefined,
  ) {
    this.homes = { bundled: bundledHome(catalogue), folder: folder ? folderHome(folder) : NO_HOME, none: NO_HOME };
  }

  /** The one to open with is first. */
  choices(): ShelfItem[] {
    const { folder, catalogue } = this;
    const own = folder && { id: IN_FOLDER + folder.id, title: folder.title ?? folder.spec, group: "On this computer" };
    return [
      ...(own ? [own] : []),
      ...catalogue.reviews.map(({ spec, title, isTemplate }) => ({
        id: spec,
        title,
        group: isTemplate ? "Templates" : "Reviews",
      })),
      ...drafts
        .ids()
        .filter((id) => LOOSE.test(id))
        .sort()
        .map(looseChoice),
    ];
  }

  /** Throws `DamagedSnapshot` for a draft that cannot be opened, unless it is to be left out. */
  async open(id: string, withDraft = true): Promise<Opened> {
    const stored = withDraft ? drafts.read(id) : undefined;
    const files = stored?.files ?? [];
    const project = await this.restored(id, { ...this.placeOf(id, stored), files });
    return { project, draft: new Draft(project, files) };
  }

  /** Under an id of its own, so that no draft is written over; a link that is followed twice is still listed once. */
  async adopt(snapshot: Snapshot): Promise<Opened> {
    const project = await this.restored(`loose:${Date.now()}:${fileName(snapshot.spec)}`, snapshot);
    const twin = drafts.idsHolding(project.draft()).find((id) => LOOSE.test(id));
    return twin ? this.open(twin) : { project, draft: new Draft(project, []) };
  }

  private placeOf(id: string, stored: Snapshot | undefined): Omit<Snapshot, "files"> {
    if (stored && LOOSE.test(id)) return stored;
    if (this.folder && id.startsWith(IN_FOLDER)) return { spec: this.folder.spec, home: "folder" };
    return { spec: id, home: "bundled" };
  }

  private async restored(id: string, { spec, home, files }: Snapshot): Promise<Project> {
    const project = new Project(id, spec, this.homes[home]);
    await project.restore(files);
    return project;
  }
}

/** A draft is read once for its title, and not at each key. */
const looseTitles = new Map<string, string>();

export function looseChoice(id: string): ShelfItem {
  const stored = looseTitles.has(id) ? undefined : drafts.readIfSound(id);
  if (stored) looseTitles.set(id, titleIn(stored.spec, stored.files.find(({ path }) => path === stored.spec)?.bytes));
  const opened = new Date(Number(LOOSE.exec(id)?.[1])).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const title = looseTitles.get(id) ?? id.replace(LOOSE, "");
  return { id, title: `${title}, ${opened}`, group: "From links and dropped files" };
}
