// The records template's review worked out a second way. It starts from what the generator invented, and never reads
// the policy or claim files, so it nets no transaction and on-levels no premium.

import { inventState } from "../../../templates/businessowners-records/generator/book.mjs";
import { COVERAGES, range } from "../../../templates/businessowners-records/generator/truth.mjs";
import { each, mean, round, sum } from "../commercial-property/arithmetic.ts";
import { WRITTEN } from "./assumptions.ts";
import { trends, YEARS } from "./factors.ts";
import { results } from "./results.ts";

const MONTHS = range(1, 12);
const LONG_TERM = range(2011, 2025);

/** The template's cutoffs, by their names in its spec. */
export const CUTOFFS = {
  base_deductible: 500,
  fire_breakpoint: 50_000,
  fire_maximum_normal: 250_000,
  burglary_cutoff: 20_000,
  liability_cutoff: 50_000,
  liability_limit: 300_000,
  multistate_limit: 300_000,
  ec_cutoff: 2,
  state_excess_limit: 20,
};

const ASSUMED = {
  ...WRITTEN,
  ending: 12,
  effective: 2027,
  approval: 2025.5,
  valued: 2026.25,
  liabilityWeights: WRITTEN.propertyWeights,
  exposure: { buildings: 0.025, bpp: 0.025, sales: 0.025, payroll: 0.025 },
  internal: 1,
  severity: {},
  tail: 1,
  maximum: 9,
  minimum: -1,
  isTrended: true,
};

const isHurricane = (peril, year, month) => peril === "ec" && ["2012-10", "2021-9"].includes(`${year}-${month}`);
const indemnityOf = ({ claims }) => sum(claims, (claim) => claim.loss);
const expensesOf = ({ claims }) => sum(claims, (claim) => claim.expenses);
const limited = (occurrence, limit) => Math.min(indemnityOf(occurrence), limit) + expensesOf(occurrence);

/** Gives the items that have these values of the fields. */
function indexed(items, ...fields) {
  const groups = {};
  for (const item of items) {
    const key = fields.map((field) => item[field]).join();
    groups[key] ??= [];
    groups[key].push(item);
  }
  return (...values) => groups[values.join()] ?? [];
}

/** A year's monthly amounts. A hurricane month takes the average of the same month in the other years. */
function calmMonths(peril, year, years, amountIn) {
  return MONTHS.map((month) => {
    const calm = years.filter((other) => !isHurricane(peril, other, month));
    return mean(calm.includes(year) ? [year] : calm, (other) => amountIn(other, month));
  });
}

/** An occurrence at future cost, and the normal part of that, with frequency trend. */
function trended(cutoffs, occurrence, trendFrom) {
  const { peril, year, month, day, deductible } = occurrence;
  const isLastDay = day === new Date(Date.UTC(year, month, 0)).getUTCDate();
  const partOfMonth = isLastDay ? 1 : (day > 1 ? day : 0) / 30;
  const { severity, frequency } = trendFrom(year + (month - 1 + partOfMonth) / 12);
  if (peril === "liability") {
    const normal = Math.min(limited(occurrence, cutoffs.liability_limit), cutoffs.liability_cutoff);
    return { normal: normal * severity * frequency };
  }
  const whole = (indemnityOf(occurrence) + deductible) * severity - cutoffs.base_deductible;
  const above = Math.max(0, whole - cutoffs.fire_breakpoint);
  const room = cutoffs.fire_maximum_normal - cutoffs.fire_breakpoint;
  const normal = { fire: whole - above ** 2 / (above + room), burglary: Math.min(whole, cutoffs.burglary_cutoff) };
  return { whole, normal: (normal[peril] ?? whole) * frequency };
}

function experience(cutoffs, occurrences, where) {
  const trend = trends(ASSUMED, where);
  const inMonth = indexed(occurrences, "territory", "coverage", "peril", "year", "month");
  const losses = [];
  const windHail = [];
  for (const { territory, coverage } of where("present-loss-costs"))
    for (const peril of Object.keys(COVERAGES[coverage].perils)) {
      const trendIn = each(YEARS, (year) => trend.ofClaims(peril, coverage, year));
      const added = (year, month, of) =>
        sum(inMonth(territory, coverage, peril, year, month), (one) => of(one, trended(cutoffs, one, trendIn[year])));
      const normalIn = (year, month) => added(year, month, (_, { normal }) => normal);
      const windIn = (year, month) =>
        isHurricane(peril, year, month) ? 0 : added(year, month, (one, { whole }) => (one.isWindOrHail ? whole : 0));
      const key = { territory, coverage, peril };
      losses.push({ ...key, ...each(YEARS, (year) => round(sum(calmMonths(peril, year, YEARS, normalIn)), 2)) });
      if (peril === "ec") windHail.push({ ...key, ...each(YEARS, (year) => sum(MONTHS, (at) => windIn(year, at))) });
    }
  return { losses, "wind-hail-losses": windHail };
}

