import { describe, expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { errorsOf, scratch } from "../support/rate.ts";
import { errors, read, records, rows, table } from "./support.ts";

const runWith = (spec, csv) => run(`${scratch({ "spec.rate": spec, "t.csv": csv })}/spec.rate`);

describe("missing values", () => {
  test.each(["NA", "."])("%s is blank in an optional column of any type, and no value in another", async (mark) => {
    const request = table("k", "n optional, d as date optional, t as text optional, b as boolean optional");
    const [{ data }] = (await read(`k,n,d,t,b\na,${mark},${mark},${mark},${mark}`, request)).rows;
    expect(data.map(({ value }) => value)).toEqual([null, null, null, null]);
    const { problems } = await read(`k,d\na,${mark}`, table("k", "d as date"));
    expect(problems).toMatchObject([{ code: "bad-date", hint: expect.stringContaining("`optional`") }]);
  });

  test("in a triangle, NA is a hole", async () => {
    expect(await rows("year,12,24\n2019,1,2\n2020,3,NA", table("year, age", "v optional"))).toHaveLength(3);
  });

  test("NA as text gets a warning, unless it is plainly a code", async () => {
    const request = records("code as text");
    expect(await rows('code\n"NJ"\nNA', request, "missing-as-text")).toEqual([": NJ", ": NA"]);
    expect(await rows("code\nA-1\nNA", request, "missing-as-text")).toHaveLength(2);
    expect(await rows("code\nEU\nNA", request)).toHaveLength(2);
    expect(await rows('code\n"A-1"\n"NA"', request)).toHaveLength(2);
  });
});

test("a code that Excel has cut short gets a warning", async () => {
  expect(await rows("code\n21E104\n2.02401E+11", records("code as text"), "shortened-code")).toHaveLength(2);
});

describe("a bare number among percents", () => {
  const warningFor = async (text) => (await read(`k,v\na,4%\nb,${text}\nc,6.5%`, table("k", "v"))).problems;

  test.each([
    ["0.97", "97%", "if it is a factor, write -3%; if the percent sign was left off, write 0.97%"],
    ["1.03", "103%", "if it is a factor, write 3%; if the percent sign was left off, write 1.03%"],
    ["4.5", "450%", "if the percent sign was left off, write 4.5%"],
    ["-0.5", "-50%", "if the percent sign was left off, write -0.5%"],
    ["0.03", "3%", "if that is right, write 3%"],
  ])("%s is named, with its likely mend", async (text, reading, hint) => {
    const message = `\`${text}\` in \`v\` is read as ${reading}, among percents such as \`4%\``;
    expect(await warningFor(text)).toMatchObject([
      { severity: "warning", message, hint, place: { line: 3, column: 3 } },
    ]);
  });

  test.each(["0", "0.00", "-"])("%s is zero either way", async (text) => {
    expect(await warningFor(text)).toEqual([]);
  });

  test("where most are bare, the percent is named", async () => {
    const { problems } = await read("k,v\na,1.04\nb,5%\nc,1.06", table("k", "v"));
    expect(problems).toMatchObject([{ code: "percent-sign-missing", place: { line: 3 } }]);
  });
});

describe("keys", () => {
  const DATED = { ...table("", "v"), keys: [{ name: "k", type: "date" }] };

  test.each([
    ["1e+05", "100000"],
    ["2.5E+06", "2500000"],
    ["5e-04", "0.0005"],
    ["2.00%", "2%"],
    ["2.50%", "2.5%"],
    ["1e1", "1e1"],
  ])("%s is the member %s", async (text, member) => {
    expect(await rows(`k,v\n${text},1`, table("k", "v"))).toEqual([`${member}: 1`]);
  });

  test.each(["20210701", "7-1-21", "01JUL2021:00:00:00", "2021-07-01 00:00:00+00:00", "2021-07-01T22:00:00-0500"])(
    "%s is a date in a key declared as one",
    async (text) => {
      expect(await rows(`k,v\n${text},1\nTotal,1`, DATED)).toEqual(["2021-07-01: 1"]);
    },
  );

  test.each(["44652", "2021", "Selected"])("%s is refused there, at its cell", async (text) => {
    expect(await errors(`k,v\n2021-07-01,1\n${text},2`, DATED)).toEqual(["bad-date 3:1"]);
  });

  test("one true date shows what the day counts beside it are", async () => {
    expect(await errors("k,v\n44652,1\n45108,2\n2025-01-01,3", table("k", "v"))).toEqual([
      "bad-date 2:1",
      "bad-date 3:1",
    ]);
  });

  const spec = (key) => `table by ${key} from "t.csv" { change }\nx = max(months_between(2021-01-01, day of change))`;
  const CHANGES = "Effective,day,change\n20210701,20210701,10%\n20220401,20220401,3%";

  test.each(["day as date", 'day as date column "Effective"', 'day column "Effective" as date'])(
    "a spec may say `by %s`",
    async (key) => {
      expect((await runWith(spec(key), CHANGES)).value("x")).toBe("15");
    },
  );

  test("without it, the fault is the file's, and the hint is to declare the key", async () => {
    const [{ place, hint }] = await errorsOf(runWith(spec("day"), CHANGES));
    expect([place.file.endsWith("t.csv"), place.line]).toEqual([true, 2]);
    expect(hint).toContain("`by day as date`");
  });

  test("a key takes no other type", async () => {
    expect(await errorsOf(runWith(spec("day as text"), CHANGES))).toMatchObject([{ code: "wrong-table" }]);
  });
});

test("a rate history in points is refused, though it opens with a zero", async () => {
  const spec = 'table by effective from "t.csv" { change }\nx = rate_levels(change over effective).current_level';
  const [{ message }] = await errorsOf(runWith(spec, "effective,change\n2021-01-01,0\n2021-07-01,4.5"));
  expect(message).toMatch(/4\.5|450/);
});

describe("a member that is spelt two ways", () => {
  const request = table("territory, year", "losses");
  const long = (...lines) => ["territory,year,losses", "Taos,1,5", "Taos,2,5", "Taos,3,5", ...lines].join("\n");

  test("is shown at the rarer spelling, wherever that comes", async () => {
    const { problems } = await read(long("Dona Ana,1,5", "Doña Ana,2,5", "Doña Ana,3,5"), request);
    expect(problems).toMatchObject([
      { code: "odd-member", message: expect.stringMatching(/^`Dona Ana`.*`Doña Ana`/), place: { line: 5, column: 1 } },
    ]);
  });

  test("is shown at its label in a wide table", async () => {
    const csv = "peril,territory,2024,2025\nfire,Taos,1,2\nwind,Taos,1,2\nfire,Santa Fe,1,2\nwind,Sante Fe,1,2";
    const { problems } = await read(csv, table("territory, peril, year", "losses"));
    expect(problems).toMatchObject([{ code: "odd-member", place: { line: 5, column: 6 } }]);
  });

  test.each([
    ["share a row", ["Northeast,1,5", "Northwest,1,5", "Northwest,2,5"]],
    ["have rows that no other has", ["Northeast,4,5", "Northwest,5,5", "Northwest,6,5"]],
    ["differ in a number", ["Zone 1,1,5", "Zone 2,2,5", "Zone 2,3,5"]],
    ["are not alike", ["Coast,1,5", "Inland,2,5", "Inland,3,5"]],
  ])("is not suspected of two that %s", async (_, lines) => {
    expect(await rows(long(...lines), request)).toHaveLength(6);
  });
});
