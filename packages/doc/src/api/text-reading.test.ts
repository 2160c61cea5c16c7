// What a text exports, what is found in it, and what an edit leaves behind.
import assert from "node:assert/strict";
import { createText, openDocument } from "odfsmith";
import { createPackage } from "odfsmith/pkg";
import { expect, test } from "vitest";
import { shownNumbers, shownText } from "#test/markdown";
import {
  automatic,
  cell,
  changeEnd,
  changeStart,
  DIGITS,
  FIXED_FONT,
  flat,
  item,
  list,
  named,
  numbering,
  open,
  p,
  region,
  ruby,
  span,
  style,
  table,
  tracked,
} from "#test/text-xml";

const reopened = async (document) => openDocument(await document.toBytes());
const linesOf = (text) =>
  text
    .split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim())
    .filter(Boolean);
const unescaped = (markdown) => markdown.replace(/\\(?=\W)/g, "");

function written(runs) {
  const document = createText();
  document.body.addParagraph(runs);
  return document.toMarkdown();
}

/** A range may go or shrink, but each start needs its end and each end its start. */
async function assertPaired(document, kind, attribute) {
  const { content } = await reopened(document);
  const namesOf = (side) => content.query(`//${kind}-${side}`).map((each) => each.getRaw(attribute));
  assert.deepEqual(namesOf("end"), namesOf("start"));
}

function expectShown(markdown, text, marked) {
  expect(shownText(markdown, Object.keys(marked))).toEqual({ text, ...marked });
}

// Tables

/** A cell with the number 12 and a number format. Writer shows its office:value, whatever its text says. */
const withNumberCell = () =>
  open(
    table([cell(p("12.00"), 'table:style-name="Amount" office:value-type="float" office:value="12"')]),
    automatic(
      '<number:number-style style:name="Cents"><number:number number:decimal-places="2" number:min-integer-digits="1"/></number:number-style>',
      '<style:style style:name="Amount" style:family="table-cell" style:data-style-name="Cents"/>',
    ),
  );

async function assertNumber(document, text) {
  const saved = await reopened(document);
  assert.deepEqual(saved.body.tables[0].values, [[text]]);
  const value = saved.body.tables[0].cell(0, 0).element.getRaw("office:value");
  assert.ok(value === undefined || Number(value) === Number(text), `the cell says ${text} but holds ${value}`);
}

test("setting the text of the paragraph in a number cell does not leave the old number in the cell", async () => {
  const document = await withNumberCell();
  document.body.tables[0].cell(0, 0).paragraphs[0].text = "95.00";
  await assertNumber(document, "95.00");
});

test("setting the text of a range in a number cell does not leave the old number in the cell", async () => {
  const document = await withNumberCell();
  document.body.findAll("12")[0].text = "95";
  await assertNumber(document, "95.00");
});

test("a row added to a text table has the paragraph format of the row above", () => {
  const prices = createText().body.addTable([["Tea", "4.50"]]);
  prices.cell(0, 1).paragraphs[0].format({ align: "right", italic: true });
  prices.insertRows(1);
  prices.cell(1, 1).text = "3.20";
  const { align, italic } = prices.cell(1, 1).paragraphs[0].effectiveFormat;
  assert.deepEqual({ align, italic }, { align: "right", italic: true });
});

// Numbering (part 3, 19.785 and 19.786)

test("Markdown goes on from the list that text:continue-list names, across another list", async () => {
  const document = await open(
    list('xml:id="steps" text:style-name="Steps"', "wash", "peel", "chop") +
      p("You need:") +
      list('text:style-name="Tools"', "knife") +
      p("Then:") +
      list('text:style-name="Steps" text:continue-list="steps"', "boil"),
    automatic(numbering("Steps", DIGITS), numbering("Tools", DIGITS)),
  );
  assert.deepEqual(shownNumbers(document.toMarkdown()), { wash: 1, peel: 2, chop: 3, knife: 1, boil: 4 });
});

test("a list with text:continue-numbering goes on from the list in the table cell before it", async () => {
  const document = await open(
    table(
      [cell(list('text:style-name="Steps"', "wash", "peel"))],
      [cell(list('text:style-name="Steps" text:continue-numbering="true"', "boil"))],
    ),
    automatic(numbering("Steps", DIGITS)),
  );
  assert.match(document.toText(), /3\.\s+boil/);
  assert.match(unescaped(document.toMarkdown()), /3\.\s+boil/);
});

test("a Markdown reader shows the text:start-value of an item in the middle of a list", async () => {
  const document = await open(
    `<text:list text:style-name="Steps">${item(p("wash"))}${item(p("boil"), 'text:start-value="7"')}${item(p("serve"))}</text:list>`,
    automatic(numbering("Steps", DIGITS)),
  );
  assert.deepEqual(shownNumbers(document.toMarkdown()), { wash: 1, boil: 7, serve: 8 });
});

