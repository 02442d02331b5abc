import { createHash } from "node:crypto";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { disk } from "../../src/cli/disk.ts";
import { runOverRecords } from "../../src/records/engine.ts";
import { asCsv } from "../../src/report/csv.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import { finishFromTotals, packTotals } from "../../src/review/records/packed-totals.ts";
import { Session } from "../../src/review/session.ts";
import { ROOT } from "../support/available.ts";
import { servedFolder, staticSite } from "./support.ts";
import { describeInBrowser, SCREENS } from "./visitor.ts";

const SPEC = `review "Claims"
cap = 100
records claim from "claims-*.gz" { zone as text, loss }
exhibit a "A" "Capped" { losses = sum(min(claim.loss, cap) over claim into zone = claim.zone) total sum }
headline a.losses.total
`;

/** Each pair is a claim of 50 on the shore, and one of 500 inland. */
const claims = (pairs) => gzipSync(`zone,loss\n${"Shore,50\nInland,500\n".repeat(pairs)}`);

it("packed totals give every figure of the records template as the database does", async () => {
  const spec = join(ROOT, "templates/businessowners-records/review.rate");
  let direct = "";
  let sent = "";
  const scan = async (job) => {
    const outcome = await runOverRecords(job);
    direct = String(asCsv(layOut(outcome.results)));
    return outcome;
  };
  const pack = async (job) => {
    sent = JSON.stringify(await packTotals(job, scan));
    return { problems: [] };
  };
  await new Session({ ...disk, runOverRecords: pack }).run(spec);
  const { results } = await new Session({
    ...disk,
    runOverRecords: (job) => finishFromTotals(job, JSON.parse(sent)),
  }).run(spec);
  expect(String(asCsv(layOut(results)))).toBe(direct);
});

it("the server scans only records within its reach, and only for its own page", async () => {
  const more = { "review/claims.csv": "zone,loss\nShore,1\n", "outside.csv": "zone,loss\nprivate,1\n" };
  const { url, at } = await servedFolder({ ...more, "review/.hidden.csv": more["outside.csv"] });
  symlinkSync(at("../outside.csv"), at("link-1.csv"));
  const scan = async (file, { headers = { Origin: url.origin }, records = [] } = {}) => {
    const files = [{ path: "review.rate", base64: btoa(SPEC.replace("claims-*.gz", file)) }];
    const body = JSON.stringify({ spec: "review.rate", files, records, memorandum: false });
    const response = await fetch(new URL("records", url), { method: "POST", headers, body });
    return [response.status, await response.text()];
  };
  const version = createHash("sha256").update(more["review/claims.csv"]).digest("hex");
  expect(await scan("claims.csv", { records: [{ path: "claims.csv", version }] })).toEqual([
    200,
    expect.stringContaining("Shore"),
  ]);
  expect(await scan("claims.csv", { records: [{ path: "claims.csv", version: "other" }] })).toEqual([
    200,
    '{"kind":"declined"}',
  ]);
  expect((await scan("claims.csv", { headers: {} }))[0]).toBe(403);
  for (const file of ["../outside.csv", "../*.csv", at("../outside.csv"), "link-*.csv", ".hidden.csv", "review.rate"]) {
    expect(await scan(file), file).toEqual([403, expect.not.stringContaining("private")]);
  }
});

describeInBrowser("records", ({ visit, inFolder }) => {
  it.each(SCREENS)("are added up by the server of her folder, from her draft, at $width px", async (screen) => {
    const more = { "review/review.rate": SPEC, "review/claims-1.gz": claims(150_000), "review/claims-2.gz": claims(1) };
    const { user, at } = await inFolder(screen, more);
    await user.headlines().toBe("22,500,150");
    await user.set("Cap", "40");
    await user.headlines().toBe("12,000,080");
    await user.go("results");
    await user.page.click("#sheet td[data-cell]");
    await user.sees("#derivation").toMatch(/150,001 records of 2 files.*Cap/);
    writeFileSync(at("claims-2.gz"), claims(2));
    await user.comeBack();
    await user.headlines().toBe("12,000,160");
    expect((await user.download("web page")).bytes.includes("claims-2.gz")).toBe(true);
  });

  it.each(SCREENS)("are fitted with a model in the page itself, if they are few, at $width px", async (screen) => {
    const { user } = await inFolder(screen, {
      "review/policies.csv": "zone,exposure,claims\na,100,10\nb,100,25\na,100,10",
      "review/review.rate": `records row from "policies.csv" { zone as text, exposure, claims }
        exhibit model "A" "Frequency" = fit row.claims over row (family: "poisson", exposure: row.exposure) { levels row.zone }
        headline model.zone.relativity[b] show 2`,
    });
    await user.headlines().toBe("2.50");
  });

  it.each(SCREENS)("are left to `rate run` by a static site, if they are too many, at $width px", async (screen) => {
    const user = await visit(`${await staticSite()}#open=templates/hurricane/review.rate`, screen);
    await user.drop({ "claims.rate": SPEC });
    await user.sees("#problems").toMatch(/only from one plain CSV file, and not from claims-\*\.gz.*Use rate run/);
    await user.drop({
      "claims.rate": SPEC.replace("claims-*.gz", "claims.csv"),
      "claims.csv": `zone,loss\n${"a,1\n".repeat(250_001)}`,
    });
    await user.sees("#problems").toMatch(/more than a browser can work through.*Use rate run/);
  });
});
