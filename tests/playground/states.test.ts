import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../../src/index.ts";
import { contentsOf } from "../cli/support.ts";
import { ROOT } from "../support/available.ts";
import { describeInBrowser, LAPTOP, SCREENS } from "./visitor.ts";

const TEMPLATE = join(ROOT, "templates/countrywide");
const STATE = join(TEMPLATE, "states/northland/review.rate");

function filesOf(folder, under) {
  const files = Object.entries(contentsOf(join(TEMPLATE, folder))).filter(([, text]) => text !== true);
  return Object.fromEntries(files.map(([name, text]) => [join(under, name), text]));
}

async function filedChange(spec, settings) {
  return (await (await run(spec, { settings })).data()).headlines.at(-1).shown;
}

describeInBrowser("the countrywide template", ({ inFolder }) => {
  it.each(SCREENS)(
    "opens a state on its shared layer, and overrides it in her own spec, at $width px",
    async (screen) => {
      const state = filesOf("states/northland", "review");
      const spec = state["review/review.rate"].replace("../../", "../");
      const { "countrywide.rate": layer } = filesOf("", "");
      const files = { ...state, ...filesOf("shared", "shared"), "countrywide.rate": layer, "review/review.rate": spec };
      const { user, read } = await inFolder(screen, files);
      await user.headlines().toContain(await filedChange(STATE));
      await user.set("Weight on internal trend", "10");
      await user.headlines().toContain(await filedChange(STATE, ["internal_weight=10%"]));
      await user.press("Save");
      await user.sees("#status").toBe("Saved");
      expect(read("review.rate")).toContain("internal_weight = 10%");
      expect(read("../countrywide.rate")).toBe(layer);
      await user.go("data");
      await user.sees("#files h2").toBe("Tables in data|Tables in shared|Specs");
      await user
        .sees("#files [data-file='data/losses.csv'] .holds")
        .toBe("losses by territory, coverage, peril and year");
    },
  );

  it("opens the summary of all the states", async () => {
    const { user } = await inFolder(LAPTOP, filesOf("", "review"));
    await user.headlines().toContain(await filedChange(join(TEMPLATE, "review.rate")));
  });
});
