// The first of the parser's five layers: helpers and error recovery. `expressions.ts`, `fits.ts`, `declarations.ts`
// and `statements.ts` each extend the one before.

import {
  EmbeddedActionsParser,
  EOF,
  type IToken,
  isRecognitionException,
  type ParserMethod,
  type TokenType,
} from "chevrotain";
import { type Problem, placeOf } from "../core/problem.ts";
import { Source, type Span } from "../core/source.ts";
import { closes, opens } from "./brackets.ts";
import {
  braceLost,
  type Complaint,
  closesNothing,
  complaintAt,
  END_OF_LINE,
  endedEarly,
  endsLine,
  neverClosed,
  WANTED,
} from "./complaints.ts";
import { LookaheadOnDemand } from "./lookahead.ts";
import type { Word } from "./tree.ts";
import type { Lexed } from "./words/lexer.ts";
import { Name, NewLine, symbol, Text, VOCABULARY } from "./words/tokens.ts";

export type Rule<Result> = ParserMethod<[], Result>;

/** A file with more syntax errors than this is probably not a spec, so the parser stops. */
const MOST_PROBLEMS = 1_000;

/** What every rule shares: spans, words, lists of lines, and recovery at the end of a broken line. */
export abstract class LineParser extends EmbeddedActionsParser {
  protected source = new Source("", "");
  /** At most one for each line, since a second error on a line is usually caused by the first. */
  private problems = new Map<number, Problem>();
  protected axes = new Set<string>();
  protected callees = new Set<string>();
  private unclosed: Lexed["unclosed"] = new Map();

  constructor(validate: boolean) {
    super(VOCABULARY, {
      lookaheadStrategy: new LookaheadOnDemand({ maxLookahead: 1 }),
      maxLookahead: 1,
      skipValidations: !validate,
      errorMessageProvider: WANTED,
    });
  }

  protected begin(source: Source, { tokens, unclosed, lost }: Lexed): void {
    this.input = tokens;
    this.source = source;
    this.problems = new Map();
    this.axes = new Set();
    this.callees = new Set();
    this.unclosed = unclosed;
    if (lost) this.complain(this.spanOf(lost.after), braceLost(lost.closer));
  }

  /** Every problem, including any unmatched brackets that no rule has reported. */
  protected finish({ unclosed, unopened }: Lexed): Problem[] {
    for (const token of unopened) this.complain(this.spanOf(token), closesNothing(token));
    for (const token of unclosed.keys()) this.complain(this.spanOf(token), neverClosed(token));
    return [...this.problems].sort(([one], [other]) => one - other).map(([, problem]) => problem);
  }

  /** The offset of the last token that was read. */
  get reached(): number {
    return this.LA(0).startOffset;
  }

  protected rule<Result>(name: string, body: () => Result): Rule<Result> {
    return this.RULE(name, body);
  }

  protected spanOf(first: IToken, last: IToken = first): Span {
    return { source: this.source, start: first.startOffset, end: last.startOffset + last.image.length };
  }

  /** From `first` through the token just read. */
  protected since(first: IToken): Span {
    return this.spanOf(first, this.LA(0));
  }

  protected name(occurrence: number): Word {
    const token = this.consume(occurrence, Name);
    return { text: token.image, span: this.spanOf(token) };
  }

  protected axis(occurrence: number): Word {
    const axis = this.name(occurrence);
    this.axes.add(axis.text);
    return axis;
  }

  protected text(occurrence: number): Word {
    const token = this.consume(occurrence, Text);
    return { text: token.image.slice(1, -1).replaceAll('""', '"'), span: this.spanOf(token) };
  }

  protected sees(distance: number, type: TokenType): boolean {
    return this.LA(distance).tokenType === type;
  }

  protected after<Result>(word: TokenType, read: () => Result): Result {
    this.CONSUME(word);
    return read();
  }

  /** One or more items with a separator. `item` is given the occurrence number that Chevrotain needs for each call. */
  protected separated<Item>(occurrence: number, separator: TokenType, item: (occurrence: number) => Item): Item[] {
    const items = [item(occurrence)];
    this.many(occurrence, () => {
      this.consume(occurrence, separator);
      items.push(item(occurrence + 1));
    });
    return items;
  }

  /** Items on lines of their own, or between commas. A broken line is reported and skipped, and `salvage` may stand in for it. */
  protected lines<Item>(
    item: (occurrence: number) => Item,
    salvage?: (line: IToken[]) => Item | undefined,
    end = Number.POSITIVE_INFINITY,
  ): Item[] {
    const items: Item[] = [];
    const line = (): void => {
      this.consume(20, NewLine);
      const start = this.position;
      try {
        items.push(item(20));
        this.many(21, () => {
          this.consume(21, symbol.Comma);
          this.option(21, () => items.push(item(21)));
        });
        if (this.RECORDING_PHASE || endsLine(this.LA(1)) || this.sees(1, symbol.CloseBrace)) return;
        this.complainOfNext(END_OF_LINE);
        items.pop();
      } catch (error) {
        if (!(error instanceof Error && isRecognitionException(error))) throw error;
        this.complainOfNext(error.message);
      }
      const skipped = this.skipLine(start);
      const standIn = salvage?.(skipped);
      if (standIn) items.push(standIn);
    };
    this.many(20, { GATE: () => this.LA(1).startOffset < end && this.problems.size < MOST_PROBLEMS, DEF: line });
    return items;
  }

  protected braced<Item>(item: (occurrence: number) => Item, salvage?: (line: IToken[]) => Item | undefined): Item[] {
    const end = this.unclosed.get(this.consume(20, symbol.OpenBrace));
    const items = this.lines(item, salvage, end);
    if (end === undefined) this.consume(20, symbol.CloseBrace);
    return items;
  }

  protected complain(span: Span, complaint: Complaint): void {
    if (this.RECORDING_PHASE) return;
    const { line } = this.source.position(span.start);
    if (this.problems.has(line) || this.problems.size >= MOST_PROBLEMS) return;

    this.problems.set(line, { severity: "error", code: "syntax", place: placeOf(span), ...complaint });
  }

  protected complainOfNext(wanted: string): void {
    const before = this.LA(0);
    const found = this.LA(1);
    const ended = endsLine(found) || (closes(found) && found.startLine !== before.startLine);
    // A bracket that is left open is reported where it opens.
    if (ended && /[)\]]/.test(wanted) && this.unclosed.size > 0) return;
    this.complain(
      this.spanOf(ended ? before : found),
      ended ? endedEarly(before, wanted) : complaintAt(found, before, wanted),
    );
  }

  private get position(): number {
    return (this as unknown as { currIdx: number }).currIdx + 1;
  }

  /** Moves past the statement that began at `start`, with all that its brackets hold, and gives its tokens. */
  private skipLine(start: number): IToken[] {
    let end = start;
    let heldUntil = 0;
    for (let depth = 0; end < this.input.length; end++) {
      const token = this.input[end];
      const ends = token.tokenType === NewLine || token.tokenType === symbol.CloseBrace;
      if (depth === 0 && ends && end >= this.position && token.startOffset >= heldUntil) break;
      heldUntil = Math.max(heldUntil, this.unclosed.get(token) ?? 0);
      if (opens(token) && !this.unclosed.has(token)) {
        depth++;
      } else if (closes(token) && depth > 0) {
        depth--;
      }
    }
    while (this.position < end && !this.sees(1, EOF)) this.SKIP_TOKEN();
    return this.input.slice(start, end);
  }
}
