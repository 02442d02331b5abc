// The assumptions of the reviews that a spec reads, which `--set` reaches through it.

import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { figureAt, PRIOR } from "../../interpreter/program.ts";
import { optionsFor } from "../other-reviews.ts";
import type { Session } from "../session.ts";
import { type Lever, leversOf } from "./levers.ts";

/** Of a pattern of reviews, only what they share. Each is as the first review that takes the shared value has it. */
export async function leversOfOthers({ program, unrounded }: Results, session: Session): Promise<Lever[]> {
  const levers = new Map<string, Lever>();
  for (const read of program.reviews.filter(({ name }) => name !== PRIOR)) {
    for (const { path } of read.specs) {
      const { results } = await session.run(path, optionsFor(read, program.settings, unrounded));
      if (!results) continue;
      const borrowed = read.figures
        .map(({ steps }) => figureAt(results.program.root, steps))
        .filter((figure) => figure?.kind === "figure");
      for (const lever of leversOf(results, borrowed)) {
        const isHidden = program.root.parts.has(lever.name.split(".")[0]);
        if (isHidden || (read.axis && lever.isSpecsOwn)) continue;
        if (!levers.get(lever.name)?.reachesHeadline) levers.set(lever.name, lever);
      }
    }
  }
  return [...levers.values()];
}
