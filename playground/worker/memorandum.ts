// The memorandum, which is worked out only while it is on show.

import type { Inline } from "../../src/report/document/inline.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import type { Block, Report, Section } from "../../src/report/document/report.ts";
import { problemsText } from "../../src/report/text/problems.ts";
import type { RunFiles } from "../../src/review/run-files.ts";
import { type Host, Session } from "../../src/review/session.ts";
import { addressOf } from "./addresses.ts";
import type { Address } from "./protocol.ts";

/** Runs a review again with its method's prose. One session serves every edit, and works out only what has changed. */
export class Memoranda {
  /** Those of the run in hand, just as that run read them. */
  private files!: Host;
  private session: Session | undefined;

  async reportWithProse(report: Report, runFiles: RunFiles): Promise<Report> {
    const { program } = report.results;
    if (!program.omitsProse) return report;
    this.files = runFiles.again();
    this.session ??= new Session({
      ...this.files,
      read: (path) => this.files.read(path),
      list: (folder) => this.files.list?.(folder) ?? [],
    });
    const { results, problems } = await this.session.run(program.sources[0].name, { memorandum: true });
    if (!results) throw new Error(problemsText(problems));
    return layOut(results);
  }
}

export function memorandumOf({ sections }: Report): Section[] {
  return sections.filter(({ role, blocks }) => role === "memorandum" && blocks.length > 0);
}

/** How each figure in its sentences reads. */
export function figuresInText(report: Report): Map<Address | undefined, string> {
  const pieces = memorandumOf(report).flatMap(({ blocks }) => blocks.flatMap(contentOf));
  return new Map(pieces.flatMap(cellsIn).map(({ cell, text }) => [addressOf(cell), text]));
}

function contentOf(block: Block): readonly Inline[] {
  if (block.kind === "list") return block.items.flatMap(({ content }) => content);
  return block.kind === "paragraph" ? block.content : [];
}

function cellsIn(piece: Inline): Extract<Inline, { kind: "cell" }>[] {
  if (piece.kind === "emphasis") return piece.content.flatMap(cellsIn);
  return piece.kind === "cell" && addressOf(piece.cell) ? [piece] : [];
}
