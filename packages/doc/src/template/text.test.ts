import fc from "fast-check";
import { createPresentation, createSpreadsheet, createText, openDocument, openText, validate } from "odfsmith";
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { LOGO } from "#test/sales";
import { automatic, cell, item, list, named, open, p, region, span, style, table } from "#test/text-xml";

const BOLD = automatic(style("B", "text", 'fo:font-weight="bold"'));
const inLanguage = (language, country) =>
  named(
    `<style:default-style style:family="paragraph"><style:text-properties fo:language="${language}" fo:country="${country}"/></style:default-style>`,
  );

/** The filled text, saved and opened again. It must be valid. */
async function filled(body, data, { head = BOLD, ...options } = {}) {
  const text = await open(body, head);
  await text.fill(data, options);
  const bytes = await text.toBytes();
  expect((await validate(bytes)).problems).toEqual([]);
  return openText(bytes);
}

const partOf = (document) => String(document.content);
const textOf = async (...given) => (await filled(...given)).body.text;
const lines = (...texts) => texts.map((text) => p(text)).join("");
const row = (...texts) => texts.map((text) => cell(p(text)));
const PEOPLE = { people: [{ name: "Ann" }, { name: "Bo" }] };

describe("values", () => {
  it("are found however the tags are cut into spans and marks", async () => {
    const source = "Dear {{who.name}}, {{#items}}[{{.}}]{{/items}}{{^none}} {{sum | 0.00}}{{/none}}!";
    const cuts = fc.array(fc.constantFrom("", "", "", "span", "mark"), {
      minLength: source.length,
      maxLength: source.length,
    });
    const data = { who: { name: "Ann" }, items: [1, 2], none: [], sum: 3 };
    const property = fc.asyncProperty(cuts, async (kinds) => {
      const pieces = [...source].map((letter, index) => {
        if (kinds[index] === "mark") return `<text:bookmark text:name="b${index}"/>${letter}`;
        return kinds[index] ? span("B", letter) : letter;
      });
      const text = await open(p(pieces.join("")), BOLD);
      await text.fill(data);
      expect((await openText(await text.toBytes())).body.text).toBe("Dear Ann, [1][2] 3.00!");
      const names = text.bookmarks.map(({ name }) => name);
      expect(new Set(names).size).toBe(names.length);
    });
    await fc.assert(property, { seed: 18, numRuns: 60 });
  });

  it("look like the tag's first character", async () => {
    const text = await filled(p(`a ${span("B", "{")}{x}} {${span("B", "{x}}")}`), { x: "y" });
    expect(text.toMarkdown().trim()).toBe("a **y** y");
  });

  it("are found through the quotes, dashes and spaces of autocorrect", async () => {
    const data = { "first-name": "Ann", "it's": 2, n: 5 };
    expect(await textOf(p("{{\u00a0first–name\u00a0}} {{it’s}} {{n\u00a0| 0 “kg”}}"), data)).toBe("Ann 2 5 kg");
  });

  it("stay text, with all their white space", async () => {
    const x = " <b>{{y}}</b>  &\t$1\nnext ";
    expect(await textOf(p("{{x}}"), { x, y: "no" })).toBe(x);
  });

  it("follow the document's locale", async () => {
    const body = p("{{n}} {{n | #,##0.00}} {{n | #.##0,00}} {{d}} {{iso | D. MMMM YYYY}}");
    const data = { n: 1234.5, d: new Date("2026-03-01"), iso: "2026-03-01" };
    expect(await textOf(body, data, { head: inLanguage("de", "DE") })).toBe(
      "1234,5 1.234,50 1.234,50 01.03.2026 1. März 2026",
    );
  });

  it("can be rich text, links, Markdown and pictures", async () => {
    const text = await filled(lines("{{a}}, {{b}}, {{c}}", "{{d}}", "{{e}}"), {
      a: { richText: [{ text: "so", italic: true }] },
      b: { link: "https://example.org/", text: "here" },
      c: { markdown: "**bold**" },
      d: { markdown: "- one\n- two" },
      e: { picture: LOGO, width: "2cm" },
    });
    expect(text.toMarkdown()).toMatch(
      /^\*so\*, \[here\]\(https:\/\/example.org\/\), \*\*bold\*\*\n\n- one\n- two\n\n!\[/,
    );
  });

  it("go into links as parts of them, or as the whole", async () => {
    const link = (href) => `<text:a xlink:type="simple" xlink:href="${href}">x</text:a>`;
    const body = lines(link("https://example.org/?q=%7B%7Bq%7D%7D"), link("../%7B%7Burl%7D%7D"), link("mailto:{{to}}"));
    const xml = partOf(await filled(body, { q: "a&b c", url: "https://example.com/a?b", to: "a@example.org" }));
    expect([...xml.matchAll(/xlink:href="([^"]*)"/g)].map(([, href]) => href)).toEqual([
      "https://example.org/?q=a%26b%20c",
      "https://example.com/a?b",
      "mailto:a@example.org",
    ]);
    await expect(filled(body, { q: "", url: "javascript:alert(1)", to: "" })).rejects.toThrow(/would run code/);
  });

  it("fill user fields and placeholders that are named like a key", async () => {
    const declared =
      '<text:user-field-decls><text:user-field-decl office:value-type="string" office:string-value="?" text:name="city"/></text:user-field-decls>';
    const holder = (name) => `<text:placeholder text:placeholder-type="text">&lt;${name}&gt;</text:placeholder>`;
    const body =
      declared +
      p(`<text:user-field-get text:name="city">?</text:user-field-get> ${holder("name")} ${holder("other")}`);
    expect(await textOf(body, { city: "Oslo", name: "Ann" })).toBe("Oslo Ann <other>");
  });

  it("reach headers, notes, comments and sub-documents", async () => {
    const text = createText();
    const inner = createSpreadsheet();
    inner.addSheet("S").cell("A1").value = "{{n}}";
    text.header().addParagraph("{{x}}");
    text.body.addParagraph("word").findAll("word")[0].addFootnote("{{x}}").addComment({ text: "{{x}}", author: "A" });
    text.embed(inner);
    await text.fill({ x: "filled", n: 7 });
    expect(text.header().text).toBe("filled");
    expect(partOf(text).match(/filled/g)).toHaveLength(2);
    expect(text.subDocuments[0].sheet(0).cell("A1").value).toBe(7);
  });

  it("put a picture into the frame named for it, undistorted, or take the frame away", async () => {
    const text = createText();
    text.body
      .addParagraph("x")
      .findAll("x")[0]
      .addPicture(Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'), {
        name: "{{logo}}",
        width: "4cm",
        height: "4cm",
      });
    const template = text.toTemplate();
    const wide = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>');
    const picturesOf = (document) => document.package.files.filter(({ path }) => /^Pictures\/./.test(path));
    const shown = await template.fill({ logo: wide });
    expect(partOf(shown)).toMatch(/svg:width="(4cm|40mm)" svg:height="(2cm|20mm)"/);
    expect(picturesOf(shown)).toHaveLength(1);
    const bare = await template.fill({ logo: null });
    expect([picturesOf(bare), /draw:frame/.test(partOf(bare))]).toEqual([[], false]);
  });
});

