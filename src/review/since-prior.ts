// The memorandum's account of why the headline has moved since the prior review.

import { formatted } from "../core/format.ts";
import { PRIOR } from "../interpreter/program.ts";
import { withSection } from "../report/document/lay-out.ts";
import { paragraph, type Report, type Section } from "../report/document/report.ts";
import { problemsText } from "../report/text/problems.ts";
import { diff } from "./diff/diff.ts";
import { causesTable } from "./diff/layout.ts";
import { CAUSES } from "./diff/yearly/yearly.ts";
import type { RunFiles } from "./run-files.ts";

/** The section in which a method sets its review beside the prior one. */
const COMPARISON = "since_prior";

const MEANINGS = {
  [CAUSES.taken]:
    "The change taken is the effect of measuring the prior review's experience against the present level.",
  [CAUSES.dropped]: "The year dropped is the prior review's oldest, and the year added is this review's latest.",
  [CAUSES.restated]: "The restated years are those that both reviews use, as they are now valued.",
};

/** It takes a run for each step, so it is worked out only for a report that prints it. */
export async function withWalk(report: Report, runFiles: RunFiles): Promise<Report> {
  const { program, unrounded } = report.results;
  const prior = program.reviews.find(({ name, axis }) => name === PRIOR && !axis);
  if (!prior || report.isExtract) return report;
  const options = { settings: program.settings.map(({ text }) => text), unrounded };
  const { difference, problems } = await diff(runFiles.again(), prior.specs[0].path, program.sources[0].name, options);
  if (!difference) throw new Error(problemsText(problems));
  const { walk } = difference;
  if (!walk || walk.from.label !== walk.to.label) return report;
  const { from, to, format } = walk;
  const opening =
    `This table leads from the prior review's result of ${formatted(from.value, format)} to this review's ` +
    `${formatted(to.value, format)} (${to.label.toLowerCase()}). Each row is a full recalculation, with its own ` +
    "changes and those above it made, so the rows add up. Another order would divide the same total differently.";
  const causes = new Set(walk.steps.map(({ cause }) => cause));
  const meanings = Object.entries(MEANINGS).flatMap(([cause, meaning]) => (causes.has(cause) ? meaning : []));
  const blocks = [
    paragraph(opening),
    causesTable(walk, ["Prior review", "This review"]),
    ...(meanings.length > 0 ? [paragraph(meanings.join(" "))] : []),
  ];
  const section: Section = { role: "memorandum", id: "why_it_moved", title: "Why the result has moved", blocks };
  const comparison = report.sections.findIndex(({ id }) => id === COMPARISON);
  if (comparison < 0) return withSection(report, section);
  return { ...report, sections: report.sections.toSpliced(comparison + 1, 0, section) };
}
