// Keeps this tab in step with any other that has the same review open.

import { html } from "../../src/report/markup.ts";
import { drafts, pins } from "../project/storage.ts";
import type { Workbench } from "../workbench.ts";
import { ask } from "./notices.ts";
import { bothVersions } from "./versions.ts";

const KEEP_THIS = "Keep this tab's";
const TAKE_OTHER = "Take the other tab's";

export function followOtherTabs(workbench: Workbench): void {
  let following = Promise.resolve();
  let isAsking = false;
  const settle = async (): Promise<void> => {
    if (isAsking || workbench.draft.isKept) return;
    isAsking = true;
    await settleDisputes(workbench);
    isAsking = false;
  };
  const catchUp = async (): Promise<void> => {
    await workbench.follow(() => workbench.draft.follow());
    // The other tab's write may have crossed one of this tab's, which is then made again.
    workbench.keep();
  };
  const follow = (): void => {
    // A file that cannot be fetched now is tried again at the next focus.
    following = following.then(catchUp).catch(() => undefined);
  };
  addEventListener("storage", ({ key }) => {
    if (drafts.idOf(key) === workbench.project.id) follow();
    if (pins.idOf(key) === workbench.project.id) workbench.results.pinning.load();
  });
  // A browser tells a sleeping tab nothing.
  addEventListener("focus", follow);
  addEventListener("pageshow", follow);
  workbench.addEventListener("change", settle);
  follow();
}

async function settleDisputes(workbench: Workbench): Promise<void> {
  const { project, draft } = workbench;
  for (const theirs of draft.disputed) {
    const { path } = theirs;
    const here = { label: "This tab", bytes: project.bytes(path) };
    const versions = await bothVersions(workbench, path, here, { label: "The other tab", bytes: theirs.bytes });
    const answer = await ask({
      title: `${project.shortName(path)} was changed in another tab too`,
      body: html`<p>Both tabs will show the version that you choose.</p>${versions}`,
      answers: [KEEP_THIS, TAKE_OTHER],
      isWide: true,
    });
    if (!answer || project !== workbench.project) return;
    draft.settle(theirs);
    if (answer.pressed === TAKE_OTHER) workbench.write(new Map([[path, theirs.bytes]]));
    workbench.keep();
  }
}
