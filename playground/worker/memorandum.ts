// The memorandum, which is worked out only while it is on show.

import type { Inline } from "../../src/report/document/inline.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import type { Block, Report, Section } from "../../src/report/document/report.ts";
import { problemsText } from "../../src/report/text/problems.ts";
import type { RunFiles } from "../../src/review/run-files.ts";
import { type Host, Session } from "../../src/review/session.ts";
import { addressOf } from "./addresses.ts";
import type { Address } from "./protocol.ts";

type Piece = Exclude<Inline, { kind: "emphasis" }>;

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

/**
 * The old text of each figure in a sentence that has moved. A paragraph whose words have changed is left out, since
 * "an increase of 2%" was not 3% if that was a decrease.
 */
export function movedInText(before: Report, now: Report): Map<Address | undefined, string> {
  const olds = new Map(paragraphsOf(before).map((pieces) => [wordingOf(pieces), pieces]));
  const moved = new Map<Address | undefined, string>();
  for (const pieces of paragraphsOf(now)) {
    const old = olds.get(wordingOf(pieces));
    pieces.forEach((piece, index) => {
      const was = old?.[index].text ?? piece.text;
      if (piece.kind === "cell" && addressOf(piece.cell) && was !== piece.text) moved.set(addressOf(piece.cell), was);
    });
  }
  return moved;
}

function paragraphsOf(report: Report): Piece[][] {
  const contents = memorandumOf(report).flatMap(({ blocks }) => blocks.flatMap(contentsOf));
  return contents.map((content) => content.flatMap(piecesOf));
}

function contentsOf(block: Block): (readonly Inline[])[] {
  if (block.kind === "list") return block.items.map(({ content }) => content);
  return block.kind === "paragraph" ? [block.content] : [];
}

function piecesOf(piece: Inline): Piece[] {
  return piece.kind === "emphasis" ? piece.content.flatMap(piecesOf) : [piece];
}

/** Its words, and which figures stand among them. */
function wordingOf(pieces: readonly Piece[]): string {
  const wordOf = (piece: Piece): string | undefined =>
    piece.kind === "cell" && typeof piece.cell.value !== "string" ? addressOf(piece.cell) : piece.text;
  return JSON.stringify(pieces.map(wordOf));
}
