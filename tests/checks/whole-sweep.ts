// The whole sweep, which `npm run sweep` prints: every slip, and then the sound variations.

import { REVIEWS } from "./reviews.ts";
import { sweep } from "./slips.ts";
import { VARIED, variations } from "./variations.ts";

const VARIATIONS = 50;

/** Gives whether at least 98% of the slips that matter were named. With a `name`, only that review is swept. */
export async function printSweep(seed, name) {
  const reviews = REVIEWS.filter((review) => review.name === (name ?? review.name));
  if (reviews.length === 0) {
    console.error(`There is no review ${name}. There are: ${REVIEWS.map((review) => review.name).join(", ")}`);
    return false;
  }
  const slips = [];
  for (const review of reviews) {
    for await (const { text, ...slip } of sweep(review, { seed })) slips.push(slip);
  }
  const mattering = slips.filter(({ matters }) => matters);
  const share = (test) => {
    const { length } = mattering.filter(test);
    return `${length} (${((100 * length) / mattering.length).toFixed(1)}%)`;
  };
  const missed = mattering.filter(({ isNamed }) => !isNamed);
  console.log(`${slips.length} slips, of which ${mattering.length} stop the run or move a headline by five points`);
  console.log(`  named by a message:    ${share(({ isNamed }) => isNamed)}`);
  console.log(`  and in its first line: ${share(({ isMarked }) => isMarked)}`);
  console.log(`  in just one message:   ${share(({ isNamed, problems }) => isNamed && problems.length === 1)}`);
  for (const { file, where, kind, problems } of missed) {
    console.log(`  not named: ${file}, ${where}: ${kind}${problems.length > 0 ? " (another value is blamed)" : ""}`);
  }
  for (const { file, where, kind, unmade } of slips.filter(({ unmade }) => unmade.length > 0)) {
    console.log(`  ${unmade[0].warning.name} could not be checked: ${file}, ${where}: ${kind}`);
  }
  if (!name) await printVariations(seed);
  return missed.length <= 0.02 * mattering.length;
}

async function printVariations(seed) {
  const alarms = [];
  for (const name of VARIED) {
    for await (const { choices, problems } of variations(name, VARIATIONS, seed)) {
      if (problems.length > 0) alarms.push(`  ${name} at ${choices.scale} times its size: ${problems[0].message}`);
    }
  }
  console.log(`${VARIED.length * VARIATIONS} sound variations, of which ${alarms.length} get a message`);
  for (const alarm of alarms) console.log(alarm);
}
