// The records template's review worked out a second way, with the method's roundings, as far as the revised loss costs.
// It starts from what the generator invented, and never reads the policy or claim files.

import { calmShare, lossCost } from "../../../templates/commercial-property-records/generator/book.mjs";
import * as state from "../../../templates/commercial-property-records/generator/state.mjs";
import { TABLES } from "../../../templates/commercial-property-records/generator/tables.mjs";
import * as truth from "../../../templates/commercial-property-records/generator/truth.mjs";
import { COVERAGES, each, mean, round, sum, TYPES } from "./arithmetic.ts";
import { factors } from "./factors.ts";
import { results, yearsAndCells } from "./results.ts";

const { range, day, YEARS, HURRICANE } = state;
const FIVE_YEARS = { 2021: 0.1, 2022: 0.15, 2023: 0.2, 2024: 0.25, 2025: 0.3 };

/** The template's assumptions and the method's defaults. */
const ASSUMED = {
  ...{ effective: 2026.75, valued: 2025.75, ending: 6 },
  weights: { bg1: FIVE_YEARS, bg2: each(YEARS.bg2, () => 0.1), scl: FIVE_YEARS },
  exposure: state.AMOUNT_GROWTH,
  severity: each(COVERAGES, () => each(TYPES, () => state.SEVERITY_TREND)),
  frequency: each(COVERAGES, (coverage) => each(TYPES, () => state.FREQUENCY_TREND[coverage])),
  buildings: { bg1: 0.6, bg2: 0.65, scl: 0.45 },
  lae: state.EXPENSES,
  policyK: each(COVERAGES, () => 20e6),
  claims: { bg2: 1_000, scl: 1_000 },
  groups: { 10: "monoline", 33: "premises", 34: "premises" },
  ...{ time: 0.03, imsep: 0.3, quarters: 12, internal: 1, links: 5, tail: 1, cutoff: 0.5, largeLoss: 1 },
  ...{ z: 1.959964, tolerance: 0.05, severityFactor: 2, floor: 0.25, groupK: 20e6, territoryK: 25e6, categoryK: 10e6 },
  ...{ passes: 300, low: 0.5, high: 1.5, hurricane: true, windTerritoryK: 20_000 },
};

function where(name, key = {}) {
  const [header, rows] = TABLES[name];
  return rows
    .map((row) => each(header.split(","), (_, at) => row[at]))
    .filter((row) => Object.keys(key).every((column) => String(row[column]) === String(key[column])));
}

const ratedAs = (kind) => (kind === "contents" ? kind : "buildings");
const reportedOf = (event) => sum(event.claims, (claim) => claim.reported);

/** The manual's limit of insurance factor, which is on a straight line between the printed ones. */
function printedFactor(coverage, amount) {
  const above = state.LIMITS.find((limit) => limit > amount);
  const below = state.LIMITS.findLast((limit) => limit <= amount);
  const printed = (limit) => round(state.limitFactor(coverage, limit), 4);
  return printed(below) + ((amount - below) / (above - below)) * (printed(above) - printed(below));
}

/** A risk that cannot be re-rated takes the loss cost that it was truly charged for, which has no straight lines. */
function currentLossCost({ account, coverage, kind, amount, risks }) {
  const isOnLevelled = (coverage === "bg1" && account.specific) || (coverage === "scl" && account.number % 9 === 0);
  const isOnCurve = isOnLevelled || kind === "time_element";
  const reading = isOnCurve ? 1 : printedFactor(coverage, amount) / state.limitFactor(coverage, amount);
  return risks * lossCost(account, coverage, kind, amount) * reading * state.PACKAGES[account.type];
}

function renewalIncrease(terms, series, kind, year) {
  const opened = (written) =>
    terms.filter((term) => term.kind === kind && term.year === written && term.starts === term.inception);
  const size = ({ amount }) => amount * (series === "exposure" ? 1 : printedFactor(series, amount));
  const renewed = opened(year);
  const pairs = opened(year - 1).map((expiring, at) => ({ expiring, growth: size(renewed[at]) / size(expiring) - 1 }));
  return round(sum(pairs, (pair) => pair.growth * pair.expiring.premium) / sum(pairs, (pair) => pair.expiring.premium));
}

/** The hurricane's month takes the average of its territory's 119 others. */
function shareIn(event, year) {
  if (event.inHurricane) return 0;
  const standsIn = event.coverage === "bg2" && event.account.wind === HURRICANE.territory && year === HURRICANE.year;
  return (event.year === year ? 1 : 0) + (standsIn ? 1 / 119 : 0);
}

