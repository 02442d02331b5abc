import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/available.ts";

/** What each part may import, besides itself and packages. `node` is Node's own modules. */
const MAY_IMPORT = {
  core: [],
  glm: [],
  hurricane: [],
  parser: ["core"],
  data: ["core"],
  interpreter: ["core", "parser", "data"],
  stdlib: ["core", "glm", "interpreter"],
  report: ["core", "interpreter", "stdlib", "package.json"],
  review: ["core", "parser", "data", "interpreter", "stdlib", "report"],
  editor: ["core", "parser", "data", "interpreter", "stdlib", "report", "review"],
  records: ["core", "data", "interpreter", "stdlib", "report", "review", "node"],
  cli: [
    "core",
    "parser",
    "data",
    "interpreter",
    "stdlib",
    "report",
    "review",
    "editor",
    "records",
    "hurricane",
    "node",
  ],
  playground: ["core", "parser", "data", "interpreter", "stdlib", "report", "review", "editor"],
  "index.ts": ["core", "report", "review", "records", "cli"],
};

const files = ["src", "playground"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).flatMap((name) =>
    name.endsWith(".ts") ? join(ROOT, folder, name) : [],
  ),
);

function partOf(path) {
  const [first, second] = relative(ROOT, path).split(sep);
  return first === "src" ? second : first;
}

test("imports run one way", () => {
  const strays = files.flatMap((file) =>
    [
      ...readFileSync(file, "utf8").matchAll(
        /^(import type )?[^"\n]*(?:from |import\(|import )"(\.[^"]+|node:[^"]+)"/gm,
      ),
    ].flatMap(([, onlyTypes, target]) => {
      const [from, to] = [partOf(file), target.startsWith("node:") ? "node" : partOf(join(dirname(file), target))];
      // The page and its server agree on their messages through types alone.
      const allowed =
        to === from || MAY_IMPORT[from].includes(to) || (from === "playground" && to === "cli" && onlyTypes);
      return allowed ? [] : `${relative(ROOT, file)} imports ${target}`;
    }),
  );
  expect(strays).toEqual([]);
});
