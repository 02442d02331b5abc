import { each, mean, round, sum, TYPES } from "./arithmetic.ts";

/** Dates are in years: 2019.25 is 1 April 2019. Gives what each year's raw losses and loss costs are multiplied by. */
export function factors(a, data) {
  const years = (coverage) => Object.keys(a.weights[coverage]).map(Number);
  const [last, end, accident] = [years("bg1").at(-1), a.ending / 12, a.effective + 1];

  const external = each(TYPES, (type) => {
    const quarters = data.quarters.map(({ quarter_end, xci, ppi, imsep, rsales }) => ({
      year: Number(quarter_end.slice(0, 4)),
      time: Number(quarter_end.slice(0, 4)) + quarter_end.slice(5, 7) / 12,
      index: { buildings: +xci, contents: +ppi, time_element: round(a.imsep * imsep + (1 - a.imsep) * rsales) }[type],
    }));
    const fitted = quarters.slice(-a.quarters);
    const middle = mean(fitted, ({ time }) => time);
    const slope =
      sum(fitted, ({ time, index }) => (time - middle) * Math.log(index)) /
      sum(fitted, ({ time }) => (time - middle) ** 2);
    const average = (year) => {
      const own = quarters.filter((quarter) => quarter.year === year);
      const unrounded = own.length === 4 ? mean(own, ({ index }) => index) : data.annualIndex(type, year);
      return round(unrounded, type === "time_element" ? 3 : 1);
    };
    const latest = quarters.at(-1);
    const cost = (year) => round(latest.index / average(year));
    return { rate: round(Math.exp(slope) - 1, 4), average, latest: latest.index, cost, from: latest.time - 1 / 8 };
  });

  const severityLta = (coverage, type) => {
    const { rate, cost, from, to = accident, lag = 0 } = data.study?.(type) ?? external[type];
    const weighted = (of) =>
      mean(
        years(coverage),
        (year) => of(year - lag),
        (year) => a.weights[coverage][year],
      );
    const total = round(weighted(cost) * (1 + rate) ** (to - from));
    const annual = round(total ** (1 / weighted((year) => to - year - 0.5)));
    return round(1 + a.internal * ((1 + a.severity[coverage][type]) / annual - 1));
  };
  const lta = (coverage, type) => round(severityLta(coverage, type) * (1 + a.frequency[coverage][type]));

  const development = (coverage, year) => {
    let factor = a.tail;
    for (let age = Math.round((a.valued - (year - 1 + end)) * 12); age < 63; age += 12) {
      const rows = data.triangle(coverage).filter((row) => row[age + 12]);
      factor *= round(mean(rows.slice(-a.links), (row) => round(row[age + 12] / row[age])));
    }
    return round(factor);
  };

  const wind = (year) => {
    const losses = round(data.bg2(year).losses * development("bg2", year), 0);
    return { premium: data.bg2(year).premium, losses };
  };
  const capped = ({ premium, losses }) => ({ premium, losses, normal: Math.min(losses, round(a.cutoff * premium, 0)) });
  const multiplier = (rows) =>
    1 +
    round(
      sum(rows, (row) => round((row.losses - row.normal) / row.premium)) /
        sum(rows, (row) => round(row.normal / row.premium)),
    );
  const windMultiplier = multiplier([...data.bg2History, ...years("bg2").map(wind)].map(capped));
  const excess = {
    bg1: (_) => a.largeLoss,
    bg2: (year) => (capped(wind(year)).normal / wind(year).losses) * windMultiplier,
    scl: (year) => data.sclNormalShare(year) * multiplier(data.sclHistory),
  };

  const mix = (coverage, type) =>
    ({
      buildings: a.buildings[coverage] * (1 - a.time),
      contents: (1 - a.buildings[coverage]) * (1 - a.time),
      time_element: a.time,
    })[type];

  return {
    years,
    mix,
    loads: (coverage, year) => development(coverage, year) * excess[coverage](year) * (1 + a.lae[coverage]),
    trend: (coverage, year, type) => {
      const { rate, cost, from } = external[type];
      const level = (end * cost(year) + (1 - end) * cost(year - 1)) * round((1 + rate) ** (accident - from), 4);
      return round(level * lta(coverage, type) ** (accident - (year + end - 0.5)), 6);
    },
    /** The factors of a claim in the month whose middle is `time`. */
    ofClaim: (coverage, type, time) => {
      const { rate, average, latest, from } = external[type];
      const before = Math.floor(time - 0.5);
      const index = average(before) + (time - before - 0.5) * (average(before + 1) - average(before));
      const level = (latest / index) * round((1 + rate) ** (accident - from), 4);
      return {
        severity: round(level * severityLta(coverage, type) ** (accident - time), 6),
        frequency: round((1 + a.frequency[coverage][type]) ** (accident - time), 6),
      };
    },
    premium: (coverage, year, type) => {
      const [series, trend] =
        type === "time_element" ? ["exposure", a.exposure[type]] : [coverage, a.premium[coverage][type]];
      const written = (year) =>
        year === last ? 1 : round(written(year + 1) * (1 + data.increase(series, type, year + 1)));
      const projected = (year) => round(written(year) * (1 + trend) ** (a.effective - last));
      const [newest, oldest] = [end ** 2 / 2, (1 - end) ** 2 / 2];
      return round(
        newest * projected(year) + (1 - newest - oldest) * projected(year - 1) + oldest * projected(year - 2),
      );
    },
    expected: (coverage) =>
      round(
        sum(
          TYPES,
          (type) =>
            (mix(coverage, type) * round((1 + round(external[type].rate)) * lta(coverage, type))) /
            (1 + a.exposure[type]),
        ),
      ),
  };
}

/** What both forms of experience read alike. `rows` gives a file's rows by its name. */
export function commonData(rows) {
  const sclHistory = rows("scl-excess-history").map((row) => ({
    year: +row.year,
    premium: +row.earned_premium,
    losses: +row.incurred_losses,
    normal: +row.normal_losses,
  }));
  const [risks, packages] = [rows("earned-risks"), rows("package-factors")];
  return {
    sclHistory,
    quarters: rows("quarterly-cost-indices"),
    lossCosts: rows("bg2-loss-costs"),
    bg2History: rows("bg2-excess-history").map((row) => ({
      premium: +row.earned_premium,
      losses: +row.non_hurricane_losses,
    })),
    risks: (coverage) => risks.find((row) => row.coverage === coverage),
    packages: (coverage) =>
      Object.fromEntries(
        packages.filter((row) => row.coverage === coverage).map((row) => [row.type_of_policy, +row.ipmf]),
      ),
  };
}
