import { readFileSync } from "node:fs";
import { type Browser, type BrowserContext, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { programPath } from "../support/available.ts";
import { servedFolder } from "./support.ts";

const executablePath = programPath("chromium", "chromium-browser", "google-chrome");
const AXE = new URL("../../node_modules/axe-core/axe.min.js", import.meta.url);

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 720 };
export const SCREENS = [LAPTOP, PHONE];

/** Tests that share one browser. Each is given `visit` for any address, and `inFolder` for the two-year review. */
export function describeInBrowser(title, tests) {
  describe.skipIf(!executablePath)(title, () => {
    let browser: Browser;
    let context: BrowserContext;
    beforeAll(async () => {
      // With no graphics card, imitating one takes more time than the page does.
      browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
      // A window takes longer to open than the page does, so all share one, which a blank tab keeps open.
      context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
      context.setDefaultTimeout(60_000);
      await context.newPage();
    });
    afterAll(() => browser?.close());
    const visit = (url, viewport = LAPTOP) => newVisitor(context, url, viewport);
    const inFolder = async (viewport, more) => {
      const folder = await servedFolder(more);
      return { ...folder, user: await visit(folder.url, viewport) };
    };
    tests({ visit, inFolder });
  });
}

/** Somebody new to the page. The test fails on any script error, and on any request to another origin. */
async function newVisitor(context, url, viewport) {
  const { origin } = new URL(url);
  const [blank] = context.pages();
  // An earlier test may have had the same port.
  const tools = await context.newCDPSession(blank);
  await tools.send("Storage.clearDataForOrigin", { origin, storageTypes: "local_storage" });
  const faults = [];
  const watchers = Object.entries({
    weberror: (error) => faults.push(error.error().stack),
    console: (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    request: (request) => new URL(request.url()).origin !== origin && faults.push(request.url()),
  });
  for (const [event, watcher] of watchers) context.on(event, watcher);
  onTestFinished(async () => {
    for (const page of context.pages().slice(1)) await page.close();
    await context.unrouteAll();
    for (const [event, watcher] of watchers) context.off(event, watcher);
    expect(faults).toEqual([]);
  });
  return Visitor.at(context, url, viewport);
}

class Visitor {
  static async at(context, url, viewport) {
    const page = await context.newPage();
    await page.setViewportSize(viewport);
    const visitor = new Visitor(page);
    await visitor.page.goto(String(url));
    await visitor.settled();
    return visitor;
  }

  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
    this.isOnPhone = page.viewportSize().width === PHONE.width;
  }

  /** The same address, in another tab of the same browser. */
  inAnotherTab() {
    return Visitor.at(this.page.context(), this.page.url(), this.page.viewportSize());
  }

  settled() {
    return this.page.waitForSelector("#results[aria-busy=false]", { state: "attached" });
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  /** As when she comes back to the window. */
  comeBack() {
    return this.page.evaluate(() => dispatchEvent(new Event("focus")));
  }

  /** `await user.sees("#news").toContain(...)` waits until it does. Monaco's spaces are non-breaking. */
  sees(selector) {
    const text = async () => (await this.page.locator(selector).allTextContents()).join("|").replaceAll("\u00a0", " ");
    return expect.poll(text, { timeout: 60_000 });
  }

  headlines() {
    return this.sees("#headlines td[data-cell]");
  }

  /** Presses the button with this name: in the dialog, if one is open. */
  async press(name) {
    const dialog = this.page.locator("dialog[open]");
    const within = (await dialog.count()) > 0 ? dialog : this.page;
    await within.getByRole("button", { name, exact: true }).first().click();
  }

  async answer(name) {
    await this.page.locator("dialog[open]").getByRole("button", { name, exact: true }).click();
  }

  /** `assumptions`, `data` or `spec`; or `results`, which on a laptop are in sight already. */
  async go(tab) {
    if (tab === "results" && !this.isOnPhone) return;
    await this.page.click(`${this.isOnPhone ? "#panes" : "#tabs"} [data-tab=${tab}]`);
    if (tab === "spec") await this.page.waitForSelector("#editor .view-line");
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  async set(label, typed) {
    await this.field(label).fill(typed);
    await this.keyboard.press("Enter");
  }

  /** Opens the exhibit, or other sheet, whose name in the list has this text. */
  async openSheet(text) {
    await this.go("results");
    if (!(await this.page.isVisible("#contents"))) await this.page.click("#list");
    await this.page.click(`#contents button:has-text("${text}")`);
  }

  async openFile(name) {
    await this.go("data");
    if (await this.page.isVisible("#file-bar [data-files]")) await this.page.click("#file-bar [data-files]");
    await this.page.click(`#files [data-file$="${name}"]`);
    await this.page.waitForSelector("#file :is(.slick-cell, .view-line):visible");
  }

  /** Such as `B2`. */
  cell(name) {
    const column = name.charCodeAt(0) - 64;
    return this.page.locator(`#grid .slick-row[data-row="${name.slice(1) - 1}"] .slick-cell.l${column}`);
  }

  async copy() {
    await this.keyboard.press("Control+c");
    return (await this.page.evaluate(() => navigator.clipboard.readText())).replaceAll("\r", "");
  }

  async paste(text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.keyboard.press("Control+v");
  }

  enterEditor() {
    return this.page.click("#editor", { position: { x: 60, y: 12 } });
  }

  /** Selects a text with the editor's own Find. */
  async find(text) {
    await this.enterEditor();
    await this.keyboard.press("Control+Home");
    await this.keyboard.press("Control+f");
    await this.page.fill(".find-widget .find-part textarea", text);
    await this.sees(".find-widget .matchesCount").toMatch(/^1 of/);
    await this.keyboard.press("Escape");
  }

  async replace(text, typed) {
    await this.find(text);
    await this.keyboard.type(typed);
    await this.settled();
  }

  async drop(files) {
    const contents = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const transfer = new DataTransfer();
      const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      for (const [name, base64] of all) transfer.items.add(new File([bytesOf(base64)], name));
      return transfer;
    }, contents);
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }

  /** `meanwhile` answers any question that the download asks. */
  async download(label, meanwhile) {
    await this.page.click("#download");
    const downloading = this.page.waitForEvent("download");
    await this.page.click(`#downloads button:has-text('${label}')`);
    await meanwhile?.();
    const download = await downloading;
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async link({ withData = false } = {}) {
    await this.page.click("#share");
    if (withData) await this.page.check("dialog [name=data]");
    await this.answer("Copy link");
    await this.sees("#notice").toContain("copied");
    await this.page.click("#dismiss");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Fails on any serious finding of axe, in either theme, and if the page is wider than the screen. */
  async audit() {
    const { page } = this;
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(readFileSync(AXE, "utf8"));
    const findings = async () => {
      const { violations } = await axe.run({ resultTypes: ["violations"] });
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary]));
    };
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      await page.waitForFunction((scheme) => document.documentElement.style.colorScheme === scheme, colorScheme);
      expect(await page.evaluate(findings), colorScheme).toEqual([]);
    }
    expect(await page.evaluate(() => document.body.scrollWidth)).toBe(page.viewportSize().width);
  }
}
