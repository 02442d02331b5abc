import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../scripts/bundle.js";

export const RATE = join(root, "dist/rate.cjs");
/** The folder of the build that `--against` names, if there is one. */
export const EARLIER = process.env.RATE_BENCH_EARLIER;
export const REVIEWS = {
  "New Jersey": join(root, "specs/nj-bp-2021.rate"),
  Florida: join(root, "specs/fl-cf-2018.rate"),
};

const scratch = [];
process.on("exit", () => {
  for (const folder of scratch) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "rate-bench-"));
  scratch.push(folder);
  return folder;
}

export function median(values) {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}

/** The median milliseconds of each command as a whole process. They take turns, so that all meet the same machine. */
export function sideBySide(commands, rounds, options = {}) {
  const times = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, [program, ...args]] of Object.entries(commands)) {
      const start = performance.now();
      const { status, stderr } = spawnSync(program, args, { stdio: ["ignore", "ignore", "pipe"], ...options });
      times[name].push(performance.now() - start);
      if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export function verdict(isMet) {
  return isMet ? "met" : "MISSED";
}

/** In Markdown, for docs/speed.md. Each row is an object, whose keys head the columns. An empty column is left out. */
export function printTable(rows) {
  const headings = Object.keys(rows[0]).filter((heading) => rows.some((row) => row[heading] !== undefined));
  const isFigure = (heading) =>
    heading !== "Target" && heading !== headings[0] && rows.some((row) => /^\d/.test(row[heading]));
  console.log(`| ${headings.join(" | ")} |`);
  console.log(`|${headings.map((heading) => (isFigure(heading) ? "---:" : "---")).join("|")}|`);
  for (const row of rows) console.log(`| ${headings.map((heading) => row[heading] ?? "").join(" | ")} |`);
}

/** `16 ms: met`, for a table's last column. */
export function target(wanted, isMet) {
  return `${wanted}: ${isMet ? "met" : "**missed**"}`;
}
