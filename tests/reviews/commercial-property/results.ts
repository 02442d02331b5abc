import { COVERAGES, each, mean, round, sum } from "./arithmetic.ts";

const distinct = (items, key) => [...new Set(items.map((item) => item[key]))];

/** `rows` are a coverage's adjusted years: `costs`, the part of them that is `rated` on experience, and `losses`. */
function coverageFactor(a, coverage, rows, risks, expected) {
  const claims = a.claims[coverage] ?? round(round((a.z / a.tolerance) ** 2, 0) * a.severityFactor, 0);
  const costs = sum(rows, (row) => row.costs);
  const standard = round(claims * risks.multistate_risks_per_claim, 0) * round(costs / risks.statewide_earned_risks);
  const z = round(Math.min(1, Math.max(a.floor, Math.sqrt(costs / standard))));
  const ratio = round(
    mean(
      rows,
      (row) => row.losses / row.rated,
      (row) => a.weights[coverage][row.year],
    ),
  );
  return round(z * ratio + (1 - z) * expected);
}

/** Each cell has `years` of `costs` and `losses`. Gives each one's empirical Bayes ratio. */
export function weightedRatios(cells) {
  const volume = (cell) => sum(cell.years, (year) => year.costs);
  const ratio = (cell) => sum(cell.years, (year) => year.losses) / volume(cell);
  const [count, whole, middle] = [cells.length, sum(cells, volume), mean(cells, ratio, volume)];
  const within =
    sum(cells, (cell) => sum(cell.years, ({ costs, losses }) => costs * (losses / costs - ratio(cell)) ** 2)) /
    sum(cells, (cell) => cell.years.length - 1);
  const between =
    (sum(cells, (cell) => volume(cell) * (ratio(cell) - middle) ** 2) - (count - 1) * within) /
    (whole - sum(cells, (cell) => volume(cell) ** 2) / whole);
  return cells.map((cell) => {
    const own = between > 0 ? volume(cell) / (volume(cell) + within / between) : 0;
    const z = count > 3 ? ((count - 3) / count) * own + 3 / count : 1;
    return z * ratio(cell) + (1 - z) * middle;
  });
}

/** Repeats `analyse`, which takes each capped type's scale and gives relativities by type, until no more are capped. */
function withCaps(a, current, analyse, caps = {}) {
  const result = analyse(each(Object.keys(caps), (type) => caps[type] / current[type]));
  const indicated = each(Object.keys(current), (type) => (current[type] * result.type[type]) / result.type[10]);
  const outside = Object.keys(current).filter(
    (type) => !caps[type] && (indicated[type] > a.high || indicated[type] < a.low),
  );
  if (outside.length === 0) return { ...result, packages: { ...indicated, ...caps } };
  return withCaps(a, current, analyse, {
    ...caps,
    ...each(outside, (type) => (indicated[type] > a.high ? a.high : a.low)),
  });
}

/** Cells have `latest`, `period`, `ratio` and a member of each variable in `k`, which are fitted in that order. */
function leastSquares(a, uncapped, k, current, lossless = 0) {
  return withCaps(a, current, (scale) => {
    const cells = uncapped.map((cell) => {
      const by = scale[cell.type] ?? 1;
      return { ...cell, latest: cell.latest * by, period: cell.period * by, ratio: cell.ratio / by };
    });
    const average = (of) => mean(cells, of, (cell) => cell.latest);
    const statewide = round(average((cell) => cell.ratio));
    const variables = Object.keys(k);
    const members = each(variables, (name) =>
      Object.entries(each(distinct(cells, name), (member) => cells.filter((cell) => cell[name] === member))),
    );
    const fit = each(variables, (name) => each(distinct(cells, name), () => 1));
    for (let pass = 0; pass < a.passes; pass++) {
      for (const name of variables) {
        const others = (cell) =>
          variables.reduce((product, other) => (other === name ? product : product * fit[other][cell[other]]), 1);
        for (const [member, own] of members[name]) {
          fit[name][member] =
            sum(own, (cell) => cell.latest ** 2 * (cell.ratio / statewide || lossless) * others(cell)) /
            sum(own, (cell) => (cell.latest * others(cell)) ** 2);
        }
      }
    }
    const relativities = each(variables, (name) => {
      const level = average((cell) => fit[name][cell[name]]);
      const weighted = Object.fromEntries(
        members[name].map(([member, own]) => {
          const volume = sum(own, (cell) => cell.period);
          return [member, round(fit[name][member] / level) ** round(volume / (volume + k[name]))];
        }),
      );
      const balance = round(
        average((cell) => weighted[cell[name]]),
        4,
      );
      return each(Object.keys(weighted), (member) => round(weighted[member] / balance));
    });
    const level = (cell) =>
      variables.reduce((product, name) => product * relativities[name][name === "type" ? 10 : cell[name]], 1);
    return { ...relativities, monoline: average(level) };
  });
}

