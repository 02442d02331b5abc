// The smallest pieces of a Word document: runs of text, paragraphs and fields.

import { type Content, html, type Markup } from "../markup.ts";
import type { StyleId } from "./styles.ts";

export const NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

/** Word measures most lengths in twentieths of a point. */
export function twips(points: number): number {
  return Math.round(20 * points);
}

/** XML cannot hold a control character at all, even escaped. */
export function legal(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export function run(text: string, properties?: Content): Markup {
  const own = html`${properties}`;
  return html`<w:r>${own.text && html`<w:rPr>${own}</w:rPr>`}<w:t xml:space="preserve">${legal(text)}</w:t></w:r>`;
}

export function characterStyle(style: StyleId): Markup {
  return html`<w:rStyle w:val="${style}"/>`;
}

/** Word insists on the order of a paragraph's properties: `keepNext`, then `jc`, and `sectPr` last. */
export function paragraph(style: StyleId, content: Content, properties?: Content): Markup {
  return html`<w:p><w:pPr><w:pStyle w:val="${style}"/>${properties}</w:pPr>${content}</w:p>`;
}

export const KEEP_WITH_NEXT: Markup = html`<w:keepNext/>`;

export function link(destination: string | undefined, content: Content): Content {
  return destination ? html`<w:hyperlink w:anchor="${destination}">${content}</w:hyperlink>` : content;
}

/** What follows this, up to `FIELD_END`, is what the field shows until Word works it out. */
export function fieldStart(instruction: string): Markup {
  return html`
    <w:r><w:fldChar w:fldCharType="begin"/></w:r>
    <w:r><w:instrText xml:space="preserve"> ${instruction} </w:instrText></w:r>
    <w:r><w:fldChar w:fldCharType="separate"/></w:r>`;
}

export const FIELD_END: Markup = html`<w:r><w:fldChar w:fldCharType="end"/></w:r>`;
