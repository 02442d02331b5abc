// The list of a review's files, the bar above an open one, and going back to a file's original.

import { fileName, folderOf } from "../../src/core/files.ts";
import { counted } from "../../src/core/wording.ts";
import { decodeText } from "../../src/data/files/decode.ts";
import { attributes, type Content, html, type Markup } from "../../src/report/markup.ts";
import { ask, notify } from "../page/notices.ts";
import { bothVersions } from "../page/versions.ts";
import type { Project } from "../project/project.ts";
import { isBeyond, isSpec, isZip } from "../project/text.ts";
import type { Workbench } from "../workbench.ts";

export function filesMarkup({ project, diagnostics, tables }: Workbench): Markup {
  const row = (path: string): Markup => {
    const faults = diagnostics.filter(({ file }) => file === path);
    const severity = faults.some((fault) => fault.severity === "error") ? "error" : "warning";
    const count = faults.filter((fault) => fault.severity === severity).length;
    const badge = count > 0 && html`<i class="badge ${severity}">${counted(count, severity)}</i>`;
    const marks = attributes({ "data-file": path, title: project.shortName(path) });
    return html`
      <li>
        <button type="button"${marks}>
          <span>${isSpec(path) ? project.shortName(path) : fileName(path)}</span>
          ${sizeOf(project.bytes(path), path)}${stateBadge(project, path)}${badge}
          ${tables[path] && html`<small class="holds">${tables[path]}</small>`}
        </button>
        ${fileActions(project, path)}
      </li>`;
  };
  const list = (title: string, paths: readonly string[]): Content =>
    paths.length > 0 && html`<h2>${title}</h2><ul>${paths.map(row)}</ul>`;
  const { paths } = project;
  const data = paths.filter((path) => !isSpec(path));
  // The review's own folders come before any that it shares with other states.
  const folders = [...new Set(data.map(folderOf))].sort(
    (one, other) => Number(isBeyond(one)) - Number(isBeyond(other)),
  );
  const byFolder = folders.map((folder) => {
    const name = project.shortName(folder).replace(/^(\.\.\/)+|\/$/g, "");
    const title = folders.length > 1 && name ? `Tables in ${name}` : "Tables";
    return list(
      title,
      data.filter((path) => folderOf(path) === folder),
    );
  });
  return html`${byFolder}${list("Specs", paths.filter(isSpec))}`;
}

const lineCounts = new WeakMap<Uint8Array, number>();

function sizeOf(bytes: Uint8Array | undefined, path: string): Content {
  if (!bytes || isSpec(path) || isZip(bytes)) return false;
  const lines = lineCounts.get(bytes) ?? decodeText(bytes).trimEnd().split("\n").length;
  lineCounts.set(bytes, lines);
  return html`<small>${counted(lines, "row")}</small>`;
}

export function stateBadge(project: Project, path: string): Content {
  const state = !path.startsWith("library/") && project.stateOf(path);
  return state && html`<i class="badge ${state}">${state}</i>`;
}

export function fileActions(project: Project, path: string): Markup {
  const button = (action: string, label: string): Markup => {
    const marks = attributes({ [`data-${action}`]: path, "aria-label": `${label} ${fileName(path)}` });
    return html`<button type="button" class="quiet"${marks}>${label}</button>`;
  };
  const isShared = project.home.kind === "folder" && isBeyond(path);
  const canRevert = project.isChanged(path) && project.original(path) !== undefined;
  const canRemove = path !== project.spec && project.bytes(path) !== undefined && !isShared;
  return html`${canRevert && button("revert", "Revert")}${canRemove && button("remove", "Remove")}`;
}

export async function revertFile(workbench: Workbench, path: string): Promise<void> {
  const { project } = workbench;
  const now = { label: "Now", bytes: project.bytes(path) };
  const original = { label: project.home.kind === "folder" ? "On disk" : "Original", bytes: project.original(path) };
  if (now.bytes) {
    const body = await bothVersions(workbench, path, now, original);
    if (!(await ask({ title: `Revert ${fileName(path)}?`, body, answers: ["Revert"], isWide: true }))) return;
  }
  const before = workbench.write(new Map([[path, project.original(path)]]));
  notify(`Reverted ${fileName(path)}.`, () => workbench.write(before));
}

export async function removeFile(workbench: Workbench, path: string): Promise<void> {
  const { project } = workbench;
  const body = html`<p>What you have put in it here is kept nowhere else.</p>`;
  if (project.isChanged(path) && !(await ask({ title: `Remove ${fileName(path)}?`, body, answers: ["Remove"] })))
    return;
  const isOnDisk = project.home.kind === "folder" && project.original(path) !== undefined;
  const before = workbench.write(new Map([[path, undefined]]));
  const where = isOnDisk ? " from this page. It stays on your disk" : "";
  notify(`Removed ${fileName(path)}${where}.`, () => workbench.write(before));
}
