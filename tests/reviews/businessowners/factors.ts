// The factors of the Businessowners review worked out a second way, in plain doubles, from the formulas of its manual
// page. Dates are in years: 2026.75 is 1 October 2026. Years of experience end with the month `a.ending`.

import { each, mean, round, sum } from "../commercial-property/arithmetic.ts";

export const YEARS = [2021, 2022, 2023, 2024, 2025];
export const LINES = {
  property: ["buildings", "bpp"],
  lessors_occupants: ["lessors", "occupants"],
  sales: ["sales"],
  payroll: ["payroll"],
};
export const lineOf = (coverage) => Object.keys(LINES).find((line) => LINES[line].includes(coverage));

const INDEXED_PERILS = ["fire", "ec", "aop"];

const middleOf = (a, year) => year + a.ending / 12 - 0.5;

/** The annual change of the least-squares line through the logarithms. */
function fittedChange(points) {
  const middle = mean(points, ({ time }) => time);
  const slope =
    sum(points, ({ time, value }) => (time - middle) * Math.log(value)) /
    sum(points, ({ time }) => (time - middle) ** 2);
  return Math.exp(slope) - 1;
}

/** `a` holds the assumptions, and `where(file, key)` gives a data file's rows. */
export function trends(a, where) {
  const accidentDate = a.effective + 1;
  const weighted = (of) => mean(YEARS, of, (year) => a.propertyWeights[year]);

  const external = each(LINES.property, (coverage) => {
    const quarters = where("quarterly-cost-indices", { coverage }).map(({ quarter_ending, cost_index }) => ({
      time: Number(quarter_ending.slice(0, 4)) + quarter_ending.slice(5, 7) / 12,
      value: Number(cost_index),
    }));
    const latest = round(a.lastQuarter * quarters.at(-1).value + (1 - a.lastQuarter) * quarters.at(-2).value, 1);
    const average = (year) =>
      mean(
        quarters.filter(({ time }) => time > middleOf(a, year) - 0.5 && time <= middleOf(a, year) + 0.5),
        ({ value }) => value,
      );
    const cost = (year) => round(latest / round(average(year), 1));
    const rate = round(fittedChange(quarters.slice(-a.quarters)), 4);
    const projection = round((1 + rate) ** (accidentDate - (quarters.at(-1).time - 1 / 8)));
    const total = round(round(weighted(cost)) * projection);
    return { cost, projection, annual: round(total ** (1 / weighted((year) => accidentDate - middleOf(a, year)))) };
  });

  const longestFit = (peril, coverage, of) => {
    const rows = where("trend-experience", { peril, coverage }).slice(-a.fitYears);
    return round(fittedChange(rows.map((row) => ({ time: Number(row.year), value: of(row) }))));
  };
  const severity = (peril, coverage) =>
    a.severity[`${peril} ${coverage}`] ?? longestFit(peril, coverage, (row) => row.normal_losses / row.occurrences);
  const frequency = (peril, coverage) => {
    if (peril === "ec" || peril === "aop") return 0;
    const exposed = peril === "burglary" ? LINES.property : [coverage];
    const exposures = (year) => sum(exposed, (one) => where("trend-exposures", { coverage: one, year })[0].exposures);
    return (
      a.frequency[`${peril} ${coverage}`] ?? longestFit(peril, coverage, (row) => row.occurrences / exposures(row.year))
    );
  };

  const claims = (peril, coverage) => (1 + severity(peril, coverage)) * (1 + frequency(peril, coverage));
  const severityLta = (peril, coverage) => {
    const indicated = round((1 + severity(peril, coverage)) / external[coverage].annual);
    return round(1 + a.internal * (indicated - 1));
  };
  const lta = (peril, coverage) => severityLta(peril, coverage) * (1 + frequency(peril, coverage));

  const annualExposure = (coverage) => 1 + (a.exposure[coverage] ?? a.exposure.bpp);
  const exposure = (coverage, year) => {
    const writtenDate = a.effective + 0.5;
    if (coverage === "sales" || coverage === "payroll")
      return round(annualExposure(coverage) ** (writtenDate - middleOf(a, year)), 6);
    const key = { coverage: coverage === "buildings" ? "buildings" : "bpp" };
    const increase = (year) => Number(where("amount-of-insurance-increases", { ...key, year })[0].written_increase);
    const calendar = (year) => (year === YEARS.at(-1) ? 1 : round(calendar(year + 1) * (1 + increase(year + 1))));
    const projection = round(annualExposure(coverage) ** (writtenDate - middleOf(a, YEARS.at(-1))));
    return round((a.ending * calendar(year) + (12 - a.ending) * calendar(year - 1)) / 12) * projection;
  };

  return {
    exposure,
    annualExposure,
    annualLoss: (peril, coverage) =>
      round(
        INDEXED_PERILS.includes(peril) ? external[coverage].annual * lta(peril, coverage) : claims(peril, coverage),
      ),
    loss: (peril, coverage, year) => {
      const ahead = accidentDate - middleOf(a, year);
      if (!INDEXED_PERILS.includes(peril)) return round(claims(peril, coverage) ** ahead, 6);
      const { cost, projection } = external[coverage];
      return round(cost(year) * projection * lta(peril, coverage) ** ahead, 6);
    },
    /** Gives the severity and frequency factors of one claim of that year, from the time of its loss. */
    ofClaims: (peril, coverage, year) => {
      const isIndexed = INDEXED_PERILS.includes(peril);
      const level = isIndexed ? external[coverage].cost(year) * external[coverage].projection : 1;
      const size = isIndexed ? severityLta(peril, coverage) : 1 + severity(peril, coverage);
      const number = 1 + frequency(peril, coverage);
      return (time) => ({
        severity: level * size ** (accidentDate - time),
        frequency: number ** (accidentDate - time),
      });
    },
  };
}

