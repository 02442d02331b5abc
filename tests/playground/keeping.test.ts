import { readFileSync, writeFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { filesInMemory, run } from "../../src/index.ts";
import { workbook } from "../data/support.ts";
import { DATA, SPEC, startPlayground } from "./support.ts";
import { describeInBrowser, SCREENS } from "./visitor.ts";

const HEADERS = ["year", "losses", "premium"];
const frozen = (name) => readFileSync(new URL(`../frozen/playground/${name}`, import.meta.url), "utf8").trim();

describeInBrowser("the page loses nothing", ({ visit, inFolder }) => {
  it.each(SCREENS)("when two tabs have one review open, at $width px", async (screen) => {
    const { user: a, at, read } = await inFolder(screen);
    const b = await a.inAnotherTab();
    await a.set("Load", "20");
    await b.headlines().toBe("-10.0%");
    await b.drop({ "experience.csv": DATA.replace("600", "1100") });
    for (const tab of [a, b]) await tab.headlines().toBe("+20.0%");

    // Two writes cross: this tab's copy of the storage does not yet have the other's when it makes its own.
    await b.page.evaluate(() => {
      const stale = { ...localStorage };
      const { getItem, setItem } = Storage.prototype;
      Storage.prototype.getItem = (key) => stale[key] ?? null;
      Storage.prototype.setItem = (key, text) => {
        Object.assign(Storage.prototype, { getItem, setItem });
        localStorage.setItem(key, text);
      };
    });
    await a.set("Load", "25");
    await a.headlines().toBe("+25.0%");
    await b.cell("B2").click();
    await b.keyboard.type("1500\n");
    for (const tab of [a, b]) await tab.headlines().toBe("+50.0%");
    await b.keyboard.press("Control+z");
    await a.set("Load", "20");
    for (const tab of [a, b]) await tab.headlines().toBe("+20.0%");

    await b.go("assumptions");
    await b.set("Memo", "6");
    await b.sees("#news").toContain("1 figure moved");
    await b.page.close();
    await expect.poll(() => a.field("Memo").inputValue()).toBe("6");
    await a.press("Save");
    await a.sees("#status").toBe("Saved");
    expect(read("review.rate")).toBe(SPEC.replace("10%", "20%").replace("memo = 5", "memo = 6"));
    expect(read("data/experience.csv")).toContain("1100");

    // A tab that sleeps is told of no change.
    await a.page.addInitScript(() => addEventListener("storage", (event) => event.stopImmediatePropagation()));
    await a.reload();
    const c = await a.inAnotherTab();
    await c.set("Load", "30");
    await c.headlines().toBe("+30.0%");
    writeFileSync(at("data/experience.csv"), DATA);
    await a.comeBack();
    await a.headlines().toBe("-2.5%");

    await c.set("Load", "40");
    await c.headlines().toBe("+40.0%");
    await c.page.close();
    await a.set("Memo", "7");
    await a.sees("dialog mark").toBe("load = 30%|load = 40%|memo = 7|memo = 6");
    await a.answer("Take the other tab's");
    await a.headlines().toBe("+5.0%");
    await a.sees("#status").toBe("Not saved");
  });

  it.each(SCREENS)("when another review is served at its address, at $width px", async (screen) => {
    const texas = { "texas/review.rate": SPEC.replace("Two years", "Texas"), "texas/data/experience.csv": "Texan" };
    const { user, url, at, stop } = await inFolder(screen, texas);
    await user.set("Load", "20");
    await user.headlines().toBe("-10.0%");
    await stop();
    await user.press("Save");
    await user.sees("#notice").toContain("Nothing was saved: the server");

    const other = await startPlayground(at("../texas/review.rate"), "--port", url.port);
    await user.comeBack();
    await user.sees("#notice").toContain("Two years cannot be read or saved: another review is being served");
    const archive = await user.download("Spec with its data");
    expect(archive.name).toBe("Two years.zip");
    expect(strFromU8(unzipSync(archive.bytes)["data/experience.csv"])).toBe(DATA);
    await user.press("Save");
    await user.sees("#notice").toContain("Nothing was saved: another review is being served");
    await user.reload();
    await user.sees("#notice").toContain("so this is Texas");

    await other.stop();
    await startPlayground(at("review.rate"), "--port", url.port);
    await user.reload();
    await user.headlines().toBe("-10.0%");
    expect(await user.page.title()).toBe("Two years - rate");
  });

  it.each(SCREENS)("when a file changes on disk, or is replaced or removed, at $width px", async (screen) => {
    const { user, at, read } = await inFolder(screen);
    await user.set("Load", "20");
    await user.drop({ "experience.csv": DATA.replace("600", "800") });
    await user.headlines().toBe("+2.0%");
    writeFileSync(at("review.rate"), SPEC.replace("10%", "50%"));
    writeFileSync(at("data/experience.csv"), DATA.replace("600", "1100"));
    // The draft remembers which versions it was made from.
    await user.reload();
    await user.press("Save");
    await user.sees("dialog mark").toBe("load = 20%|load = 50%");
    await user.audit();
    await user.answer("Save mine over it");
    await user.sees("dialog mark").toBe("2019,800,1000|2019,1100,1000");
    expect(read("review.rate")).toContain("50%");
    await user.answer("Take the disk's");
    await user.sees("#status").toBe("Saved");
    expect([read("review.rate"), read("data/experience.csv")]).toEqual([
      SPEC.replace("10%", "20%"),
      DATA.replace("600", "1100"),
    ]);

    // A second download of a file is taken for that file, and a stranger for none.
    await user.openFile("experience.csv");
    await user.drop({ "notes.csv": "a,b\n1,2\n" });
    await user.sees("dialog select :checked").toBe("As a new file");
    await user.answer("Cancel");
    await user.drop({ "experience (1).csv": "year, losses, premium\n2019,0,1000\n2020,1000,1000\n" });
    await user.sees("dialog select :checked").toBe("In place of data/experience.csv");
    await user.answer("Use it");
    await user.headlines().toBe("-40.0%");
    await user.reload();
    await user.go("data");
    await user.press("Revert experience.csv");
    await user.answer("Revert");
    await user.headlines().toBe("+20.0%");
    await user.press("Remove experience.csv");
    await user.sees("#problems").toContain("There is no file data/experience.csv");
    await user.page.click("#notice-undo");
    await user.sees("#problems").toBe("");
    await user.sees("#status").toBe("Saved");
  });

  it.each(SCREENS)("from a link, with or without its data, at $width px", async (screen) => {
    const book = (losses) => workbook({ Sheet1: [HEADERS, [2019, losses, 1000], [2020, 900, 1000]] });
    const { user, url } = await inFolder(screen, {
      "review/review.rate": SPEC.replace(".csv", ".xlsx"),
      "review/data/experience.xlsx": book(600),
    });
    const bare = await user.link();
    const whole = await user.link({ withData: true });
    expect(whole.startsWith(`${url}#`)).toBe(true);

    await user.page.goto(bare);
    await user.sees("#withheld h2").toBe("The sender left the data out of this link");
    await user.reload();
    await user.sees("#withheld li").toBe("experience.xlsx");
    await user.sees("#problems").toBe("");
    expect(await user.page.isVisible("#withheld")).toBe(true);
    await user.audit();
    await user.drop({ "experience.xlsx": book(1100) });
    await user.headlines().toBe("+10.0%");

    await user.page.goto(whole);
    await user.headlines().toBe("-17.5%");
    expect(await user.page.isVisible("#save")).toBe(false);
    await user.drop({ "experience.xlsx": book(100) });
    await user.headlines().toBe("-45.0%");
    await user.reload();
    await user.go("data");
    await user.press("Revert experience.xlsx");
    await user.sees("dialog mark").toBe("2019,100,1000|2019,600,1000");
    await user.answer("Revert");
    await user.headlines().toBe("-17.5%");

    await user.page.goto(whole.slice(0, -9));
    await user.sees("#notice").toContain("The link is damaged or cut short");
  });

  it.each(SCREENS)(
    "from a download, though the spec is broken or has a layer elsewhere, at $width px",
    async (screen) => {
      const layer = SPEC.replace(/^review.*\n/m, "").replace("load = 10%", "assume load = 10%");
      const state = 'review "Ohio"\nfollow "../countrywide/layer.rate" with data "./"\n';
      const { user, read } = await inFolder(screen, { "review/review.rate": state, "countrywide/layer.rate": layer });
      await user.set("Load", "20");
      await user.headlines().toBe("-10.0%");
      await user.set("Memo", "6");
      await user.sees(".refusal").toContain("outside the review's folder");
      await user.keyboard.press("Escape");
      await user.press("Save");
      await user.sees("#status").toBe("Saved");
      expect(read("review.rate")).toBe(`${state}\nload = 20%\n`);
      const files = unzipSync((await user.download("Spec with its data")).bytes);
      expect((await run("review/review.rate", { files: filesInMemory(files) })).value("statewide.change")).toBe("-0.1");

      await user.go("spec");
      await user.replace("follow", "folow");
      await user.reload();
      const broken = await user.download("Spec with its data", async () => {
        await user.sees("dialog").toContain("The spec has errors");
        await user.answer("Download");
      });
      expect(Object.keys(unzipSync(broken.bytes)).sort()).toEqual(Object.keys(files).sort());
    },
  );

  it.each(SCREENS)("from a draft or a link of version 1, at $width px", async (screen) => {
    const { url } = await startPlayground();
    const user = await visit(`${url}${frozen("link-1.txt")}`, screen);
    await expect.poll(() => user.field("Load").inputValue()).toBe("12.5%");
    await user.page.evaluate((items) => Object.assign(localStorage, items), JSON.parse(frozen("draft-1.txt")));
    await user.page.selectOption("#picker", "specs/nj-bp-2021.rate");
    await user.sees("#picker :checked").toBe("New Jersey Businessowners (draft)");
    await user.go("data");
    await user.sees("#files .badge").toBe("new|removed|changed");
    await user.audit();
    expect(await user.page.title()).toBe("Café - rate");
  });
});
