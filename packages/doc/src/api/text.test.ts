import { createSpreadsheet, createText, openText } from "odfsmith";
import { describe, expect, it } from "vitest";
import { contentXml, ODT, packageOf, partOf, refusal } from "#test/build";

const textOf = (body) => openText(packageOf(contentXml(body, "", "text"), {}, ODT));
const GRID = [
  ["a", "b", "c"],
  ["d", "e", "f"],
  ["g", "h", "i"],
];

describe("paragraphs", () => {
  it("keep spaces, tabs, breaks and runs through saving", async () => {
    const document = createText();
    const runs = [" a  b\t", { text: "c", bold: true, link: "https://example.org/" }, "\n<d> "];
    document.body.addParagraph(runs, { align: "center" });
    const [paragraph] = (await openText(await document.toBytes())).body.paragraphs;
    expect(paragraph.richText).toEqual(runs);
    expect(paragraph.effectiveFormat).toMatchObject({ align: "center", fontSize: 12 });
  });

  it("go where they are put, and take their lists with them", () => {
    const { body } = createText();
    const [one, inner] = body.addList([{ text: "one", items: ["inner"] }]);
    body.addHeading("Title", { level: 2, before: inner });
    body.addParagraph("End", { after: one });
    expect(body.paragraphs.map((each) => [each.text, each.headingLevel, each.listLevel])).toEqual([
      ["Title", 2, null],
      ["one", null, 1],
      ["inner", null, 2],
      ["End", null, null],
    ]);
    expect([one.split(1).text, one.text]).toEqual(["ne", "o"]);
    for (const item of body.paragraphs.filter(({ listLevel }) => listLevel)) item.remove();
    expect(body.element.children().map(({ name }) => name)).toEqual(["text:h", "text:p"]);
    expect(() => one.append("x")).toThrow(refusal("invalid-argument", /removed/));
  });

  it("format, link, comment and replace ranges", () => {
    const paragraph = createText().body.addParagraph(["one ", { text: "two", italic: true }, " three"]);
    paragraph.findAll("o th")[0].format({ bold: true });
    paragraph.findAll("one")[0].format({ link: "#top" }).addFootnote("Note");
    paragraph.findAll("ree")[0].addComment({ text: "Sure?", author: "Sales" });
    paragraph.findAll("tw")[0].text = "TW";
    expect(paragraph.richText.slice(0, 5)).toEqual([
      { text: "one", link: "#top" },
      " ",
      { text: "TW", italic: true },
      { text: "o", bold: true, italic: true },
      { text: " th", bold: true },
    ]);
    paragraph.text = "new";
    expect([paragraph.text, paragraph.footnotes, paragraph.comments]).toEqual([
      "new",
      ["Note"],
      [{ text: "Sure?", author: "Sales" }],
    ]);
    expect(() => paragraph.range(0, 99)).toThrow(refusal("invalid-address", /end/));
  });

  it("use named styles, and reading adds no header", async () => {
    const document = createText();
    document.setStyle("My note", { italic: true });
    expect(document.body.addParagraph("x", { style: "My note" }).effectiveFormat).toMatchObject({
      style: "My note",
      italic: true,
    });
    expect(() => document.body.addParagraph("x", { style: "Nope" })).toThrow(refusal("not-found", /My note/));
    expect(document.header().text).toBe("");
    expect(await partOf(document, "styles.xml")).not.toContain("style:header");
    document.header().text = "Top";
    expect((await openText(await document.toBytes())).header().text).toBe("Top");
  });
});

describe("tables", () => {
  it("let merged cells grow and shrink with rows and columns", () => {
    const table = createText().body.addTable(GRID, { headerRows: 1 });
    table.merge(1, 0, 2, 2);
    table.insertRows(2);
    table.insertColumns(1);
    expect(table.values).toEqual([
      ["a", "", "b", "c"],
      ["d\ne\ng\nh", null, null, "f"],
      [null, null, null, ""],
      [null, null, null, "i"],
    ]);
    table.deleteRows(1);
    table.deleteColumns(0, 2);
    table.cell(2, 0).text = "merged";
    expect(table.values).toEqual([
      ["b", "c"],
      ["merged", ""],
      [null, "i"],
    ]);
    expect(() => table.deleteRows(0, 3)).toThrow(refusal("invalid-address"));
  });

  it("write one cell of a run, and nest", async () => {
    const cells = '<table:table-cell table:number-columns-repeated="2"><text:p>x</text:p></table:table-cell>';
    const document = await textOf(
      `<table:table><table:table-column table:number-columns-repeated="2"/><table:table-row table:number-rows-repeated="2">${cells}</table:table-row></table:table>`,
    );
    const [table] = document.body.tables;
    table.cell(1, 1).addTable([["in"]]);
    expect(table.values).toEqual([
      ["x", "x"],
      ["x", "x\nin"],
    ]);
  });
});

describe("replace", () => {
  it("crosses spans and marks, and keeps the formatting", async () => {
    const document = await textOf(
      '<text:p>Dear <text:span text:style-name="Strong">{na</text:span><text:bookmark text:name="b"/>me}, hello</text:p>',
    );
    expect(document.replace("{name}", "$1  <A>")).toBe(1);
    expect(await partOf(document)).toContain(
      'Dear <text:span text:style-name="Strong">$1 <text:s/>&lt;A&gt;</text:span><text:bookmark text:name="b"/>, hello',
    );
    expect(document.replace(/(h)(?<rest>ello)/, "$<rest>$1$$")).toBe(1);
    expect(document.body.text).toBe("Dear $1  <A>, elloh$");
  });

  it("changes nothing if a replacement is refused", () => {
    const document = createText();
    document.body.addParagraph("a");
    document.footer().text = "b";
    expect(() => document.replace(/[ab]/, ([found]) => (found === "a" ? "x" : "\0"))).toThrow(refusal("invalid-value"));
    expect(document.body.text).toBe("a");
  });

  it("changes the text of cells, and not numbers or formulas", () => {
    const book = createSpreadsheet();
    const sheet = book.addSheet("S");
    sheet.range("A1:B1").values = [["1  of 1", 1]];
    sheet.cell("C1").formula = '="1"';
    expect(book.replace("1", "2")).toBe(2);
    expect([sheet.cell("A1").value, sheet.cell("B1").text, sheet.cell("C1").formula]).toEqual([
      "2  of 2",
      "1",
      'of:="1"',
    ]);
  });
});

it("gives plain text and Markdown in which users' text stays text", () => {
  const document = createText();
  document.body.addHeading("A *b*");
  const paragraph = document.body.addParagraph([
    "1. <i>",
    { text: " bold ", bold: true },
    { text: "run", link: "javascript:alert(1)" },
    " ",
    { text: "site", link: "https://example.org/(x)" },
  ]);
  paragraph.range().addFootnote("Note");
  document.body.addList(["x", { text: "y", items: ["z"] }], { numbered: true });
  document.body.addTable([
    ["a|b", "c"],
    ["d\ne", 2],
  ]);
  expect(document.toMarkdown()).toBe(
    "# A \\*b\\*\n\n1\\. \\<i\\> **bold** run [site](https://example.org/\\(x\\))[^1]\n\n1. x\n2. y\n    1. z\n\n| a\\|b | c |\n| --- | --- |\n| d<br>e | 2 |\n\n[^1]: Note\n",
  );
  expect(document.toText()).toBe("A *b*\n1. <i> bold run site[1]\n1. x\n2. y\n    1. z\na|b\tc\nd e\t2\n\n[1] Note\n");
});