function specialHistory(terms, events) {
  const recent = YEARS.scl.flatMap((year) =>
    range(7, 18).map((month) => {
      const earned = (term) => truth.earnedBetween(term, day(year - 1, month), day(year - 1, month + 1));
      const inMonth = events.filter((event) => event.year === year && event.month % 12 === month % 12);
      return { year, premium: sum(terms, (term) => term.premium * earned(term)), losses: sum(inMonth, reportedOf) };
    }),
  );
  return range(2011, 2025).map((year) => {
    const months = [...state.MONTHLY_HISTORY, ...recent].filter((month) => month.year === year);
    const normal = sum(months, ({ losses, premium }) => Math.min(losses, 2 * premium));
    return { year, normal, ...each(["premium", "losses"], (name) => sum(months, (month) => month[name])) };
  });
}

function dataOf(terms, events) {
  const sclHistory = specialHistory(terms.scl, events.scl);
  const earned = (coverage, year, of) => sum(terms[coverage], (term) => of(term) * truth.earnedIn(term, year));
  return {
    sclHistory,
    bg2History: state.WIND_HISTORY,
    quarters: where("quarterly-cost-indices"),
    annualIndex: (property_type, year) => Number(where("annual-cost-indices", { property_type, year })[0].index),
    increase: (series, property_type, year) =>
      year in FIVE_YEARS
        ? renewalIncrease(terms.bg1, series, property_type, year)
        : Number(where("written-increases", { series, property_type, year })[0].increase),
    triangle: () => [{ 15: state.REPORTED, 27: 1, 39: 1, 51: 1, 63: 1 }],
    bg2: (year) => ({
      premium: earned("bg2", year, (term) => term.premium),
      losses: sum(events.bg2, (event) => reportedOf(event) * shareIn(event, year)),
    }),
    sclNormalShare: (year) => sclHistory[year - 2011].normal / sclHistory[year - 2011].losses,
    packages: () => each(["33", "34"], (type) => state.PACKAGES[type]),
    risks: (coverage) => ({
      ...where("earned-risks", { coverage })[0],
      statewide_earned_risks: Math.round(sum(YEARS[coverage], (year) => earned(coverage, year, (term) => term.risks))),
    }),
  };
}

/** An occurrence's claims, each trended, and for Basic Group I capped and loaded. */
function adjustedClaims(event, now, excessFactor) {
  const { account, coverage, year, month } = event;
  const time = (month > 6 ? year - 1 : year) + (month - 0.5) / 12;
  const claims = event.claims.map((claim) => {
    const { severity, frequency } = now.ofClaim(coverage, claim.kind, time);
    return { ...claim, frequency, trended: (claim.reported + account.deductible) * severity - account.deductible };
  });
  const whole = sum(claims, (claim) => claim.trended);
  return claims.map(({ kind, amount, trended, frequency }) => {
    const load = coverage === "bg1" ? (truth.normalPart(whole) / whole) * round(excessFactor(account, amount)) : 1;
    return { account, coverage, kind, event, loaded: trended * frequency * load };
  });
}

function cellOf({ coverage, account, kind }) {
  const { type, territory, code } = account;
  if (coverage === "bg1") return { type, territory, group: state.CLASSES[code].group };
  return coverage === "scl" ? { type, category: state.categoryOf(code, kind) } : { type };
}

/** For each term or occurrence and each year, what it adds to the adjusted experience. */
function partsOf(coverage, terms, claims, now) {
  return YEARS[coverage].flatMap((year) => {
    const growth = each(TYPES, (kind) => now.premium(coverage, year, kind));
    const loads = now.loads(coverage, year);
    const earned = terms.map((term) => {
      const costs = currentLossCost(term) * truth.earnedIn(term, year) * growth[term.kind];
      const calm = coverage === "bg2" ? calmShare(term.account, term.kind) : 1;
      return { of: term, year, costs, rated: costs * calm, risks: term.risks * truth.earnedIn(term, year) };
    });
    const lost = claims.map((claim) => ({
      of: claim,
      year,
      losses: claim.loaded * shareIn(claim.event, year) * loads,
    }));
    return [...earned, ...lost];
  });
}

const total = (parts, name) => sum(parts, (part) => part[name] ?? 0);

