import {
  createDrawing,
  createPresentation,
  createSpreadsheet,
  createText,
  openDrawing,
  openPresentation,
} from "odfsmith";
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { LOGO } from "#test/sales";
import { flat, p } from "#test/text-xml";

const reopened = async (deck) => openPresentation(await deck.toBytes());
const titlesOf = (deck) => deck.slides.map(({ title }) => title);
const SQUARE = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"/>');

function deckWith(...titles) {
  const deck = createPresentation();
  for (const title of titles) deck.addSlide({ title, outline: ["point"], notes: `about ${title}` });
  return deck;
}

const openSlide = (shapes, head = "") =>
  openPresentation(flat("presentation", `<draw:page draw:master-page-name="M">${shapes}</draw:page>`, head));

describe("slides", () => {
  it("keep their texts through saving", async () => {
    const texts = {
      title: "Two\nlines  <b>",
      outline: ["a", { text: "b", items: ["c", { text: "d", items: ["e"] }] }],
      notes: "one\n\nthree",
    };
    const deck = createPresentation();
    deck.addSlide(texts).footer = "Draft";
    const [{ title, outline, notes, footer, layout, master }] = (await reopened(deck)).slides;
    expect({ title, outline, notes, footer, layout, master }).toEqual({
      ...texts,
      footer: "Draft",
      layout: "content",
      master: "Default",
    });
  });

  it("are added, moved, copied, hidden and removed", async () => {
    const deck = deckWith("a", "b", "c");
    const [a, b, c] = deck.slides;
    a.moveTo(2);
    b.copyTo(deck).title = "b2";
    deck.addSlide({ title: "first", index: 0 });
    c.hidden = true;
    b.remove();
    expect(a.index).toBe(3);
    const saved = await reopened(deck);
    expect(titlesOf(saved)).toEqual(["first", "b2", "c", "a"]);
    expect(saved.toText()).toBe(
      "--- Slide 1 ---\nfirst\n\n--- Slide 2 ---\nb2\n- point\n\nNotes:\nabout b\n\n--- Slide 4 ---\na\n- point\n\nNotes:\nabout a\n",
    );
    expect(() => (b.title = "x")).toThrow(/removed/);
  });

  it("look like their neighbours, but are shown", () => {
    const deck = deckWith("a");
    const [model] = deck.slides;
    model.shapes[0].update({ x: "3cm" }).body.paragraphs[0].range().format({ color: "red" });
    model.hidden = true;
    const added = deck.addSlide({ title: "b", outline: [] });
    expect([added.hidden, added.shapes[0].box.x]).toEqual([false, "3cm"]);
    expect(added.shapes[0].body.paragraphs[0].richText).toEqual([{ text: "b", color: "#ff0000" }]);
  });

  it("refuse what is not there, and stay as they were", () => {
    const deck = deckWith("a");
    expect(() => deck.addSlide({ layout: "tittle" })).toThrow(refusal("not-found", /"title", "content"/));
    expect(() => deck.addSlide({ master: "Blue" })).toThrow(refusal("not-found", /"Default"/));
    expect(() => deck.addSlide({ title: 5 })).toThrow(refusal("invalid-value"));
    expect(() => deck.addSlide({ index: 2 })).toThrow(refusal("invalid-address"));
    expect(() => deck.slides[0].copyTo(createText())).toThrow(refusal("wrong-kind"));
    expect(() => deck.slides[0].shapes[0].body.addTable([["a"]])).toThrow(refusal("unsupported", /a table/));
    expect(titlesOf(deck)).toEqual(["a"]);
  });

  it("take links along when they are renamed", () => {
    const deck = deckWith("a", "b");
    deck.slides[1].name = "End";
    const link = deck.slides[0].addTextBox([{ text: "skip", link: "#End" }]);
    deck.slides[1].name = "Finish";
    expect(link.body.paragraphs[0].richText[0].link).toBe("#Finish");
  });
});

describe("slide.copyTo", () => {
  it("shares an equal master, and renames another with its styles", async () => {
    const deck = deckWith("a");
    const red = deckWith("b", "c");
    red
      .part("styles.xml")
      .query("//style:style[@style:name='Default-title']/style:text-properties")[0]
      .set("fo:color", "#ff0000");
    for (const slide of [...red.slides, ...deckWith("d").slides]) slide.copyTo(deck);
    const saved = await reopened(deck);
    red.slides[0].copyTo(saved);
    expect(saved.slides.map(({ master }) => master)).toEqual([
      "Default",
      "Default 2",
      "Default 2",
      "Default",
      "Default 2",
    ]);
    expect(saved.content.toString()).toContain('style:parent-style-name="Default_20_2-title"');
    expect(red.slides[0].copyTo(saved, { master: "Default" }).master).toBe("Default");
  });

  it("leads a link to the copy of its slide, and brings files and the footer", async () => {
    const linked = () => {
      const deck = deckWith("a", "b");
      deck.slides[1].name = "End";
      deck.slides[0].addTextBox([{ text: "skip", link: "#End" }], { name: "link" });
      deck.slides[0].addChart({
        type: "pie",
        data: [
          ["", "n"],
          ["x", 1],
        ],
        name: "chart",
      });
      deck.slides[0].footer = "Draft";
      return deck;
    };
    const deck = linked();
    for (const slide of linked().slides) slide.copyTo(deck);
    const { slides } = await reopened(deck);
    expect(slides[2].shape("link").body.paragraphs[0].richText[0].link).toBe(`#${slides[3].name}`);
    expect([slides[3].name, slides[2].footer, slides[2].shape("chart").document.path]).toEqual([
      "End_2",
      "Draft",
      "Object 2",
    ]);
  });

  it("scales a slide of another size, and gives a new deck that size", async () => {
    const layout =
      '<style:page-layout style:name="L"><style:page-layout-properties fo:page-width="31.5cm" fo:page-height="31.5cm"/></style:page-layout>';
    const head = `<office:automatic-styles>${layout}</office:automatic-styles><office:master-styles><style:master-page style:name="M" style:page-layout-name="L"/></office:master-styles>`;
    const [square] = (await openSlide('<draw:rect svg:x="0cm" svg:y="2cm" svg:width="4cm" svg:height="4cm"/>', head))
      .slides;
    const wide = deckWith("a");
    expect(square.copyTo(wide).shapes[0].box).toEqual({ x: "6.125cm", y: "1cm", width: "2cm", height: "2cm" });
    await wide.toBytes();
    const fresh = createPresentation();
    expect([square.copyTo(fresh).shapes[0].box.width, fresh.size.width]).toEqual(["4cm", "31.5cm"]);
  });
});

