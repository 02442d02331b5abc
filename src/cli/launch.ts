// Starts the command from code that the build has already compiled, which Node 20 cannot do by itself.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

// These are measured on Node 20, and later versions do not know them all.
if (process.versions.node.startsWith("20.")) {
  // A review is done before most optimised code would be ready, so only what stays hot for longer is optimised.
  setFlagsFromString("--interrupt-budget=2000000");
  // For a short run, fresh memory and helper threads cost more than collecting often. `heap.ts` suits a long one.
  setFlagsFromString("--semi-space-growth-factor=1 --no-parallel-scavenge --no-incremental-marking");
  // V8 would give up on a heap that is only four fifths full. `heap.ts` stops the run a little later, and says why.
  setFlagsFromString("--no-detect-ineffective-gcs-near-heap-limit");
}

const filename = join(import.meta.dirname, "main.cjs");
// V8 accepts code that another release of Node compiled, and then crashes. So the file is named after the Node that
// made it, and any other compiles the source as usual. The size tells two builds of one release apart.
const thisNode = [process.version, process.platform, process.arch, statSync(process.execPath).size].join("-");
const compiled = join(import.meta.dirname, `main-${thisNode}.compiled`);
const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
// The build leaves it all ASCII, which is quicker to read this way.
const script = new Script(Module.wrap(readFileSync(filename, "latin1")), { filename, cachedData });
if (process.env.RATE_KEEP_COMPILED) process.on("exit", () => writeFileSync(compiled, script.createCachedData()));

// The parts that load later require this one, and must find it already there.
const main = new Module(filename);
const load = Module.createRequire(filename);
load.cache[filename] = Object.assign(main, { filename, loaded: true });
script.runInThisContext()(main.exports, load, main, filename, import.meta.dirname);
