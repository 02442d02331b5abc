// The number of each line of an exhibit, by which formulas name it.

import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { Figure, Group } from "../../interpreter/program.ts";
import { isHidden } from "./lines.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/**
 * The figures that a group prints, with their numbers. If any has a number, all do: one that was given none, or one
 * that is taken, gets that of the line above and a letter, such as `3a`.
 */
export function numberedLinesOf(results: Results, group: Group): Map<Figure, string | undefined> {
  const figures = [...group.parts.values()].flatMap(({ printed, entity }) =>
    printed && entity?.kind === "figure" && !isHidden(entity) && results.grid(entity).size > 0 ? entity : [],
  );
  const written = new Set(figures.flatMap(({ number }) => number ?? []));
  const numbers = new Map<Figure, string | undefined>();
  const taken = new Set<string | undefined>([undefined]);
  let above = "0";
  for (const figure of figures) {
    let { number } = figure;
    if (written.size > 0 && taken.has(number)) {
      number = lettered(above, (each) => !taken.has(each) && !written.has(each));
    }
    numbers.set(figure, number);
    taken.add(number);
    above = number ?? above;
  }
  return numbers;
}

/** After `3z` comes `3za`. */
function lettered(above: string, isFree: (number: string) => boolean): string {
  for (let stem = above.replace(/[a-z]+$/, ""); ; stem += "z") {
    const number = [...LETTERS].map((letter) => stem + letter).find(isFree);
    if (number) return number;
  }
}