/** Gives the product of the development, excess and expense factors for a type of loss, coverage and year. */
export function loads(a, where) {
  const linked = (line, scope, age) =>
    where("liability-loss-triangles", { line, scope }).filter((row) => row[age + 12]);
  const averageLink = (line, scope, age) => {
    const latest = linked(line, scope, age).slice(-a.links);
    const links = latest.map((row) => round(row[age + 12] / row[age])).sort((x, y) => x - y);
    const kept = links.length > 2 * a.trim ? links.slice(a.trim, links.length - a.trim) : links;
    return round(mean(kept, Number));
  };
  const link = (line, age) => {
    const multistate = averageLink(line, "multistate", age);
    if (line !== "lessors_occupants" || !a.k[age]) return multistate;
    const volume = sum(linked(line, "statewide", age).slice(-a.kYears), (row) => row[age]);
    const z = round(volume / (volume + a.k[age]));
    return round(z * averageLink(line, "statewide", age) + (1 - z) * multistate);
  };
  const toUltimate = (line, age) => (age === 87 ? a.tail : round(link(line, age) * toUltimate(line, age + 12)));

  const excess = (peril, year) => {
    if (peril !== "ec" && peril !== "aop") return a.largeLoss[peril];
    const history = where("long-term-excess-experience", { peril });
    const excessRatios =
      peril === "ec"
        ? sum(where("ec-state-excess-loss-ratios"), (row) => row.state_excess_loss_ratio)
        : sum(history, (row) => (row.incurred_losses - row.normal_losses) / row.earned_premiums);
    const component = round(excessRatios / sum(history, (row) => row.normal_losses / row.earned_premiums));
    const own = history.find((row) => Number(row.year) === year);
    const multiplier = (1 + component) * (peril === "ec" ? 1 + a.regional : 1);
    return round((own.normal_losses / own.incurred_losses) * multiplier, 6);
  };

  const statementRatio = (statement_line) => {
    const rows = where("fire-allied-expense-experience", { statement_line });
    return mean([...new Set(rows.map((row) => row.year))], (year) => {
      const writers = rows.filter((row) => row.year === year);
      return sum(writers, (row) => row.lae_thousands) / sum(writers, (row) => row.losses_thousands);
    });
  };
  const lae = {
    fire: statementRatio("fire"),
    ec: statementRatio("allied_lines"),
    aop: statementRatio("allied_lines"),
    burglary: a.burglaryExpense,
    liability: mean(
      where("liability-expense-experience"),
      (row) => row.ulae_thousands / sum([row.losses_thousands, row.alae_thousands]),
    ),
  };

  return (peril, coverage, year) => {
    const age = 12 * (a.valued - middleOf(a, year) + 0.5);
    const development = peril === "liability" ? toUltimate(lineOf(coverage), age) : 1;
    return development * excess(peril, year) * (1 + round(lae[peril]));
  };
}