/** Basic Group II's types of policy, each with `latest`, `period` and `ratio`. */
function oneWay(a, policies, current, firstCaps = {}) {
  const analyse = (scale) => {
    const isPooled = ({ type }) => type === "10" || type in scale;
    const [pooled, free] = [policies.filter(isPooled), policies.filter((policy) => !isPooled(policy))];
    const average = (of, among = policies) => mean(among, of, (policy) => policy.latest);
    const volume = sum(pooled, (policy) => policy.period * (scale[policy.type] ?? 1));
    const ratios = [
      sum(pooled, (policy) => policy.period * policy.ratio) / volume,
      round(average((policy) => policy.ratio, free)),
    ];
    const whole = round(average((policy) => ratios[isPooled(policy) ? 0 : 1]));
    const complement = round(average((policy) => round(ratios[isPooled(policy) ? 0 : 1] / whole)));
    const weighted = (ratio, period) => {
      const z = round(period / (period + a.policyK.bg2));
      return round(z * round(ratio / whole) + (1 - z) * complement);
    };
    const [monoline, multiline] = [
      weighted(ratios[0], volume),
      weighted(
        ratios[1],
        sum(free, (policy) => policy.period),
      ),
    ];
    const own = (policy) => weighted(policy.ratio, policy.period);
    const balanced = (policy) =>
      round(
        isPooled(policy) ? monoline * (scale[policy.type] ?? 1) : (own(policy) * multiline) / round(average(own, free)),
      );
    const packages = round(
      average(
        balanced,
        policies.filter(({ type }) => type !== "10"),
      ),
    );
    const level = round(
      average(({ type }) => (type === "10" ? monoline : packages)),
      4,
    );
    return { type: Object.fromEntries(policies.map((policy) => [policy.type, round(balanced(policy) / level, 4)])) };
  };
  return withCaps(a, current, analyse, firstCaps);
}

const groupsOf = (items, keyOf) =>
  [...new Set(items.map(keyOf))].map((key) => items.filter((item) => keyOf(item) === key));

/** Adds up each coverage's adjusted rows, by year and by cell. A cell's rows must be in the order of their years. */
export function yearsAndCells(a, adjusted) {
  const added = (own) => ({ ...own[0], ...each(["losses", "costs", "rated"], (name) => sum(own, (row) => row[name])) });
  const years = each(COVERAGES, (coverage) => groupsOf(adjusted[coverage], (row) => row.year).map(added));
  const cells = each(COVERAGES, (coverage) =>
    groupsOf(adjusted[coverage], (row) => [row.type, row.group, row.territory, row.category].join()).map((own) => {
      const { costs, losses } = added(own);
      return { ...own[0], years: own, latest: own.at(-1).costs, period: costs, ratio: losses / costs };
    }),
  );
  cells.bg1 = groupsOf(cells.bg1, (cell) => cell.territory + a.groups[cell.type]).flatMap((group) =>
    weightedRatios(group).map((ratio, index) => ({ ...group[index], ratio })),
  );
  return { years, cells };
}

/** From each coverage's adjusted years and cells to the figures that the tests compare, under the review's names. */
export function results(a, data, expected, years, cells, firstCaps) {
  const factor = each(COVERAGES, (name) => coverageFactor(a, name, years[name], data.risks(name), expected(name)));
  const bg1 = leastSquares(
    a,
    cells.bg1,
    { group: a.groupK, type: a.policyK.bg1, territory: a.territoryK },
    data.packages("bg1"),
    a.lossless,
  );
  const scl = leastSquares(a, cells.scl, { category: a.categoryK, type: a.policyK.scl }, data.packages("scl"));
  const bg2 = oneWay(a, cells.bg2, data.packages("bg2"), firstCaps);
  const windFactor = round(factor.bg2 * bg2.type[10]);
  const revised = (row) =>
    a.hurricane
      ? round(row.current_non_hurricane_loss_cost * windFactor * (row.territoryFactor ?? 1)) +
        Number(row.modeled_hurricane_loss_cost)
      : round(row.current_loss_cost * windFactor);
  const change = {
    bg1: round(factor.bg1 * bg1.monoline - 1),
    bg2: round(
      mean(
        data.lossCosts,
        (row) => round(revised(row) / row.current_loss_cost) - 1,
        (row) => row.latest_loss_costs,
      ),
    ),
    scl: round(factor.scl * scl.monoline - 1),
  };
  const named = (name, values) => Object.entries(values).map(([member, value]) => [`${name}[${member}]`, value]);
  return Object.fromEntries([
    ...named("summary.monoline_change", change),
    [
      "summary.monoline_change.total",
      mean(
        COVERAGES,
        (name) => change[name],
        (name) => years[name].at(-1).costs,
      ),
    ],
    ...named("coverage_factor", factor),
    ["bg2_loss_costs.non_hurricane_factor", windFactor],
    ...data.lossCosts.map((row) => [
      `bg2_loss_costs.indicated_loss_cost[bg2_territory = "${row.bg2_territory}", ${row.property_type}, symbol = ${row.symbol}]`,
      revised(row),
    ]),
    ["bg1.by_policy.balanced_relativity[10]", bg1.type[10]],
    ["scl.by_policy.balanced_relativity[10]", scl.type[10]],
    ...named("bg1.by_rating_group.balanced_relativity", bg1.group),
    ...named("bg1.by_territory.balanced_relativity", bg1.territory),
    ...named("scl.by_category.balanced_relativity", scl.category),
    ...Object.entries({ bg1, bg2, scl }).flatMap(([name, { packages }]) =>
      named(`${name}.packages.indicated_factor`, packages),
    ),
  ]);
}
