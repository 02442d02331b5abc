import { expect, it } from "vitest";
import { movedInText } from "../../playground/worker/memorandum.ts";
import { filesInMemory } from "../../src/index.ts";
import { layOut } from "../../src/report/document/lay-out.ts";
import { Session } from "../../src/review/session.ts";

async function reportWith(change) {
  const spec = `change = ${change}
way = if change < 0 then "a decrease" else "an increase"
section purpose "Purpose" {
  | It is {way} of {abs(change) show percent 1}.
  |
  | With its sign it is {change show change 1}.
}
`;
  return layOut((await new Session(filesInMemory({ "a.rate": spec })).run("a.rate")).results);
}

it("gives a figure's old text only where the words around it still say the same", async () => {
  const oldTexts = async (before, now) => [...movedInText(await reportWith(before), await reportWith(now)).values()];
  expect(await oldTexts("-3%", "-2%")).toEqual(["3.0%", "-3.0%"]);
  expect(await oldTexts("-3%", "2%")).toEqual(["-3.0%"]);
  expect(await oldTexts("2%", "2%")).toEqual([]);
});
