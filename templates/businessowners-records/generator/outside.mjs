import {
  CONSTRUCTION,
  COVERAGES,
  cells,
  DEDUCTIBLES,
  EXPOSURE_TREND,
  FIRST_YEAR,
  INDEX_TREND,
  iso,
  LAST_YEAR,
  LONG_TERM_FROM,
  mean,
  OCCURS,
  PERILS,
  presentLossCost,
  REPORTED,
  range,
  TREND_FROM,
  TRUE_LEVEL,
} from "./truth.mjs";

/** What a state takes from outside: multistate experience, which is large enough to have little noise. */
export function outsideTables(chance) {
  const noisy = (value, noise = 0.004) => value * (1 + noise * chance.normal());
  const years = range(TREND_FROM, LAST_YEAR);
  const expenseYears = range(2020, 2024);
  const lines = Object.keys(TRUE_LEVEL);
  const exposures = (coverage, year) =>
    (["sales", "payroll"].includes(coverage) ? 6e6 : 6e9) * (1 + EXPOSURE_TREND) ** (year - LAST_YEAR);
  const expenses = (name, losses) => [losses, Math.round(noisy(losses * PERILS[name].expense, 0.02))];
  const trend = Object.entries(COVERAGES).flatMap(([coverage, { perils }]) =>
    Object.keys(perils).flatMap((name) => {
      const { severity, frequency, normal } = PERILS[name];
      const means = [mean(name), mean(name, normal)];
      return years.map((year) => {
        const growth = (1 + frequency) * (["ec", "aop"].includes(name) ? 1 : 1 + EXPOSURE_TREND);
        const count = Math.round(noisy(3_000 * growth ** (year - LAST_YEAR)));
        const level = noisy((1 + severity) ** (year + 0.5 - OCCURS));
        return [name, coverage, year, ...means.map((each) => Math.round(count * each * level)), count];
      });
    }),
  );
  const quarters = range(1, 21).map((count) => [
    iso(Date.UTC(FIRST_YEAR, 3 * count, 0)),
    (100 * (1 + INDEX_TREND) ** (count / 4)).toFixed(1),
  ]);
  const regional = (state, year) => {
    const excess = chance.uniform() < 0.4 ? 0.25 * chance.uniform() : 0;
    return [state, year, 4_000_000, noisy(0.53, 0.1).toFixed(3), excess.toFixed(3), (excess * 0.1).toFixed(3)];
  };
  return {
    "present-loss-costs": [
      "territory,coverage,loss_cost",
      cells.map((cell) => [...cell, presentLossCost(...cell).toFixed(3)]),
    ],
    "construction-factors": ["construction,construction_factor", Object.entries(CONSTRUCTION)],
    "deductible-factors": ["deductible,deductible_factor", Object.entries(DEDUCTIBLES)],
    "quarterly-cost-indices": [
      "coverage,quarter_ending,cost_index",
      ["buildings", "bpp"].flatMap((coverage) => quarters.map((row) => [coverage, ...row])),
    ],
    "amount-of-insurance-increases": [
      "coverage,year,written_increase",
      ["buildings", "bpp"].flatMap((coverage) =>
        range(FIRST_YEAR, LAST_YEAR).map((year) => [coverage, year, EXPOSURE_TREND]),
      ),
    ],
    "trend-experience": ["peril,coverage,year,total_losses,normal_losses,occurrences", trend],
    "trend-exposures": [
      "coverage,year,exposures",
      Object.keys(COVERAGES).flatMap((coverage) =>
        years.map((year) => [coverage, year, Math.round(exposures(coverage, year))]),
      ),
    ],
    "multistate-triangles": [
      "line,year,age,losses",
      lines
        .slice(1)
        .flatMap((line) =>
          years.flatMap((year) =>
            REPORTED.slice(0, LAST_YEAR - year + 1).map((share, step) => [
              line,
              year,
              15 + 12 * step,
              Math.round(noisy(8e7 * share, 0.002)),
            ]),
          ),
        ),
    ],
    "regional-excess-experience": [
      "state,year,earned_premium,normal_ratio,state_ratio,regional_ratio",
      ["Northland", "Westmark"].flatMap((state) =>
        range(LONG_TERM_FROM, LAST_YEAR).map((year) => regional(state, year)),
      ),
    ],
    "fire-allied-expense-experience": [
      "statement_line,writer,year,losses_thousands,lae_thousands",
      expenseYears.flatMap((year) => [
        ["fire", "all", year, ...expenses("fire", 4_000_000)],
        ["allied_lines", "all", year, ...expenses("ec", 3_000_000)],
      ]),
    ],
    "burglary-expense-experience": [
      "year,losses_thousands,lae_thousands",
      expenseYears.map((year) => [year, ...expenses("burglary", 40_000)]),
    ],
    "liability-expense-experience": [
      "year,losses_thousands,alae_thousands,ulae_thousands",
      expenseYears.map((year) => [year, 20_000_000, 4_000_000, expenses("liability", 24_000_000)[1]]),
    ],
    "credibility-statistics": [
      "line,severity_modification_factor,risks_per_occurrence",
      lines.map((line) => [line, line === "property" ? 2.8 : 2.2, 30]),
    ],
  };
}
