// What really happened: whole policies, what they earned, and whole occurrences. None of it comes from the records.
import { Chance } from "./chance.mjs";
import { outsideTables } from "./outside.mjs";
import {
  ALLOCATED,
  CONSTRUCTION,
  COVERAGES,
  cells,
  DAY,
  DEDUCTIBLES,
  EXPOSURE_TREND,
  FIRST_YEAR,
  HURRICANES,
  LAST_YEAR,
  LONG_TERM_FROM,
  mean,
  OCCURS,
  PACKAGE_FACTOR,
  PERILS,
  presentLossCost,
  REPORTED,
  range,
  STORM,
  sum,
  TRIANGLE_FROM,
  TRUE_LEVEL,
  WRITTEN,
  wholeLoss,
} from "./truth.mjs";

/** `earned` has loss costs and risks by territory, coverage and year. `occurrences` can be gone through once. */
export function inventState({ seed, scale, transactions }) {
  const chance = new Chance(seed);
  const outside = outsideTables(chance);
  const policies = range(FIRST_YEAR - 1, LAST_YEAR).flatMap((year) =>
    cells.flatMap(([territory, coverage]) =>
      range(1, COVERAGES[coverage].policies * scale).map(() => inventPolicy(chance, year, territory, coverage)),
    ),
  );
  if (transactions) for (const policy of policies) changeMidTerm(chance, policy);
  const earned = earnedBy(policies);
  const premiums = ["ec", "aop"].flatMap((peril) =>
    range(LONG_TERM_FROM, LAST_YEAR).map((year) => [peril, year, longTermPremium(earned, peril, year)]),
  );
  const tables = { ...outside, "long-term-premiums": ["peril,year,long_term_premium", premiums] };
  return { tables, policies, earned, occurrences: occurrences(chance, earned) };
}

/** From the day `changed`, a policy insures `laterAmount`: more if it is endorsed, and nothing if it is cancelled. */
function inventPolicy(chance, year, territory, coverage) {
  const month = Math.floor(chance.uniform() * 12);
  const day = 1 + Math.floor(chance.uniform() * 28);
  const start = Date.UTC(year, month, day);
  const end = Date.UTC(year + 1, month, day);
  const isCancelledFlat = chance.uniform() < 0.02;
  const size = (0.5 + chance.uniform()) * (1 + EXPOSURE_TREND) ** (year - LAST_YEAR);
  const amount = Math.round((COVERAGES[coverage].amount * size) / 1000) * 1000;
  const construction = chance.pick(CONSTRUCTION);
  const deductible = chance.pick(DEDUCTIBLES);
  return {
    year,
    territory,
    coverage,
    construction,
    deductible,
    start,
    end,
    amount,
    changed: isCancelledFlat ? start : end,
    laterAmount: isCancelledFlat ? 0 : amount,
    risks: Math.ceil(60 * size),
    costPerDollar: (presentLossCost(territory, coverage) / 100) * CONSTRUCTION[construction] * DEDUCTIBLES[deductible],
    isPackage: chance.uniform() < 0.4,
    modification: (0.8 + 0.4 * chance.uniform()).toFixed(2),
    isSpecific: chance.uniform() < 0.1,
  };
}

function changeMidTerm(chance, policy) {
  const fate = chance.uniform();
  if (policy.laterAmount === 0 || fate > 0.11) return;
  policy.changed = policy.start + Math.ceil(chance.uniform() * 360) * DAY;
  policy.laterAmount = fate < 0.03 ? 0 : policy.amount + policy.amount / 5;
}

function earnedBy(policies) {
  const earned = {};
  for (const policy of policies) {
    const { territory, coverage, start, changed, end, amount, laterAmount } = policy;
    for (const year of [policy.year, policy.year + 1]) {
      const inForce = (from, to) =>
        Math.max(0, Math.min(to, Date.UTC(year + 1, 0)) - Math.max(from, Date.UTC(year, 0))) / (end - start);
      const insured = amount * inForce(start, changed) + laterAmount * inForce(changed, end);
      const key = [territory, coverage, year].join();
      earned[key] ??= { lossCosts: 0, risks: 0 };
      earned[key].lossCosts += insured * policy.costPerDollar * (policy.isPackage ? PACKAGE_FACTOR : 1);
      earned[key].risks += policy.risks * inForce(start, laterAmount === 0 ? changed : end);
    }
  }
  return earned;
}

