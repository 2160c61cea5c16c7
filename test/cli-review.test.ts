import fs from "node:fs";
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { odf } from "#test/cli";
import { offer, saveEdit } from "#test/edits";

const inFolder = scratchFolder();
const prices = () => openSpreadsheet(PRICES);

async function saved(name, open, edit = () => {}) {
  const document = await open();
  edit(document);
  await document.save(inFolder(name));
  return inFolder(name);
}

/** The lines of `odf diff` for an edit. */
async function linesFor(open, edit, flag = "--text") {
  const document = await open();
  await document.save(inFolder("old"));
  edit(document);
  await document.save(inFolder("new"));
  const { status, out, err } = odf(["diff", inFolder("old"), inFolder("new"), flag]);
  expect([status, err]).toEqual([1, ""]);
  return out.trimEnd().split("\n");
}

describe("odf diff", () => {
  it("tells cells, rows, formats and the words of a sub-document", async () => {
    const files = [inFolder("a.ods"), inFolder("b.ods")];
    await saveEdit(...files);
    expect(odf(["diff", ...files, "--text"]).out).toMatchInlineSnapshot(`
      "Prices!3:3  1 row inserted
      Prices!4:4  1 row removed: "Sugar", 1.25 EUR, =B4*Rates!$B$1
      Prices!A6,B6,C6  format: italic
      Prices!B2  10 EUR → 12 EUR
      Prices!A3  (empty) → "Cocoa"
      Prices!B3  (empty) → 6
      Prices!C3  (empty) → =B3*Rates!$B$1
      Prices!C2  11 USD → 13.2 USD (result)
      Prices!B6  115.65 EUR → 122.4 EUR (result)
      Prices!C6  127.215 USD → 134.64 USD (result)
      Object 1: ¶2  Prices hold until [-March-]{+early May+}, and we deliver within the harbour …
      Object 1: Table!B2  [-4.50-]{+4.80+}
      Object 1: ¶6  {+We look forward to your order.+}
      "
    `);
    expect(odf(["diff", ...files, "--stat"]).out).toMatchInlineSnapshot(`
      "Prices  4 cells changed, 3 results changed, 1 row inserted, 1 row removed, 1 other change
      Object 1: Text  3 paragraphs changed, 9 words added, 2 words removed
      "
    `);
    expect(JSON.parse(odf(["diff", ...files]).out).version).toBe(1);
    expect(odf(["diff", files[0], files[0], "--text"])).toMatchObject({ status: 0, out: "" });
    expect(odf(["diff", ...files, "--stat", "--html"]).status).toBe(2);
  });

  it("tells sheets, columns, comments and metadata", async () => {
    const lines = await linesFor(prices, (book) => {
      book.sheet("Prices").name = "Price list";
      book.sheet(0).cell("A2").comment = "Ask";
      book.sheet(0).deleteColumns(2);
      book.sheet("Rates").remove();
      book.addSheet("Notes").cell("B2").value = "10";
      book.metadata.title = "Spring";
    });
    expect(lines).toMatchInlineSnapshot(`
      [
        "Rates  sheet deleted: "USD per EUR", 1.1",
        "'Price list'  sheet renamed from Prices",
        "'Price list'!C:C  1 column removed: "In dollars", =B2*Rates!$B$1, =B3*Rates!$B$1, =B4*Rates!$B$1, =B5*Rates!$B$1, =SUM(C2:C5)",
        "'Price list'!A2  comment added: "Ask"",
        "Notes  sheet added",
        "Notes!B2  (empty) → "10"",
        "Metadata  title: (none) → "Spring"",
      ]
    `);
  });

  it("tells formats, notes, footers and deleted paragraphs of a text", async () => {
    const lines = await linesFor(offer, (document) => {
      document.body.paragraphs[1].findAll("deliver")[0].format({ bold: true });
      document.body.paragraphs[1].findAll("week")[0].addFootnote("Not Saturday");
      document.body.paragraphs[2].remove();
      document.replace("Café", "Bar");
    });
    expect(lines).toMatchInlineSnapshot(`
      [
        "¶3  [-Order by letter-]",
        "¶2 note  {+Not Saturday+}",
        "footer (Standard)  Harbour [-Café-]{+Bar+}",
        "¶2  format of "deliver": bold",
        "¶2  note added: "Not Saturday"",
        "Style Footnote  added: fontSize 10",
      ]
    `);
  });

  it("shows the changed regions of a long sheet, and says what it leaves out", async () => {
    const long = () => {
      const book = createSpreadsheet();
      book.addSheet("S").range("A1:A3000").values = Array.from({ length: 3000 }, (_, row) => [row]);
      return book;
    };
    const few = await linesFor(long, (book) => Object.assign(book.sheet(0).cell("A500"), { value: "x" }), "--html");
    expect(few.join("").match(/(?<=scope="row"[^>]*>)\d+/g)).toEqual(["1", "499", "500", "501"]);
    expect(few.join("")).not.toContain("More has changed");
    expect((await linesFor(long, (book) => book.sheet(0).deleteRows(1, 2500), "--html")).join("")).toContain(
      "More has changed",
    );
  });
});

