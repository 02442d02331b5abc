// The files that a run names, and what it reads from each, for the page's list of them.

import { listed } from "../../src/core/wording.ts";
import type { Field, TableRequest } from "../../src/data/request.ts";
import type { FileReference, Table } from "../../src/interpreter/program.ts";
import type { Contents, Ran } from "./protocol.ts";

type ContentsByPath = ReadonlyMap<string, Contents>;

/** A table may be looked for in several folders. It is listed where it is found, or else where it is first sought. */
function pathOf({ paths }: FileReference, contents: ContentsByPath): string {
  return paths.find((path) => contents.get(path)) ?? paths[0];
}

export function pathsAmong(
  sought: readonly string[],
  references: readonly FileReference[],
  contents: ContentsByPath,
): string[] {
  const tried = new Set(references.flatMap(({ paths }) => paths));
  const chosen = references.map((reference) => pathOf(reference, contents));
  const all = new Set([...sought.filter((path) => !tried.has(path)), ...chosen]);
  return [...all].filter((path) => !path.includes("*"));
}

export function tablesByPath(tables: readonly Table[], contents: ContentsByPath): Ran["tables"] {
  const described: Record<string, string> = {};
  for (const { file, request } of tables) {
    const path = pathOf(file, contents);
    described[path] = [described[path], describe(request)].filter(Boolean).join("; ");
  }
  return described;
}

function describe({ keys, columns }: TableRequest): string {
  const headers = (fields: readonly Field[]): string =>
    listed(
      fields.map(({ name, header = name }) => header),
      "and",
      fields.length,
    );
  return [columns, keys]
    .filter(({ length }) => length > 0)
    .map(headers)
    .join(" by ");
}
