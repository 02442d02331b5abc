import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Route } from "playwright-core";
import { expect, it } from "vitest";
import { ROOT } from "../support/available.ts";
import { staticSite } from "./support.ts";
import { describeInBrowser, LAPTOP, SCREENS } from "./visitor.ts";

const NEW_JERSEY = "-6.2%|-11.3%|-7.7%|+5.0%|-9.1%|-7.0%|-6.2%|-11.4%|-7.7%|-1.0%|-9.8%|-7.2%";

describeInBrowser("the spec as text", ({ visit, inFolder }) => {
  it.each(SCREENS)(
    "works as a static site under any path, with every review in the picker, at $width px",
    async (screen) => {
      const user = await visit(await staticSite(), screen);
      await user.headlines().toBe(NEW_JERSEY);
      await user.sees("#checks").toMatch(/Tie-out ([\d,]+) of \1/);

      await user.go("spec");
      await user.find("businessowners with");
      await user.keyboard.press("ArrowLeft");
      await user.keyboard.press("F12");
      await user.sees("#file-bar b").toBe("businessowners.rate");
      await user.sees("#lock").toContain("library");

      // A name that is typed into the picker stays there, however many reviews it opens on the way.
      await user.page.focus("#picker");
      await user.keyboard.type("New York", { delay: 120 });
      await user.sees("#file-bar b").toBe("ny-bp-2020.rate");
      await user.settled();
      await user.sees("#picker").not.toContain("draft");
      expect(await user.page.evaluate(() => document.activeElement.id)).toBe("picker");

      await user.go("assumptions");
      const specs = readdirSync(join(ROOT, "specs")).filter((name) => name.endsWith(".rate"));
      const templates = readdirSync(join(ROOT, "templates")).map((name) => `templates/${name}/review.rate`);
      const offered = await user.page.$$eval("#picker option", (options) => options.map(({ value }) => value));
      expect(offered.toSorted()).toEqual([...specs.map((name) => `specs/${name}`), ...templates].sort());
      // Other tests run every review. These need parts that the page loads only when they are used.
      const heavy = screen === LAPTOP ? /businessowners-records/ : /relativities/;
      for (const spec of offered.filter((each) => heavy.test(each))) {
        await user.page.selectOption("#picker", spec);
        await user.page.waitForURL((url) => url.hash.endsWith(spec));
        await user.settled();
        expect(await user.page.getAttribute("#results", "data-state"), spec).toBe("current");
        await user.sees("#sheet h2").toMatch(/Exhibit|Manual page/);
        await user.sees("#form").not.toBe("");
      }
    },
  );

  it.each(SCREENS)(
    "marks what moved, keeps stale results while broken, and survives a reload, at $width px",
    async (screen) => {
      const { user } = await inFolder(screen);
      await user.headlines().toBe("-17.5%");
      await user.sees("#checks").toContain("Tie-out 1 of 1");

      await user.go("spec");
      await user.replace("10%", "20%");
      await user.headlines().toBe("-10.0%");
      const moves = await user.page.$$eval("#sheet [data-was]", (cells) =>
        cells.map((cell) => [cell.dataset.was, cell.textContent]),
      );
      expect(moves).toEqual([
        ["$660", "$720"],
        ["$990", "$1,080"],
        ["-17.5%", "-10.0%"],
      ]);
      await user.sees("#checks").toContain("Tie-out 0 of 1");

      await user.replace("memo = 5", "memo = 7");
      await user.sees("#news").toBe("This change reaches no headline. 1 figure moved.");
      await user.openSheet("Aside");
      await user.sees("#sheet [data-was='10']").toBe("14");
      await user.page.selectOption("#since", "opening");
      await user.sees("#news").toBe("4 figures moved.");

      // Typing goes on while the worker is held up, here by a request that is left unanswered.
      let route: Route | undefined;
      await user.page.context().route("**/hold", (held) => {
        route = held;
      });
      const worker = user.page.workers().find((each) => each.url().includes("/worker-"));
      const holding = worker.evaluate(
        "{ const call = new XMLHttpRequest(); call.open('GET', 'hold', false); call.send() }",
      );
      await expect.poll(() => route, { timeout: 60_000 }).toBeDefined();
      await user.keyboard.press("F6");
      await user.keyboard.type("00");
      await user.sees(".view-lines").toContain("memo = 700");
      await user.sees("#results[aria-busy=true] #sheet [data-was]").toBe("14");
      await Promise.all([route.fulfill(), holding]);
      await user.sees("#sheet [data-was]").toBe("1,400");

      await user.replace("load)", "laod)");
      await user.sees("#problems").toContain("Did you mean load?");
      await user.sees("#news").toContain("Stale");
      await user.sees("#checks").toContain("Errors 1");
      await user.headlines().toBe("-10.0%");
      await user.page.waitForSelector(".squiggly-error");
      await user.audit();
      await user.page.click("#download");
      await user.page.click("[data-download=html]");
      await user.sees("#notice").toContain("the review has errors");

      await user.replace("laod", "0.5");
      await user.headlines().toBe("+12.5%");
      await user.sees("#problems .error").toBe("");

      await user.reload();
      await user.headlines().toBe("+12.5%");
      await user.press("Discard");
      await user.answer("Discard");
      await user.headlines().toBe("-17.5%");
    },
  );

  it.each(SCREENS)("hovers, explains, completes and formats, by keyboard too, at $width px", async (screen) => {
    const { user } = await inFolder(screen);
    await user.go("spec");
    await user.page.hover(".view-line >> text=/^\\s*load\\s*$/");
    await user.sees(".monaco-hover").toContain("= 10%");

    await user.keyboard.press("F6");
    await user.keyboard.press("ArrowDown");
    await user.keyboard.press("Enter");
    await user.sees("#derivation .formula").toContain("900 * (1 + 10%) = $990");
    await user.page.click("#derivation .operands button:has-text('losses')");
    await user.sees("#derivation .name").toBe("losses[year = 2020]");
    await user.keyboard.press("Enter");
    // The jump goes to the very cell, so that typing replaces it.
    await user.sees("#cell-name").toBe("B3");
    await user.keyboard.type("1400\n");
    await user.headlines().toBe("+10.0%");
    await user.sees("#derivation .value").toBe("1,400");

    await user.go("results");
    await user.page.click("#derivation nav button >> nth=0");
    await user.page.click("#derivation >> text=Go to review.rate:8");
    await user.sees("#file-bar b").toBe("review.rate");
    await user.page.waitForSelector("#editor .focused");
    await user.keyboard.type("prem");
    await user.sees(".suggest-widget .focused").toContain("premium");
    await user.keyboard.press("Tab");
    await user.headlines().toBe("0.0%");

    await user.replace("memo * 2", "memo*3");
    await user.press("Format");
    await user.sees(".view-lines").toContain("doubled = memo * 3");

    await user.keyboard.press("Control+End");
    // At the foot of the editor, where the list of problems comes up over it.
    await user.keyboard.insertText(`${"\n".repeat(30)}expect losses[2020] > 0\nselect `);
    await user.sees("#problems .error").not.toBe("");
    await user.keyboard.press("Control+Space");
    await user.sees(".suggest-widget .label-name").toMatch(/^load\|memo\|/);
    await user.page.waitForSelector(".suggest-widget .label-name:visible");
    await user.keyboard.insertText("memo = ");
    await user.keyboard.type("ind");
    await user.sees(".suggest-widget .focused").toContain("indicated");
    await user.keyboard.press("Tab");
    await user.sees("#problems").toContain("gives no reason");
    await user.page.hover(".view-line:has-text('[2020]') >> text=/^\\s*losses\\s*$/");
    await user.sees(".monaco-hover td").toBe("2020|1,400");

    await user.replace('"Aside" {', '"Aside"');
    await user.sees("#problems .error span").toBe("A { is missing at the end of this line");
  });

  it.each(SCREENS)("takes a statement as one edit, and finds it in stale results, at $width px", async (screen) => {
    const { user } = await inFolder(screen);
    await user.go("spec");
    await user.enterEditor();
    await user.keyboard.press("Control+End");
    await user.keyboard.insertText("select load = 20%");
    await user.headlines().toBe("-10.0%");
    await user.keyboard.type("\n  ");
    await user.keyboard.insertText('because "judged"');
    await user.sees("#problems").toBe("");
    await user.sees("#news").toBe("3 figures moved.");

    await user.keyboard.press("Control+Home");
    await user.keyboard.insertText("broken = 1 +\n\n\n");
    await user.sees("#news").toContain("Stale");
    await user.go("results");
    await user.page.click("#sheet td:text('$720')");
    await user.page.click("#derivation >> text=Go to review.rate:11");
    await user.page.waitForSelector("#editor .focused");
    expect(await user.copy()).toBe("losses * (1 + load)");
  });
});
