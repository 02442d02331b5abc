// PDF and Word, read back by programs that did not write them: poppler and LibreOffice.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { programPath, ROOT } from "../support/available.ts";
import { rate, runText, scratch } from "../support/rate.ts";

const pdftotext = programPath("pdftotext");
// LibreOffice may be there without its word processor.
const soffice = programPath("lowriter") && programPath("soffice");

const TRAP = "</w:t></svg><b>&amp; {PAGE} (x) \\";
const ESSAY = Array.from({ length: 1500 }, (_, index) => `word${index}`).join(" ");

const SPEC = `review "Small" filing "F-1"
  table by territory from "data.csv" { cost }
  load = 1.25 because "${ESSAY}"
  cells = by zone, class, year { north and south: { 1..8: { 2001..2010: 7 } } }
  exhibit costs "A" "Costs" {
    (1) cost
    (2) loaded = cost * load show 2
    chart bars "By territory" of loaded over territory
  }
  exhibit "B" "Cells" { cells, twice = 2 * cells, thrice = 3 * cells, more = 4 * cells, most = 5 * cells }
  manual exhibit "R-1" "Rule 23" { costs.loaded }
  headline load
  section purpose "Purpose" {
    | The load is **{load}**, as {exhibit "A"} shows.
    | - One item.
  }`;
const FILES = { "spec.rate": SPEC, "data.csv": `territory,cost\n${TRAP},100\nCôte\u0001Nord,200\n` };

function pagesOf(pdf) {
  const text = execFileSync(pdftotext, ["-layout", "-", "-"], { input: pdf, encoding: "utf8", maxBuffer: 1 << 26 });
  return text.split("\f").slice(0, -1);
}

function asLibreOfficeDraws(docx) {
  const folder = scratch({ "a.docx": docx });
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  execFileSync(soffice, [profile, "--headless", "--convert-to", "pdf", "a.docx"], { cwd: folder, stdio: "ignore" });
  return execFileSync(pdftotext, ["-layout", join(folder, "a.pdf"), "-"], { encoding: "utf8" })
    .split("\f")
    .slice(0, -1);
}

function expectWholeFiling(pages) {
  const all = pages.join("\n").replace(/\s+/g, " ");
  expect(pages[0]).toMatch(/Small\s+Filing F-1\s+Run with --set cost=80/);
  expect(pages[1]).toMatch(/Contents[\s\S]*Purpose[\s\S]*Costs[\s\S]*Cells[\s\S]*Rule 23[\s\S]*Provenance/);
  expect(all).toMatch(/The load is 1\.25, as Exhibit A shows\. . One item\./);
  expect(all).toContain("(2) = (1) × load of 1.25");
  expect(all).toContain(`${TRAP} 100 `);
  expect(all).toContain("Côte Nord");
  // A row of a table may be longer than a page.
  expect(new Set(all.match(/word\d+/g)).size).toBe(1500);
  const ofCells = pages.filter((page) => /^\s*Exhibit B\n/.test(page));
  expect(ofCells.length).toBeGreaterThan(2);
  for (const page of ofCells) expect(page).toMatch(/Thrice +More +Most\s+Zone: (North|South)/);
  expect(ofCells.join().match(/ 35$/gm)).toHaveLength(160);
  expect(pages.at(-1)).toMatch(new RegExp(`Small, F-1, a what-if\\.? +Page ${pages.length} of ${pages.length}`));
}

const written = async (format) => (await runText(SPEC, FILES, { settings: ["cost=80"] })).write(format);

