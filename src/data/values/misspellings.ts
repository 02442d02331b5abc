// Finds a member that is spelt one way in some of its rows, and another way in the rest.

import { nearest, quoted } from "../../core/wording.ts";
import type { FileEntry } from "../finding/entry.ts";
import { type FileFinding, shown } from "../findings.ts";
import type { DataRow, KeyField } from "../request.ts";

/** A key with more members than this that lack some rows is meant to have gaps. */
const MOST_INCOMPLETE = 50;

/**
 * Two members are suspected only if they are spelt nearly alike, and have between them just the rows that a third has
 * alone. `entries` has the cells of each row.
 */
export function misspellings(
  rows: readonly DataRow[],
  entries: readonly FileEntry[],
  keys: readonly KeyField[],
): FileFinding[] {
  if (keys.length < 2) return [];
  return keys.flatMap(({ name }, index) =>
    splitMembers(rows, index).map(([rare, usual]): FileFinding => {
      const slip = entries[rows.findIndex(({ key }) => key[index] === rare)].keys[index];
      const other = entries[rows.findIndex(({ key }) => key[index] === usual)].keys[index];
      return {
        code: "odd-member",
        message: `${shown(slip.text)} in ${quoted(name)} may be a slip for ${shown(other.text)}: it has just the rows that the other lacks`,
        hint: "if they are the same, spell them alike",
        place: slip.place,
        related: [{ message: `${shown(other.text)} is here`, place: other.place }],
      };
    }),
  );
}

/** Each pair has the member with fewer rows first. */
function splitMembers(rows: readonly DataRow[], index: number): (readonly [string, string])[] {
  const counts = new Map<string, number>();
  for (const { key } of rows) counts.set(key[index], (counts.get(key[index]) ?? 0) + 1);
  const countOf = (member: string): number => counts.get(member) ?? 0;
  const members = [...counts.keys()].sort((one, other) => countOf(other) - countOf(one));
  const [fullest] = members;
  const incomplete = members.filter((member) => countOf(member) < countOf(fullest) && /\p{L}/u.test(member));
  if (incomplete.length > MOST_INCOMPLETE) return [];

  const otherKeysOf = (...some: string[]): string =>
    rows
      .filter(({ key }) => some.includes(key[index]))
      .map(({ key }) => key.toSpliced(index, 1).join("\t"))
      .sort()
      .join("\n");
  return incomplete.flatMap((rare, at) => {
    const partners = incomplete
      .slice(0, at)
      .filter((member) => countOf(member) + countOf(rare) === countOf(fullest) && digitsOf(member) === digitsOf(rare));
    const usual = nearest(rare, partners);
    return usual && otherKeysOf(rare, usual) === otherKeysOf(fullest) ? [[rare, usual] as const] : [];
  });
}

/** `HO3` is no slip for `HO4`. */
function digitsOf(member: string): string {
  return member.replace(/\D/g, "");
}
