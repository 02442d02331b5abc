import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Source } from "../../src/core/source.ts";
import { literalOf } from "../../src/editor/rewriting/literals.ts";
import { cellToSelect } from "../../src/editor/rewriting/selections.ts";
import { LanguageService } from "../../src/editor/service.ts";
import { statementLine } from "../../src/editor/statement-line.ts";
import { format } from "../../src/parser/format.ts";
import { ROOT } from "../support/available.ts";
import { edited, runText } from "../support/rate.ts";

const METHOD = `# A method.

axis peril { fire, ec "Extended coverage", aop }

# Dates

## When rates apply.
assume effective_date as date

# Weights

assume weights[year] "Year weights"
assume other_weights[year] = weights
assume load[peril] as ratio usually 0%..25% = 10%
assume cap as change optional

when given(cap) { capped = min(load, cap) }
total_load = sum(weights) + sum(other_weights) + load + month_of(effective_date)
`;

const STATE = `follow "method.rate"

effective_date = 2027-01-01  # as filed

weights = by year { 2018..2020: 25%, 2021: 25% }
  because "level"

expect total_load > 0
`;

/** A spec that is changed through the service, as the form does it. */
async function editing(text, more = { "method.rate": METHOD }, spec = "spec.rate") {
  const texts = { [spec]: text, ...more };
  const service = new LanguageService({ read: (path) => edited(texts).read(path) }, spec);
  const editor = {
    run: await service.run(),
    field: (id) =>
      service
        .form()
        .flatMap(({ fields }) => fields)
        .find((field) => field.id === id),
    form: () => service.form(),
    set: (field, typed, key = []) => editor.rewrite({ kind: "value", field, cells: [{ key, typed }] }),
    async rewrite(request) {
      const file = await service.rewrite(request);
      if (file) texts[file.path] = file.text;
      editor.run = await service.run();
      return texts[spec];
    },
  };
  return editor;
}

describe("what is typed", () => {
  it.each([
    ["0.9", "number", "0.9"],
    [" $50,000 ", "number", "50_000"],
    ["(1,234.5)", "number", "-1_234.5"],
    ["\u2212.5", "number", "-0.5"],
    ["8%", "number", "8%"],
    ["7.5", "percent", "7.5%"],
    ["+7.5 %", "percent", "7.5%"],
    ["9/1/2021", "date", "2021-09-01"],
    ["9/1/21", "date", "2021-09-01"],
    ["1-Sep-21", "date", "2021-09-01"],
    ['6" pipe', "text", '"6"" pipe"'],
    ["Yes", "boolean", "true"],
    ["=1 / 3", "percent", "1 / 3"],
  ])("%j as a %s is %s", (typed, notation, literal) => expect(literalOf(typed, notation)).toBe(literal));

  it.each([
    ["0,943", "number"],
    ["1,5", "number"],
    ["1.2.3", "number"],
    ["(-5)", "number"],
    ["5 000", "number"],
    ["2021-02-30", "date"],
    ["1.9.2021", "date"],
    ["44440", "date"],
    ["maybe", "boolean"],
  ])("%j is refused as a %s", (typed, notation) => expect(() => literalOf(typed, notation)).toThrow(typed));
});

