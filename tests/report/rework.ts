// Checks exhibits as a regulator would: by working each printed formula from the printed figures alone.
// A printed figure stands for any value that rounds to it, so the arithmetic is on ranges.

import { textOf } from "../../src/report/document/inline.ts";

/** The formula is in words, or names a figure that has no one cell for this row. */
class NotArithmetic extends Error {}

function rangeOf(text, isExact = false) {
  const [, digits, places = "", percent] = /^(-?\d+(?:\.(\d+))?)(%?)$/.exec(text.replace(/[$,+]/g, "")) ?? [];
  if (digits === undefined) throw new NotArithmetic();
  const half = isExact ? 0 : 0.5 / 10 ** places.length;
  return [Number(digits) - half, Number(digits) + half].map((end) => (percent ? end / 100 : end));
}

function corners(operation, one, other) {
  const ends = one.flatMap((left) => other.map((right) => operation(left, right)));
  return [Math.min(...ends), Math.max(...ends)];
}

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "×": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "lesser of": Math.min,
  "greater of": Math.max,
};

function operate(sign, one, other) {
  if (sign === "/" && other[0] <= 0 && other[1] >= 0) throw new NotArithmetic();
  return corners(OPERATIONS[sign], one, other);
}

const total = (ranges) => ranges.reduce((sum, range) => operate("+", sum, range), [0, 0]);

function roundedTo([least, most], step) {
  return [Math.round(least / step - 1e-6) * step, Math.round(most / step + 1e-6) * step];
}

const LINE = /^\((\w+)\)(?: of Exhibit ([\w-]+)(?! (?:and|to) Exhibit))?(?! (?:for|under|at|of) )/;
const GATHERED = /^(sum|average) of (\(\w+\)) over (?!.* within )([\w ]+?)(?:, weighted by (\(\w+\)))?(?=\]|$)/;

