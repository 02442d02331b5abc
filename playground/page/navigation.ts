import { listed } from "../../src/core/wording.ts";
import { html } from "../../src/report/markup.ts";
import { isLink, readLink } from "../project/link.ts";
import { IN_FOLDER, looseChoice, type Opened, type Shelf, type ShelfItem } from "../project/shelf.ts";
import { DamagedSnapshot, type Snapshot } from "../project/snapshot.ts";
import { drafts, pins } from "../project/storage.ts";
import type { Workbench } from "../workbench.ts";
import { byId, fill } from "./dom.ts";
import { alarm, ask, attempt, dismissNotice } from "./notices.ts";

/** Which review is open. It is kept in the URL's fragment, so that a reload comes back to it. */
export class Navigation {
  private readonly picker = byId<HTMLSelectElement>("picker");
  private openings = 0;
  private isOpening = false;

  constructor(
    private readonly shelf: Shelf,
    private readonly workbench: Workbench,
  ) {
    this.picker.addEventListener("change", () => this.open(this.picker.value));
    workbench.addEventListener("change", () => this.refresh());
    addEventListener("hashchange", () => this.followAddress());
  }

  async followAddress(): Promise<void> {
    let trouble: string | undefined;
    if (isLink(location.hash)) {
      try {
        return await this.adopt(await readLink(location.hash));
      } catch (error) {
        if (!(error instanceof DamagedSnapshot)) throw error;
        trouble = `The link ${error.message}, so it was not opened.`;
      }
    }
    const asked = new URLSearchParams(location.hash.slice(1)).get("open");
    const choices = this.shelf.choices();
    const choice = choices.find(({ id }) => id === asked) ?? choices[0];
    if (asked?.startsWith(IN_FOLDER) && choice.id !== asked) {
      trouble =
        `Another review is being served at this address now, so this is ${choice.title}. ` +
        "Any draft of the one that was here is kept: start rate playground on it again to go on.";
    }
    await this.open(choice.id);
    if (trouble) alarm(trouble);
  }

  adopt(snapshot: Snapshot): Promise<void> {
    return this.enter(() => this.shelf.adopt(snapshot));
  }

  async discard(): Promise<void> {
    const { project, draft } = this.workbench;
    const names = listed(project.changes.map(({ path }) => project.shortName(path)));
    const loss = project.isLoose
      ? "This review is kept only in this browser, and will be lost."
      : `Your changes to ${names} will be lost.`;
    if (!(await ask({ title: "Discard this draft?", body: html`<p>${loss}</p>`, answers: ["Discard"] }))) return;
    const next = project.isLoose ? this.shelf.choices()[0].id : project.id;
    // The draft goes only once there is something to show in its place.
    await this.load(async () => {
      const opened = await this.shelf.open(next, project.isLoose);
      draft.discard();
      if (project.isLoose) pins.drop(project.id);
      return opened;
    });
  }

  private open(id: string): Promise<void> {
    return this.enter(() =>
      this.shelf.open(id).catch((error) => {
        if (!(error instanceof DamagedSnapshot)) throw error;
        alarm(`The draft of this review ${error.message}, so it was left out. An edit will replace it.`);
        return this.shelf.open(id, false);
      }),
    );
  }

  private async enter(read: () => Promise<Opened>): Promise<void> {
    // From now on, so that the picker is not put back while the last typing is written.
    this.isOpening = true;
    const body = html`<p>Your latest changes are not in its draft, and will be lost.</p>`;
    if (this.workbench.project) await this.workbench.source.commit();
    const isSafe = !this.workbench.project || this.workbench.draft.isKept;
    if (isSafe || (await ask({ title: "Leave this review?", body, answers: ["Leave"] }))) return this.load(read);
    this.isOpening = false;
    this.refresh();
  }

  private async load(read: () => Promise<Opened>): Promise<void> {
    const opening = ++this.openings;
    this.isOpening = true;
    dismissNotice();
    const opened = await attempt("The review could not be opened", read);
    if (opening !== this.openings) return;
    this.isOpening = false;
    if (opened) {
      history.replaceState(null, "", `#open=${encodeURIComponent(opened.project.id).replaceAll("%2F", "/")}`);
      this.workbench.open(opened);
    } else if (this.workbench.project) {
      this.refresh();
    }
  }

  private refresh(): void {
    const { project, draft } = this.workbench;
    // The user may still be typing a name into the picker.
    if (!this.isOpening) this.listChoices();
    document.title = `${project.title} - rate`;
    const { changes } = project;
    Object.assign(byId("status"), { textContent: this.status(), className: draft.isKept ? "" : "failed" });
    byId("discard").hidden = changes.length === 0 && !project.isLoose;
    byId("save").hidden = !project.home.save;
    byId("save").classList.toggle(
      "primary",
      changes.some(({ bytes }) => bytes),
    );
  }

  private status(): string {
    const { project, draft } = this.workbench;
    const { changes } = project;
    if (!draft.hasRoom) return "No room to keep a draft: save or download your work";
    if (!draft.isKept) return "Not kept: another tab has changed the same file";
    if (!project.home.save) return changes.length > 0 || project.isLoose ? "Draft kept in this browser" : "";
    if (changes.some(({ bytes }) => bytes)) return "Not saved";
    return changes.length > 0 ? "Saved. Removed files are still on disk" : "Saved";
  }

  private listChoices(): void {
    const { project } = this.workbench;
    const choices = this.shelf.choices();
    if (!choices.some(({ id }) => id === project.id)) choices.push(looseChoice(project.id));
    const drafted = drafts.ids();
    const titleOf = ({ id, title }: ShelfItem): string => {
      const isOwnFolder = id === project.id && id.startsWith(IN_FOLDER);
      return (isOwnFolder ? project.title : title) + (drafted.includes(id) ? " (draft)" : "");
    };
    const groups = [...new Set(choices.map(({ group }) => group))].map((group) => {
      const options = choices
        .filter((choice) => choice.group === group)
        .map((choice) => html`<option value="${choice.id}">${titleOf(choice)}</option>`);
      return html`<optgroup label="${group}">${options}</optgroup>`;
    });
    fill(this.picker, html`${groups}`);
    this.picker.value = project.id;
  }
}
