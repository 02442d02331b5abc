// Between a value as a spreadsheet's user types it, and the same value as a spec writes it.

import { CalendarDate } from "../../core/date.ts";
import { oneLine, spanText } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import { readDate } from "../../data/values/dates.ts";
import type { Expression } from "../../parser/tree.ts";
import { quotation } from "../../review/written.ts";
import { RewriteRefused } from "./refusal.ts";

/** How to read what is typed. As in a spreadsheet, `7.5` in a percent field is 7.5%. */
export type Notation = "number" | "percent" | "date" | "text" | "boolean";

const NUMBER = /^([-+]?)\$?([-+]?)((?:[1-9]\d{0,2}(?:[,_]\d{3})+|\d+)(?:\.\d+)?|\.\d+) ?(%?)$/;

/** The text for a spec. What starts with `=` is a formula, and is passed on as it is. */
export function literalOf(typed: string, notation: Notation): string {
  const text = typed.replace(/\s+/g, " ").trim();
  if (text.startsWith("=")) return text.slice(1).trim();
  if (notation === "text") return quotation(text);
  if (notation === "date") return dateOf(text);
  if (notation === "boolean") return booleanOf(text);
  return numberOf(text, notation);
}

/** A spreadsheet may show a negative number in brackets, or with a longer dash. */
export function withPlainMinus(text: string): string {
  return text.replace(/[\u2212\u2013]/, "-").replace(/^\((.*)\)$/, "-$1");
}

function numberOf(text: string, notation: Notation): string {
  const [, before, after, digits, percent] = NUMBER.exec(withPlainMinus(text)) ?? [];
  if (!digits || (before && after)) {
    const example = notation === "percent" ? "7.5%" : "0.95 or 50,000";
    throw new RewriteRefused(`${quoted(text)} is not a number such as ${example}. A formula starts with =`);
  }
  const sign = before + after === "-" ? "-" : "";
  const written = digits.replaceAll(",", "_").replace(/^\./, "0.");
  return sign + written + (notation === "percent" ? "%" : percent);
}

/** As in a data file. Only a date with slashes is taken to have its month first. */
function dateOf(text: string): string {
  const date = readDate(text, text.includes("/") ? "month first" : undefined);
  if (date instanceof CalendarDate) return String(date);
  throw new RewriteRefused(`${quoted(text)} is not a date such as 2021-09-30 or 9/30/2021`);
}

function booleanOf(text: string): string {
  if (/^(yes|true)$/i.test(text)) return "true";
  if (/^(no|false)$/i.test(text)) return "false";
  throw new RewriteRefused(`${quoted(text)} is neither yes nor no`);
}

/** Nothing, if it is a formula. */
export function notationOf(expression: Expression): Notation | undefined {
  if (expression.kind === "unary" && expression.operand.kind === "number") return notationOf(expression.operand);
  if (expression.kind === "number") return expression.percent ? "percent" : "number";
  if (expression.kind !== "literal" || expression.value === null) return undefined;
  if (expression.value instanceof CalendarDate) return "date";
  return typeof expression.value === "string" ? "text" : "boolean";
}

/** What a field shows. `literalOf` reads it back as the same value. */
export function typedText(expression: Expression): string {
  const notation = notationOf(expression);
  if (expression.kind === "literal" && notation === "boolean") return expression.value ? "yes" : "no";
  if (expression.kind === "literal" && notation === "text" && /^[^=]/.test(String(expression.value))) {
    return String(expression.value);
  }
  if (notation === "date") return spanText(expression.span);
  const grouped = spanText(expression.span).replaceAll("_", ",");
  return notation && NUMBER.test(grouped) ? grouped : `=${oneLine(expression.span)}`;
}