describe("the form", () => {
  it("has every input under the method's headings, with its help, unit, default and reason", async () => {
    const editor = await editing(STATE);
    const outline = editor.form().map(({ title, fields }) => [title, ...fields.map(({ label }) => label)]);
    expect(outline).toEqual([
      ["Dates", "Effective date"],
      ["Weights", "Year weights", "Other weights", "Load", "Cap"],
    ]);
    expect(editor.field("effective_date")).toMatchObject({ help: "When rates apply.", unit: "date", canReset: false });
    expect(editor.field("weights").cells.map(({ text }) => text)).toEqual(["25%", "25%", "25%", "25%"]);
    expect(editor.field("weights").reason).toBe("level");
    expect(editor.field("load")).toMatchObject({ standing: "default", default: "10%", mayVaryBy: "peril" });
    expect(editor.field("cap")).toMatchObject({ standing: "absent", notation: "percent" });
  });

  it("puts a warning at its cell, and writes the line that accepts it", async () => {
    const editor = await editing(STATE);
    await editor.rewrite({ kind: "vary", field: "load" });
    await editor.set("load", "60", ["ec"]);
    const { cells, problems } = editor.field("load");
    expect(cells.map(({ labels, severity }) => `${labels} ${severity}`)[1]).toBe("Extended coverage warning");
    const text = await editor.rewrite({ kind: "accept", line: problems[0].accept, reason: "wind" });
    expect(text).toContain(
      'load = by peril { fire: 10%, ec: 60%, aop: 10% }\n\naccept load[peril = "ec"] because "wind"',
    );
    const { problems: left, remarks } = editor.field("load");
    expect([left, remarks[0].text]).toEqual([[], expect.stringMatching(/^Accepted: .* is 60%.* Reason: wind$/)]);
    const withdrawn = await editor.rewrite({ kind: "withdraw", acceptance: remarks[0].acceptance });
    expect(withdrawn).toBe(text.replace(/accept .*\n\n/, ""));
  });

  it("changes the review's title and filing number", async () => {
    const editor = await editing(`review "Example"  # of the state\n${STATE}`);
    const firstLine = async (field, typed) => (await editor.set(field, typed)).split("\n")[0];
    expect(await firstLine("review filing", "BP-1")).toBe('review "Example" filing "BP-1"  # of the state');
    expect(await firstLine("review title", 'The "A" book')).toBe(
      'review "The ""A"" book" filing "BP-1"  # of the state',
    );
    expect(await firstLine("review filing", "")).toBe('review "The ""A"" book"  # of the state');
    await expect(editor.set("review title", " ")).rejects.toThrow("needs a title");
  });
});

describe("a value", () => {
  it("is rewritten alone, with its comment and reason kept", async () => {
    const editor = await editing(STATE);
    expect(await editor.set("effective_date", "7/1/2027")).toBe(STATE.replace("2027-01-01", "2027-07-01"));
    expect(await editor.set("weights", "30", ["2019"])).toContain(
      '{ 2018: 25%, 2019: 30%, 2020: 25%, 2021: 25% }\n  because "level"',
    );
    await editor.set("weights", "", ["2018"]);
    expect(await editor.set("weights", "20", ["2022"])).toContain("{ 2019: 30%, 2020: 25%, 2021: 25%, 2022: 20% }");
  });

  it("that was a default is added beside its section, and goes without trace", async () => {
    const editor = await editing(STATE);
    expect(await editor.set("other_weights", "40", ["2021"])).toContain(
      '"level"\n\nother_weights = by year { 2018..2020: 25%, 2021: 40% }\n\nexpect',
    );
    expect(await editor.rewrite({ kind: "reset", field: "other_weights" })).toBe(STATE);
    expect(await editor.set("cap", "15")).toContain("\ncap = 15%\n");
    expect(await editor.set("cap", "")).toBe(STATE);
  });

  it("has its reason given, changed and taken away", async () => {
    const editor = await editing(STATE);
    const reason = (field, text) => editor.rewrite({ kind: "reason", field, reason: text });
    expect(await reason("effective_date", "new\nlaw")).toContain('2027-01-01 because "new law"  # as filed');
    expect(await reason("effective_date", "")).toBe(STATE);
    expect(await reason("weights", "")).toBe(STATE.replace('\n  because "level"', ""));
    expect(await reason("load", "usual")).toContain('load = 10% because "usual"');
  });

  it("in a list of several lines gets an entry of its own, on a line of its own", async () => {
    const list = "x = by peril, year {\n  fire and ec: { 2019..2021: 1 }  # both\n  aop: { 2020: (1 + 1) }\n}\n";
    const editor = await editing(list, {});
    await editor.set("x", "5", ["ec", "2020"]);
    await editor.set("x", "3", ["aop", "2020"]);
    expect(await editor.set("x", "4", ["Key West", "2019"])).toBe(
      "x = by peril, year {\n  fire: { 2019..2021: 1 }\n  ec: { 2019: 1, 2020: 5, 2021: 1 }  # both\n" +
        '  aop: { 2020: 3 }\n  "Key West": { 2019: 4 }\n}\n',
    );
    expect(await editor.set("x", "", ["aop", "2020"])).not.toContain("aop");
  });

  it("changes only the cell that is typed in, whatever was typed before", async () => {
    const key = fc.tuple(fc.constantFrom("fire", "ec", "aop"), fc.constantFrom("2018", "2019", "2020", "2021"));
    const holds = async (edits) => {
      const editor = await editing("x = by peril, year { fire and ec: { 2018..2020: 7 }, wind: { 2020: 7 } }\n", {});
      const cells = new Map(editor.field("x").cells.map((cell) => [String(cell.key), "7"]));
      for (const [members, typed] of edits) {
        await editor.set("x", typed, members);
        cells.set(String(members), typed);
      }
      const { results } = editor.run;
      const grid = results.grid(results.program.figures.get("x"));
      const found = grid.entries().map((entry) => [String(entry.key), String(entry.cell.value)]);
      expect(new Map(found)).toEqual(new Map([...cells].filter(([, typed]) => typed)));
    };
    const edit = fc.tuple(key, fc.constantFrom("1", "2.5", "-3", ""));
    await fc.assert(fc.asyncProperty(fc.array(edit, { maxLength: 8 }), holds), { numRuns: 40 });
  });

  it("is refused if its line would have an error, or if it is needed", async () => {
    const editor = await editing(STATE);
    await expect(editor.set("load", "=laod * 2")).rejects.toThrow("laod");
    await expect(editor.set("load", "=(1")).rejects.toThrow("never closed");
    await expect(editor.set("effective_date", "")).rejects.toThrow("no default");
    await editor.rewrite({ kind: "vary", field: "load" });
    await expect(editor.set("load", "5", ["wnd"])).rejects.toThrow("not a member");
  });
});

