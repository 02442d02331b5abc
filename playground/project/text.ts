// Tells kinds of file apart, and encodes edited text with its file's own line ends.

import { BYTE_ORDER_MARK } from "../../src/core/csv.ts";
import { fileName, joinPath } from "../../src/core/files.ts";
import { decodeText } from "../../src/data/files/decode.ts";

const encoder = new TextEncoder();

export function isSpec(path: string): boolean {
  return /\.rate$/i.test(path);
}

/** Whether a path leads out of the folder that it starts from. */
export function isBeyond(path: string): boolean {
  return /^(\.\.\/|\/|[A-Za-z]:)/.test(path);
}

/** Moves paths into a folder, deep enough that none which starts with `../` leads out of it. */
export function nested(paths: readonly string[], folder: string): (path: string) => string {
  const depth = Math.max(0, ...paths.map((path) => path.split("/").lastIndexOf("..") + 1));
  return (path) => joinPath(folder + "review/".repeat(depth), path);
}

/** Read from the text, so that a spec with errors has its title too. */
export function titleIn(spec: string, bytes: Uint8Array | undefined): string {
  const written = bytes && /^review +"((?:[^"\n]|"")+)"/m.exec(decodeText(bytes))?.[1];
  return written?.replaceAll('""', '"') ?? fileName(spec).replace(/\.rate$/i, "");
}

/** Workbooks are zip files too. */
export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/** Excel takes a file with no byte-order mark to be in the system's own encoding, which garbles any accents. */
export function encodeForExcel(text: string): Uint8Array {
  return encoder.encode(hasAccents(text) ? BYTE_ORDER_MARK + text : text);
}

function hasAccents(text: string): boolean {
  return /\P{ASCII}/u.test(text);
}

/**
 * UTF-8, with the line ends that the file had, so that a comparison of the two shows only the edit.
 * Text that is put back as it was gives the very bytes that it came from.
 */
export function encodeLike(original: Uint8Array | undefined, text: string, path: string): Uint8Array {
  const encodeAfresh = isSpec(path) ? (plain: string) => encoder.encode(plain) : encodeForExcel;
  if (!original || isZip(original)) return encodeAfresh(text);
  const was = decodeText(original);
  if (was === text) return original;
  const lines = original.includes(13) ? text.replaceAll("\n", "\r\n") : text;
  const wasPlainUtf8 = new TextDecoder("utf-8", { ignoreBOM: true }).decode(original).replace(/\r\n?/g, "\n") === was;
  if (!wasPlainUtf8) return encoder.encode(BYTE_ORDER_MARK + lines);
  return hasAccents(was) ? encoder.encode(lines) : encodeAfresh(lines);
}
