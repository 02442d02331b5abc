import { once } from "../core/once.ts";
import type { Source } from "../core/source.ts";
import type { SourceReader } from "../interpreter/check/modules.ts";
import type { Program } from "../interpreter/program.ts";
import { Retyper } from "../interpreter/retype/retyper.ts";
import { retyped } from "../parser/retyped.ts";
import type { RunFiles } from "./run-files.ts";

/** Keeps the program that was last checked, so that an edit to a value alone need not check the spec again. */
export class ProgramStore {
  private kept: { readonly request: string; readonly program: Program; readonly retyper: () => Retyper } | undefined;
  /** An editor asks again for the same text: to try a change, to run it, and at each hover. */
  private lastRevised: Program | undefined;

  /** `request` is all that the program depends on besides the texts of its sources. */
  programFor(request: string, reader: SourceReader, runFiles: RunFiles, checkAnew: () => Program): Program {
    const known = this.kept?.request === request ? this.revised(reader) : undefined;
    if (known) return known;
    const program = checkAnew();
    // Another review may be one of this spec's own layers, and a pattern may come to match more.
    const hasReadOthers =
      program.reviews.length > 0 || runFiles.listed.size > 0 || runFiles.sought.size > program.sources.length;
    // A problem holds its line as it was then written, and so cannot be kept.
    if (!hasReadOthers && program.problems.length === 0) {
      this.kept = { request, program, retyper: once(() => new Retyper(program)) };
      this.lastRevised = undefined;
    }
    return program;
  }

  private revised(reader: SourceReader): Program | undefined {
    if (!this.kept) return undefined;
    const { program, retyper } = this.kept;
    const sources: Source[] = [];
    for (const old of program.sources) {
      const source = attemptToRead(reader, old.name);
      // A file that now says something else may no longer use the files after it, which must then stay unread.
      if (!source || (source !== old && !retyped(old, source))) return undefined;
      sources.push(source);
    }
    const isOfThese = (known: Program): boolean => sources.every((source, index) => source === known.sources[index]);
    if (isOfThese(program)) return program;
    if (!this.lastRevised || !isOfThese(this.lastRevised))
      this.lastRevised = retyper().programFor(sources, reader.tree);
    return this.lastRevised;
  }
}

function attemptToRead(reader: SourceReader, path: string): Source | undefined {
  try {
    return reader.source(path);
  } catch {
    return undefined;
  }
}
