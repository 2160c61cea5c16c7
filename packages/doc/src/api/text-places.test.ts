import { createText } from "odfsmith";
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { open, p } from "#test/text-xml";

const user = (name, value) =>
  `<text:user-field-decl text:name="${name}" office:value-type="float" office:value="${value}"/>`;
const WRITER = 'xmlns:ooow="http://openoffice.org/2004/writer"';

describe("fields", () => {
  it("renew what shows a user field or is calculated from it", async () => {
    const shown = '<text:user-field-get text:name="net">10</text:user-field-get>';
    const gross = `<text:expression ${WRITER} text:formula="ooow:net*2" office:value-type="float" office:value="20">20</text:expression>`;
    const document = await open(
      `<text:user-field-decls>${user("net", 10)}</text:user-field-decls>${p(`${shown} ${gross}`)}`,
    );
    expect(document.field("net").value).toBe(10);
    document.field("net").value = 21;
    expect(document.body.text).toBe("21 42");
    expect(() => document.field("nett")).toThrow(refusal("not-found", /there are: "net"/));
    await document.toBytes();
  });

  it("set a variable up to where it is set again", async () => {
    const set = (value) =>
      `<text:variable-set text:name="n" office:value-type="float" office:value="${value}">${value}</text:variable-set>`;
    const get = (value) => `<text:variable-get text:name="n">${value}</text:variable-get>`;
    const declared =
      '<text:variable-decls><text:variable-decl text:name="n" office:value-type="float"/></text:variable-decls>';
    const document = await open(declared + p(`${set(1)} ${get(1)} ${set(2)} ${get(2)}`));
    document.field("n").value = 7;
    expect(document.body.text).toBe("7 7 2 2");
    await document.toBytes();
  });

  it("read and set form controls", async () => {
    const options = ["red", "green"].map((label) => `<form:option form:label="${label}"/>`).join("");
    const controls = `<form:text form:name="city" xml:id="a"/><form:checkbox form:name="paid" xml:id="b"/><form:listbox form:name="colour" xml:id="c">${options}</form:listbox>`;
    const document = await open(`<office:forms><form:form>${controls}</form:form></office:forms>${p("")}`);
    const values = { city: "Bern", paid: true, colour: "green" };
    for (const [name, value] of Object.entries(values)) document.field(name).value = value;
    expect(Object.fromEntries(document.fields.map(({ name, value }) => [name, value]))).toEqual(values);
    expect(() => (document.field("colour").value = "blue")).toThrow(refusal("invalid-value", /"red", "green"/));
    await document.toBytes();
  });
});

describe("bookmarks", () => {
  it("can be written again and again, with the references that quote them", async () => {
    const quote = '<text:bookmark-ref text:ref-name="who" text:reference-format="text"/>';
    const document = await open(p('Dear <text:bookmark text:name="who"/>,') + p(`For ${quote}`));
    const bookmark = document.bookmark("who");
    bookmark.text = "reader";
    bookmark.text = "customer";
    expect([bookmark.text, document.body.text]).toEqual(["customer", "Dear customer,\nFor customer"]);
    await document.toBytes();
  });

  it("may span paragraphs", async () => {
    const document = await open(
      p('a <text:bookmark-start text:name="m"/>b') + p("c") + p('d<text:bookmark-end text:name="m"/> e'),
    );
    expect(document.bookmark("m").text).toBe("b\nc\nd");
    document.bookmark("m").text = "X";
    expect([document.bookmark("m").text, document.body.text]).toEqual(["X", "a X e"]);
    await document.toBytes();
  });
});

it("links a table of contents to the headings, and invents no page number", async () => {
  const document = createText();
  document.body.addContents({ title: "Contents", levels: 2 });
  for (const level of [1, 2, 3]) document.body.addHeading(`Level ${"I".repeat(level)}`, { level });
  expect(document.refreshContents()).toBe(1);
  expect(document.toText()).toBe("Contents\nLevel I\nLevel II\nLevel I\nLevel II\nLevel III\n");
  const links = document.content.query("//text:a").map((link) => link.getRaw("xlink:href").slice(1));
  expect(links.map((name) => document.bookmark(name).paragraph.headingLevel)).toEqual([1, 2]);
  await document.toBytes();
});
