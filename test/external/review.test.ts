import { pathToFileURL } from "node:url";
import { openSpreadsheet } from "odfsmith";
import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { CLI, odf, onTerminal } from "#test/cli";
import { saveEdit } from "#test/edits";
import { describeWith } from "#test/external";
import { findProgram } from "../../scripts/outside.js";

const scratch = scratchFolder();

async function hostile(text) {
  const book = await openSpreadsheet(PRICES);
  book.sheet(0).cell("A2").value = text;
  book.sheet(0).cell("A3").comment = text;
  book.addSheet(text.replace(/[\\/:*?[\]\n]/g, "").slice(0, 30));
  book.metadata.title = text;
  await book.save(scratch("hostile.ods"));
  return scratch("hostile.ods");
}

describeWith(["python3"], "odf diff on a terminal", () => {
  it("prints lines, in which the text of documents cannot act", async () => {
    const args = [CLI, "diff", PRICES, await hostile("\u009b31m\u202e\nx")];
    const plain = onTerminal(args, { NO_COLOR: "1" });
    expect(plain).toContain('Prices!A2  "Coffee" → "\\u009b31m\\u202e\\nx"');
    expect(plain).not.toMatch(/[^\P{Cc}\r\n]|\u202e/u);
    expect(onTerminal(args, { NO_COLOR: "" })).toContain("\x1b[36mPrices!A2\x1b[39m");
  });
});

describeWith(["chromium"], "odf diff --html", () => {
  /** Opens the page for two files, which must ask for nothing else. */
  async function inBrowser(old, wanted, look) {
    expect(odf(["diff", old, wanted, "--html", "-o", "diff.html"], { cwd: scratch() }).status).toBe(1);
    const browser = await chromium.launch({ executablePath: findProgram("chromium") });
    try {
      const page = await browser.newPage({ viewport: { width: 860, height: 400 } });
      const url = pathToFileURL(scratch("diff.html")).href;
      const events = [];
      page.on("request", (request) => events.push(request.url()));
      page.on("console", (entry) => events.push(entry.text()));
      await page.goto(url);
      await look(page);
      expect(events).toEqual([url]);
    } finally {
      await browser.close();
    }
  }

  it("shows a grid and a redline", async () => {
    await saveEdit(scratch("prices.ods"), scratch("new.ods"));
    await inBrowser("prices.ods", "new.ods", async (page) => {
      const texts = (selector) => page.locator(selector).allInnerTexts();
      expect(await texts("td del")).toEqual(["€10.00", "$11.00", "Sugar", "€1.25", "$1.38", "€115.65", "$127.22"]);
      expect(await texts("td ins")).toEqual([
        "€12.00",
        "$13.20",
        "Cocoa",
        "€6.00",
        "=B3*Rates!$B$1",
        "€122.40",
        "$134.64",
      ]);
      expect([await texts("th.added"), await texts("th.removed")]).toEqual([["3"], ["4"]]);
      expect(await texts("dd ins")).toEqual(["early May", "4.80", "We look forward to your order."]);
      const colourOf = (selector) =>
        page
          .locator(selector)
          .first()
          .evaluate((element) => getComputedStyle(element).backgroundColor);
      expect(await colourOf("ins")).not.toBe(await colourOf("del"));
      // SCREENSHOT=docs/diff.png renews the picture in the docs.
      if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    });
  });

  it("keeps text as text", async () => {
    const text = '<img src=x><script>document.title="run"</script></td>&amp;';
    await inBrowser(PRICES, await hostile(text), async (page) => {
      expect(await page.locator("img, script").count()).toBe(0);
      expect(await page.locator("td ins").innerText()).toBe(text);
    });
  });
});