test("plain text has the letters, prefix and suffix that the list style gives its labels", async () => {
  const document = await open(
    list('text:style-name="Letters"', "red", "green"),
    automatic(numbering("Letters", 'style:num-format="a" style:num-prefix="(" style:num-suffix=")"')),
  );
  assert.deepEqual(linesOf(document.toText()), ["(a) red", "(b) green"]);
});

test("plain text has the numbers of the levels above in a label that shows several levels", async () => {
  const document = await open(
    `<text:list text:style-name="Clauses">${item(p("Scope"))}${item(p("Terms") + list("", "Price", "Delivery"))}</text:list>`,
    automatic(numbering("Clauses", DIGITS, `${DIGITS} text:display-levels="2"`)),
  );
  assert.deepEqual(linesOf(document.toText()), ["1. Scope", "2. Terms", "2.1. Price", "2.2. Delivery"]);
});

test("numbered headings have their numbers in plain text and in Markdown", async () => {
  const heading = (level, text) =>
    `<text:h text:style-name="Heading_20_${level}" text:outline-level="${level}">${text}</text:h>`;
  const document = await open(
    heading(1, "Soil") + heading(2, "Clay") + heading(1, "Water"),
    named(
      ...[1, 2].map((level) =>
        style(
          `Heading_20_${level}`,
          "paragraph",
          "",
          `style:display-name="Heading ${level}" style:default-outline-level="${level}"`,
        ),
      ),
      '<text:outline-style style:name="Outline"><text:outline-level-style text:level="1" style:num-format="1"/>' +
        '<text:outline-level-style text:level="2" style:num-format="1" text:display-levels="2"/></text:outline-style>',
    ),
  );
  assert.deepEqual(linesOf(document.toText()), ["1 Soil", "1.1 Clay", "2 Water"]);
  assert.deepEqual(linesOf(unescaped(document.toMarkdown())), ["# 1 Soil", "## 1.1 Clay", "# 2 Water"]);
});

// What a reader does not see

function assertExports(document, lines) {
  assert.deepEqual(linesOf(document.toText()), lines);
  assert.deepEqual(linesOf(document.toMarkdown()), lines);
}

test("text whose style has text:display none is not exported", async () => {
  const document = await open(
    p(`Our offer ${span("Hidden", "or less ")}stands`),
    automatic(style("Hidden", "text", 'text:display="none"')),
  );
  assertExports(document, ["Our offer stands"]);
});

test("a hidden section is not exported", async () => {
  const section = `<text:section text:name="Answers" text:display="none">${p("Answer")}</text:section>`;
  assertExports(await open(p("Question") + section + p("End")), ["Question", "End"]);
});

test("a paragraph that a text:hidden-paragraph field hides is not exported", async () => {
  const field =
    '<text:hidden-paragraph xmlns:ooow="http://openoffice.org/2004/writer" text:condition="ooow:1" text:is-hidden="true"/>';
  assertExports(await open(p("Question") + p(`${field}Answer`) + p("End")), ["Question", "End"]);
});

/** The deleted words lie in the paragraph between two marks, and not in the text:deletion. */
const withInlineDeletion = () =>
  open(tracked(region("c1", "deletion")) + p(`Pay ${changeStart("c1")}in cash ${changeEnd("c1")}in May`));

test("text that a tracked change deletes is not exported when it is stored in its paragraph", async () => {
  assertExports(await withInlineDeletion(), ["Pay in May"]);
});

test("replace leaves text that a tracked change deletes as it is when it is stored in its paragraph", async () => {
  const document = await withInlineDeletion();
  assert.equal(document.replace(/\bin\b/, "by"), 1);
  assert.match(document.content.toString(), /in cash/);
});

// Markdown

test("an embedded formula appears in Markdown", async () => {
  const files = createPackage("application/vnd.oasis.opendocument.formula");
  files.write(
    "content.xml",
    '<math xmlns="http://www.w3.org/1998/Math/MathML"><semantics><mrow><mi>q</mi><mo>=</mo><mn>42</mn></mrow>' +
      '<annotation encoding="StarMath 5.0">q = 42</annotation></semantics></math>',
    "text/xml",
  );
  const document = createText();
  document.embed(await openDocument(await files.toBytes()), { paragraph: document.body.addParagraph("Hence ") });
  assert.match(document.toMarkdown(), /Hence.*q.*=.*42/s);
});

test("bold text that ends in punctuation just before a letter is bold to a CommonMark reader", () => {
  expectShown(written([{ text: "Note:", bold: true }, "keep dry"]), "Note:keep dry", { b: "Note", i: "" });
});

