// Makes one slip at a time in the templates and bundled specs, and counts those that a message names.
// `npm run sweep -- 7` takes another seed, and `npm run sweep -- 7 homeowners` sweeps only that review.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle, root } from "./bundle.js";

const step = join(root, "dist/sweep");
await bundle({ sweep: "tests/checks/whole-sweep.ts" }, step, { format: "es", entryFileNames: "[name].mjs" });
const { printSweep } = await import(pathToFileURL(join(step, "sweep.mjs")));
const isMet = await printSweep(Number(process.argv[2] ?? 1), process.argv[3]);
rmSync(step, { recursive: true });
process.exitCode = isMet ? 0 : 1;