/** A year's losses as they would be at the future level of cost and frequency, before expenses. */
function expectedLosses(earned, territory, coverage, peril, year) {
  const { line, perils } = COVERAGES[coverage];
  const known = Math.max(year, FIRST_YEAR);
  const { lossCosts } = earned[[territory, coverage, known].join()];
  const future = lossCosts * (1 + EXPOSURE_TREND) ** (WRITTEN - known - 0.5);
  return (TRUE_LEVEL[line] * future * perils[peril]) / (1 + PERILS[peril].expense);
}

/** Premium at which a peril's losses, without hurricanes, come to 60%. */
function longTermPremium(earned, peril, year) {
  const property = cells.filter(([, coverage]) => COVERAGES[coverage].line === "property");
  const losses = sum(property.map(([territory, coverage]) => expectedLosses(earned, territory, coverage, peril, year)));
  return Math.round(losses / (1 + PERILS[peril].severity) ** (OCCURS - year - 0.5) / 0.6);
}

/** The long-term excess and the state's triangle need claims from before the experience. */
function firstYearOf(peril, coverage) {
  if (peril === "ec" || peril === "aop") return LONG_TERM_FROM;
  return COVERAGES[coverage].line === "lessors_occupants" ? TRIANGLE_FROM : FIRST_YEAR;
}

function weatherIn(chance, year, month) {
  if (HURRICANES.includes(`${year}-${month}`)) return 12;
  const usual = 1 / (1 + STORM.chance * (STORM.times - 1));
  return chance.uniform() < STORM.chance ? usual * STORM.times : usual;
}

function* occurrences(chance, earned) {
  const means = Object.fromEntries(Object.keys(PERILS).map((peril) => [peril, mean(peril)]));
  let number = 0;
  for (const year of range(LONG_TERM_FROM, LAST_YEAR))
    for (const month of range(1, 12)) {
      const weather = weatherIn(chance, year, month);
      const ahead = OCCURS - year - (month - 0.5) / 12;
      for (const [territory, coverage] of cells)
        for (const peril of Object.keys(COVERAGES[coverage].perils)) {
          if (year < firstYearOf(peril, coverage)) continue;
          const { frequency, severity } = PERILS[peril];
          const monthly = expectedLosses(earned, territory, coverage, peril, year) / means[peril] / 12;
          const count = chance.poisson((monthly * (peril === "ec" ? weather : 1)) / (1 + frequency) ** ahead);
          for (const _ of range(1, count)) {
            const day = 1 + Math.floor(chance.uniform() * 28);
            const whole = wholeLoss(PERILS[peril], chance.normal()) / (1 + severity) ** ahead;
            const loss = peril === "liability" ? liabilityLoss(chance, whole) : propertyLoss(chance, peril, whole);
            const occurrence = { number: number++, territory, coverage, peril, year, month, day, ...loss };
            if (year + loss.yearsUnknown <= LAST_YEAR) yield occurrence;
          }
        }
    }
}

const cents = (amount) => Number(amount.toFixed(2));

function propertyLoss(chance, peril, whole) {
  const deductible = Number(chance.pick(DEDUCTIBLES));
  const isWindOrHail = peril === "ec" && chance.uniform() < 0.85;
  const claims = [{ loss: cents(whole - deductible), expenses: 0 }];
  return { claims, deductible, isWindOrHail, yearsUnknown: 0, hasUnpaidClaim: chance.uniform() < 0.03 };
}

/** It may have two claimants, and may take years to become known. */
function liabilityLoss(chance, whole) {
  const lag = chance.uniform();
  const shares = chance.uniform() < 0.1 ? [0.7, 0.3] : [1];
  const claims = shares.map((share) => ({ loss: cents(whole * share), expenses: cents(whole * share * ALLOCATED) }));
  return { claims, deductible: 0, isWindOrHail: false, yearsUnknown: REPORTED.findIndex((known) => lag < known) };
}
