// Excel copies a cell as it is shown, so 2.8% may come as 0.028. In a percent field that would be read as 0.028%.

import { Decimal } from "../../src/core/number.ts";
import { withPlainMinus } from "../../src/editor/rewriting/literals.ts";
import type { TypedCell } from "../../src/editor/rewriting/values.ts";
import { html } from "../../src/report/markup.ts";
import { ask } from "../page/notices.ts";

const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)$/;

/** Whether no cell has a percent sign, and some are between -1 and 1. */
export function areFractions(cells: readonly TypedCell[]): boolean {
  const numbers = cells.filter(({ typed }) => typed.trim() !== "").map(numberIn);
  return numbers.every((number) => number !== undefined) && numbers.some(isFraction);
}

/** The cells as she says that they are meant. Nothing, if she cancels. */
export async function asPercentsMeant(cells: readonly TypedCell[]): Promise<readonly TypedCell[] | undefined> {
  const example = cells.map(numberIn).find(isFraction) as Decimal;
  const asFractions = `It is ${percentOf(example)}`;
  const answer = await ask({
    title: `What is ${example.toFixed()} in percent?`,
    body: html`<p>What you pasted has no percent sign. Every cell of it will be read the same way.</p>`,
    answers: [asFractions, `It is ${example.toFixed()}%`],
  });
  if (answer?.pressed !== asFractions) return answer && cells;
  return cells.map((cell) => {
    const number = numberIn(cell);
    return number ? { ...cell, typed: percentOf(number) } : cell;
  });
}

function numberIn({ typed }: TypedCell): Decimal | undefined {
  const text = withPlainMinus(typed.trim());
  return PLAIN_NUMBER.test(text) ? new Decimal(text) : undefined;
}

function isFraction(number: Decimal | undefined): boolean {
  return number !== undefined && !number.isZero() && number.abs().lt(1);
}

function percentOf(fraction: Decimal): string {
  return `${fraction.times(100).toFixed()}%`;
}