describe("sections", () => {
  it("repeat and omit paragraphs, and nest", async () => {
    const body = lines(
      "{{#teams}}",
      "{{name}} of {{firm}}",
      "{{#people}}",
      "- {{name}}",
      "{{/people}}{{^people}}",
      "nobody",
      "{{/people}}",
      "{{/teams}}",
      "{{! done }}",
      "end",
    );
    const data = {
      firm: "F",
      teams: [
        { name: "A", ...PEOPLE },
        { name: "B", people: [] },
      ],
    };
    expect(await textOf(body, data)).toBe("A of F\n- Ann\n- Bo\nB of F\nnobody\nend");
  });

  it.each([
    ["around the list", p("{{#people}}") + list("", "{{name}}") + p("{{/people}}")],
    ["in items of their own", list("", "{{#people}}", "{{name}}", "{{/people}}")],
  ])("repeat the items of one list, with the tags %s", async (_, body) => {
    expect((await filled(body, PEOPLE)).toMarkdown().trim()).toBe("- Ann\n- Bo");
    expect(partOf(await filled(body, { people: [] }))).not.toContain("<text:list");
  });

  it.each([
    ["in its first and last cell", [row("{{#people}}{{name}}", "x{{/people}}")]],
    ["in rows of their own", [row("{{#people}}", ""), row("{{name}}", "x"), row("", "{{/people}}")]],
  ])("repeat a row, with the tags %s", async (_, rows) => {
    expect(await textOf(table(row("Name", "X"), ...rows), PEOPLE)).toBe("Name\tX\nAnn\tx\nBo\tx");
    expect(await textOf(table(...rows) + p("end"), { people: [] })).toBe("end");
  });

  it("let merged cells and formulas take in the new rows", async () => {
    const covered = "<table:covered-table-cell/>";
    const sum = cell(p("0"), 'table:formula="ooow:sum &lt;C2:C2&gt;" office:value-type="float" office:value="0"');
    const body = table(
      [cell(p("All"), 'table:number-rows-spanned="2"'), ...row("a", "b")],
      [covered, ...row("{{#n}}x", "{{v}}{{/n}}")],
      [...row("", ""), sum],
    );
    const xml = partOf(await filled(body, { n: [{ v: 1 }, { v: 2 }, { v: 3 }] }));
    expect(xml).toContain('table:number-rows-spanned="4"');
    expect(xml).toContain("sum &lt;C2:C4");
    expect(xml).toContain('office:value="3"');
  });

  it("give each copy names of its own, and count its notes", async () => {
    const note = `<text:note text:id="n1" text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body>${p("{{name}}")}</text:note-body></text:note>`;
    const marked = `<text:bookmark text:name="b"/>${note}<text:a xlink:type="simple" xlink:href="#b">up</text:a>`;
    const xml = partOf(await filled(lines("{{#people}}", marked, "{{/people}}"), PEOPLE));
    expect(xml).toMatch(/name="b".*id="n1".*>1<.*Ann.*"#b".*name="b_2".*id="n1_2".*>2<.*Bo.*"#b_2"/);
  });

  it("leave no half of a range, and no record of a change that went", async () => {
    const changed =
      '<text:change-start text:change-id="c"/>new<text:change-end text:change-id="c"/><text:bookmark-start text:name="b"/>';
    const body = `<text:tracked-changes>${region("c", "insertion")}</text:tracked-changes>${lines("{{#a}}", changed, "{{/a}}", 'end<text:bookmark-end text:name="b"/>')}`;
    expect(partOf(await filled(body, { a: false }))).not.toMatch(/bookmark|changed-region/);
    expect(partOf(await filled(body, { a: [1, 2] })).match(/change-start/g)).toHaveLength(1);
  });

  it("keep a page break that stands before the closing tag, but not after the last copy", async () => {
    const head = automatic(
      '<style:style style:name="P" style:family="paragraph"><style:paragraph-properties fo:break-before="page"/></style:style>',
    );
    const text = await filled(lines("{{#people}}", "{{name}}") + p("{{/people}}", "P"), PEOPLE, { head });
    expect(partOf(text).match(/<text:p[ >].*?<\/text:p>/g)).toEqual([
      "<text:p>Ann</text:p>",
      '<text:p text:style-name="P">Bo</text:p>',
    ]);
  });

  it("repeat slides, each with a sub-document of its own", async () => {
    const deck = createPresentation();
    const inner = createText();
    inner.body.addParagraph("{{name}}");
    deck.addSlide({ title: "{{#people}}{{name}}", notes: "{{/people}}" });
    deck.embed(inner);
    await deck.fill(PEOPLE);
    const saved = await openDocument(await deck.toBytes());
    expect(saved.slides.map(({ title }) => title)).toEqual(["Ann", "Bo"]);
    expect(saved.subDocuments.map(({ body }) => body.text)).toEqual(["Ann", "Bo"]);
    expect((await validate(await deck.toBytes())).problems).toEqual([]);
  });

  it("can hold a list within an item", async () => {
    const body = `<text:list>${item(p("{{#a}}")) + item(p("{{n}}") + list("", "{{#b}}", "{{.}}", "{{/b}}")) + item(p("{{/a}}"))}</text:list>`;
    const data = {
      a: [
        { n: "x", b: [1, 2] },
        { n: "y", b: [] },
      ],
    };
    expect((await filled(body, data)).toMarkdown().trim()).toBe("- x\n    - 1\n    - 2\n- y");
  });
});

