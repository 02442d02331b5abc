import { html, type Markup } from "../../src/report/markup.ts";

const filled = new WeakMap<Element, string>();

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Sets an element's HTML if it has changed, and keeps the keyboard focus. A string must be escaped already. */
export function fill(element: HTMLElement, markup: Markup | string): void {
  const text = typeof markup === "string" ? markup : markup.text;
  if (filled.get(element) === text) return;
  filled.set(element, text);
  const stops = (): HTMLElement[] => [...element.querySelectorAll<HTMLElement>("button, td[data-cell]")];
  const focused = document.activeElement as HTMLElement;
  const place = element.contains(focused) ? stops().indexOf(focused) : -1;
  element.innerHTML = text;
  if (place < 0) return;
  // A figure may have moved along, as when a selection adds a column for the indicated value.
  const { cell } = focused.dataset;
  const candidates = [stops()[place], ...stops()];
  focusOn(candidates.find((stop) => cell !== undefined && stop?.dataset.cell === cell) ?? candidates[0]);
}

export function focusOn(element: Element | null | undefined): void {
  if (!(element instanceof HTMLElement)) return;
  if (!element.matches("button, input, select, [tabindex]")) element.tabIndex = -1;
  element.focus();
}

/** Answers a click on anything within `root` that has `data-NAME`. */
export function onPress(
  root: HTMLElement,
  name: string,
  action: (value: string, target: HTMLElement) => unknown,
): void {
  root.addEventListener("click", (event) => {
    const target = (event.target as Element).closest<HTMLElement>(`[data-${name}]`);
    if (target instanceof HTMLAnchorElement) event.preventDefault();
    if (target) action(target.getAttribute(`data-${name}`) ?? "", target);
  });
}

/** A message, with the names that it quotes set as code. */
export function withCode(text: string): Markup {
  return html`${text.split("`").map((piece, index) => (index % 2 === 0 ? piece : html`<code>${piece}</code>`))}`;
}

/** Whether a text holds every word that was typed in a search box. */
export function matchesSearch(text: string, search: string): boolean {
  const within = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => within.includes(word));
}