describe.skipIf(!pdftotext)("a PDF", () => {
  test("is the whole filing, and each page of a long table has its headings", async () => {
    expectWholeFiling(pagesOf(await written("pdf")));
  });

  test("has contents that give the right pages, and a bookmark for each section", async () => {
    const pdf = await written("pdf");
    const pages = pagesOf(pdf);
    for (const title of ["Purpose", "Costs", "Cells", "Rule 23", "Provenance"]) {
      const [, page] = new RegExp(`${title} +(\\d+)$`, "m").exec(pages[1]);
      expect(pages[page - 1]).toMatch(new RegExp(`^\\s*${title}$`, "m"));
    }
    expect(strFromU8(pdf, true)).toContain("/Title (Exhibit B: Cells)");
  });

  test("keeps contents that are a little too long on one page", async () => {
    const exhibits = Array.from({ length: 62 }, (_, index) => `exhibit "E${index}" "Title" { cost = 1 }`);
    const pages = pagesOf(await (await runText(exhibits.join("\n"))).write("pdf"));
    expect(pages[1]).toMatch(/Contents[\s\S]*E61[\s\S]*Provenance/);
  });

  test("of New Jersey prints every figure of every exhibit", async () => {
    const review = await run(join(ROOT, "specs/nj-bp-2021.rate"));
    const pages = pagesOf(await review.write("pdf"));
    const lost = (await review.data()).exhibits.flatMap(({ id, cells }) => {
      const head = new RegExp(`^\\s*(Exhibit|Manual page) ${id}\\n`);
      const text = pages.filter((page) => head.test(page)).join();
      return cells.flatMap(({ figure, shown }) =>
        text.includes(shown.split(" ")[0]) ? [] : `${id} ${figure} ${shown}`,
      );
    });
    expect(lost).toEqual([]);
  });
});

test.each([
  "specs/nj-bp-2021.rate",
  "specs/fl-cf-2018.rate",
  "templates/businessowners/review.rate",
  "templates/commercial-property/review.rate",
  "templates/homeowners/review.rate",
])("each exhibit that a sentence or a note of %s names is in the filing", async (spec) => {
  const review = await run(join(ROOT, spec));
  const ids = (await review.data()).exhibits.map(({ id }) => id);
  const text = String(await review.write("text")).replace(/\s+/g, " ");
  const id = /[A-Z][A-Z\d]+(?:-\d)?/g;
  const citations = text.match(new RegExp(`Exhibits? ${id.source}(?:(?:,| and| or| to) ${id.source})*`, "g"));
  const named = new Set(citations.flatMap((citation) => citation.match(id)));
  expect(named.size).toBeGreaterThan(8);
  expect([...named].filter((each) => !ids.includes(each))).toEqual([]);
});

describe("a Word file", () => {
  test.skipIf(!soffice || !pdftotext)("is the whole filing, as LibreOffice draws it", async () => {
    expectWholeFiling(asLibreOfficeDraws(await written("docx")));
  });

  test("writes a figure in a sentence as its tables do, so that a search finds both", async () => {
    const review = await runText('change = -5.5%\nsection purpose "Purpose" {\n  | It is {change}.\n}');
    expect(strFromU8(unzipSync(await review.write("docx"))["word/document.xml"])).toContain(">-5.5%<");
  });

  test("uses only styles that it defines, and has its own charts", async () => {
    const parts = Object.entries(unzipSync(await written("docx"))).map(([path, bytes]) => [path, strFromU8(bytes)]);
    const part = (name) => parts.find(([path]) => path.startsWith(`word/${name}`))[1];
    const used = new Set(Array.from(part("document").matchAll(/<w:(?:p|r|tbl)Style w:val="(\w+)"/g), ([, id]) => id));
    expect([...used]).toEqual(expect.arrayContaining(["Title", "Heading1", "ListBullet", "Strong", "Figures"]));
    for (const id of used) expect(part("styles")).toContain(`w:styleId="${id}"`);
    expect(part("chart")).toMatch(/<c:barChart>.*<c:val>.*<c:v>100<\/c:v>/);
  });
});

test.each(["pdf", "docx"])("the command writes the same %s as the API, in silence", async (format) => {
  const cwd = scratch(FILES);
  const { stdout, stderr } = rate(["run", "spec.rate", "--format", format], { cwd, encoding: "buffer" });
  expect(String(stderr)).toBe("");
  expect(Buffer.compare(stdout, await (await runText(SPEC, FILES)).write(format))).toBe(0);
});