test("italic text that starts with punctuation just after a letter is italic to a CommonMark reader", () => {
  expectShown(written(["the author", { text: "(s)", italic: true }, " agree"]), "the author(s) agree", {
    b: "",
    i: "s",
  });
});

test("italic and bold text that overlap within a word are italic and bold to a CommonMark reader", () => {
  const runs = [
    { text: "un", italic: true },
    { text: "break", italic: true, bold: true },
    { text: "able", bold: true },
  ];
  expectShown(written(runs), "unbreakable", { b: "breakable", i: "unbreak" });
});

test("a paragraph that is struck through as a whole is struck through in Markdown", () => {
  const document = createText();
  document.body.addParagraph("Sold out", { strikethrough: true });
  expectShown(document.toMarkdown(), "Sold out", { s: "Soldout" });
});

test("text in the Source Text style, with its fixed-width font, is code in Markdown", async () => {
  const document = await open(
    p(`Run ${span("Source_20_Text", "make")} twice`),
    FIXED_FONT +
      named(style("Source_20_Text", "text", 'style:font-name="Liberation Mono"', 'style:display-name="Source Text"')),
  );
  expectShown(document.toMarkdown(), "Run make twice", { code: "make" });
});

test("superscript and subscript are kept in Markdown, as inline HTML", () => {
  const runs = ["10", { text: "3", position: "superscript" }, " litres of CO", { text: "2", position: "subscript" }];
  expectShown(written(runs), "103 litres of CO2", { sup: "3", sub: "2" });
});

test("a paragraph in the Quotations style is a block quote in Markdown", async () => {
  const document = await open(
    p("The sign says") + p("Mind the step", "Quotations"),
    named(style("Quotations", "paragraph", "")),
  );
  assert.deepEqual(linesOf(document.toMarkdown()), ["The sign says", "> Mind the step"]);
});

// Ranges that reach over several paragraphs

test("removing the paragraph in which a bookmark ends leaves no half of the bookmark", async () => {
  const document = await open(
    p('one <text:bookmark-start text:name="m"/>two') + p('three<text:bookmark-end text:name="m"/>') + p("four"),
  );
  document.body.paragraphs[1].remove();
  await assertPaired(document, "text:bookmark", "text:name");
});

test("removing the paragraph in which a reference mark starts leaves no half of the mark", async () => {
  const document = await open(
    p('<text:reference-mark-start text:name="r"/>one') + p('two<text:reference-mark-end text:name="r"/> three'),
  );
  document.body.paragraphs[0].remove();
  await assertPaired(document, "text:reference-mark", "text:name");
});

test("removing the paragraph in which a tracked insertion ends leaves no half of the change", async () => {
  const document = await open(
    tracked(region("c1", "insertion")) + p(`one ${changeStart("c1")}two`) + p(`three${changeEnd("c1")}`) + p("four"),
  );
  document.body.paragraphs[1].remove();
  await assertPaired(document, "text:change", "text:change-id");
});

test("removing the paragraph in which a comment starts leaves no end without a comment", async () => {
  const document = await open(
    p(`<office:annotation office:name="n">${p("Check")}</office:annotation>one`) +
      p('two<office:annotation-end office:name="n"/> three'),
  );
  document.body.paragraphs[0].remove();
  const { content } = await reopened(document);
  assert.equal(content.query("//office:annotation-end").length, content.query("//office:annotation").length);
});

// Find and replace

test("replace reaches the footer text of a presentation", async () => {
  const slides = await openDocument(
    flat(
      "presentation",
      '<presentation:footer-decl presentation:name="f1">Spring fair</presentation:footer-decl>' +
        '<draw:page draw:master-page-name="Default" presentation:use-footer-name="f1"/>',
    ),
  );
  assert.equal(slides.replace("Spring", "Autumn"), 1);
  assert.equal((await reopened(slides)).content.query("//presentation:footer-decl")[0].text, "Autumn fair");
});

test("findAll finds the base text of a ruby", async () => {
  const document = await open(p(`the ${ruby("山", "やま")} path`));
  assert.deepEqual(
    document.body.findAll("山").map(({ text }) => text),
    ["山"],
  );
});

test("replace changes the base text of a ruby", async () => {
  const document = await open(p(`the ${ruby("colour", "hue")} chart`));
  assert.equal(document.replace("colour", "color"), 1);
  assert.equal(document.body.text, "the color chart");
  assert.deepEqual(
    document.content.query("//text:ruby-text").map(({ text }) => text),
    ["hue"],
  );
});

test("the text on the two sides of a ruby does not match as if the ruby were not there", async () => {
  const document = await open(p(`この${ruby("山", "やま")}は高い`));
  assert.equal(document.replace("のは", "のが"), 0);
  assert.equal(document.body.text, "この山は高い");
});