describe("mistakes", () => {
  it("are all listed, with their places and the nearest keys, and change nothing", async () => {
    const text = await open(lines("{{ok}}", "{{nmae}}", "{{who.cty}}", "{{#peple}}x{{/peple}}"));
    const before = partOf(text);
    const error = await text
      .fill({ ok: { richText: [{ text: "a", bold: true }] }, name: 1, who: { city: 1 }, ...PEOPLE })
      .catch((thrown) => thrown);
    expect(error.code).toBe("not-found");
    expect(error.message.split("\n  ")).toEqual([
      "3 tags cannot be filled:",
      'paragraph 2: {{nmae}}: the data has no such key; did you mean "name"?',
      'paragraph 3: {{who.cty}}: the data has no such key; did you mean "who.city"?',
      'paragraph 4: {{#peple}}: the data has no such key; did you mean "people"?',
    ]);
    expect(partOf(text)).toBe(before);
  });

  it("can be kept or blanked", async () => {
    const body = lines("{{a}}{{b}}", "{{#c}}", "{{a}}", "{{/c}}");
    expect(await textOf(body, { a: 1 }, { unknown: "keep" })).toBe("1{{b}}\n{{#c}}\n1\n{{/c}}");
    expect(await textOf(body, { a: 1 }, { unknown: "blank" })).toBe("1");
  });

  it("do not include a condition that only some records have", async () => {
    expect(await textOf(p("{{#r}}{{n}}{{#late}}!{{/late}}{{/r}}"), { r: [{ n: 1 }, { n: 2, late: true }] })).toBe(
      "12!",
    );
  });

  it.each([
    ["{{#a}}x", {}, /paragraph 1: \{\{#a\}\}: the section is never closed/],
    ["{{/a}}", {}, /no such section is open/],
    ["{{#a}}{{#b}}{{/a}}{{/b}}", { a: 1, b: 1 }, /it crosses \{\{#b\}\}/],
    ["{{a} b", {}, /no closing braces/],
    ["{{constructor}} {{a.__proto__}} {{toString}}", { a: {} }, /3 tags/],
    ["{{a}}", { a: () => 1 }, /runs no code/],
    ["{{a}}", { a: [1] }, /needs a section/],
    ["{{a}}", { a: { formula: "=1" } }, /it is an object/],
    ["{{#r}}{{a | 0.0}}{{/r}}", { r: [{ a: 1 }, { a: "many" }] }, /for r\[1\]: "many" is neither a number/],
    ["{{a}}", { a: { picture: "logo.png" } }, /no folder is allowed/],
    ["a {{a}}", { a: { markdown: "# h" } }, /holds only the tag/],
  ])("such as %s are refused", async (content, data, message) => {
    await expect(filled(p(content), data)).rejects.toThrow(message);
  });

  it("include two sections that would share a row", async () => {
    const body = table(row("{{#a}}1", "{{/a}}{{#b}}", "2{{/b}}"));
    await expect(filled(body, { a: 1, b: 1 })).rejects.toEqual(
      refusal("invalid-value", /shares a paragraph, row or slide/),
    );
  });
});

it("a prepared template tells what it asks for, and gives independent copies", async () => {
  const text = await open(
    lines("{{to.city}} {{sum | 0.0}}", "{{#people}}{{name}} {{sum}}{{/people}}{{#paid}}!{{/paid}}"),
  );
  const template = text.toTemplate();
  expect(template.example).toEqual({ to: { city: "" }, sum: 0, people: [{ name: "" }], paid: true });
  const one = await template.fill({ to: { city: "A" }, sum: 1, ...PEOPLE, paid: false });
  const other = await template.fill(template.example);
  expect([one, other, text].map(({ body }) => body.paragraphs[0].text)).toEqual([
    "A 1.0",
    " 0.0",
    "{{to.city}} {{sum | 0.0}}",
  ]);
});

it("a document without tags keeps its bytes, and its sub-documents their previews", async () => {
  const book = await openDocument(new URL("../../../../examples/data/ledger.ods", import.meta.url));
  const before = await book.toBytes();
  await book.fill({});
  expect(Buffer.compare(await book.toBytes(), before)).toBe(0);
});

it("refuses a section over the rows of a chart's own data", async () => {
  const deck = createPresentation();
  const data = [
    ["Name", "N"],
    ["{{#people}}{{name}}", 1],
    ["{{/people}}", 2],
  ];
  deck.addSlide({ title: "Chart" }).addChart({ type: "bar", data });
  await expect(deck.fill(PEOPLE)).rejects.toEqual(refusal("unsupported", /chart's own data/));
});
