import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { fragmentOf, readLink } from "../../playground/project/link.ts";
import { Project } from "../../playground/project/project.ts";
import { readSnapshot, SNAPSHOT_VERSION } from "../../playground/project/snapshot.ts";
import { drafts, pins } from "../../playground/project/storage.ts";
import { encodeLike, isSpec } from "../../playground/project/text.ts";
import { decodeText } from "../../src/data/files/decode.ts";

const FROZEN = join(import.meta.dirname, "../frozen/playground");
const bytesOf = (text) => new TextEncoder().encode(text);

/** What every frozen file holds: a text, bytes that are no text, and a file that is withheld. */
const SAMPLE = {
  spec: "specs/nj-bp-2021.rate",
  home: "bundled",
  files: [
    { path: "specs/nj-bp-2021.rate", bytes: bytesOf('rate 1\nreview "Café"\nload = 12.5%\n'), basis: "0f" },
    { path: "specs/nj-bp-2021/book.xlsx", bytes: new Uint8Array([0x50, 0x4b, 3, 4, 0xff, 0]) },
    { path: "specs/nj-bp-2021/experience-by-year.csv" },
  ],
};

function useStorage(items) {
  vi.stubGlobal("localStorage", {
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => Object.assign(items, { [key]: value }),
  });
  return items;
}

afterEach(() => vi.unstubAllGlobals());

describe("drafts and links of every version still open", () => {
  it("has one of each frozen for today's version (FREEZE=1 writes those that are missing)", async () => {
    const items = useStorage({});
    drafts.keep(SAMPLE.spec, SAMPLE);
    for (const [kind, text] of Object.entries({ draft: JSON.stringify(items), link: await fragmentOf(SAMPLE) })) {
      const path = join(FROZEN, `${kind}-${SNAPSHOT_VERSION}.txt`);
      if (process.env.FREEZE && !existsSync(path)) writeFileSync(path, `${text}\n`);
      expect(existsSync(path), path).toBe(true);
    }
  });

  it.each(readdirSync(FROZEN))("%s", async (name) => {
    const text = readFileSync(join(FROZEN, name), "utf8").trim();
    if (name.startsWith("draft")) useStorage(JSON.parse(text));
    expect(name.startsWith("draft") ? drafts.read(SAMPLE.spec) : await readLink(text)).toEqual(SAMPLE);
  });
});

describe("what release 1.1.0 adds to version 1 still opens (FREEZE=1 writes it if it is missing)", () => {
  const path = join(FROZEN, "../1.1.0/playground-storage.json");
  const files = SAMPLE.files.map((file) => ({ ...file, original: bytesOf("as it came\n") }));
  const draft = { ...SAMPLE, files, writers: { "tab-a": 3 } };

  it("a draft with its writers and its files' originals, and a pinned scenario", () => {
    if (process.env.FREEZE && !existsSync(path)) {
      const items = useStorage({});
      drafts.keep(SAMPLE.spec, draft);
      pins.keep(SAMPLE.spec, SAMPLE);
      writeFileSync(path, `${JSON.stringify(items, null, 2)}\n`);
    }
    useStorage(JSON.parse(readFileSync(path, "utf8")));
    // Each keeps the last that it wrote, which must not stand in for what is read.
    for (const store of [drafts, pins]) store.keep("another", { ...SAMPLE, spec: "another" });
    expect(drafts.read(SAMPLE.spec)).toEqual(draft);
    expect(pins.read(SAMPLE.spec)).toEqual(SAMPLE);
  });
});

it("carries any bytes through a link unchanged", async () => {
  const content = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: "grapheme" }).map((text) => bytesOf(`\ufeff${text}\r\n`)),
  );
  const survives = async (bytes) => {
    const snapshot = { spec: "a.rate", home: "none", files: [{ path: "a.rate", bytes }] };
    expect(await readLink(await fragmentOf(snapshot))).toEqual(snapshot);
  };
  await fc.assert(fc.asyncProperty(content, survives), { numRuns: 40 });
});

it("refuses a link that is cut short or altered, or that reaches for the reader's folder", async () => {
  const link = await fragmentOf(SAMPLE);
  for (let at = 12; at < link.length - 1; at += 13) {
    await expect(readLink(link.slice(0, at))).rejects.toThrow("damaged");
    await expect(readLink(link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1))).rejects.toThrow(
      "damaged",
    );
  }
  await expect(readLink(await fragmentOf({ ...SAMPLE, home: "folder" }))).rejects.toThrow("damaged");
});

it("says when a draft is of a newer version, or damaged", () => {
  expect(() => readSnapshot(JSON.stringify({ version: SNAPSHOT_VERSION + 1 }))).toThrow("newer version");
  for (const json of ["", "null", '{"version":1,"spec":1,"home":"none","files":[]}'])
    expect(() => readSnapshot(json)).toThrow("damaged");
});

it("never lets bundled data stand in for changed data that a link withholds", async () => {
  const home = { kind: "bundled", read: async () => ({ bytes: bytesOf("bundled") }) };
  const [mine, theirs] = [new Project("mine", "a.rate", home), new Project("theirs", "a.rate", home)];
  await mine.fetch(["a.rate", "changed.csv"]);
  mine.write("changed.csv", bytesOf("private"));
  await theirs.restore(mine.shared(isSpec).files);
  expect([theirs.known.includes("changed.csv"), theirs.bytes("changed.csv")]).toEqual([true, undefined]);
});

it.each([
  ["plain", bytesOf("é,1\n"), bytesOf("é,2\n")],
  ["marked, with Windows line ends", bytesOf("\ufeffé,1\r\n"), bytesOf("\ufeffé,2\r\n")],
  ["Windows-1252", new Uint8Array([0xe9, 44, 49, 13, 10]), bytesOf("\ufeffé,2\r\n")],
])("saves an edit to a file that is %s so that a spreadsheet reads it alike", (_, original, saved) => {
  expect(encodeLike(original, decodeText(original).replace("1", "2"), "a.csv")).toEqual(saved);
  expect(encodeLike(original, decodeText(original), "a.csv")).toBe(original);
});

it("marks a data file that gains its first accent, so that Excel can read it", () => {
  expect(encodeLike(bytesOf("Taos\r\n"), "Doña Ana\n", "a.csv")).toEqual(bytesOf("\ufeffDoña Ana\r\n"));
  expect(encodeLike(undefined, "Doña Ana\n", "a.csv")).toEqual(bytesOf("\ufeffDoña Ana\n"));
  expect(encodeLike(bytesOf("Taos\n"), "Santa Fe\n", "a.csv")).toEqual(bytesOf("Santa Fe\n"));
  expect(encodeLike(bytesOf("# Taos\n"), "# Doña Ana\n", "a.rate")).toEqual(bytesOf("# Doña Ana\n"));
});
