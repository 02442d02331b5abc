// A part of a formula in words, and the brackets that it needs within a larger one.

import { type Inline, plain, textOf } from "../document/inline.ts";

/** How tightly a term holds together, beside the precedences of the operators. */
export const BINDING = { clause: 0, phrase: 0.5, sum: 5, whole: 10 };

export interface SpokenTerm {
  readonly content: readonly Inline[];
  readonly binding: number;
  /** In characters. */
  readonly length: number;
  /** For a sum or a difference, whose parts a later step may cancel. */
  readonly operation?: { readonly sign: string; readonly left: SpokenTerm; readonly right: SpokenTerm };
}

export function word(text: string): SpokenTerm {
  return { content: [plain(text)], binding: BINDING.whole, length: text.length };
}

export function joinedAs(binding: number, ...parts: readonly (SpokenTerm | Inline | string)[]): SpokenTerm {
  const content: Inline[] = [];
  let length = 0;
  for (const part of parts) {
    if (typeof part !== "string" && "binding" in part) {
      content.push(...part.content);
      length += part.length;
    } else if (part !== "") {
      const piece = typeof part === "string" ? plain(part) : part;
      content.push(piece);
      length += textOf([piece]).length;
    }
  }
  return { content, binding, length };
}

/** Round brackets are for the numbers of lines, so a formula's are square. */
export function bracketed(term: SpokenTerm, binding: number): SpokenTerm {
  return term.binding < binding ? joinedAs(BINDING.whole, "[", term, "]") : term;
}

export function separated(terms: readonly SpokenTerm[], separator: string): (SpokenTerm | string)[] {
  return terms.flatMap((term, index) => (index > 0 ? [separator, term] : [term]));
}

export function distinctTerms(terms: readonly SpokenTerm[]): SpokenTerm[] {
  return [...new Map(terms.map((term) => [textOf(term.content), term])).values()];
}

/** A label in the middle of a sentence. `R squared` and `Basic Group I` keep their capitals. */
export function inSentence(label: string): string {
  return label.replace(/^[A-Z](?=[a-z][^A-Z,]*(,|$))/, (letter) => letter.toLowerCase());
}
