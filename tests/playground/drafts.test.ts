import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { Draft } from "../../playground/project/draft.ts";
import { Project } from "../../playground/project/project.ts";
import { drafts } from "../../playground/project/storage.ts";

const PATHS = ["0.csv", "1.csv", "2.csv"];
const HOME = { kind: "bundled", read: async () => ({ bytes: new TextEncoder().encode("original") }) };
const textOf = (bytes) => new TextDecoder().decode(bytes);

afterEach(() => vi.unstubAllGlobals());

/** Tabs as a browser has them: each reads its own copy of the storage, and hears of the others' writes only later. */
async function openTabs(count) {
  let stored = null;
  const open = async () => {
    const project = new Project("review", "review.rate", HOME);
    await project.fetch(PATHS);
    const draft = new Draft(project, []);
    let copy = null;
    const setItem = (_, text) => {
      copy = text;
      stored = text;
    };
    const enter = () => vi.stubGlobal("localStorage", { getItem: () => copy, setItem });
    return {
      draft,
      texts: () => PATHS.map((path) => textOf(project.bytes(path))),
      type(path, text) {
        enter();
        project.write(path, new TextEncoder().encode(text));
        draft.keep();
      },
      async hear() {
        enter();
        copy = stored;
        await draft.follow();
        draft.keep();
      },
    };
  };
  return Promise.all(Array.from({ length: count }, open));
}

it("keeps every tab's edit to its own file, however their writes cross", async () => {
  const step = fc.record({ tab: fc.nat(2), typed: fc.constantFrom("a", "b", "original", undefined) });
  const holds = async (steps) => {
    const tabs = await openTabs(3);
    const latest = PATHS.map(() => "original");
    for (const { tab, typed } of steps) {
      if (typed === undefined) {
        await tabs[tab].hear();
      } else {
        tabs[tab].type(PATHS[tab], typed);
        latest[tab] = typed;
      }
    }
    for (const tab of [...tabs, ...tabs]) await tab.hear();
    expect(tabs.map((tab) => tab.texts())).toEqual([latest, latest, latest]);
    expect(drafts.read("review")?.files.length ?? 0).toBe(latest.filter((text) => text !== "original").length);
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 20, size: "max" }), holds), { numRuns: 500 });
});

it("gives up neither version when two writes to one file cross", async () => {
  const [first, second] = await openTabs(2);
  first.type("0.csv", "first");
  second.type("0.csv", "second");
  await first.hear();
  expect([first.texts()[0], first.draft.isKept]).toEqual(["first", false]);
  expect(first.draft.disputed.map(({ bytes }) => textOf(bytes))).toEqual(["second"]);
});

it("does not bring back an edit that another tab has seen and discarded", async () => {
  const [first, second] = await openTabs(2);
  first.type("0.csv", "first");
  await second.hear();
  second.draft.discard();
  await first.hear();
  expect(first.texts()[0]).toBe("original");
});
