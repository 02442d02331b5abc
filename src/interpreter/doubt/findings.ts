// What has been found wrong so far, each with the values that it blames, so that what follows from it is not said again.

import type { Place, Problem } from "../../core/problem.ts";
import type { Figure } from "../program.ts";
import { withName } from "./acceptance.ts";
import { placeId, type SuppliedValue } from "./tracer.ts";

export interface Finding {
  problem: Problem;
  /** The places of the values that are wrong by themselves. */
  readonly places: ReadonlySet<string>;
  /** The figures that they belong to; or, for a broken rule, those that may be its cause. */
  readonly figures: ReadonlySet<Figure | undefined>;
  /** Whether the session reports it already, as it does the warnings of the checker and the data reader. */
  isReported?: boolean;
}

export class Suspicions {
  private readonly all: Finding[] = [];

  add(finding: Finding): void {
    this.all.push(finding);
  }

  problems(): Problem[] {
    return this.all.flatMap(({ problem, isReported }) => (isReported ? [] : problem));
  }

  /** The first that blames one of these values, or a figure that one of them belongs to. An error comes first. */
  among(values: readonly SuppliedValue[]): Finding | undefined {
    const ids = values.map(({ place }) => placeId(place));
    const blames = ({ places, figures }: Finding): boolean =>
      places.size > 0 ? ids.some((id) => places.has(id)) : values.some(({ figure }) => figures.has(figure));
    const found = this.all.filter(blames);
    return found.find(({ problem }) => problem.severity === "error") ?? found[0];
  }

  /** The first that blames any cell of one of these figures. */
  amongFigures(figures: ReadonlySet<Figure | undefined>): Finding | undefined {
    return this.all.find((finding) => [...finding.figures].some((figure) => figure && figures.has(figure)));
  }
}

/**
 * Makes a warning the error that stops the run. If she accepts it, what stopped the run will speak for itself.
 * The `rule` joins the message only if it is about that very value, since a rule further on may give the wrong advice.
 */
export function stopWith(finding: Finding, place: Place, rule: string | undefined, isAboutIt = false): void {
  const { problem } = finding;
  if (problem.severity === "error") return;
  const words = rule ? `: ${rule}` : "";
  const stopped = { message: `with this the review cannot be worked out${isAboutIt ? "" : words}`, place };
  finding.problem = {
    ...withName(problem),
    severity: "error",
    message: problem.message + (isAboutIt ? words : ""),
    related: [...(problem.related ?? []), stopped],
  };
  finding.isReported = false;
}