describe("odf merge", () => {
  const setting = (name, cells) =>
    saved(name, prices, (book) => {
      for (const [address, value] of Object.entries(cells)) book.sheet(0).cell(address).value = value;
    });
  const valuesIn = async (file) => (await openSpreadsheet(file)).sheet(0).range("A2:A3").values.flat();

  it("combines edits, and exits with 1 while a conflict remains", async () => {
    const ours = await setting("ours.ods", { A2: "Mocha" });
    const other = await setting("other.ods", { A3: "Chai" });
    const clashing = await setting("clashing.ods", { A2: "Latte", A3: "Chai" });
    const out = inFolder("merged.ods");
    expect(odf(["merge", PRICES, ours, other, "-o", out])).toMatchObject({ status: 0, out: "", err: "" });
    expect(await valuesIn(out)).toEqual(["Mocha", "Chai"]);
    expect(odf(["merge", PRICES, ours, clashing, "-o", out])).toMatchObject({
      status: 1,
      err: "conflict in Prices!A2  base: Coffee | ours: Mocha | theirs: Latte\n",
    });
    const settled = odf(["merge", PRICES, ours, clashing, "--in-place", "--prefer", "theirs", "--json"]);
    expect([settled.status, JSON.parse(settled.out)]).toEqual([
      0,
      [{ kind: "cell", place: "Prices!A2", base: "Coffee", ours: "Mocha", theirs: "Latte" }],
    ]);
    expect(await valuesIn(ours)).toEqual(["Latte", "Chai"]);
  });

  it("refuses documents of different kinds, and writes nothing", async () => {
    const { status, err } = odf(["merge", PRICES, PRICES, await saved("t.odt", offer), "-o", inFolder("none.ods")]);
    expect([status, fs.existsSync(inFolder("none.ods"))]).toEqual([2, false]);
    expect(err).toContain("cannot be merged with a text document");
  });
});

it("takes two edits of one number for a conflict", async () => {
  const files = await Promise.all(
    ["4.50", "5.50", "4.80"].map((price) =>
      saved(`${price}.odt`, offer, (document) => document.replace("4.50", price)),
    ),
  );
  expect(JSON.parse(odf(["merge", ...files, "-o", inFolder("price.odt"), "--json"]).out)).toMatchObject([
    { base: "4.50", ours: "5.50", theirs: "4.80" },
  ]);
});

describe("odf validate", () => {
  it("says that there may be more problems when it stops at the count", () => {
    const { err } = odf(["validate", "--strict", "--max-problems", "2", PRICES]);
    expect(err).toBe(`${PRICES}: invalid, 2 problems; there may be more\n`);
  });

  it("goes through many files, and exits with the worst result", () => {
    fs.writeFileSync(inFolder("not.ods"), "a,b");
    expect(odf(["validate", PRICES])).toMatchObject({ status: 0, out: "" });
    const strict = odf(["validate", "--strict", "--max-problems", "2", PRICES]);
    expect([strict.status, strict.out.match(/\[schema]/g).length]).toEqual([1, 2]);
    const { status, out } = odf(["validate", "--json", inFolder("missing.ods"), inFolder("not.ods"), PRICES]);
    expect([status, JSON.parse(out).map(({ valid, error }) => [valid, error?.code])]).toEqual([
      2,
      [
        [false, "io"],
        [false, undefined],
        [true, undefined],
      ],
    ]);
  });
});
