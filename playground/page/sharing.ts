// Downloads and links.

import { fileName } from "../../src/core/files.ts";
import { counted, listed } from "../../src/core/wording.ts";
import { html, type Markup } from "../../src/report/markup.ts";
import type { FormatName } from "../../src/review/formats.ts";
import { zipped } from "../project/archive.ts";
import { fragmentOf } from "../project/link.ts";
import { isSpec } from "../project/text.ts";
import type { Workbench } from "../workbench.ts";
import { byId } from "./dom.ts";
import { ask, notify } from "./notices.ts";

/** Chromium opens no address longer than 2 MB. */
const LONGEST_LINK = 2_000_000;

/** `zip` is the spec with its data. */
export type DownloadName = FormatName | "zip";

export const DOWNLOADS: Partial<Record<DownloadName, string>> = {
  xlsx: "Excel workbook",
  pdf: "Filing, to print",
  docx: "Filing, for Word",
  html: "Report, as a web page",
  csv: "Every figure",
  zip: "Spec with its data",
};

export async function download(workbench: Workbench, format: DownloadName): Promise<void> {
  await workbench.source.commit();
  await workbench.settled();
  const { title } = workbench.project;
  const written = await (format === "zip" ? archiveOf(workbench) : showingWork(workbench.engine.write(format)));
  if (!written) return;
  const link = document.createElement("a");
  link.download = `${title.replace(/[\\/:*?"<>|\s]+/g, " ").trim()}.${written.extension}`;
  link.href = URL.createObjectURL(new Blob([written.content as BlobPart]));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A filing takes some seconds to write. */
async function showingWork<Result>(work: Promise<Result>): Promise<Result> {
  const button = byId("download");
  button.textContent = "Writing...";
  try {
    return await work;
  } finally {
    button.textContent = "Download";
  }
}

async function archiveOf(workbench: Workbench): Promise<{ content: Uint8Array; extension: string } | undefined> {
  const doubt = await gatherFiles(workbench);
  const whole = workbench.project.whole();
  const names = whole.files.map(({ path }) => fileName(path));
  const body = html`${doubt}<p>It will hold ${counted(names.length, "file")}: ${listed(names, "and", 30)}.</p>`;
  if (doubt && !(await ask({ title: "This download may lack files", body, answers: ["Download"] }))) return undefined;
  return { content: zipped(whole), extension: "zip" };
}

/** Fetches the files that an error in the spec may hide, and says why some may still be lacking. */
async function gatherFiles({ project, hidesFiles, scansDisk }: Workbench): Promise<Markup | undefined> {
  if (hidesFiles) {
    const usual = project.home.filesOf(project.spec);
    await project.fetch(usual).catch(() => undefined);
    project.named = [...new Set([...project.named, ...usual.filter((path) => project.bytes(path))])];
    return html`<p class="caution">The spec has errors, so it is not certain which files it reads.</p>`;
  }
  if (scansDisk)
    return html`<p class="caution">Records that are large, compressed or named by a pattern stay on your disk.</p>`;
  const lacking = project.named.filter((path) => !project.bytes(path)).map((path) => project.shortName(path));
  if (lacking.length === 0) return undefined;
  return html`<p class="caution">The spec reads ${listed(lacking, "and", 4)}, which this page does not have.</p>`;
}

/** The user's own data goes into a link only if she says that it should. */
export async function share(workbench: Workbench): Promise<void> {
  await workbench.source.commit();
  await workbench.settled();
  const { project } = workbench;
  const doubt = await gatherFiles(workbench);
  const withheld = project.shared(isSpec).files.flatMap(({ path, bytes }) => (bytes ? [] : fileName(path)));
  const choice = html`
    <label><input type="checkbox" name="data"> Put my data in the link too: ${listed(withheld, "and", 4)}</label>
    <p>Whoever has the link can then read that data. Without it, they are asked for those files.</p>`;
  const isLocal = ["127.0.0.1", "localhost"].includes(location.hostname);
  const page = location.href.replace(/#.*/, "");
  const bare = page + (await fragmentOf(project.shared(isSpec)));
  const whole = page + (await fragmentOf(project.shared(() => true)));
  const answer = await ask({
    title: "Share a link",
    body: html`
      <p>The link itself holds the spec. Nothing is uploaded.</p>
      ${isLocal && html`<p>It opens on any computer where <code>rate playground</code> is running at this address.</p>`}
      ${doubt}
      <input name="link" readonly aria-label="Link" value="${bare}">
      ${withheld.length > 0 && choice}`,
    answers: ["Copy link"],
    prepare(form) {
      const field = form.elements.namedItem("link") as HTMLInputElement;
      field.addEventListener("focus", () => field.select());
      form.addEventListener("change", () => {
        field.value = new FormData(form).has("data") ? whole : bare;
      });
    },
  });
  if (!answer) return;
  const link = String(answer.fields.get("link"));
  if (link.length > LONGEST_LINK) {
    throw new Error("it is too long to open, so send the spec with its data as a download");
  }
  await navigator.clipboard.writeText(link);
  notify("The link is copied.");
}
