// The answer that the review should reach. It is worked from what really happened, and never from the files: it needs
// no cost index, rate history, exposure edit, triangle or netting of records.
import { calmShare, lossCost } from "./book.mjs";
import {
  AMOUNT_GROWTH,
  BANDS,
  CONSTRUCTIONS,
  COVERAGES,
  day,
  EXPENSES,
  HURRICANE,
  LARGE_LOSS,
  MONTHLY_HISTORY,
  PACKAGES,
  PROTECTIONS,
  REPORTED,
  range,
  sum,
  WIND_HISTORY,
  WRITTEN,
  YEARS,
} from "./state.mjs";

const development = (year) => (year === 2025 ? 1 / REPORTED : 1);
const bandOf = (amount) => BANDS.findLastIndex((from) => from <= amount);
const groupOf = ({ construction, protection }) =>
  `${CONSTRUCTIONS[construction].group} ${PROTECTIONS[protection].group}`;

function groupBy(items, keyOf) {
  const groups = new Map(items.map((item) => [keyOf(item), []]));
  for (const item of items) groups.get(keyOf(item)).push(item);
  return groups;
}

export function earnedBetween(term, from, to) {
  return Math.max(0, Math.min(term.ends, to) - Math.max(term.starts, from)) / (term.expiry - term.inception);
}

export const earnedIn = (term, year) => earnedBetween(term, day(year - 1, 7), day(year, 7));

/** A term's loss cost, had it been written on the average future date. Hurricanes are left out. */
function futureLossCost({ account, coverage, kind, risks }) {
  const amount = account.amounts[kind] * (1 + AMOUNT_GROWTH[kind]) ** (WRITTEN - 2025 - (account.month - 1) / 12);
  const calm = coverage === "bg2" ? calmShare(account, kind) : 1;
  return risks * lossCost(account, coverage, kind, amount) * PACKAGES[account.type] * calm;
}

export function normalPart(loss) {
  const { breakpoint, maximum } = LARGE_LOSS;
  const room = maximum - breakpoint;
  return loss <= breakpoint ? loss : breakpoint + (room * (loss - breakpoint)) / (room + loss - breakpoint);
}

/** Gives the excess factor of a risk and an amount of insurance. */
export function excessFactors(fires) {
  const curves = new Map();
  for (const [group, own] of groupBy(fires, groupOf)) {
    const points = [...groupBy(own, (fire) => bandOf(fire.amount))].map(([band, inBand]) => {
      const weight = sum(inBand, (fire) => normalPart(fire.loss));
      return { band, weight, log: Math.log(sum(inBand, (fire) => fire.loss) / weight) };
    });
    const mean = (of) => sum(points, (point) => point.weight * of(point)) / sum(points, (point) => point.weight);
    const middle = mean((point) => point.band);
    const slope = mean((point) => (point.band - middle) * point.log) / mean((point) => (point.band - middle) ** 2);
    curves.set(group, (band) => Math.max(1, Math.exp(mean((point) => point.log) + slope * (band - middle))));
  }
  const smoothed = (risk, amount) => curves.get(groupOf(risk))(bandOf(amount));
  const balance =
    sum(fires, (fire) => fire.loss) / sum(fires, (fire) => normalPart(fire.loss) * smoothed(fire, fire.amount));
  return (risk, amount) => balance * smoothed(risk, amount);
}

const reportedOf = (event) => sum(event.claims, (claim) => claim.reported);
const futureOf = (event) => sum(event.claims, (claim) => claim.future);

function fireLosses(events, fires) {
  const factor = excessFactors(fires);
  const loaded = (event) =>
    (sum(event.claims, (claim) => claim.future * factor(event.account, claim.amount)) *
      event.frequency *
      normalPart(futureOf(event))) /
    futureOf(event);
  return (year) =>
    sum(
      events.filter((event) => event.year === year),
      loaded,
    );
}

/** Scales each year to its normal losses, and loads it by the long-term ratio of all losses to normal ones. */
function withLongTermExcess(history, future) {
  const multiplier = sum(history, (row) => row.losses / row.premium) / sum(history, (row) => row.normal / row.premium);
  return (year) => {
    const { normal, losses } = history.find((row) => row.year === year);
    return (future(year) * multiplier * normal) / losses;
  };
}

function windLosses(events, terms) {
  const calm = events.filter((event) => !event.inHurricane);
  const struck = calm.filter((event) => event.account.wind === HURRICANE.territory);
  const inYear = (year, of) =>
    sum(
      calm.filter((event) => event.year === year),
      of,
    ) + (year === HURRICANE.year ? sum(struck, of) / 119 : 0);
  const recent = YEARS.bg2.map((year) => ({
    year,
    premium: sum(terms, (term) => term.premium * earnedIn(term, year)),
    losses: inYear(year, reportedOf) * development(year),
  }));
  const history = [...WIND_HISTORY, ...recent].map((row) => ({
    ...row,
    normal: Math.min(row.losses, row.premium / 2),
  }));
  return withLongTermExcess(history, (year) => inYear(year, futureOf));
}

function specialLosses(events, terms) {
  const recent = YEARS.scl.flatMap((year) =>
    range(7, 18).map((month) => ({
      year,
      premium: sum(terms, (term) => term.premium * earnedBetween(term, day(year - 1, month), day(year - 1, month + 1))),
      losses: sum(
        events.filter((event) => event.year === year && event.month % 12 === month % 12),
        reportedOf,
      ),
    })),
  );
  const history = [...groupBy([...MONTHLY_HISTORY, ...recent], (row) => row.year)].map(([year, months]) => ({
    year,
    premium: sum(months, (row) => row.premium),
    losses: sum(months, (row) => row.losses),
    normal: sum(months, (row) => Math.min(row.losses, 2 * row.premium)),
  }));
  return withLongTermExcess(history, (year) =>
    sum(
      events.filter((event) => event.year === year),
      futureOf,
    ),
  );
}

/** For each coverage and year, the loss costs and the losses of exhibits T5 to T7. */
export function trueExperience({ terms, events, fires }) {
  const termsOf = Object.fromEntries(groupBy(terms, (term) => term.coverage));
  const eventsOf = Object.fromEntries(groupBy(events, (event) => event.coverage));
  const losses = {
    bg1: fireLosses(eventsOf.bg1, fires),
    bg2: windLosses(eventsOf.bg2, termsOf.bg2),
    scl: specialLosses(eventsOf.scl, termsOf.scl),
  };
  return COVERAGES.flatMap((coverage) =>
    YEARS[coverage].map((year) => ({
      coverage,
      year,
      lossCosts: sum(termsOf[coverage], (term) => futureLossCost(term) * earnedIn(term, year)),
      losses: losses[coverage](year) * development(year) * (1 + EXPENSES[coverage]),
    })),
  );
}
