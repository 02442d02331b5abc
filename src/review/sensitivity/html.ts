import { fileName } from "../../core/files.ts";
import { formatted } from "../../core/format.ts";
import { type Arm, tornado } from "../../report/charts/tornado.ts";
import { page, part } from "../../report/html/page.ts";
import { type Content, html } from "../../report/markup.ts";
import { passagesMarkup } from "../diff/html.ts";
import { isFelt, passagesOf, titleOf } from "./layout.ts";
import type { Sensitivity, Tried } from "./sensitivity.ts";

export function sensitivityHtml(sensitivity: Sensitivity): string {
  const { title, sources } = sensitivity.results.program;
  const heading = `${title ?? fileName(sources[0].name)}: sensitivity`;
  const { content } = part("sensitivity", titleOf(sensitivity), [
    chartOf(sensitivity),
    passagesMarkup(passagesOf(sensitivity, { withTopics: true })),
  ]);
  return String(page(heading, heading, html`<main><header><h1>${heading}</h1></header>${content}</main>`));
}

function chartOf(sensitivity: Sensitivity): Content {
  const { base } = sensitivity;
  const swings = sensitivity.kind === "ranking" ? sensitivity.swings.filter((swing) => isFelt(swing, base)) : [];
  const arm = (tried: Tried | undefined): Arm | undefined =>
    tried && { reached: tried.headline.toNumber(), text: tried.text, result: formatted(tried.headline, base.format) };
  const rows = swings.map(({ lever, down, up }) => ({ label: lever.label, down: arm(down), up: arm(up) }));
  if (rows.length === 0) return false;
  const caption = html`<p>Each bar ends at the result of one run, and is labelled with the value that was tried.</p>`;
  return [tornado(base.label, base.value.toNumber(), rows, base.format), caption];
}
