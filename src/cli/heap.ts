// Sizes Node's heap for the work at hand, and refuses a run that is about to fill it.

import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { once } from "../core/once.ts";
import { fault } from "./failure.ts";

const MEGABYTE = 2 ** 20;
/** What V8 sets aside for new objects, which it counts in its limit. */
const YOUNG_GENERATION = 48 * MEGABYTE;
/** One step of a run may take this much at once, or a twentieth of a larger heap. */
const LEAST_MARGIN = 12 * MEGABYTE;

const heapSize = once((): number => {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const asked = /.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(flags)?.[1];
  return Number(asked) * MEGABYTE || getHeapStatistics().heap_size_limit - YOUNG_GENERATION;
});

const collector = once((): (() => void) => {
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc");
});

/** A state's review is done before it has used this much. */
const LONG_RUN = 40 * MEGABYTE;

/** `launch.ts` sets V8 for a short run. A long one gains from more room for new objects, more threads and optimising. */
const suitLongRun = once((): void => {
  if (!process.versions.node.startsWith("20.")) return;
  setFlagsFromString("--semi-space-growth-factor=2 --parallel-scavenge --interrupt-budget=400000");
});

function freeBytes(): number {
  return heapSize() - getHeapStatistics().used_heap_size;
}

export function demandHeap(wanted: number): void {
  const margin = Math.max(LEAST_MARGIN, heapSize() / 20);
  const free = freeBytes() - wanted;
  if (heapSize() - free > LONG_RUN) suitLongRun();
  if (free > margin) return;
  // What is in use includes garbage. A collection that leaves little to spare would soon be needed again.
  collector()();
  if (freeBytes() - wanted > 2 * margin) return;
  const megabytes = Math.round(heapSize() / MEGABYTE);
  const enough = 4 * megabytes + Math.round(wanted / MEGABYTE);
  throw fault(
    `this needs more memory than the ${megabytes} MB that Node is allowed`,
    `give it more by setting the environment variable NODE_OPTIONS to --max-old-space-size=${enough}`,
  );
}
