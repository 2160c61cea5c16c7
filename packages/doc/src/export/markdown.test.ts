import fs from "node:fs";
import fc from "fast-check";
import { createPresentation, createSpreadsheet, createText, openText } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal, scratchFolder } from "#test/build";
import { shownText } from "#test/markdown";
import { LOGO } from "#test/sales";
import { open, p } from "#test/text-xml";

const scratch = scratchFolder();

async function fromMarkdown(markdown, options) {
  const document = createText();
  await document.body.addMarkdown(markdown, options);
  return openText(await document.toBytes());
}

describe("Markdown out", () => {
  it("shows any runs to a CommonMark reader as they are", () => {
    const words = fc
      .array(fc.constantFrom(..."ab1 .*_~`<>[]()!#-+&\\|:é"), { minLength: 1, maxLength: 4 })
      .map((signs) => signs.join(""));
    const run = fc.record({ text: words, bold: fc.boolean(), italic: fc.boolean(), strikethrough: fc.boolean() });
    const tidy = (text) => text.replace(/\s+/g, " ").trim();
    const check = (runs) => {
      const document = createText();
      document.body.addParagraph(runs);
      const lettersWith = (key) =>
        runs
          .filter((each) => each[key])
          .map(({ text }) => text.replace(/[^\p{L}\p{N}]/gu, ""))
          .join("");
      const { text, ...marked } = shownText(document.toMarkdown(), ["b", "i", "s"]);
      expect(tidy(text)).toBe(tidy(runs.map((each) => each.text).join("")));
      expect(marked).toEqual({ b: lettersWith("bold"), i: lettersWith("italic"), s: lettersWith("strikethrough") });
    };
    fc.assert(fc.property(fc.array(run, { minLength: 1, maxLength: 5 }), check), {
      ...SEEDED,
      numRuns: 600,
    });
  });
});

describe("Markdown in", () => {
  it("comes out as it went in", async () => {
    const markdown = [
      "# Title",
      "Some **bold**, *italic*, ~~gone~~ and `code` with a [link](https://example.org/).[^1]",
      "- one\n    - inner\n- two",
      "3. third\n4. fourth",
      "> Quoted",
      "```\nlet a  = 1;\n  b\n```",
      "| A | B |\n| --- | --: |\n| x | 1 |",
      "***",
      "[^1]: A note.\n",
    ].join("\n\n");
    expect((await fromMarkdown(markdown)).toMarkdown()).toBe(markdown);
  });

  it("takes the named styles of its document, at the given place", async () => {
    const document = createText();
    document.setStyle("Heading 2", { color: "#aa0000" });
    const last = document.body.addParagraph("End");
    await document.body.addMarkdown("## Part\n\nWords", { before: last });
    expect(document.body.text).toBe("Part\nWords\nEnd");
    expect(document.body.paragraphs[0].effectiveFormat).toMatchObject({
      style: "Heading 2",
      color: "#aa0000",
      bold: true,
    });
  });

  it("reads pictures only from the folder that is allowed", async () => {
    fs.mkdirSync(scratch("allowed"));
    for (const file of ["allowed/a b.png", "secret.png"]) fs.writeFileSync(scratch(file), LOGO);
    fs.symlinkSync(scratch("secret.png"), scratch("allowed/link.png"));
    const pictures = scratch("allowed");
    expect((await fromMarkdown("![x](a%20b.png)", { pictures })).body.paragraphs[0].pictures).toHaveLength(1);
    for (const source of ["../secret.png", scratch("secret.png"), "link.png"]) {
      await expect(fromMarkdown(`![x](${source})`, { pictures })).rejects.toThrow(/the picture/);
    }
    await expect(fromMarkdown("![x](a%20b.png)")).rejects.toEqual(refusal("invalid-argument", /no folder/));
    const remote = await fromMarkdown("![logo](https://example.org/a.png)");
    expect(remote.body.paragraphs[0].richText).toEqual([{ text: "logo", link: "https://example.org/a.png" }]);
  });
});

describe("HTML", () => {
  const HOSTILE = '<script>alert("x")</script>';

  it("keeps users' text as text in every kind of document", () => {
    const text = createText();
    text.metadata.title = HOSTILE;
    text.body.addParagraph(HOSTILE).range().addBookmark(HOSTILE).addPicture(LOGO, { description: HOSTILE });
    const book = createSpreadsheet();
    book.addSheet("<b>").cell("A1").value = HOSTILE;
    const deck = createPresentation();
    deck.addSlide({ title: HOSTILE, notes: HOSTILE });
    for (const html of [text, book, deck].map((document) => document.toHtml())) {
      expect(html).not.toMatch(/<script|<b>/);
      expect(html).toContain("&lt;script&gt;");
    }
  });

  it.each(["javascript:alert(1)", " JaVa&#9;Script:alert(1)", "vbscript:x", "data:text/html,x"])(
    "drops the link %s",
    async (href) => {
      const document = await open(p(`<text:a xlink:type="simple" xlink:href="${href}">click</text:a>`));
      expect(document.toHtml()).toContain("<p>click</p>");
      expect(document.toMarkdown()).toBe("click\n");
    },
  );

  it("shows merged cells, and leaves hidden rows and sheets out", () => {
    const book = createSpreadsheet();
    const sheet = book.addSheet("Shown");
    sheet.range("A1").values = [
      ["wide", null],
      ["secret", 1],
      ["last", 2],
    ];
    sheet.range("A1:B1").merge();
    sheet.rows(1).hidden = true;
    book.addSheet("Private").hidden = true;
    expect(book.toHtml()).toMatch(/colspan="2"[^>]*><p>wide.*last/s);
    expect(book.toHtml()).not.toMatch(/secret|Private/);
  });
});