function rowsOf(parts) {
  const rows = {};
  for (const { of, year, costs = 0, rated = 0, losses = 0 } of parts) {
    const key = [year, ...Object.values(cellOf(of))].join();
    rows[key] ??= { ...cellOf(of), year, costs: 0, rated: 0, losses: 0 };
    rows[key].costs += costs;
    rows[key].rated += rated;
    rows[key].losses += losses;
  }
  return Object.values(rows);
}

/** The manual's Basic Group II rows, each with its latest year's loss costs and its territory's own change. */
function windRows(parts) {
  const isOn = (row, { account, kind }) =>
    account.wind === row.bg2_territory &&
    ratedAs(kind) === row.property_type &&
    state.CONSTRUCTIONS[account.construction].symbol === row.symbol;
  const latest = parts.filter(({ year }) => year === 2025);
  const rows = where("bg2-loss-costs").map((row) => {
    const own = latest.filter(({ of }) => isOn(row, of));
    return { ...row, latest_loss_costs: round(total(own, "costs"), 0), rated: total(own, "rated") };
  });
  const territories = ["Coast", "Inland"].map((name) => {
    const own = parts.filter(({ of }) => of.account.wind === name);
    const manual = rows.filter((row) => row.bg2_territory === name);
    const insured = sum(manual, (row) => row.latest_loss_costs / row.current_loss_cost);
    const z = total(own, "risks") / (total(own, "risks") + ASSUMED.windTerritoryK);
    return {
      name,
      insured,
      z,
      cost: total(manual, "rated") / insured,
      ratio: total(own, "losses") / total(own, "rated"),
    };
  });
  const balanced = (of) => (one) => of(one) / mean(territories, of, ({ insured }) => insured);
  const current = balanced(({ cost }) => cost);
  const indicated = balanced(({ cost, ratio }) => cost * ratio);
  const revised = balanced((one) => one.z * indicated(one) + 1 - one.z);
  return rows.map((row) => {
    const own = territories.find(({ name }) => name === row.bg2_territory);
    return { ...row, territoryFactor: round(revised(own) / current(own)) };
  });
}

function revisedLossCosts(found) {
  const monoline = (coverage) =>
    found[`coverage_factor[${coverage}]`] * found[`${coverage}.by_policy.balanced_relativity[10]`];
  const groupChange = (group) =>
    monoline("bg1") *
    found[`bg1.by_rating_group.balanced_relativity[${group}]`] *
    found["bg1.by_territory.balanced_relativity[Uplands]"];
  return Object.fromEntries([
    ...where("bg1-loss-costs").map(({ class_code, construction, property_type, loss_cost }) => [
      `revised.bg1_loss_cost[class_code = ${class_code}, construction = ${construction}, ${property_type}]`,
      round(loss_cost * groupChange(state.CLASSES[class_code].group)),
    ]),
    ...where("bg1-specific-factors").map(({ rating_group, factor }) => [
      `revised.specific_factor[${rating_group}]`,
      round(factor * groupChange(rating_group)),
    ]),
    ...where("scl-loss-costs").map(({ category, loss_cost }) => [
      `revised.scl_loss_cost[${category}]`,
      round(loss_cost * monoline("scl") * found[`scl.by_category.balanced_relativity[${category}]`]),
    ]),
  ]);
}

/** The results by the names that the review gives them. */
export function fromRecords(happened) {
  const byCoverage = (items) => each(COVERAGES, (coverage) => items.filter((item) => item.coverage === coverage));
  const terms = byCoverage(happened.terms);
  const events = byCoverage(happened.events);
  const data = dataOf(terms, events);
  const premiumTrend = (coverage, kind) => round(mean(YEARS.bg1, (year) => data.increase(coverage, kind, year)));
  const premium = each(COVERAGES, (coverage) =>
    each(["buildings", "contents"], (kind) => premiumTrend(coverage, kind)),
  );
  const a = { ...ASSUMED, premium };
  const now = factors(a, data);
  const excessFactor = truth.excessFactors(happened.fires);
  const parts = each(COVERAGES, (coverage) => {
    const claims = events[coverage].flatMap((event) => adjustedClaims(event, now, excessFactor));
    return partsOf(coverage, terms[coverage], claims, now);
  });
  const rows = each(COVERAGES, (coverage) => rowsOf(parts[coverage]));
  const { years, cells } = yearsAndCells(a, rows);
  const found = results(a, { ...data, lossCosts: windRows(parts.bg2) }, now.expected, years, cells, {});
  return { ...found, ...revisedLossCosts(found) };
}
