// Makes one slip at a time in a review, and sees whether a message names it.

import { csvOf, headlinesOf, pathOf, runner, seeded, tablesOf, textOf, times } from "./reviews.ts";

const CELLS_OF_A_COLUMN = 2;

function* slipsInTable({ file, header, rows, columns, isWide }, random) {
  const scaled = (positions, factor, only) =>
    csvOf(
      header,
      rows.map((row) =>
        row.map((cell, at) => (positions.includes(at) && (only ?? row) === row ? times(cell, factor) : cell)),
      ),
    );
  // Of a wide table's columns, the slips are made in all at once, and in one of them.
  const oneColumn = columns[Math.floor(random() * columns.length)];
  for (const positions of isWide ? [columns, [oneColumn]] : columns.map((at) => [at])) {
    const where = positions.length > 1 ? "every column" : header[positions[0]];
    yield { kind: "a column in thousands", file, where, text: scaled(positions, 0.001) };
    yield { kind: "a column times 100", file, where, text: scaled(positions, 100) };
    const cells = rows.flatMap((row) => positions.flatMap((at) => (Number.parseFloat(row[at]) ? { row, at } : [])));
    for (let count = 0; count < CELLS_OF_A_COLUMN && cells.length > 0; count++) {
      const [{ row, at }] = cells.splice(Math.floor(random() * cells.length), 1);
      const where = `${header[at]}, line ${rows.indexOf(row) + 2}`;
      yield { kind: "one cell times 100", file, where, text: scaled([at], 100, row) };
    }
  }
  const text = textOf(file);
  for (const { index } of text.matchAll(/%/g)) yield replaced("a % dropped", file, text, index, "%", "");
}

function* slipsInSpec(file) {
  const text = textOf(file);
  // Comments, text and expectations are blanked, so that positions stay the same.
  const code = text.replace(/"[^"\n]*"|#.*|^expect .*/gm, (skipped) => " ".repeat(skipped.length));
  for (const { index } of code.matchAll(/%/g)) yield replaced("a % dropped", file, text, index, "%", "");
  for (const { index, 0: factor } of code.matchAll(/(?<![\w.-])\d\.\d+(?![\d%])|(?<=^\w+ *= )1$/gm)) {
    yield replaced("a factor typed in points", file, text, index, factor, times(factor, 100));
  }
}

function replaced(kind, file, text, index, old, written) {
  const before = text.slice(0, index);
  const line = before.split("\n").length;
  const where = `line ${line}, column ${index - before.lastIndexOf("\n")}`;
  return { kind, file, line, where, text: before + written + text.slice(index + old.length) };
}

/** Five points of a percent, or 5% of any other figure. */
function moves(sound, slipped) {
  return sound.some(({ value, isChange }, at) => {
    const gap = Math.abs(slipped[at].value - value);
    return gap >= 0.05 * (isChange ? 1 : Math.abs(value)) && gap > 0;
  });
}

/** A slip in a spec must be named by its line, and a slip in a table by its file. */
function isAt({ file, line }, place) {
  return place !== undefined && pathOf(place.file) === file && (line === undefined || place.line === line);
}

/** Tries the `share` of a review's slips that the seed picks. One `matters` if it stops the run or moves a headline. */
export async function* sweep(review, { seed = 1, share = 1, only = () => true } = {}) {
  const run = runner(review);
  const sound = await run();
  const headlines = headlinesOf(sound);
  const random = seeded(seed);
  const specs = [...sound.runFiles.read.keys()].filter((file) => file.endsWith(".rate")).map(pathOf);
  const slips = [
    ...tablesOf(sound).flatMap((table) => [...slipsInTable(table, random)]),
    ...specs.flatMap((file) => [...slipsInSpec(file)]),
  ];
  for (const slip of slips.filter(() => random() < share).filter(only)) {
    const slipped = await run({ [slip.file]: slip.text });
    const { problems } = slipped;
    yield {
      ...slip,
      problems,
      unmade: slipped.results?.unmade ?? [],
      matters: !slipped.results || moves(headlines, headlinesOf(slipped)),
      isMarked: problems.some(({ place }) => isAt(slip, place)),
      isNamed: problems.some((problem) => [problem, ...(problem.related ?? [])].some(({ place }) => isAt(slip, place))),
    };
  }
}
