// Which sections of a filing start a new page, and what the pages are headed.

import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { type Paper, paperFor } from "../document/paper.ts";
import { type Block, designationOf, type Report, type Role, type Section } from "../document/report.ts";

/** Sections that run on from one another, starting on a new page. */
export interface Chapter {
  readonly head: string;
  readonly paper: Paper;
  readonly sections: readonly Section[];
}

/** What drawing a block depends on. */
export interface Surroundings {
  readonly results: Results;
  readonly paper: Paper;
  readonly destinations: Destinations;
}

/** Neighbouring sections with one running head share their pages. */
function headOf(section: Section): string {
  const heads: Readonly<Record<Role, string | undefined>> = {
    summary: "Memorandum",
    warnings: "Memorandum",
    memorandum: "Memorandum",
    assumptions: "Assumptions and selections",
    selections: "Assumptions and selections",
    exhibit: designationOf(section),
    manual: designationOf(section),
    "tie-out": "Tie-out and provenance",
    provenance: "Tie-out and provenance",
  };
  return heads[section.role] ?? section.title;
}

export function chaptersOf({ sections }: Report): Chapter[] {
  const chapters: (Chapter & { sections: Section[] })[] = [];
  for (const section of sections.filter(({ blocks }) => blocks.length > 0)) {
    const head = headOf(section);
    const last = chapters.at(-1);
    if (last?.head === head) last.sections.push(section);
    else
      chapters.push({
        head,
        paper: designationOf(section) ? paperFor(section).paper : "portrait",
        sections: [section],
      });
  }
  return chapters;
}

/** An exhibit's notes stay with the formulas above them, so that they are not left alone on a page. */
export function isNotes(block?: Block): boolean {
  return block?.kind === "list" && block.style === "notes" && block.items.length > 0;
}

/** Names for the places that links lead to. They are numbered, since an exhibit's id may hold any character. */
export class Destinations {
  private readonly names = new Map<string, string>();

  constructor(chapters: readonly Chapter[]) {
    for (const { role, id } of chapters.flatMap(({ sections }) => sections)) {
      this.names.set(`${role} ${id}`, `section_${this.names.size + 1}`);
    }
  }

  /** An extract may not hold the section. */
  of({ role, id }: Pick<Section, "role" | "id">): string | undefined {
    return this.names.get(`${role} ${id}`);
  }
}
