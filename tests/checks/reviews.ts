// The templates and bundled specs, run over and over in one session with some of their files changed.

import { readdirSync } from "node:fs";
import { relative, resolve } from "node:path";
import { disk } from "../../src/cli/disk.ts";
import { isPercentage } from "../../src/core/format.ts";
import { Decimal } from "../../src/core/number.ts";
import { declaredDisplay } from "../../src/interpreter/program.ts";
import { Session } from "../../src/review/session.ts";

const SPECS = [
  ...readdirSync("templates").map((name) => `templates/${name}/review.rate`),
  ...readdirSync("specs").flatMap((name) => (name.endsWith(".rate") ? `specs/${name}` : [])),
];

/** The Homeowners template reads two of its tables only when it has a hurricane model. */
const WITH_MODEL = { spec: "templates/homeowners/review.rate", settings: ['hurricane_model="A model"'] };

export const REVIEWS = [
  ...SPECS.map((spec) => ({ name: spec.split("/")[1].replace(".rate", ""), spec, settings: [] })),
  { name: "homeowners with a model", ...WITH_MODEL },
];

/** From the project's root, with forward slashes. */
export function pathOf(file) {
  return relative(".", resolve(file)).replaceAll("\\", "/");
}

export function textOf(file) {
  return new TextDecoder().decode(disk.read(file));
}

/** Gives a function that runs the review with other texts in place of some files. */
export function runner({ spec, settings }) {
  let changed = {};
  const read = (file) => (pathOf(file) in changed ? new TextEncoder().encode(changed[pathOf(file)]) : disk.read(file));
  const session = new Session({ read, list: disk.list });
  return (texts = {}) => {
    changed = texts;
    return session.run(spec, { settings });
  };
}

/** Each cell of each headline, and its total. */
export function headlinesOf({ program, results }) {
  const figures = [...program.figures.values()].filter((figure) =>
    program.headlines.some((headline) => headline === figure || headline === figure.belongsTo?.figure),
  );
  return figures.flatMap((figure) =>
    results
      .grid(figure)
      .entries()
      .map(({ key, cell }) => ({
        name: `${figure.path}[${key}]`,
        value: Number(cell.value),
        isChange: isPercentage(declaredDisplay(figure).style),
      })),
  );
}

/** One that has an even number of quotation marks after it. */
const COMMA_BETWEEN_CELLS = /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;

/** The data files of a run, each as a header and rows, with the positions of the numbers that the review reads. */
export function tablesOf({ program, runFiles }) {
  const files = [...runFiles.read.keys()].filter((file) => file.endsWith(".csv"));
  return files.map((file) => {
    const lines = textOf(file).trimEnd().split("\n");
    const [header, ...rows] = lines.map((line) => line.split(COMMA_BETWEEN_CELLS));
    const requests = program.tables.flatMap((table) =>
      table.file.paths.map(pathOf).includes(pathOf(file)) ? table.request : [],
    );
    const plain = (text) => text.toLowerCase().replaceAll(" ", "_");
    const headerOf = (field) => plain(field.header ?? field.name);
    const names = header.map(plain);
    const keys = requests.flatMap(({ keys }) => keys.map(headerOf));
    const numbers = requests.flatMap(({ columns }) => columns.filter(({ type }) => type === "number").map(headerOf));
    // A wide table has a column for each member of its last key.
    const isWide = keys.some((key) => !names.includes(key));
    const columns = names.flatMap((name, at) => ((isWide ? !keys.includes(name) : numbers.includes(name)) ? at : []));
    return { file: pathOf(file), header, rows, columns, isWide };
  });
}

export function csvOf(header, rows) {
  return [header, ...rows].map((row) => `${row.join()}\n`).join("");
}

/** A number as a file writes it, times a factor. A blank stays blank, and a percent keeps its sign. */
export function times(text, factor) {
  const digits = text.replace(/[%_$,"]/g, "");
  return text && `${new Decimal(digits).times(factor).toFixed()}${text.endsWith("%") ? "%" : ""}`;
}

/** Numbers from 0 to 1 that are the same on every run. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}
