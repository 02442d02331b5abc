import fc from "fast-check";
import { expect, it } from "vitest";
import { copiedCells } from "../../playground/grid/clipboard.ts";
import { edgeFrom } from "../../playground/grid/keys.ts";
import { DataSheet } from "../../playground/grid/sheet.ts";
import { relocated } from "../../playground/worker/explaining.ts";

const ODD = 'zip; name ;losses\n="07030"; "Shore;\n north" ;1,5\n\n00501;6" pipe;2\n';

it("changes one cell, and leaves the quotes, spaces and blank rows of the others", () => {
  const sheet = new DataSheet(ODD);
  expect(sheet.withCells({ row: 1, column: 2 }, [["2;5"]])).toBe(ODD.replace("1,5", '"2;5"'));
  expect(sheet.withCells({ row: 3, column: 0 }, [["501", '6" pipe']])).toBe(ODD.replace("00501", "501"));
  expect(sheet.withRows(1, { removed: 2, added: 1 })).toBe('zip; name ;losses\n;;\n00501;6" pipe;2\n');
  expect(sheet.positionAt({ line: 3, column: 10 })).toEqual({ row: 1, column: 2 });
});

it("grows to hold a block, but not to hold empty cells", () => {
  const sheet = new DataSheet("a,b\n1,2\n");
  expect(sheet.withCells({ row: 1, column: 1 }, copiedCells("3\t4\r\n\t6\r\n"))).toBe("a,b,\n1,3,4\n,,6\n");
  expect(sheet.withCells({ row: 1, column: 1 }, copiedCells("\t\n\t\n"))).toBe("a,b\n1,\n");
  expect(new DataSheet("").withCells({ row: 0, column: 0 }, copiedCells("a\tb\n1\t2"))).toBe("a,b\n1,2\n");
});

it("keeps the gaps of a pasted column, and a cell of several lines", () => {
  expect(copiedCells('1\r\n\r\n"two\nlines"\r\n')).toEqual([["1"], [""], ["two\nlines"]]);
  expect(copiedCells('"6 pipe\t2\n')).toEqual([['"6 pipe', "2"]]);
});

it("jumps to the end of a run of figures, then across a gap, and stops at the table's edge", () => {
  const sheet = new DataSheet("1,2,3,,,6,7,\n");
  const from = (column, step) => edgeFrom(sheet, { row: 0, column }, { row: 0, column: step }).column;
  expect([0, 2, 3, 5, 6, 7].map((column) => from(column, 1))).toEqual([2, 5, 5, 6, 7, 7]);
  expect([8, 6, 5, 2, 0].map((column) => from(column, -1))).toEqual([6, 5, 2, 0, 0]);
});

it("reads back whatever is put in a cell, and every other cell as it was", () => {
  const text = fc
    .string({ unit: fc.constantFrom("a", "1", ",", '"', " ", "\n"), maxLength: 6 })
    .map((each) => each.trim());
  const position = fc.record({ row: fc.nat(3), column: fc.nat(2) });
  const holds = (edits) => {
    const cells = Array.from({ length: 4 }, () => ["x", "x", "x"]);
    let sheet = new DataSheet("x,x,x\n".repeat(4));
    for (const [{ row, column }, typed] of edits) {
      cells[row][column] = typed;
      sheet = new DataSheet(sheet.withCells({ row, column }, [[typed]]));
    }
    expect(cells.map((texts, row) => texts.map((_, column) => sheet.textAt({ row, column })))).toEqual(cells);
  };
  fc.assert(fc.property(fc.array(fc.tuple(position, text), { maxLength: 12 }), holds));
});

it("finds a place again after lines are added, removed or changed", () => {
  const at = (line, column, end) => ({ file: "a", range: { start: { line, column }, end: { line, column: end } } });
  expect(relocated(at(2, 5, 8), "a\nb\nc\n", "new\n\na\nb\n")).toEqual(at(4, 5, 8));
  expect(relocated(at(3, 5, 8), "a\nb\nc\n", "b\nc\n")).toEqual(at(2, 5, 8));
  expect(relocated(at(2, 5, 8), "a\nb\nc\n", "new\na\nB\nc\n")).toEqual(at(3, 1, 1));
});
