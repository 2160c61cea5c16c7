import { createSpreadsheet, createText, openSpreadsheet, openText } from "odfsmith";
import { describe, expect, it } from "vitest";
import { PRICES, refusal } from "#test/build";
import { LOGO } from "#test/sales";
import { automatic, DIGITS, list, named, numbering, open, p, style } from "#test/text-xml";

const reopened = async (document) => openText(await document.toBytes());
const valuesOf = (document, path, attribute) => document.content.query(path).map((each) => each.getRaw(attribute));

function letter(color, header = "Head") {
  const document = createText();
  document.setStyle("Greeting", { color });
  document.header().addParagraph(header).range().addPicture(LOGO, { name: "logo" });
  document.body
    .addParagraph("Hello", { style: "Greeting" })
    .range()
    .addBookmark("top")
    .addFootnote("Note")
    .addComment("Fine");
  document.body.addParagraph([{ text: "Up", link: "#top" }]);
  return document;
}

describe("text.append", () => {
  it("shares what is equal and renames what clashes, also after saving", async () => {
    let all = letter("red");
    for (const color of ["blue", "red", "blue"]) {
      all.append(letter(color));
      all = await reopened(all);
    }
    const greetings = all.body.paragraphs
      .filter(({ text }) => text === "Hello")
      .map(({ effectiveFormat }) => effectiveFormat.style);
    expect(greetings).toEqual(["Greeting", "Greeting 2", "Greeting", "Greeting 2"]);
    expect(all.pageStyles).toEqual(["Standard"]);
    expect(all.package.paths().filter((path) => path.endsWith(".png"))).toHaveLength(1);
    expect(all.bookmarks.map(({ name }) => `#${name}`)).toEqual(["#top", "#top_2", "#top_3", "#top_4"]);
    expect(valuesOf(all, "//text:a", "xlink:href")).toEqual(["#top", "#top_2", "#top_3", "#top_4"]);
    expect(all.content.query("//text:note-citation").map(({ text }) => text)).toEqual(["1", "2", "3", "4"]);
    expect(new Set(valuesOf(all, "//office:annotation", "office:name")).size).toBe(4);
  });

  it("brings a page style that differs, unless the target's styles win", () => {
    const kept = letter("red");
    kept.append(letter("blue", "Other"));
    expect(kept.header({ pageStyle: "Standard 2" }).text).toBe("Other");
    const adapted = letter("red");
    adapted.append(letter("blue", "Other"), { styles: "target", pageBreak: false });
    expect(adapted.pageStyles).toEqual(["Standard"]);
    expect(adapted.body.paragraphs[2].effectiveFormat.color).toBe("#ff0000");
    expect(adapted.content.toString()).not.toMatch(/master-page-name|break-before/);
  });

  it("keeps the user fields of two letters apart", async () => {
    const greeting = (name) =>
      open(
        `<text:user-field-decls><text:user-field-decl text:name="who" office:value-type="string" office:string-value="${name}"/></text:user-field-decls>` +
          p(`<text:user-field-get text:name="who">${name}</text:user-field-get>`),
      );
    const all = await greeting("north");
    for (const name of ["south", "north"]) all.append(await greeting(name));
    all.field("who").value = "west";
    expect((await reopened(all)).body.text).toBe("west\nsouth\nwest");
  });

  it("lets lists, headings and captions count by themselves, or on request go on", async () => {
    const outline =
      '<text:outline-style style:name="Outline"><text:outline-level-style text:level="1" style:num-format="1"/></text:outline-style>';
    const body =
      '<text:sequence-decls><text:sequence-decl text:name="Figure" text:display-outline-level="0"/></text:sequence-decls>' +
      '<text:h text:outline-level="1">Part</text:h>' +
      list('text:style-name="Steps" text:continue-numbering="true"', "step") +
      p('Figure <text:sequence text:name="Figure" text:formula="Figure+1" style:num-format="1">1</text:sequence>');
    const chapter = () => open(body, named(outline) + automatic(numbering("Steps", DIGITS)));
    const lastOf = async (options) => {
      const all = await chapter();
      all.append(await chapter(), options);
      return (await reopened(all)).toText().split("\n").slice(3, 6);
    };
    expect(await lastOf({})).toEqual(["1 Part", "1. step", "Figure 1"]);
    expect(await lastOf({ continueNumbering: true })).toEqual(["2 Part", "1. step", "Figure 2"]);
  });

  it("does not restyle paragraphs that name no style, in either text", async () => {
    const all = await open(p("plain"));
    all.append(await open(p("large"), named(style("Standard", "paragraph", 'fo:font-size="30pt"'))));
    expect(all.body.paragraphs.map(({ effectiveFormat }) => effectiveFormat.style)).toEqual([undefined, "Standard 2"]);
  });

  it("ties what was fixed to a page to a paragraph there, and says where it cannot", async () => {
    const frame = (page) => `<draw:rect text:anchor-type="page" text:anchor-page-number="${page}"/>`;
    const all = letter("red");
    const warnings = [];
    all.append(await open(frame(2) + frame(5) + p("one") + p("<text:soft-page-break/>two")), {
      onWarning: (each) => warnings.push(each),
    });
    expect((await reopened(all)).content.query("//text:p[draw:rect]").map(({ text }) => text)).toEqual(["two"]);
    expect(warnings).toEqual([expect.stringContaining("page 5")]);
  });

  it("spells content for the version of the target", async () => {
    const spaced =
      '<style:style style:name="P" style:family="paragraph"><style:paragraph-properties style:contextual-spacing="true"/></style:style>';
    const all = createText({ version: "1.2" });
    all.append(await open(p("new", "P"), automatic(spaced)));
    expect((await reopened(all)).content.toString()).toContain('loext:contextual-spacing="true"');
  });

  it("brings tracked changes, can append a text to itself, and refuses other kinds", async () => {
    const all = letter("red");
    all.tracking = { author: "Editor" };
    all.replace("Up", "Back");
    all.tracking = null;
    all.append(all);
    const saved = await reopened(all);
    saved.rejectChanges();
    expect(saved.body.text).toBe("Hello\nUp\nHello\nUp");
    expect(() => all.append(createSpreadsheet())).toThrow(refusal("wrong-kind"));
  });
});

it("book.append keeps the formulas of each book on its own sheets", async () => {
  const all = await openSpreadsheet(PRICES);
  const other = await openSpreadsheet(PRICES);
  other.sheet("Rates").cell("B1").value = 2;
  const warnings = [];
  all.append(other, { onWarning: (each) => warnings.push(each) });
  const saved = await openSpreadsheet(await all.toBytes());
  expect(saved.sheets.map(({ name }) => name)).toEqual(["Prices", "Rates", "Prices_2", "Rates_2"]);
  expect(["Prices", "Prices_2"].map((name) => saved.sheet(name).cell("C2").value.value)).toEqual([11, 20]);
  expect([warnings, other.sheets[0].name]).toEqual([[], "Prices"]);
});
