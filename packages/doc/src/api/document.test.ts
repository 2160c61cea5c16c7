import { describe, expect, it } from "vitest";
import { cell, ods, PRICES, partOf, refusal, row } from "#test/build";
import { createSpreadsheet, createText, openSpreadsheet, TextDocument } from "../index.js";

const reopened = async (book) => openSpreadsheet(await book.toBytes());

describe("new documents", () => {
  it("have a master page, and the version and locale asked for", async () => {
    const book = createSpreadsheet({ version: "1.2", locale: "de-CH" });
    expect([createText().version, (await reopened(book)).version]).toEqual(["1.3", "1.2"]);
    expect(await partOf(book, "styles.xml")).toMatch(/fo:language="de" fo:country="CH".*<style:master-page/);
    for (const options of [{ version: "2.0" }, { locale: "german!" }, { lokale: "de" }])
      expect(() => createText(options)).toThrow(refusal("invalid-argument"));
  });
});

describe("metadata", () => {
  it("is written, read and removed, also where meta.xml is missing", async () => {
    const book = await openSpreadsheet(ods(row(cell())));
    expect(book.metadata.title).toBeUndefined();
    expect(book.package.has("meta.xml")).toBe(false);
    const custom = { count: 2, done: true, "a<b": "text", due: { type: "date", value: "2026-03-01" } };
    Object.assign(book.metadata, {
      title: "A & B",
      subject: "gone",
      keywords: ["x", "y"],
      created: new Date(0),
      custom,
    });
    book.metadata.subject = undefined;
    expect(JSON.parse(JSON.stringify((await reopened(book)).metadata))).toEqual({
      title: "A & B",
      keywords: ["x", "y"],
      created: "1970-01-01T00:00:00",
      custom,
    });
    for (const bad of [{ title: "\0" }, { created: "yesterday" }, { language: "en_US" }, { custom: { a: null } }]) {
      expect(() => Object.assign(book.metadata, bad)).toThrow(refusal("invalid-value"));
    }
    expect(book.metadata.custom).toEqual(custom);
  });
});

describe("embedding", () => {
  it("copies a document in, where it can be edited, saved alone and removed", async () => {
    const book = await openSpreadsheet(PRICES);
    const terms = createText();
    const before = book.package.files;
    terms.body.addParagraph("One");
    terms.embed(await openSpreadsheet(PRICES));
    book.embed(terms, { sheet: "Rates", at: "A1", name: "Terms" }).body.addParagraph("Two");
    expect(terms.body.text).toBe("One\n");

    const again = await reopened(book);
    const [child] = again.subDocuments;
    expect(child).toBeInstanceOf(TextDocument);
    expect(child.body.text).toBe("One\n\nTwo");
    expect(again.sheet("Rates").cell("A1").value).toBe("USD per EUR");
    expect(again.content.evaluate("//draw:frame[@draw:name='Terms']/draw:object/@xlink:href")).toEqual(["./Object 1"]);
    again.subDocument("Object 1/Object 1").sheet(0).cell("A1").value = "deep";
    expect((await reopened((await reopened(again)).subDocuments[0].subDocuments[0])).sheet(0).cell("A1").value).toBe(
      "deep",
    );

    child.remove();
    expect(again.package.files.map(({ path }) => path)).toEqual(before.map(({ path }) => path));
    expect(await partOf(again)).not.toContain("draw:object");
  });

  it("removes what only a deleted row showed", async () => {
    const book = await openSpreadsheet(PRICES);
    for (const at of ["A8", "A9"]) book.embed(createText(), { at });
    book.sheet(0).deleteRows(7);
    expect(book.subDocuments.map(({ path }) => path)).toEqual(["Object 2"]);
  });

  it.each([
    [{ sheet: "Nope" }, "not-found"],
    [{ at: "nowhere" }, "invalid-address"],
    [{ width: "12" }, "invalid-value"],
    [{ page: 0 }, "invalid-argument"],
  ])("refuses %j and changes nothing", async (placement, code) => {
    const book = await openSpreadsheet(PRICES);
    const before = await book.toBytes();
    expect(() => book.embed(createText(), placement)).toThrow(refusal(code));
    expect((await book.toBytes()).length).toBe(before.length);
  });
});