describe("a selection", () => {
  const select = (figure, key, typed, reason = "judged") => ({ kind: "select", figure, key, typed, reason });

  it("is written, rewritten in place and removed", async () => {
    const spec = 'north = 5\nx = by zone { north: 1%, "Key West": 2% }\ny = sum(x) * north\n';
    const editor = await editing(spec, {});
    const once = await editor.rewrite(select("x", ["north"], "3"));
    expect(once).toBe(`${spec}\nselect x[zone = "north"] = 3% because "judged"\n`);
    expect((await runText(once)).value("y")).toBe("0.25");
    expect(editor.field('select x[zone = "north"]').label).toBe("X, North");
    expect(await editor.rewrite(select("x", ["north"], "4", "again"))).toBe(
      once.replace('3% because "judged', '4% because "again'),
    );
    expect(await editor.rewrite({ kind: "unselect", figure: "x", key: ["north"] })).toBe(spec);
    await expect(editor.rewrite(select("x", ["north"], "4", " "))).rejects.toThrow("reason");
  });

  it("takes one cell from a formula that selects many", async () => {
    const editor = await editing(
      'x = by year { 2019..2021: 1 }\nselect x = indicated * 2 because "all"\ny = sum(x)\n',
      {},
    );
    expect((await runText(await editor.rewrite(select("x", ["2020"], "10")))).value("y")).toBe("14");
  });

  it("goes inside an exhibit that has no name", async () => {
    const editor = await editing('exhibit "A-1" "All" {\n  x = 1 + 1\n  y = x * 2\n}\n', {});
    const [x] = editor.run.program.figures.keys();
    expect(await editor.rewrite(select(x, [], "5"))).toContain('  x = 1 + 1\n  select x = 5 because "judged"\n  y');
  });

  it("of New Jersey's trend is changed in the list that selects it, and leaves the spec tidy", async () => {
    const path = join(ROOT, "specs/nj-bp-2021.rate");
    const editor = await editing(readFileSync(path, "utf8"), {}, path);
    await editor.set("credibility_probability", "90");
    const text = await editor.rewrite(select("severity_trend", ["fire", "buildings"], "12"));
    const { results } = editor.run;
    const trend = results.grid(results.program.figures.get("severity_trend"));
    expect([trend.at(["fire", "buildings"]).value, trend.at(["fire", "bpp"]).value].map(String)).toEqual([
      "0.12",
      "0.09",
    ]);
    expect(format(new Source(path, text))).toBe(text);

    // This line is in an exhibit that the method does not name.
    const shown = results.grid(results.program.figures.get("C11-2.selected_ratio")).first;
    expect(cellToSelect(results, shown)).toMatchObject({ path: "expenses.lae", key: ["burglary"] });
  });
});

it("tells which statement a line belongs to, while it is being typed", () => {
  const lines = [
    "select x = 1",
    "  bec",
    "y = by a {",
    "  b: {",
    "    c: 1",
    "  }",
    "}",
    "exhibit {",
    "  z = 1",
    "    round",
    "  w",
    "",
  ];
  expect(lines.map((_, index) => statementLine(lines, index + 1))).toEqual([1, 1, 3, 3, 3, 3, 3, 8, 9, 9, 11, 12]);
});
