import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { apply, createSpreadsheet, createText, diff, merge, openDocument, transform, validate } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { formula, formulasOf, number, ods, PRICES, partOf, refusal, row, valuesOf } from "#test/build";
import { viaJson } from "#test/changes";
import { meaningOf } from "#test/meaning";
import { outlineOf } from "#test/toolkit";

const LOGO = fs.readFileSync(path.join(PRICES, "../logo.png"));

/** Merges two edited copies of a file. The result has been through a save, and is valid if the file was. */
async function merged(source, editOurs, editTheirs, options) {
  const [base, ours, theirs] = await Promise.all([0, 1, 2].map(() => openDocument(source)));
  await editOurs(ours);
  await editTheirs(theirs);
  const before = await Promise.all([base, ours, theirs].map((each) => partOf(each)));
  const { document, conflicts } = merge(base, ours, theirs, options);
  expect(await Promise.all([base, ours, theirs].map((each) => partOf(each)))).toEqual(before);
  return { document: await openDocument(await document.toBytes()), conflicts: viaJson(conflicts), base, ours, theirs };
}

function stock() {
  const book = createSpreadsheet();
  book.addSheet("Stock").range("A1:C4").values = [
    ["Item", "Count", "Note"],
    ["Tea", 1, "green"],
    ["Coffee", 2, "dark"],
    ["Mate", 3, "bitter"],
  ];
  book.addSheet("Other").cell("A1").value = "other";
  return book.toBytes();
}
const STOCK = await stock();
const set =
  (address, value, sheet = 0) =>
  (book) =>
    Object.assign(book.sheet(sheet).cell(address), String(value).startsWith("=") ? { formula: value } : { value });
const all =
  (...edits) =>
  (document) =>
    edits.map((edit) => edit(document));
const column = (book, index = 0) => valuesOf(book.sheet(0)).map((values) => values[index]);

