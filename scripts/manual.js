import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

/** Each page of the manual, by its path from the root. */
export const PAGES = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true }).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];

/**
 * A block marked `rate` is a whole spec, and a `text` block straight after it, or beside it, is part of what it prints.
 * `rate excerpt` is a few lines of one. `csv NAME` and `rate NAME` are files for the specs below them.
 */
export function examplesOn(page) {
  const text = readFileSync(join(root, page), "utf8");
  const blocks = [...text.matchAll(/^```(\w*) ?(\S*)\n(.*?)^```$/gms)];
  const files = {};
  return blocks.flatMap(({ 0: whole, 1: language, 2: name, 3: spec, index }, position) => {
    if (name.includes(".")) files[name] = spec;
    if (language !== "rate") return [];
    const next = blocks[position + 1];
    const between = text.slice(index + whole.length, next?.index).replace("</td><td>", "");
    const prints = next?.[1] === "text" && between.trim() === "" ? next[3] : "";
    return { page, line: text.slice(0, index).split("\n").length, isWhole: !name, spec, files: { ...files }, prints };
  });
}
