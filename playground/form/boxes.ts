// The boxes of the form that take typing, and moving and pasting among them.

import type { TypedCell } from "../../src/editor/rewriting/values.ts";
import { copiedCells } from "../grid/clipboard.ts";

export type Box = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export function boxesUnder(root: Element): Box[] {
  return [...root.querySelectorAll<Box>("[data-key], [data-reason]")];
}

export function keyOf({ dataset }: Box): string[] {
  return JSON.parse(dataset.key ?? "[]");
}

/** As the spec has it. */
export function writtenIn(box: Box): string {
  if (!(box instanceof HTMLSelectElement)) return box.defaultValue;
  return [...box.options].find(({ defaultSelected }) => defaultSelected)?.value ?? "";
}

/** Whether it holds typing that is not yet on its way to the spec. */
export function isDirty(box: Box): boolean {
  return box.value !== (box.dataset.sent ?? writtenIn(box));
}

/** Draws the form again, and puts back the focus and whatever was being typed. */
export function keepingTyping(root: HTMLElement, draw: () => void): void {
  const placeOf = (box: Box): string => `${box.closest<HTMLElement>(".field")?.dataset.id} ${box.dataset.key}`;
  const olds = boxesUnder(root)
    .filter((box) => isDirty(box) || box.dataset.sent !== undefined || box === document.activeElement)
    .map((box) => ({ box, place: placeOf(box), hadFocus: box === document.activeElement }));
  draw();
  const news = new Map(boxesUnder(root).map((box) => [placeOf(box), box]));
  for (const { box: old, place, hadFocus } of olds) {
    const box = news.get(place);
    if (!box || box === old) continue;
    if (old.value !== writtenIn(old) || old.dataset.sent !== undefined) box.value = old.value;
    if (old.dataset.sent !== undefined) box.dataset.sent = old.dataset.sent;
    if (!hadFocus) continue;
    box.focus({ preventScroll: true });
    if (box instanceof HTMLSelectElement || old instanceof HTMLSelectElement) continue;
    const wasAllSelected = old.selectionStart === 0 && old.selectionEnd === old.value.length;
    box.setSelectionRange(old.selectionStart, wasAllSelected ? box.value.length : old.selectionEnd);
  }
}

/** The box below or above in a grid; elsewhere, the next or the last one in sight. */
export function stepFrom(root: HTMLElement, box: Box, step: 1 | -1): Box | undefined {
  const boxes = boxesUnder(root).filter((each) => each === box || ("key" in each.dataset && each.offsetParent));
  const at = boxes.indexOf(box);
  const ahead = step > 0 ? boxes.slice(at + 1) : boxes.slice(0, at).reverse();
  const cell = box.closest("td");
  const isInLine = (other: Box): boolean =>
    !cell || other.closest("table") !== cell.closest("table") || other.closest("td")?.cellIndex === cell.cellIndex;
  return ahead.find(isInLine);
}

/** Where a spreadsheet's cells go, starting at this box. A row of boxes takes a row or a column. Nothing, if they do not fit. */
export function cellsPasted(box: Box, copied: string): TypedCell[] | undefined {
  const block = copiedCells(copied);
  const table = box.closest("tbody");
  const rows = table ? [...table.rows].map(boxesUnder) : [boxesUnder(box.closest(".row") ?? box)];
  const isColumn = !table && block[0].length === 1;
  const top = rows.findIndex((boxes) => boxes.includes(box));
  const left = rows[top]?.indexOf(box);
  const cells = (isColumn ? [block.flat()] : block).flatMap((texts, down) =>
    texts.map((typed, across) => ({ target: rows[top + down]?.[left + across], typed })),
  );
  return cells.every(({ target }) => target)
    ? cells.map(({ target, typed }) => ({ key: keyOf(target), typed }))
    : undefined;
}
