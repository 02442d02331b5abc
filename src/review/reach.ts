import type { Problem } from "../core/problem.ts";
import { plainText } from "../core/value.ts";
import { quoted } from "../core/wording.ts";
import { ancestry, type Cell } from "../interpreter/cell.ts";
import type { Results } from "../interpreter/evaluate/evaluate.ts";
import type { Figure } from "../interpreter/program.ts";
import type { RunOptions, Session } from "./session.ts";

/** The headline figures and their totals. */
export function headlineFigures({ program }: Results): Figure[] {
  return program.headlines.flatMap((figure) => [figure, ...figure.totals.flatMap(({ entity }) => entity ?? [])]);
}

export function headlineCells(results: Results): Cell[] {
  return headlineFigures(results).flatMap((figure) => results.grid(figure).cells());
}

export function sameHeadlines(one: Results, other: Results): boolean {
  const [these, those] = [one, other].map((results) => headlineCells(results).map(({ value }) => plainText(value)));
  return these.join() === those.join();
}

/** Warns of each setting that no headline is worked from, and without which the headlines are just the same. */
export async function idleSettings(
  session: Session,
  path: string,
  options: RunOptions,
  results: Results,
): Promise<Problem[]> {
  const { settings, headlines } = results.program;
  if (settings.length === 0 || headlines.length === 0) return [];
  const behind = [...ancestry(headlineCells(results))];
  const warnings: Problem[] = [];
  for (const { text, source, figure, passedTo } of settings) {
    const selection = figure?.selections.findIndex(({ span }) => span.source === source) ?? -1;
    const isUsed = (cell: Cell): boolean =>
      cell.kind === "figure" &&
      cell.path === figure?.path &&
      (selection < 0 || (cell.of.kind === "selected" && cell.of.selection === selection));
    if (behind.some(isUsed)) continue;
    const without = await session.run(path, {
      ...options,
      memorandum: false,
      settings: options.settings?.filter((other) => other !== text),
    });
    if (!without.results || !sameHeadlines(results, without.results)) continue;
    const hint = passedTo
      ? "the reviews that this one reads give the same figures with it, or too nearly the same to show"
      : "with this spec and its data, no headline figure is worked from it; it may apply only to single claims, or only to a supporting exhibit";
    warnings.push({
      severity: "warning",
      code: "no-effect",
      message: `${quoted(`--set ${text}`)} reaches no headline`,
      hint,
    });
  }
  return warnings;
}
