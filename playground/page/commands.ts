// What the toolbar's buttons and the page's own keys do.

import { html } from "../../src/report/markup.ts";
import type { Workbench } from "../workbench.ts";
import { isNarrow } from "./chrome.ts";
import { byId, fill, onPress } from "./dom.ts";
import { onDrop, takeFiles } from "./dropping.ts";
import type { Navigation } from "./navigation.ts";
import { attempt, dismissNotice } from "./notices.ts";
import { followDisk, save } from "./saving.ts";
import { DOWNLOADS, type DownloadName, download, share } from "./sharing.ts";

export function bindCommands(workbench: Workbench, navigation: Navigation): void {
  // One save at a time, since each needs the file versions that the one before returned.
  let saving = Promise.resolve();
  const saveAll = (): void => {
    saving = saving.then(() => attempt("Nothing was saved", () => save(workbench)));
  };
  const take = (files: File[]): Promise<void> =>
    attempt("Nothing was taken in", () => takeFiles(workbench, navigation, files));
  const chooser = byId<HTMLInputElement>("chooser");

  const buttons: Record<string, () => unknown> = {
    save: saveAll,
    discard: () => navigation.discard(),
    share: () => attempt("The link was not copied", () => share(workbench)),
    dismiss: dismissNotice,
  };
  for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);

  const downloads = Object.entries(DOWNLOADS).map(
    ([name, label]) => html`<button type="button" data-download="${name}">${label} <i>.${name}</i></button>`,
  );
  fill(byId("downloads"), html`${downloads}`);
  onPress(document.body, "download", (name) =>
    attempt("Nothing was downloaded", () => download(workbench, name as DownloadName)),
  );

  onDrop(take);
  onPress(document.body, "add", () => chooser.click());
  chooser.addEventListener("change", () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  });

  const press = (event: KeyboardEvent): void => {
    if (event.key === "F6") {
      const isInSource = isNarrow()
        ? document.body.dataset.pane === "source"
        : byId("source").contains(document.activeElement);
      (isInSource ? workbench.results : workbench.source).focus();
    } else if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
      saveAll();
    } else {
      return;
    }
    event.preventDefault();
  };
  addEventListener("keydown", press, { capture: true });
  addEventListener("focus", () => followDisk(workbench));
  addEventListener("beforeunload", (event) => {
    if (!workbench.draft.isKept || workbench.source.isTyping) event.preventDefault();
  });
}