/** `cellsOf` gives a line's cells that agree with the row being worked, on every axis that both have. */
function evaluate(formula, cellsOf) {
  let rest = formula;
  const take = (pattern) => {
    const found = pattern.exec(rest);
    if (found) rest = rest.slice(found[0].length).trimStart();
    return found;
  };
  const demand = (pattern) => {
    const found = take(pattern);
    if (!found) throw new NotArithmetic();
    return found;
  };
  const only = (cells) => {
    if (cells.length !== 1) throw new NotArithmetic();
    return rangeOf(cells[0].text);
  };
  const closed = (range) => demand(/^\]/) && range;
  const chain = (signs, next) => () => {
    let range = next();
    for (let sign = take(signs); sign; sign = take(signs)) range = operate(sign[1], range, next());
    return range;
  };
  const sum = chain(/^([+-]) /, chain(/^([×/]) /, chain(/^(\^) /, term)));

  function gathered([, how, line, axis, weight]) {
    const cells = cellsOf(line.slice(1, -1), undefined, { over: axis });
    if (cells.length === 0) throw new NotArithmetic();
    const values = cells.map(({ text }) => rangeOf(text));
    if (how === "sum") return total(values);
    const weights = cells.map((cell) =>
      weight ? only(cellsOf(weight.slice(1, -1), undefined, { beside: cell })) : [1, 1],
    );
    return operate("/", total(values.map((value, at) => operate("×", value, weights[at]))), total(weights));
  }

  function term() {
    if (take(/^\[/)) return closed(sum());
    if (take(/^√\[/)) return closed(sum()).map((end) => Math.sqrt(Math.max(end, 0)));
    if (take(/^round\[/)) {
      const range = sum();
      return roundedTo(range, 10 ** -Number(demand(/^, (\d+)\]/)[1]));
    }
    const extreme = take(/^(lesser of|greater of) \[/);
    if (extreme) return closed(operate(extreme[1], sum(), demand(/^,/) && sum()));
    const many = take(GATHERED);
    if (many) return gathered(many);
    const isTotal = take(/^total of /) !== null;
    const line = take(LINE);
    if (line) return only(cellsOf(line[1], line[2], { isTotal }));
    // An assumption is given with its value, as in `load of 1.25`.
    const [, label, digits] = demand(/^([a-z][a-z ]* of )?(\$?\d(?:[\d,]*\d)?(?:\.\d+)?%?)(?![\d-])/);
    return rangeOf(digits, !label);
  }

  const range = sum();
  take(/^, except where it is selected/);
  const nearest = take(/^, rounded to the nearest (\S+)/);
  demand(/^$/);
  return nearest ? roundedTo(range, rangeOf(nearest[1], true)[0]) : range;
}

/** Each list of formulas, with the figures that are printed above it. */
function partsOf({ id, blocks }) {
  const parts = [];
  let cells = [];
  for (const block of blocks) {
    if (block.kind === "table") cells.push(...cellsIn(block));
    if (block.style !== "formulas") continue;
    parts.push({ id, cells, formulas: block.items.map(({ content }) => textOf(content)) });
    cells = [];
  }
  return [...parts, { id, cells, formulas: [] }];
}

function cellsIn({ ofLines, stubs, across, columns, rows }) {
  return rows.flatMap(({ labels, entries }) =>
    entries.flatMap((entry, at) => {
      const number = ofLines ? labels[0].slice(1, -1) : columns[at].number;
      if (!entry || !number) return [];
      const members = ofLines ? [] : stubs.map((stub, index) => [stub.toLowerCase(), labels[index]]);
      if (across) members.push([across.toLowerCase(), columns[at].member]);
      const isTotal = members.length > entry.key.length || entry.name.endsWith(".total");
      return {
        number,
        text: entry.text,
        isSelected: entry.cell.of?.kind === "selected",
        isTotal,
        members: new Map(members),
      };
    }),
  );
}

export function reworked(exhibits) {
  const parts = exhibits.flatMap(partsOf);
  const outcome = { unexplained: [], worked: 0, misses: [] };
  for (const part of parts) {
    for (const number of new Set(part.cells.map((cell) => cell.number))) {
      const said = part.formulas.find((text) => text.startsWith(`(${number})`));
      if (!said || said.includes("from the formula at")) outcome.unexplained.push(`${part.id} (${number})`);
      const formula = said?.replace(/^\S+ from (Exhibit \S+), (\(\w+\))$/, "(x) = $2 of $1").match(/^\S+ = (.*)$/)?.[1];
      const rows = part.cells.filter((cell) => formula && cell.number === number && !cell.isTotal && !cell.isSelected);
      const verdicts = rows.flatMap((row) => rework(formula, row, part, parts) ?? []);
      if (verdicts.length > 0) outcome.worked++;
      const miss = verdicts.find(({ agrees }) => !agrees);
      if (miss)
        outcome.misses.push(
          `${part.id} ${said}: ${miss.gives} is printed ${miss.row.text}, for ${[...miss.row.members]}`,
        );
    }
  }
  return outcome;
}

function rework(formula, row, part, parts) {
  const cellsOf = (number, exhibit, { isTotal = false, over, beside = row }) => {
    const cells = exhibit ? parts.filter(({ id }) => id === exhibit).flatMap((each) => each.cells) : part.cells;
    const agrees = ([axis, member]) =>
      axis === over || (isTotal && member === "Total") || (beside.members.get(axis) ?? member) === member;
    return cells.filter(
      (cell) => cell.number === number && cell.isTotal === isTotal && [...cell.members].every(agrees),
    );
  };
  try {
    const gives = evaluate(formula, cellsOf);
    const [least, most] = rangeOf(row.text);
    const slack = 1e-12 * Math.abs(most);
    return { row, gives, agrees: gives[0] <= most + slack && gives[1] >= least - slack };
  } catch (error) {
    if (error instanceof NotArithmetic) return undefined;
    throw error;
  }
}
