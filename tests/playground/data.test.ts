import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { filesInMemory, run } from "../../src/index.ts";
import { workbook } from "../data/support.ts";
import { DATA, SPEC } from "./support.ts";
import { describeInBrowser, SCREENS } from "./visitor.ts";

const HEADERS = ["year", "losses", "premium"];

describeInBrowser("data", ({ inFolder }) => {
  it.each(SCREENS)("is edited in a grid, as in a spreadsheet, at $width px", async (screen) => {
    const { user, read } = await inFolder(screen);
    const { keyboard } = user;
    await user.openFile("experience.csv");
    await keyboard.press("ArrowDown");
    await keyboard.press("ArrowRight");
    await keyboard.type("1100\n1900\n");
    await user.headlines().toBe("+65.0%");
    await keyboard.press("Control+z");
    await user.headlines().toBe("+10.0%");

    await user.cell("C2").click();
    await user.paste("2,000\r\n$3,500\r\n");
    await user.headlines().toBe("-60.0%");
    await user.cell("A3").click();
    await user.paste("2020\t900\t1000\r\n2021\t1000\t300\r\n");
    await user.headlines().toBe("0.0%");
    expect(await user.copy()).toBe("2020\t900\t1000\n2021\t1000\t300\n");

    await user.cell("B3").click();
    await keyboard.type("9OO\n");
    await user.sees("#grid .has-error").toBe("9OO");
    await user.audit();
    // Mending a slip is not a change that reaches no headline.
    await user.cell("B3").click();
    await keyboard.type("900.0\n");
    await user.sees("#news").toBe("Click a figure to explain it.");
    for (const _ of ["mending", "slip"]) await user.press("Undo");
    await user.sees("#grid .has-error").toBe("");
    await user.cell("A2").click();
    await user.press("Delete row");
    await user.press("Insert row");
    for (const typed of ["2019", "100", "900"]) {
      await keyboard.type(typed);
      // The list of problems comes and goes meanwhile, which must not end the typing.
      await user.settled();
      await keyboard.press("Tab");
    }
    await user.sees("#grid .grid-canvas-right [data-row='1'] .slick-cell").toBe("2019|100|900|");
    await keyboard.press("Control+s");
    await user.sees("#status").toBe("Saved");
    expect(read("data/experience.csv")).toBe(
      "year,losses,premium\r\n2019,100,900\r\n2020,900,1000\r\n2021,1000,300\r\n",
    );

    // Enter goes back to where the Tabs began, and an arrow ends what is typed over a cell.
    await user.cell("B2").click();
    for (const key of ["1", "Tab", "2", "Enter", "3", "ArrowRight", "4", "ArrowDown"]) await keyboard.press(key);
    await user.sees("#cell-name").toBe("C4");
    for (const key of ["Control+Home", "ArrowDown", "ArrowRight", "Control+Shift+ArrowRight", "Shift+ArrowDown"]) {
      await keyboard.press(key);
    }
    expect(await user.copy()).toBe("1\t2\n3\t4\n");
    await user.cell("A4").click({ modifiers: ["Shift"] });
    expect(await user.copy()).toBe("2019\t1\n2020\t3\n2021\t1000\n");
    await user.cell("B2").click();
    await user.paste("$1,234,567,890");
    expect(await user.cell("B2").evaluate((cell) => cell.scrollWidth <= cell.clientWidth)).toBe(true);
  });

  it.each(SCREENS)(
    "draws only the rows in view of 10,000, and has the text at a click, at $width px",
    async (screen) => {
      const rows = Array.from({ length: 10_000 }, (_, index) => `${index + 1},1,2\n`);
      const spec = 'table by class from "long.csv" { losses, premium }\nexhibit a "A" "All" { losses = sum(losses) }\n';
      const more = { "review/review.rate": spec, "review/long.csv": `class,losses,premium\n${rows.join("")}` };
      const { user } = await inFolder(screen, more);
      await user.openFile("long.csv");
      await user.keyboard.press("ArrowRight");
      await user.keyboard.press("Control+ArrowDown");
      await user.keyboard.type("501\n");
      await user.sees("#sheet td[data-cell]").toBe("10,500");
      expect(await user.page.locator("#grid .grid-canvas-right .slick-row").count()).toBeLessThan(100);
      expect(await user.page.isVisible("#grid .slick-header-column >> text=losses")).toBe(true);

      await user.keyboard.press("Control+a");
      await user.paste("class\tlosses\tpremium\n1\t7\t2\n");
      await user.sees("#sheet td[data-cell]").toBe("7");
      await user.press("Text");
      await user.sees(".view-line").toBe("class,losses,premium|1,7,2|");
    },
  );

  it.each(SCREENS)("is taken from the sheet of a workbook that she chooses, at $width px", async (screen) => {
    const sheet = (losses) => [HEADERS, [2019, losses, 1000], [2020, 900, 1000]];
    const book = workbook({ Prior: sheet(600), Latest: sheet(1100) });
    const { user, read } = await inFolder(screen, {
      "review/review.rate": `${SPEC}table other by year from "book.xlsx" { losses }\nheadline sum(other.losses)\n`,
      "review/book.xlsx": book,
    });
    await user.openFile("book.xlsx");
    await user.press("Latest");
    await user.sees("#grid").toContain("1100");
    await user.press("Read this sheet");
    await user.headlines().toBe("-17.5%|2,000");

    await user.drop({ "experience.xlsx": book });
    await user.page.selectOption("dialog select", "Latest");
    await user.answer("Use this sheet");
    await user.headlines().toBe("+10.0%|2,000");
    await user.press("Save");
    await user.sees("#status").toBe("Saved");
    expect(read("review.rate")).toContain('from "book.xlsx" (sheet: "Latest") {');
  });

  it.each(SCREENS)("is given back in downloads, which open again, at $width px", async (screen) => {
    const { user } = await inFolder(screen);
    const after = '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>';
    await user.drop({ "experience.xlsx": workbook({ S: { cells: [HEADERS, [2019, 1, 1000], [2020, 1]], after } }) });
    await user.sees("#notice").toMatch(/Nothing was taken in: experience.xlsx, S!C3: .* merged/);
    await user.drop({ "Experience.csv": DATA.replace("600", "1300") });
    await user.headlines().toBe("+21.0%");

    const archive = await user.download("Spec with its data");
    const files = filesInMemory(unzipSync(archive.bytes));
    const same = await run("review.rate", { files });
    expect(same.value("statewide.change")).toBe("0.21");
    const pdf = await user.download("Filing, to print");
    expect([pdf.name, pdf.bytes.includes("/Title (Provenance)")]).toEqual(["Two years.pdf", true]);
    expect(Buffer.compare((await user.download("Filing, for Word")).bytes, await same.write("docx"))).toBe(0);
    const report = await user.download("web page");
    expect([report.name, report.bytes.includes("+21.0%")]).toEqual(["Two years.html", true]);
    const book = unzipSync((await user.download("Excel workbook")).bytes);
    expect(Object.values(book).some((part) => /<\/f><v>0\.21<\/v>/.test(strFromU8(part)))).toBe(true);

    await user.drop({ [archive.name]: archive.bytes });
    await user.sees("#picker :checked").toMatch(/^Two years, /);
    await user.headlines().toBe("+21.0%");
    await user.drop({ "review.rate": SPEC });
    await user.sees("#problems").toContain("There is no file data/experience.csv");
    const method = SPEC.replace(/^review.*/m, "");
    await user.drop({ "experience.csv": DATA, "method.rate": method, "state.rate": 'use "method.rate"' });
    await user.headlines().toBe("-17.5%");
  });
});
