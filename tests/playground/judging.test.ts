import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/available.ts";
import { scratch } from "../support/rate.ts";
import { SPEC, startPlayground } from "./support.ts";
import { describeInBrowser, PHONE, SCREENS } from "./visitor.ts";

describeInBrowser("assumptions, selections and exhibits", ({ visit, inFolder }) => {
  it.each(SCREENS)("New Jersey is changed in the form, and read by title, at $width px", async (screen) => {
    const original = readFileSync(join(ROOT, "specs/nj-bp-2021.rate"), "utf8");
    const folder = scratch({ "nj.rate": original });
    cpSync(join(ROOT, "specs/nj-bp-2021"), join(folder, "nj-bp-2021"), { recursive: true });
    const user = await visit((await startPlayground(join(folder, "nj.rate"))).url, screen);
    const { page } = user;
    expect(await page.isVisible("text=Three things to try")).toBe(true);
    await user.press("Got it");

    await page.getByLabel("Payroll offset").fill("0.9");
    await user.headlines().toContain("|-5.5%|");
    await user.press("Save");
    await user.sees("#status").toBe("Saved");
    const saved = readFileSync(join(folder, "nj.rate"), "utf8");
    expect(saved).toBe(original.replace("payroll_offset = 0.943", "payroll_offset = 0.9"));

    await user.go("results");
    if (screen === PHONE) await page.click("#list");
    await page.fill("#find-exhibit", "development sales");
    await user.sees("#exhibits button").toBe("Development: sales, multistate C8-3");
    await user.keyboard.press("Enter");
    await user.sees("#sheet h2").toContain("C8-3");
    if (screen === PHONE) await page.click("#list");
    await page.fill("#find-exhibit", "");
    await user.sees("#exhibits [aria-label='Statewide change'] button span").toContain("Property B1-1|Lessors");
    expect(await page.isVisible("#checks >> text=Tie-out")).toBe(true);

    // A wide and long table, scrolled to its far corner.
    await user.openSheet("C8-2");
    await user.sees("#sheet h2").toContain("C8-2");
    const sheet = await page.locator("#sheet").boundingBox();
    const table = page.locator("#sheet table:has(thead)").first();
    const below = (await table.boundingBox()).y - sheet.y + 60;
    await page.$eval("#sheet", (element, top) => element.scrollTo(2_000, top), below);
    expect(await page.$eval("#sheet", ({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0);
    expect((await table.locator("thead").boundingBox()).y).toBeCloseTo(sheet.y, 0);
    expect((await table.locator("tbody th").last().boundingBox()).x).toBeCloseTo(sheet.x, 0);

    if (screen !== PHONE) return;
    expect(sheet.height).toBeGreaterThan(460);
    await table.locator("td[data-cell]").last().click();
    await user.press("Close the derivation");
    await user.sees("#derivation").toBe("");
    await user.sees("#total:visible b").toBe("-7.3%");
  });

  it.each(SCREENS)("the form refuses a slip, takes a paste, and accepts a warning, at $width px", async (screen) => {
    const spec = SPEC.replace("load = 10%", "load = 10% as ratio usually 0%..25%  # Of losses.")
      .replace("memo = 5", "weight = by year { 2019..2020: 1 }")
      .replace("losses * (1", "losses * weight * (1")
      .replace("memo * 2", "weight * 2");
    const { user, read } = await inFolder(screen, { "review/review.rate": spec });
    await user.sees(".help").toMatch(/^Of losses\. Usually from 0% to 25%/);
    await user.set("Load", "2O");
    await user.sees(".field .refusal").toContain("2O is not a number");
    await user.set("Load", "60");
    await user.sees(".field .warning").toContain("is 60%, and is usually from 0% to 25%");
    await expect.poll(() => user.field("Load").inputValue()).toBe("60%");
    await user.audit();
    await user.page.click(".field >> text=Accept it");
    await user.answer("Accept");
    await user.sees("dialog .refusal").toContain("Give a reason");
    await user.keyboard.press("Escape");
    await user.page.click(".field >> text=Accept it");
    await user.keyboard.type("a small book\n");
    await user.sees(".field .remark").toContain("a small book");
    await user.sees("#problems").toBe("");
    // Accepting is part of the edit that was warned of.
    await user.sees("#news").toBe("3 figures moved.");

    // Excel may copy 20% as 0.2. With the value mended, the acceptance has nothing left to accept.
    await user.field("Load").focus();
    await user.paste("0.2\r\n");
    await user.answer("It is 20%");
    await user.headlines().toBe("-10.0%");
    await user.press("Delete the line");
    await user.sees("#problems").toBe("");
    await user.page.click("#dismiss");
    for (const _ of ["deletion", "paste"]) await user.press("Undo");
    await user.headlines().toBe("+20.0%");

    await user.field("2019").focus();
    await user.paste("2\r\n0.5\r\n");
    await user.headlines().toBe("+32.0%");
    await user.field("2020").fill("1");
    await user.headlines().toBe("+68.0%");
    await user.keyboard.press("Escape");
    await user.headlines().toBe("+32.0%");
    await user.page.click(".field[data-id=weight] >> text=Add a reason");
    await user.keyboard.type('the "odd" year');
    await user.keyboard.press("Control+s");
    await expect
      .poll(() => read("review.rate"))
      .toBe(
        spec
          .replace("10%", "60%")
          .replace("{ 2019..2020: 1 }", '{ 2019: 2, 2020: 0.5 } because "the ""odd"" year"')
          .replace("\nexpect", '\n\naccept load because "a small book"\n\nexpect'),
      );
  });

  it.each(SCREENS)("a figure is selected in the results, and compared with a pin, at $width px", async (screen) => {
    const memorandum = 'section purpose "Purpose" {\n  | Rates change by {statewide.change}: see {exhibit "A"}.\n}\n';
    const { user, read } = await inFolder(screen, { "review/review.rate": SPEC + memorandum });
    await user.openSheet("Memorandum");
    await user.sees("#sheet p").toContain("Rates change by -17.5%");
    await user.go("assumptions");
    await user.set("Load", "20");
    await user.sees("#sheet .live[data-was='-17.5%']").toBe("-10.0%");
    await user.press("Undo");
    await user.go("results");
    await user.sees("#sheet .live").toBe("-17.5%");
    await user.audit();
    await user.page.click("#sheet a");
    await user.sees("#sheet .formulas").toContain("(2) = [sum of (1) over year]");
    await user.press("Pin");
    await user.sees("#since :checked").toContain("pinned");
    await user.page.click("#dismiss");
    await user.page.click("#sheet td:text('$990')");
    await user.keyboard.type("1,340");
    await user.page.press("dialog [name=value]", "Enter");
    await user.keyboard.type("one late claim");
    await user.keyboard.press("Enter");
    await user.headlines().toBe("0.0%");
    await user.sees("#derivation").toContain("one late claim");
    await user.audit();
    await user.go("assumptions");
    await user.set("Load", "60");
    await user.headlines().toBe("+15.0%");
    await user.press("Save");
    await user.sees("#status").toBe("Saved");
    expect(read("review.rate")).toContain('\nselect statewide.loaded[year = 2020] = 1_340 because "one late claim"\n');

    // The pin outlives a save and a reload. The load alone takes 1,500 x 1.6 / 2,000 - 1 to +20%.
    await user.reload();
    await user.sees("#headlines [data-was='-17.5%']").toBe("+15.0%");
    await user.openSheet("Walk from the pin");
    await user.sees("#comparison table >> nth=0 >> td").toMatch(/-17.5%\|\+37.5 pts\|\+20.0%\|-5.0 pts\|\+15.0%/);
    await user.audit();
    await user.press("Go back to the pinned one");
    await user.answer("Go back");
    await user.headlines().toBe("-17.5%");
    await user.press("Unpin");
    await user.sees("#pin").toBe("Pin");

    await user.go("assumptions");
    await user.set("Title", "Ohio");
    await expect.poll(() => user.page.title()).toBe("Ohio - rate");
  });
});