function longTerm(cutoffs, occurrences, where) {
  const inMonth = indexed(occurrences, "peril", "year", "month");
  return where("long-term-premiums").map(({ peril, year, long_term_premium: premium }) => {
    const losses = calmMonths(peril, year, LONG_TERM, (...when) => sum(inMonth(peril, ...when), indemnityOf));
    const excess = losses.map((loss) => Math.max(0, (12 * loss) / premium - cutoffs.ec_cutoff));
    const state = mean(excess, (ratio) => 1 / (1 / ratio + 1 / cutoffs.state_excess_limit));
    const normal = sum(losses) - mean(excess, Number) * premium;
    return {
      ...{ peril, year, state: "this one", earned_premiums: premium, earned_premium: premium },
      ...{ incurred_losses: sum(losses), normal_losses: normal, normal_ratio: normal / premium },
      ...{ state_excess_loss_ratio: state, state_ratio: state, regional_ratio: mean(excess, Number) - state },
    };
  });
}

/** Each row is a year of one state in the region. */
function regionalLoad(rows) {
  const premiumOf = ({ state }) => rows.findLast((row) => row.state === state).earned_premium;
  const retained = sum(rows, (row) => premiumOf(row) * sum([row.normal_ratio, row.state_ratio]));
  return round(sum(rows, (row) => premiumOf(row) * row.regional_ratio) / retained);
}

function largeLossFactors(cutoffs, occurrences, where) {
  const liability = occurrences.filter(({ peril, year }) => peril === "liability" && YEARS.includes(year));
  const excess = (limit) => sum(liability, (one) => Math.max(0, limited(one, limit) - cutoffs.liability_cutoff));
  return each(["fire", "burglary", "liability"], (peril) => {
    const rows = where("trend-experience", { peril }).filter(({ year }) => YEARS.includes(year));
    const load = sum(rows, (row) => row.total_losses) / sum(rows, (row) => row.normal_losses) - 1;
    const scale = peril === "liability" ? excess(cutoffs.liability_limit) / excess(cutoffs.multistate_limit) : 1;
    return round(1 + load * scale);
  });
}

/** With transactions the limit applies to an occurrence, and with valuations to each claim. */
function triangles({ liability_limit: limit }, occurrences, where, transactions) {
  const amountOf = (occurrence) =>
    transactions ? limited(occurrence, limit) : sum(occurrence.claims, (claim) => limited({ claims: [claim] }, limit));
  const own = occurrences.filter(({ coverage }) => COVERAGES[coverage].line === "lessors_occupants");
  const row = (line, scope, year, amountAt) => ({
    ...{ line, scope, year },
    ...Object.fromEntries(range(0, Math.min(6, 2025 - year)).map((step) => [15 + 12 * step, amountAt(step)])),
  });
  const known = (year, step) => own.filter((one) => one.year === year && one.yearsUnknown <= step);
  const others = (line, year, step) => where("multistate-triangles", { line, year, age: 15 + 12 * step })[0].losses;
  return [
    ...range(2019, 2025).map((year) =>
      row("lessors_occupants", "statewide", year, (step) => sum(known(year, step), amountOf)),
    ),
    ...["lessors_occupants", "sales", "payroll"].flatMap((line) =>
      range(2016, 2025).map((year) => row(line, "multistate", year, (step) => others(line, year, step))),
    ),
  ];
}

/** The results by the names that the review gives them. */
export function fromRecords({ seed = 1, scale = 1, transactions = false } = {}, cutoffs = CUTOFFS) {
  const state = inventState({ seed, scale, transactions });
  const occurrences = [...state.occurrences];
  const tables = each(Object.keys(state.tables), (name) => {
    const [header, rows] = state.tables[name];
    return rows.map((row) => each(header.split(","), (_, at) => row[at]));
  });
  const where = (name, key = {}) =>
    tables[name].filter((row) => Object.keys(key).every((column) => String(row[column]) === String(key[column])));

  const history = longTerm(cutoffs, occurrences, where);
  const wind = history.filter(({ peril }) => peril === "ec");
  Object.assign(tables, experience(cutoffs, occurrences, where), {
    "long-term-excess-experience": history,
    "ec-state-excess-loss-ratios": wind,
    "liability-loss-triangles": triangles(cutoffs, occurrences, where, transactions),
    exposures: where("present-loss-costs").flatMap(({ territory, coverage }) =>
      YEARS.map((year) => {
        const { lossCosts, risks } = state.earned[[territory, coverage, year].join()];
        return { territory, coverage, year, aggregate_loss_costs: lossCosts, earned_risks: round(risks, 0) };
      }),
    ),
  });
  const expenses = where("burglary-expense-experience");
  const measured = {
    regional: regionalLoad([...wind, ...where("regional-excess-experience")]),
    largeLoss: largeLossFactors(cutoffs, occurrences, where),
    burglaryExpense: mean(expenses, (row) => row.lae_thousands / row.losses_thousands),
  };
  return results({ ...ASSUMED, ...measured }, where);
}
