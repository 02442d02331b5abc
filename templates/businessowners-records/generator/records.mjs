// What happened, in the two forms in which an insurer may report it.
import { COVERAGES, DAY, iso, LAST_YEAR, MULTIPLIER, RATE_CHANGES, range } from "./truth.mjs";

const RATING_COLUMNS = "risks,amount,construction,deductible,package,specific_premium,modification";
const LOSS_COLUMNS = "deductible,loss,allocated_expenses,wind_hail";

const yesOrNo = (isSo) => (isSo ? "yes" : "no");
/** Each year's losses are valued at the end of the next March. */
const valuationAfter = (year) => Date.UTC(year + 1, 2, 31);

/** One record for each policy, and one for each claim at each valuation. */
export const AS_VALUATIONS = {
  policyColumns: `number,territory,coverage,inception,expiry,${RATING_COLUMNS}`,
  claimColumns: `occurrence,territory,coverage,peril,loss_date,valued,${LOSS_COLUMNS}`,

  *policyRecords(policies) {
    for (const [index, policy] of policies.entries()) {
      const { territory, coverage, start, changed, risks, amount } = policy;
      const rating = ratingOf(policy, { day: start, risks, amount });
      yield [`P${index + 1}`, territory, coverage, iso(start), iso(changed), ...rating];
    }
  },

  *claimRecords(occurrences) {
    for (const occurrence of occurrences) {
      const { coverage, year, yearsUnknown, claims, deductible } = occurrence;
      const first = COVERAGES[coverage].line === "lessors_occupants" ? year + yearsUnknown : LAST_YEAR;
      for (const valued of range(first, LAST_YEAR)) {
        const start = [...namesOf(occurrence), iso(valuationAfter(valued))];
        for (const claim of claims) yield [...start, ...amountsOf(occurrence, claim)];
        if (occurrence.hasUnpaidClaim) yield [...start, deductible, 0, 0, "no"];
      }
    }
  },
};

/** One record for each change. Some are keyed wrongly, and put right. */
export const AS_TRANSACTIONS = {
  policyColumns: `number,kind,territory,coverage,inception,effective,expiry,${RATING_COLUMNS}`,
  claimColumns: `occurrence,territory,coverage,peril,loss_date,kind,booked,${LOSS_COLUMNS}`,

  *policyRecords(policies) {
    for (const [index, policy] of policies.entries())
      for (const change of policyChanges(policy, index)) {
        const dates = [policy.start, change.day, policy.end].map(iso);
        yield [`P${index + 1}`, change.kind, policy.territory, policy.coverage, ...dates, ...ratingOf(policy, change)];
      }
  },

  *claimRecords(occurrences) {
    for (const occurrence of occurrences)
      for (const change of occurrence.claims.flatMap((claim) => claimChanges(occurrence, claim)))
        yield [...namesOf(occurrence), change.kind, iso(change.day), ...amountsOf(occurrence, change)];
  },
};

function* policyChanges({ start, changed, amount, laterAmount, risks }, index) {
  if (index % 30 === 2) {
    yield { kind: "new", day: start, risks, amount: 10 * amount };
    yield { kind: "offset", day: start, risks: -risks, amount: -10 * amount };
  }
  yield { kind: "new", day: start, risks, amount };
  if (laterAmount === 0) yield { kind: "cancellation", day: changed, risks: -risks, amount: -amount };
  if (laterAmount > amount) yield { kind: "endorsement", day: changed, risks: 0, amount: laterAmount - amount };
}

function ratingOf(policy, { day, risks, amount }) {
  const specific = policy.isSpecific ? [premiumOf(policy, day, amount).toFixed(2), policy.modification] : ["", ""];
  return [risks, amount, policy.construction, policy.deductible, yesOrNo(policy.isPackage), ...specific];
}

/** What the insurer charged for the rest of the term, at the rates of the day on which the policy began. */
function premiumOf({ start, end, costPerDollar, modification }, day, amount) {
  const later = Object.entries(RATE_CHANGES).filter(([effective]) => effective > iso(start));
  const riseSince = later.reduce((rise, [, change]) => rise * (1 + change), 1);
  return ((amount * costPerDollar * modification * MULTIPLIER) / riseSince) * ((end - day) / (end - start));
}

function claimChanges({ number, peril, year, month, day, yearsUnknown }, { loss, expenses }) {
  const known = peril === "liability" ? valuationAfter(year + yearsUnknown) : Date.UTC(year, month - 1, day + 30);
  const opened = (amount) => ({ kind: "new", day: known - 20 * DAY, loss: amount, expenses });
  const changed = (kind, amount, booked = known) => ({ kind, day: booked, loss: amount, expenses: 0 });
  const part = Math.round(loss / 3);
  switch (number % 25) {
    case 1:
      return [changed("new", 10 * loss, known - 25 * DAY), changed("reversal", -10 * loss), opened(loss)];
    case 2:
      return [opened(loss - part), changed("reopened", part)];
    case 3:
      return [opened(loss + part), changed("recovery", -part)];
    case 4:
      return [opened(loss), changed("adjustment", part, valuationAfter(LAST_YEAR) + 10 * DAY)];
    default:
      return [opened(loss)];
  }
}

function namesOf({ number, territory, coverage, peril, year, month, day }) {
  return [`C${number}`, territory, coverage, peril, iso(Date.UTC(year, month - 1, day))];
}

function amountsOf({ deductible, isWindOrHail }, { loss, expenses }) {
  return [deductible, loss.toFixed(2), expenses === 0 ? 0 : expenses.toFixed(2), yesOrNo(isWindOrHail)];
}
