// Keeps this release's specs and fitted model under tests/frozen, with what they give, to guard every later release.
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { root } from "./bundle.js";
import { examplesOn, PAGES } from "./manual.js";

const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const frozen = join(root, "tests/frozen", version);
if (existsSync(frozen)) throw new Error(`${version} is already frozen`);

for (const folder of ["specs", "templates"]) {
  cpSync(join(root, folder), join(frozen, folder), { recursive: true, filter: (path) => !/\.(md|m?js)$/.test(path) });
}
cpSync(join(root, "src/hurricane/data/model-2.json"), join(frozen, "hurricane-model.json"));

const specs = [
  ...readdirSync(join(root, "specs")).flatMap((name) => (name.endsWith(".rate") ? `specs/${name}` : [])),
  ...readdirSync(join(root, "templates")).map((name) => `templates/${name}/review.rate`),
];
for (const { page, line, isWhole, spec, files } of PAGES.flatMap(examplesOn)) {
  if (!isWhole) continue;
  const folder = `manual/${basename(page, ".md").toLowerCase()}-${line}`;
  const texts = [spec, ...Object.entries(files).flatMap(([name, text]) => (spec.includes(name) ? text : []))].join();
  // A file may be reached through its folder, and so is kept if the first part of its path is named.
  const used = Object.entries(files).filter(([name]) => texts.includes(name.replace(/\/.*/, "/")));
  for (const [name, text] of [...used, ["example.rate", spec]]) {
    mkdirSync(dirname(join(frozen, folder, name)), { recursive: true });
    writeFileSync(join(frozen, folder, name), text);
  }
  specs.push(`${folder}/example.rate`);
}

const rate = (...args) =>
  execFileSync(process.execPath, [join(root, "dist/rate.cjs"), ...args], { cwd: frozen, stdio: "pipe" });
// What `rate roll` writes is a spec too. This one gets its new year as the tutorial gives it.
rate("roll", "templates/countrywide/review.rate", "rolled");
cpSync(join(frozen, "templates/countrywide/next-year"), join(frozen, "rolled"), { recursive: true });
for (const state of readdirSync(join(frozen, "templates/countrywide/next-year/states"))) {
  const data = join(frozen, "rolled/states", state, "data");
  appendFileSync(
    join(data, "exposures.csv"),
    readFileSync(join(data, "exposures-2026.csv"), "utf8").replace(/.*\n/, ""),
  );
  specs.push(`rolled/states/${state}/review.rate`);
}

for (const spec of specs) rate("run", spec, "-o", spec.replace(/\.rate$/, ".results.csv"));
const simulation = [
  "--model",
  "hurricane-model.json",
  "--locations",
  "templates/hurricane/data/locations.csv",
  "--years",
  "1000",
];
rate("hurricane", "simulate", ...simulation, "-o", "hurricane-model.results.csv");
