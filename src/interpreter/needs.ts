import type { Figure } from "./program.ts";

/** The figures and all that they are worked from. A loop's `next` lines count, though `needs` leaves them out. */
export function withNeeds(wanted: Iterable<Figure>): Set<Figure> {
  const figures = new Set(wanted);
  for (const { needs, formula } of figures) {
    const following = formula.kind === "carried" ? formula.loop.carried.flatMap(({ next }) => next ?? []) : [];
    for (const need of [...needs, ...following]) figures.add(need);
  }
  return figures;
}