describe("spreadsheets", () => {
  it("lets an edit, and the references of a new formula, follow rows, columns and a new name", async () => {
    const reshape = (book) => {
      book.sheet(0).insertRows(1, 2);
      book.sheet(0).insertColumns(0);
      book.sheet(0).name = "Shop";
    };
    const edit = all(set("B3", 20), set("B1", "=Stock!B3*2", 1));
    for (const sides of [
      [reshape, edit],
      [edit, reshape],
    ]) {
      const { document, conflicts } = await merged(STOCK, ...sides);
      expect([conflicts, document.sheet("Shop").cell("C5").value]).toEqual([[], 20]);
      expect(formulasOf(document.sheet(1))).toEqual({ B1: "of:=[$Shop.C5]*2" });
    }
  });

  it("keeps the rows that both append, with their formulas, and an equal one once", async () => {
    const append = (name) => all(set("A5", "Same"), set("A6", name), set("B6", 5), set("C6", "=B6*2"));
    const { document, conflicts } = await merged(STOCK, append("Rooibos"), append("Cocoa"));
    expect([conflicts, column(document).slice(4)]).toEqual([[], ["Same", "Cocoa", "Rooibos"]]);
    expect(formulasOf(document.sheet(0))).toEqual({ C6: "of:=[.B6]*2", C7: "of:=[.B7]*2" });
  });

  it("makes the same edit once", async () => {
    const edit = all(
      (book) => book.sheet(0).insertRows(2),
      set("A3", "New"),
      (book) => book.sheet(0).deleteRows(4),
      (book) => book.addSheet("Both"),
    );
    const { document, conflicts, ours } = await merged(STOCK, edit, edit);
    expect([conflicts, await meaningOf(document)]).toEqual([[], await meaningOf(ours)]);
  });

  it("combines properties of a cell's format and of a named style, and a value with a format", async () => {
    const start = await openDocument(STOCK);
    start.setStyle("Mark", { italic: true });
    const { document, conflicts } = await merged(
      await start.toBytes(),
      all(
        (book) => book.sheet(0).range("A2:B2").format({ bold: true }),
        set("B3", 0.5),
        (book) => book.setStyle("Mark", { color: "#ff0000" }),
      ),
      all(
        (book) => book.sheet(0).range("B2:B3").format({ background: "#00ff00", numberFormat: "0%" }),
        (book) => book.setStyle("Mark", { fontSize: 14 }),
      ),
    );
    expect([conflicts, document.sheet(0).cell("B3").text]).toEqual([[], "50%"]);
    expect(document.sheet(0).cell("B2").effectiveFormat).toMatchObject({ bold: true, background: "#00ff00" });
    expect(document.styles.Mark).toMatchObject({ italic: true, color: "#ff0000", fontSize: 14 });
  });

  it("lists a conflict, keeps ours and shows theirs, unless a side is preferred", async () => {
    const outcome = async (options) => {
      const { document, conflicts } = await merged(STOCK, set("B2", 10), all(set("B2", "=1+1"), set("B3", 7)), options);
      expect(conflicts).toEqual([
        { kind: "cell", place: "Stock!B2", base: 1, ours: 10, theirs: { formula: "of:=1+1" } },
      ]);
      const cell = document.sheet(0).cell("B2");
      return [cell.formula ?? cell.value, cell.comment?.text, document.sheet(0).cell("B3").value];
    };
    expect(await outcome()).toEqual([10, "Merge conflict\nTheirs: =1+1\nBase: 1", 7]);
    expect([await outcome({ prefer: "ours" }), await outcome({ prefer: "theirs" })]).toEqual([
      [10, undefined, 7],
      ["of:=1+1", undefined, 7],
    ]);
  });

  it("does not let a deletion swallow an edit", async () => {
    const dropRow = (book) => book.sheet(0).deleteRows(2);
    const kept = await merged(STOCK, set("B3", 9), dropRow);
    expect([kept.conflicts, column(kept.document, 1)]).toMatchObject([
      [{ kind: "rows", place: "Stock!3:3", ours: { B3: 9 }, theirs: null }],
      ["Count", 1, 9, 3],
    ]);
    const gone = await merged(STOCK, dropRow, set("B3", 9));
    expect([column(gone.document), gone.document.sheet(0).cell("A3").comment.text]).toEqual([
      ["Item", "Tea", "Mate"],
      expect.stringContaining("B3: 9"),
    ]);
    const sheet = await merged(STOCK, set("A1", "mine", 1), (book) => book.sheet(1).remove());
    expect([sheet.conflicts, sheet.document.sheet(1).cell("A1").value]).toMatchObject([
      [{ kind: "sheet", theirs: null }],
      "mine",
    ]);
  });

  it("refuses a merged cell that overlaps ours", async () => {
    const { document, conflicts } = await merged(
      STOCK,
      (book) => book.sheet(0).range("E1:F2").merge(),
      (book) => book.sheet(0).range("F2:G3").merge(),
    );
    expect([conflicts.length, document.sheet(0).merges.map(({ address }) => address)]).toEqual([1, ["E1:F2"]]);
  });

  it("leaves no stale result, and keeps those that hold", async () => {
    const source = ods(row(number(1) + number(2) + number(4) + formula("[.A1]+[.B1]", 3) + formula("[.C1]", 4)));
    const recalculated = (address, value, result) => (book) => {
      set(address, value)(book);
      apply(book, { changes: [{ name: "setCells", sheet: "S", start: "D1", cells: [[{ result }]] }] });
    };
    expect(
      valuesOf((await merged(source, recalculated("A1", 10, 12), recalculated("B1", 20, 21))).document.sheet(0)),
    ).toEqual([[10, 20, 4, 30, 4]]);
    expect(valuesOf((await merged(source, () => {}, recalculated("B1", 20, 21))).document.sheet(0))).toEqual([
      [1, 20, 4, 21, 4],
    ]);
  });

  it("keeps sub-documents and pictures that both add under one name, and merges inside one that both edit", async () => {
    const embed = (words, at) => (book) => {
      const text = createText();
      text.body.addParagraph(words);
      book.embed(text, { sheet: 0, at });
    };
    const added = await merged(STOCK, embed("one two", "E1"), embed("theirs", "E9"));
    expect(added.document.subDocuments.map((child) => child.toText())).toEqual(["one two\n", "theirs\n"]);
    expect((await partOf(added.document)).match(/href="[^"]*"/g)).toEqual(['href="./Object 1"', 'href="./Object 2"']);
    const inside = await merged(
      await added.document.toBytes(),
      (book) => book.subDocuments[0].replace("one", "1"),
      (book) => book.subDocuments[0].replace("two", "2"),
    );
    expect(inside.document.subDocuments[0].toText()).toBe("1 2\n");

    const picture = (bytes) => (book) => {
      book.package.write("Pictures/a.png", bytes);
      book
        .sheet(0)
        .cell(bytes.length % 2, 5)
        .element.append("draw:frame")
        .append("draw:image", { "xlink:href": "Pictures/a.png", "xlink:type": "simple" });
    };
    const { document } = await merged(STOCK, picture(LOGO), picture(Buffer.concat([LOGO, Buffer.of(0)])));
    expect(
      (await partOf(document))
        .match(/Pictures[^"]*/g)
        .map((file) => document.package.read(file).length)
        .sort(),
    ).toEqual([LOGO.length, LOGO.length + 1]);
  });

  it("merges names, sheets and metadata", async () => {
    const edit = (word) => (book) => {
      book.setName(`${word}Range`, "Stock!A1");
      book.addSheet(word).cell("A1").value = word;
      book.metadata.title = word;
    };
    const { document, conflicts } = await merged(STOCK, edit("Mine"), edit("Also"));
    expect([Object.keys(document.names).sort(), document.sheets.map(({ name }) => name)]).toEqual([
      ["AlsoRange", "MineRange"],
      ["Stock", "Other", "Also", "Mine"],
    ]);
    expect([conflicts, document.sheet("Also").cell("A1").value]).toMatchObject([
      [{ place: "meta.xml/office:meta/dc:title", ours: "Mine", theirs: "Also" }],
      "Also",
    ]);
    expect(document.sheet(0).cell("A1").comment.text).toContain("Theirs: Also");
  });
});

function letter() {
  const document = createText();
  document.body.addHeading("Making good tea");
  document.body.addParagraph("Boil the fresh water and wait a while.");
  document.body.addList(["Warm the pot", "Add some leaves"]);
  document.body.addTable([
    ["Kind", "Minutes"],
    ["Assam", "four"],
  ]);
  document.body.addParagraph("Serve it at once.");
  return document.toBytes();
}
const LETTER = await letter();
const replace = (old, text) => (document) => document.replace(old, text);
const format = (words, look) => (document) =>
  document.body.paragraphs.flatMap((each) => each.findAll(words))[0].format(look);

describe("texts", () => {
  it("combines words of one paragraph, properties of one word, and items of one list", async () => {
    const { document, conflicts } = await merged(
      LETTER,
      all(replace("fresh", "cold"), format("wait", { bold: true }), replace("four", "five"), (text) =>
        text.body.addParagraph("Ours."),
      ),
      all(replace("while", "minute"), format("wait a", { italic: true }), replace("Assam", "Sencha"), (text) =>
        text.body.addParagraph("Also theirs."),
      ),
    );
    expect(conflicts).toEqual([]);
    expect(document.toMarkdown()).toMatch(
      /Boil the cold water and \*\*\*wait\*\* a\* minute\..*Sencha \| five.*Also theirs\.\n\nOurs\./s,
    );
  });

  it("shows their word in a comment beside ours", async () => {
    const { document, conflicts } = await merged(
      LETTER,
      replace("fresh", "cold"),
      all(replace("fresh", "clean"), replace("Boil", "Heat")),
    );
    expect(conflicts).toEqual([
      {
        kind: "text",
        place: "content.xml/office:body/office:text/text:p",
        base: "fresh",
        ours: "cold",
        theirs: "clean",
      },
    ]);
    expect(await partOf(document)).toMatch(/Heat the cold<office:annotation>.*Theirs: clean.*<\/office:annotation>/);
  });

  it("does not let a deleted paragraph swallow an edit", async () => {
    const remove = (document) => document.body.paragraphs[1].remove();
    for (const [sides, isThere] of [
      [[replace("fresh", "cold"), remove], true],
      [[remove, replace("fresh", "cold")], false],
    ]) {
      const { document, conflicts } = await merged(LETTER, ...sides);
      expect([
        conflicts.length,
        document.toText().includes("cold"),
        (await partOf(document)).includes("Merge conflict"),
      ]).toEqual([1, isThere, true]);
    }
  });
});

it("rebases changes over concurrent ones", async () => {
  const base = await openDocument(STOCK);
  const over = { changes: [{ name: "insertRows", sheet: "Stock", at: 2, count: 1 }] };
  const { changes, conflicts } = transform(
    base,
    { changes: [{ name: "setCells", sheet: "Stock", start: "B3", cells: [[{ value: 8 }]] }] },
    over,
  );
  expect([changes.changes, conflicts]).toEqual([
    [{ name: "setCells", sheet: "Stock", start: "B4", cells: [[{ value: 8, was: 2 }]] }],
    [],
  ]);
});

it("refuses other kinds and unknown options", async () => {
  const book = await openDocument(STOCK);
  expect(() => merge(book, book, createText())).toThrow(refusal("wrong-kind"));
  expect(() => merge(book, book, book, { prefer: "both" })).toThrow(refusal("invalid-argument"));
});

describe("random edits", () => {
  const index = fc.nat(6);
  const editsOf = (...kinds) => fc.array(fc.tuple(fc.constantFrom(...kinds), index, index), { maxLength: 4 });
  const grid = createSpreadsheet();
  grid.addSheet("S").range("A1:E7").values = Array.from({ length: 7 }, (_, down) =>
    Array.from({ length: 5 }, (_, across) => `r${down}c${across}`),
  );
  grid.addSheet("T").cell("A1").formula = "=S!C4";

  /** Each edit writes a word of its own. */
  const KINDS = {
    spreadsheets: {
      source: grid.toBytes(),
      edits: editsOf(
        "value",
        "value",
        "formula",
        "insertRows",
        "deleteRows",
        "insertColumns",
        "deleteColumns",
        "append",
        "bold",
        "name",
      ),
      edit(book, [kind, a, b], word) {
        const sheet = book.sheet(0);
        if (kind === "value") sheet.cell(a, b).value = word;
        else if (kind === "formula") sheet.cell(a, b).formula = `=A1&"${word}"`;
        else if (kind === "append") sheet.cell(sheet.usedRange.rowCount, 0).value = word;
        else if (kind === "bold") sheet.cell(a, b).format({ bold: true });
        else if (kind === "name") sheet.name = word;
        else sheet[kind](kind.endsWith("Rows") ? a : b % 4);
      },
      state: (book) =>
        book.sheets.map((sheet) => [
          sheet.name,
          [...sheet.cells()].map((cell) => [cell.address, cell.value, cell.formula, cell.effectiveFormat.bold]),
        ]),
    },
    texts: {
      source: LETTER,
      edits: editsOf("word", "word", "insert", "add", "remove", "bold", "italic", "row", "align"),
      edit({ body }, [kind, a, b], word) {
        const paragraph = body.paragraphs[a % body.paragraphs.length];
        const words = paragraph.findAll(/\w+/g);
        const range = words[b % words.length];
        if (kind === "add") body.addParagraph(word, { after: paragraph });
        else if (kind === "remove" && body.paragraphs.length > 1) paragraph.remove();
        else if (kind === "row") body.tables[0].insertRows(1 + (b % 2));
        else if (kind === "align") paragraph.format({ align: "right" });
        else if (range && (kind === "word" || kind === "insert"))
          range.text = kind === "word" ? word : `${range.text} ${word}`;
        else if (range && kind !== "remove") range.format({ [kind]: true });
      },
      state: async (document) => outlineOf(await document.toBytes()),
    },
  };

  it.each(Object.entries(KINDS))(
    "converge in %s, and each is in the result or in a conflict",
    async (_, { source, edits, edit, state }) => {
      let clean = 0;
      const property = fc.asyncProperty(edits, edits, async (own, other) => {
        const editor = (list, stem) => (document) => list.map((each, at) => edit(document, each, `${stem}${at}x`));
        const { document, conflicts, base, ours, theirs } = await merged(
          await source,
          editor(own, "mine"),
          editor(other, "yours"),
        );
        const wordsIn = async (each) => (await partOf(each)).match(/(mine|yours)\dx/g) ?? [];
        const found =
          (await partOf(merge(base, ours, theirs, { prefer: "ours" }).document)) + JSON.stringify(conflicts);
        expect([...(await wordsIn(ours)), ...(await wordsIn(theirs))].filter((word) => !found.includes(word))).toEqual(
          [],
        );
        expect((await validate(document)).problems).toEqual([]);
        expect(await meaningOf(merge(base, ours, base).document)).toEqual(await meaningOf(ours));
        expect(await state(merge(base, base, theirs).document)).toEqual(await state(theirs));
        const reversed = merge(base, theirs, ours);
        expect(reversed.conflicts.length > 0).toBe(conflicts.length > 0);
        if (conflicts.length > 0) return;
        clean++;
        // Saving gives it the results that `document` has.
        await reversed.document.toBytes();
        expect(await state(reversed.document)).toEqual(await state(document));
        expect(diff(document, reversed.document).changes).toEqual([]);
      });
      await fc.assert(property, SEEDED);
      expect(clean).toBeGreaterThan(SEEDED.numRuns / 2);
    },
    600_000,
  );
});
