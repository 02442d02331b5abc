// The invented state as it truly is, which the review has to find from its records.

/**
 * The losses to be expected, over the present loss costs, once both are trended and the losses developed and loaded.
 * The multistate liability load is for claims capped at future cost. The review caps them as reported, and finds 7.7% more.
 */
export const TRUE_LEVEL = { property: 1.08, lessors_occupants: 0.93, sales: 1.0, payroll: 1.15 };

export const FIRST_YEAR = 2021;
export const LAST_YEAR = 2025;
export const LONG_TERM_FROM = 2011;
export const TREND_FROM = 2016;
export const TRIANGLE_FROM = 2019;
/** The average dates of writing and of accident under the new loss costs, in years. */
export const WRITTEN = 2027.5;
export const OCCURS = 2028;
export const EXPOSURE_TREND = 0.025;
export const INDEX_TREND = 0.03;
export const PACKAGE_FACTOR = 0.9;
export const MULTIPLIER = 1.55;
export const BASE_DEDUCTIBLE = 500;
export const LIMIT = 300_000;
export const RATE_CHANGES = { "2021-04-01": 0.04, "2023-01-01": -0.025, "2025-07-01": 0.06 };
export const HURRICANES = ["2012-10", "2021-9"];
/** One month in twenty-five has eight times the usual number of extended coverage claims. */
export const STORM = { chance: 0.04, times: 8 };
/** The share of liability claims that are known at 15 months, 27 months and so on. */
export const REPORTED = [0.62, 0.81, 0.92, 0.97, 0.99, 1, 1];

export const TERRITORIES = { Harbor: 1.25, Midtown: 1, Uplands: 0.8 };
export const CONSTRUCTION = { frame: 1, masonry: 0.85, fire_resistive: 0.6 };
export const DEDUCTIBLES = { 500: 1, 1000: 0.955, 2500: 0.885 };
const PROPERTY = { fire: 0.45, ec: 0.2, aop: 0.35 };
export const COVERAGES = {
  buildings: { line: "property", lossCost: 0.22, policies: 12, amount: 36e6, perils: PROPERTY },
  bpp: {
    line: "property",
    lossCost: 0.3,
    policies: 12,
    amount: 14e6,
    perils: { ...PROPERTY, aop: 0.25, burglary: 0.1 },
  },
  lessors: { line: "lessors_occupants", lossCost: 0.05, policies: 6, amount: 50e6, perils: { liability: 1 } },
  occupants: { line: "lessors_occupants", lossCost: 0.12, policies: 6, amount: 25e6, perils: { liability: 1 } },
  sales: { line: "sales", lossCost: 0.15, policies: 6, amount: 30e6, perils: { liability: 1 } },
  payroll: { line: "payroll", lossCost: 0.6, policies: 6, amount: 7e6, perils: { liability: 1 } },
};
const curve = (loss) => (loss <= 50_000 ? loss : 250_000 - 200_000 ** 2 / (loss + 150_000));
/** Whole losses at the future cost level are $8,000 and a lognormal, so that every one is above its deductible. */
export const PERILS = {
  fire: { median: 22_000, spread: 1.2, severity: 0.05, frequency: -0.02, expense: 0.09, normal: curve },
  ec: { median: 9_000, spread: 0.8, severity: 0.05, frequency: 0, expense: 0.11, normal: (loss) => loss },
  aop: { median: 16_000, spread: 0.8, severity: 0.045, frequency: 0, expense: 0.11, normal: (loss) => loss },
  burglary: {
    median: 4_000,
    spread: 0.9,
    severity: 0.03,
    frequency: -0.03,
    expense: 0.19,
    normal: (loss) => Math.min(loss, 20_000),
  },
  liability: {
    median: 14_000,
    spread: 1.1,
    severity: 0.06,
    frequency: -0.025,
    expense: 0.08,
    normal: (loss) => Math.min(loss, 50_000),
  },
};
export const ALLOCATED = 0.2;

export const DAY = 86_400_000;

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const iso = (time) => new Date(time).toISOString().slice(0, 10);
export const wholeLoss = ({ median, spread }, deviate) => 8_000 + median * Math.exp(spread * deviate);

/** The mean of something about one occurrence, by the trapezoid rule. */
export function mean(name, of = (loss) => loss) {
  const covered = (whole) =>
    name === "liability" ? Math.min(whole, LIMIT) + ALLOCATED * whole : whole - BASE_DEDUCTIBLE;
  const points = range(-800, 800).map((step) => step / 100);
  return (
    sum(
      points.map((z) => (of(covered(wholeLoss(PERILS[name], z))) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI)),
    ) / 100
  );
}

export const cells = Object.keys(TERRITORIES).flatMap((territory) =>
  Object.keys(COVERAGES).map((coverage) => [territory, coverage]),
);
export const presentLossCost = (territory, coverage) =>
  Number((COVERAGES[coverage].lossCost * TERRITORIES[territory]).toFixed(3));