describe("shapes", () => {
  it("are added to a drawing, found, changed and removed with their files", async () => {
    const drawing = createDrawing();
    const page = drawing.addPage({ name: "Plan" });
    page.addTextBox("words");
    page.addShape("rectangle", { name: "box", text: "in", fill: "red" });
    page.addShape("ellipse");
    page.addLine({ x: "5cm", y: "1cm" }, { x: "1cm", y: "2cm" });
    page.addPicture(LOGO, { name: "logo", x: "0cm", y: "0cm", width: "4cm", height: "2cm" });
    page.addTable([["a", 1]]);
    const saved = await openDrawing(await drawing.toBytes());
    const [own] = saved.pages;
    expect(own.shapes.map(({ kind }) => kind)).toEqual(["text", "rectangle", "ellipse", "line", "picture", "table"]);
    expect(own.shapes[5].table.values).toEqual([["a", "1"]]);
    expect(own.shape("box").format({ line: "none" }).effectiveFormat).toMatchObject({ fill: "#ff0000", line: "none" });

    const pictures = () => saved.package.paths().filter((path) => /Pictures\/./.test(path));
    expect(own.shape("logo").setPicture(SQUARE).box).toEqual({ x: "1cm", y: "0cm", width: "2cm", height: "2cm" });
    expect(pictures()).toEqual([expect.stringMatching(/svg$/)]);
    own.shape("logo").remove();
    expect(pictures()).toEqual([]);
    await saved.toBytes();
  });

  it("move and grow as a group, turned ones too", async () => {
    const turned =
      '<draw:rect draw:name="turned" svg:width="2cm" svg:height="2cm" draw:transform="rotate (0.5) translate (3cm 3cm)"/>';
    const [slide] = (
      await openSlide(`<draw:g><draw:line svg:x1="1cm" svg:y1="1cm" svg:x2="2cm" svg:y2="2cm"/>${turned}</draw:g>`)
    ).slides;
    slide.shapes[0].update({ x: "0cm", width: "8cm" });
    expect(slide.shapes[0].box).toEqual({ x: "0cm", y: "1cm", width: "8cm", height: "4cm" });
    expect(slide.shape("turned").element.getRaw("draw:transform")).toBe("rotate (0.5) translate (4cm 3cm)");
  });

  it("leave no connector pointing at them", async () => {
    const [slide] = (
      await openSlide('<draw:rect xml:id="a"/><draw:connector draw:start-shape="a" svg:viewBox="0 0 1 1"/>')
    ).slides;
    slide.shapes[0].remove();
    expect(slide.shapes[0].element.getRaw("draw:start-shape")).toBeUndefined();
  });

  it("do not read the prompt of an empty frame as text", async () => {
    const frame = `<draw:frame presentation:class="title" presentation:placeholder="true"><draw:text-box>${p("Click to add")}</draw:text-box></draw:frame>`;
    const [slide] = (await openSlide(frame)).slides;
    expect([slide.title, slide.shapes[0].text]).toEqual(["", ""]);
    slide.shapes[0].body.addParagraph("Real");
    expect(slide.title).toBe("Real");
  });

  it("chart a range, once its formulas have results", async () => {
    const book = createSpreadsheet();
    const range = book.addSheet("S").range("A1:B2");
    range.values = [
      ["", "Sales"],
      ["May", { formula: "=6*7" }],
    ];
    const deck = deckWith("a");
    expect(() => deck.slides[0].addChart({ type: "bar", data: range })).toThrow(
      refusal("unsupported", /B2.*calculate/),
    );
    await book.calculate();
    deck.slides[0].addChart({ type: "bar", data: range });
    expect((await reopened(deck)).toMarkdown()).toContain("| May | 42 |");
  });

  it("keep a new picture out of the folder in which a fill picture is missing", async () => {
    const deck = deckWith("a");
    deck
      .part("styles.xml")
      .root.child("office:styles")
      .appendXml('<draw:fill-image draw:name="F" xlink:type="simple" xlink:href="Pictures/gone.png"/>');
    deck.slides[0].addPicture(LOGO);
    expect(deck.package.paths().filter((path) => path.endsWith(".png"))).toEqual([expect.stringMatching(/^media\//)]);
  });
});
