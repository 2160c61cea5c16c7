// A merge gives what both people meant, or else reports a conflict. A wrong document with no conflict is the fault.
import assert from "node:assert/strict";
import { createSpreadsheet, merge, openDocument, openSpreadsheet, validate } from "odfsmith";
import { test } from "vitest";
import { cell, flat, list, p, table } from "#test/text-xml";

/** Merges with each side as ours in turn. Neither may have a conflict, and both must pass the check. */
async function mergesRight(base, one, other, check) {
  for (const [ours, theirs] of [
    [one, other],
    [other, one],
  ]) {
    const { document, conflicts: found } = merge(base, ours, theirs);
    assert.deepEqual(found, []);
    await check(await openDocument(await document.toBytes()));
  }
}

/** Both merges must have a conflict, and its reason or kind must match. */
function conflicts(base, one, other, pattern) {
  for (const { conflicts: found } of [merge(base, one, other), merge(base, other, one)])
    assert.match(found.map(({ reason, kind }) => reason ?? kind).join(), pattern);
}

/** A spreadsheet with these rows. A text that starts with "=" is a formula. */
async function book(rows, edit) {
  const document = createSpreadsheet();
  const sheet = document.addSheet("Stock");
  sheet.range("A1").values = rows.map((cells) =>
    cells.map((content) => (String(content).startsWith("=") ? { formula: content } : content)),
  );
  return edited(document, edit);
}

/** A copy of the document, after `edit(first sheet, copy)`. */
async function edited(document, edit) {
  const copy = await openSpreadsheet(await document.toBytes());
  edit?.(copy.sheet(0), copy);
  return copy;
}

const rowsOf = (document) => document.sheet(0).usedRange.values;
const formulasOf = (document) =>
  document.sheets.flatMap((sheet) => [...sheet.cells()].flatMap(({ formula }) => formula ?? []));

const head = ["Item", "Shelf", "Count"];
const tea = ["Tea", "A", 5];
const cocoa = ["Cocoa", "A", 7];
const mate = ["Mate", "B", 2];
const anise = ["Anise", "B", 9];
const rice = ["Rice", "A", 4];
const stock = [head, tea, cocoa, mate, anise, rice];
const sorted = [head, anise, cocoa, mate, rice, tea];
const itemsOf = (rows) => rows.map(([item]) => item).sort();

test("an edit of a cell stays with its record when the other side sorts the rows", async () => {
  const reshelved = await book(stock, (sheet) => {
    sheet.cell("B3").value = "Z";
  });
  await mergesRight(await book(stock), await book([head, tea, rice, mate, cocoa, anise]), reshelved, (merged) =>
    assert.deepEqual(rowsOf(merged), [head, tea, rice, mate, ["Cocoa", "Z", 7], anise]),
  );
});

test("a note written beside a record stays with it when the other side sorts the rows", async () => {
  const changed = await book(stock, (sheet) => {
    sheet.cell("D2").value = "damp";
  });
  await mergesRight(await book(stock), await book(sorted), changed, (merged) =>
    assert.deepEqual(
      rowsOf(merged).filter((row) => row[3]),
      [[...tea, "damp"]],
    ),
  );
});

test("a new sum covers every record when the other side sorts the rows", async () => {
  await mergesRight(
    await book(stock),
    await book(sorted),
    await book([...stock, ["Total", null, "=SUM(C2:C6)"]]),
    (merged) => assert.deepEqual(formulasOf(merged), ["of:=SUM([.C2:.C6])"]),
  );
});

test("a deleted record stays deleted when the other side sorts the rows", async () => {
  const shorter = await book(stock, (sheet) => sheet.deleteRows(4));
  await mergesRight(await book(stock), await book(sorted), shorter, (merged) =>
    assert.deepEqual(rowsOf(merged), [head, cocoa, mate, rice, tea]),
  );
});

test("a format stays with its record when the other side sorts the rows", async () => {
  const marked = await book(stock, (sheet) => sheet.range("A2:C2").format({ bold: true }));
  await mergesRight(await book(stock), await book(sorted), marked, (merged) => {
    const bold = rowsOf(merged).filter((_, row) => merged.sheet(0).cell(row, 0).effectiveFormat.bold);
    assert.deepEqual(bold, [tea]);
  });
});

test("a row that both sides moved to different places is there once", async () => {
  const one = await book([head, cocoa, mate, tea, anise, rice]);
  const other = await book([head, cocoa, mate, anise, rice, tea]);
  conflicts(await book(stock), one, other, /order of the rows/);
  assert.deepEqual(itemsOf(rowsOf(merge(await book(stock), one, other).document)), itemsOf(stock));
});

test("a row that one side moved and the other edited is there once, whichever side is preferred", async () => {
  const moved = await book([head, cocoa, mate, anise, tea, rice]);
  const counted = await book(stock, (sheet) => {
    sheet.cell("C2").value = 6;
  });
  for (const prefer of ["ours", "theirs"]) {
    const { document } = merge(await book(stock), moved, counted, { prefer });
    assert.deepEqual(itemsOf(rowsOf(document)), itemsOf(stock));
  }
});

test("a new formula on a row that the other side deleted does not silently become #REF!", async () => {
  const shorter = await book(stock, (sheet) => sheet.deleteRows(2));
  const reckoned = await book(stock, (sheet) => {
    sheet.cell("E1").formula = "=C3*2";
  });
  conflicts(await book(stock), shorter, reckoned, /new formula reads/);
  assert.doesNotMatch(formulasOf(merge(await book(stock), reckoned, shorter).document).join(), /#REF!/);
});

test("a new formula on a sheet that the other side deleted does not silently lose its target", async () => {
  const base = await book(stock, (_, document) => {
    document.addSheet("Rates").cell("A1").value = 1.2;
  });
  const without = await edited(base, (_, document) => document.sheet("Rates").remove());
  const reckoned = await edited(base, (sheet) => {
    sheet.cell("D2").formula = "=C2*Rates!A1";
  });
  conflicts(base, without, reckoned, /new formula reads a sheet/);
  assert.doesNotMatch(formulasOf(merge(base, reckoned, without).document).join(), /#REF!/);
});

test("a running balance takes in every row when both sides append to a ledger", async () => {
  const ledger = [
    ["Entry", "Amount", "Balance"],
    ["Opening", 100, "=B2"],
    ["Rent", -40, "=C2+B3"],
  ];
  const one = await book([...ledger, ["Sale", 25, "=C3+B4"]]);
  const other = await book([...ledger, ["Stamps", -5, "=C3+B4"]]);
  await mergesRight(await book(ledger), one, other, (merged) =>
    assert.deepEqual(formulasOf(merged).slice(2), ["of:=[.C3]+[.B4]", "of:=[.C4]+[.B5]"]),
  );
});

const gapped = [head, tea, ["Cocoa", "A", null], mate, anise, rice];
const cutAndPaste = (sheet) => sheet.range("A3:C4").copyTo("E1").clear();

test("a cell filled inside a block goes with it when the other side cuts and pastes the block", async () => {
  const filled = await book(gapped, (sheet) => {
    sheet.cell("C3").value = 77;
  });
  await mergesRight(await book(gapped), await book(gapped, cutAndPaste), filled, (merged) =>
    assert.deepEqual(
      [...merged.sheet(0).cells()].filter(({ value }) => value === 77).map(({ address }) => address),
      ["G1"],
    ),
  );
});

test("a new formula on a block follows it when the other side cuts and pastes the block", async () => {
  const reckoned = await book(gapped, (sheet) => {
    sheet.cell("E6").formula = "=C4*2";
  });
  await mergesRight(await book(gapped), await book(gapped, cutAndPaste), reckoned, (merged) =>
    assert.deepEqual(formulasOf(merged), ["of:=[.G2]*2"]),
  );
});

/** A flat spreadsheet of one row, with what stands before and after its sheet. */
const oneRow = (cells, before, after = "") =>
  openSpreadsheet(
    flat(
      "spreadsheet",
      `${before}<table:table table:name="Stock"><table:table-column table:number-columns-repeated="3"/><table:table-row>` +
        `${cells.map((attributes) => `<table:table-cell office:value-type="float" ${attributes}/>`).join("")}</table:table-row></table:table>${after}`,
    ),
  );

test("a stored result is right or dropped when one side changed a cell and the other a named rate", async () => {
  const priced = (count, rate) =>
    oneRow(
      [`office:value="${count}"`, `table:formula="of:=[.A1]*Rate" office:value="${count * rate}"`],
      "",
      `<table:named-expressions><table:named-expression table:name="Rate" table:base-cell-address="$Stock.$A$1" table:expression="of:=${rate}"/></table:named-expressions>`,
    );
  await mergesRight(await priced(10, 2), await priced(30, 2), await priced(10, 5), (merged) =>
    assert.equal(merged.sheet(0).cell("B1").value ?? 150, 150),
  );
});

test("validations that each side added to different cells are both kept, without a conflict", async () => {
  const base = await book(stock);
  const ours = await edited(base, (sheet) => {
    sheet.range("B2:B6").validation = { type: "list", values: ["A", "B"] };
  });
  const theirs = await edited(base, (sheet) => {
    sheet.range("C2:C6").validation = { type: "whole", operator: ">", value: 0 };
  });
  const { document, conflicts: found } = merge(base, ours, theirs);
  const rule = (own, address) => own.sheet(0).range(address).validation;
  assert.deepEqual([rule(document, "B2"), rule(document, "C2")], [rule(ours, "B2"), rule(theirs, "C2")]);
  assert.deepEqual(found, []);
});

test("a cell keeps the validation it was given when the other side's new one takes over that name", async () => {
  // LibreOffice numbers the validations afresh at each save: val1, val2...
  const limited = (limits, numbers) =>
    oneRow(
      numbers.map((number) => `office:value="1"${number ? ` table:content-validation-name="val${number}"` : ""}`),
      `<table:content-validations>${limits
        .map(
          (limit, index) =>
            `<table:content-validation table:name="val${index + 1}" ` +
            `table:condition="of:cell-content-is-whole-number() and cell-content()&lt;${limit}" table:base-cell-address="Stock.A1"/>`,
        )
        .join("")}</table:content-validations>`,
    );
  await mergesRight(
    await limited([10], [0, 1, 0]),
    await limited([99, 10], [1, 2, 0]),
    await limited([10], [0, 1, 1]),
    (merged) =>
      assert.deepEqual(
        ["A1", "B1", "C1"].map((address) => merged.sheet(0).range(address).validation?.value),
        [99, 10, 10],
      ),
  );
});

const text = (paragraphs) =>
  openDocument(flat("text", paragraphs.map((words) => `<text:p>${words}</text:p>`).join("")));
const paragraphsOf = (document) => document.body.paragraphs.map((paragraph) => paragraph.text.trim());
const prices = "Prices hold until March.";
const delivery = "We deliver within the harbour.";
const returns = "Returns are free for a week.";
const payment = "Payment is due on receipt.";

const terms = [prices, delivery, returns, payment];

test("an edit stays in its paragraph when the other side swaps that paragraph with another", async () => {
  const freight = "The buyer pays the freight.";
  const duty = "The seller pays the duty.";
  const receipt = "The buyer signs the receipt.";
  const crates = "The seller keeps the crates.";
  const base = await text([freight, duty, receipt, crates]);
  const swapped = await text([crates, duty, receipt, freight]);
  const advance = "The buyer pays the freight in advance.";
  await mergesRight(base, swapped, await text([advance, duty, receipt, crates]), (merged) =>
    assert.deepEqual(paragraphsOf(merged), [crates, duty, receipt, advance]),
  );
});

test("a word made bold stays bold when the other side moves its paragraph", async () => {
  const marked = await text(terms);
  marked.body.paragraphs[0].findAll("March")[0].format({ bold: true });
  await mergesRight(await text(terms), await text([delivery, returns, payment, prices]), marked, (merged) =>
    assert.deepEqual(merged.body.paragraphs[3].richText, marked.body.paragraphs[0].richText),
  );
});

test("a paragraph that both sides moved to different places is there once", async () => {
  const one = await text([delivery, returns, payment, prices]);
  const other = await text([delivery, returns, prices, payment]);
  conflicts(await text(terms), one, other, /changed the order/);
});

test("words put at the start of a paragraph stay there when the other side splits it", async () => {
  const base = await text([`${prices} ${delivery}`, payment]);
  const split = await text([prices, delivery, payment]);
  await mergesRight(base, split, await text([`Note: ${prices} ${delivery}`, payment]), (merged) =>
    assert.deepEqual(paragraphsOf(merged), [`Note: ${prices}`, delivery, payment]),
  );
});

test("a deleted sentence stays deleted when the other side splits its paragraph", async () => {
  const base = await text([`${prices} ${delivery}`, payment]);
  const split = await text([prices, delivery, payment]);
  await mergesRight(base, split, await text([delivery, payment]), (merged) =>
    assert.deepEqual(paragraphsOf(merged).filter(Boolean), [delivery, payment]),
  );
});

/** Slides of [title, body], named by their position as LibreOffice names them. */
const deck = (slides) =>
  openDocument(
    flat(
      "presentation",
      slides
        .map(
          (texts, index) =>
            `<draw:page draw:name="page${index + 1}" draw:master-page-name="Default">${texts
              .map(
                (words, at) =>
                  `<draw:frame svg:x="2cm" svg:y="${2 + 4 * at}cm" svg:width="20cm" svg:height="3cm"><draw:text-box>` +
                  `${words
                    .split("\n")
                    .map((line) => `<text:p>${line}</text:p>`)
                    .join("")}</draw:text-box></draw:frame>`,
              )
              .join("")}</draw:page>`,
        )
        .join(""),
      '<office:automatic-styles><style:page-layout style:name="Wide"/></office:automatic-styles>' +
        '<office:master-styles><style:master-page style:name="Default" style:page-layout-name="Wide"/></office:master-styles>',
    ),
  );
const slidesOf = (document) =>
  document.content.query("//draw:page").map((page) =>
    page.descendants("draw:text-box").map((box) =>
      box
        .children("text:p")
        .map((line) => line.text)
        .join("\n"),
    ),
  );
const plan = ["Plan", prices];
const costs = ["Costs", payment];
const risks = ["Risks", returns];
const team = ["Team", delivery];
const longerCosts = ["Costs", `${payment}\nFreight is extra.`];

test("an edit stays on its slide when the other side inserts a slide before it", async () => {
  await mergesRight(
    await deck([plan, costs, risks]),
    await deck([plan, team, costs, risks]),
    await deck([plan, longerCosts, risks]),
    (merged) => assert.deepEqual(slidesOf(merged), [plan, team, longerCosts, risks]),
  );
});

test("an edit stays on its slide when the other side reorders the slides", async () => {
  await mergesRight(
    await deck([plan, costs, risks]),
    await deck([plan, risks, costs]),
    await deck([plan, longerCosts, risks]),
    (merged) => assert.deepEqual(slidesOf(merged), [plan, risks, longerCosts]),
  );
});

/** Each side tracks one insertion, and both call it "ct1". `start` is what the base has before its paragraphs. */
async function mergeTracked(start) {
  const region = (author) =>
    '<text:tracked-changes><text:changed-region xml:id="ct1" text:id="ct1"><text:insertion><office:change-info>' +
    `<dc:creator>${author}</dc:creator><dc:date>2026-03-01T09:00:00</dc:date></office:change-info></text:insertion></text:changed-region></text:tracked-changes>`;
  const marked = (words) => `<text:change-start text:change-id="ct1"/>${words}<text:change-end text:change-id="ct1"/>`;
  const letter = (regions, first, second) =>
    openDocument(flat("text", `${regions}<text:p>${prices}${first}</text:p><text:p>${delivery}${second}</text:p>`));
  const one = await letter(region("Sales"), marked(" Ask us."), "");
  const other = await letter(region("Depot"), "", marked(" By van."));
  await mergesRight(await letter(start, "", ""), one, other, async (merged) => {
    const { problems } = await validate(merged);
    assert.deepEqual(
      problems.filter(({ severity }) => severity === "error").map(({ message }) => message),
      [],
    );
    const authorOf = (mark) =>
      merged.content
        .query("//text:changed-region")
        .find((own) => own.getRaw("xml:id") === mark.getRaw("text:change-id"))
        ?.descendants("dc:creator")[0].text;
    assert.deepEqual(merged.content.query("//text:change-start").map(authorOf), ["Sales", "Depot"]);
  });
}

test("tracked insertions with the same id merge to a valid document that keeps each one's author", () =>
  mergeTracked("<text:tracked-changes/>"));

test("a merge is valid when both sides began to track changes", () => mergeTracked(""));

const sumOf = (document) => formulasOf(document).filter((formula) => formula.includes("SUM"));
const summed = [...stock, ["Total", null, "=SUM(C2:C6)"]];
const appending = (record) => (sheet) => sheet.appendRows([record]);

test("a sum, a name and a chart take in what both sides appended", async () => {
  const base = await book(summed, (sheet, document) => {
    document.setName("Counts", "Stock!C2:C6");
    sheet.addChart({ type: "bar", range: "A1:C6", at: "E1" });
  });
  await mergesRight(
    base,
    await edited(base, appending(["Oats", "B", 10])),
    await edited(base, appending(["Salt", "A", 100])),
    (merged) => {
      assert.deepEqual([sumOf(merged), merged.sheet(0).cell("C9").value], [["of:=SUM([.C2:.C8])"], 137]);
      assert.match(JSON.stringify(merged.names), /C\$?8/);
      assert.equal(merged.sheet(0).drawings[0].chart.range, "Stock!A1:C8");
    },
  );
});

test("a new total comes below the record that the other side appended, and takes it in", async () => {
  await mergesRight(await book(stock), await book(summed), await book([...stock, ["Wheat", "B", 100]]), (merged) =>
    assert.deepEqual(rowsOf(merged).slice(-2), [
      ["Wheat", "B", 100],
      ["Total", null, 127],
    ]),
  );
});

test("a running balance runs through a sort and an appended row", async () => {
  const ledger = (entries) =>
    book([
      ["Entry", "Amount", "Balance"],
      ["Opening", 100, "=B2"],
      ...entries.map((entry, index) => [...entry, `=C${index + 2}+B${index + 3}`]),
    ]);
  const entries = [
    ["Wages", -30],
    ["Sale", 25],
    ["Rent", -40],
  ];
  await mergesRight(
    await ledger(entries),
    await ledger(entries.toReversed()),
    await ledger([...entries, ["Stamps", -5]]),
    (merged) =>
      assert.deepEqual(
        rowsOf(merged)
          .slice(1)
          .map((row) => row[2]),
        [100, 60, 85, 55, 50],
      ),
  );
});

test("a new formula on one record follows it through a sort, and one on a part of the records is a conflict", async () => {
  const reckoned = (formula) =>
    book(stock, (sheet) => {
      sheet.cell("A9").formula = formula;
    });
  await mergesRight(await book(stock), await book(sorted), await reckoned("=C2*2"), (merged) =>
    assert.equal(merged.sheet(0).cell("A9").value, 10),
  );
  conflicts(await book(stock), await book(sorted), await reckoned("=SUM(C2:C3)"), /moved apart/);
});

test("a table beside the sorted one stays where it is", async () => {
  const beside = (rows, rate) =>
    book(rows, (sheet) => {
      sheet.range("E2").values = [
        ["Tax", rate],
        ["Fee", 3],
        ["Tip", 4],
        ["Toll", 6],
      ];
    });
  await mergesRight(await beside(stock, 1), await beside(sorted, 1), await beside(stock, 2), async (merged) =>
    assert.deepEqual(rowsOf(merged), rowsOf(await beside(sorted, 2))),
  );
});

test("an edit follows its column when the other side moves that", async () => {
  const moved = await book(stock, (sheet) => sheet.moveColumns(2, 1, 0));
  await mergesRight(
    await book(stock),
    moved,
    await book(stock, (sheet) => {
      sheet.cell("C3").value = 70;
    }),
    (merged) => assert.deepEqual(rowsOf(merged)[2], [70, "Cocoa", "A"]),
  );
});

test("an edit follows its sheet when the other side swaps the names of two", async () => {
  const base = await book(stock, (_, document) => {
    document.addSheet("Rates").range("A1").values = [
      ["Tax", 1],
      ["Fee", 2],
    ];
  });
  const swapped = await edited(base, (sheet, document) => {
    sheet.name = "Spare";
    document.sheet(1).name = "Stock";
    sheet.name = "Rates";
  });
  await mergesRight(
    base,
    swapped,
    await edited(base, (sheet) => {
      sheet.cell("C2").value = 50;
    }),
    (merged) => assert.equal(merged.sheet("Rates").cell("C2").value, 50),
  );
});

test("an edit of one of two equal rows is a conflict when the other side deletes one of them", async () => {
  const twice = [head, tea, cocoa, cocoa, mate];
  conflicts(
    await book(twice),
    await book([head, tea, cocoa, mate]),
    await book(twice, (sheet) => {
      sheet.cell("C3").value = 8;
    }),
    /unclear which row|rows/,
  );
});

test("an edit does not land on a record that was typed over its own", async () => {
  const noted = await book(stock, (sheet) => {
    sheet.cell("D3").value = "bitter";
  });
  conflicts(await book(stock), await book(stock.with(2, ["Oats", "C", 1])), noted, /unclear which row/);
});

test("a key that both sides add is a conflict", async () => {
  conflicts(
    await book(stock),
    await book([...stock, ["Oats", "A", 1]]),
    await book([...stock, ["Oats", "B", 2]]),
    /both sides added a record/,
  );
});

test("the columns that are named as the key tell records apart where no single column does", async () => {
  const rows = [
    ["Year", "Month", "Cups", "Pots"],
    [2025, 1, 50, 51],
    [2025, 2, 52, 53],
    [2026, 1, 54, 55],
    [2026, 2, 56, 57],
  ];
  const reworked = await book([rows[0], [2026, 2, 1, 2], [2026, 1, 3, 4], [2025, 2, 6, 7], [2025, 1, 8, 9]]);
  const noted = await book(rows, (sheet) => {
    sheet.cell("E2").value = "closed";
  });
  const { document, conflicts: found } = merge(await book(rows), reworked, noted, { keys: ["Year", "Month"] });
  assert.deepEqual([found, rowsOf(document)[4]], [[], [2025, 1, 8, 9, "closed"]]);
  conflicts(await book(rows), reworked, noted, /row/);
  assert.throws(() => merge(noted, noted, reworked, { keys: ["Day"] }), /no sheet has the key columns "Day"/);
});

test("two deletions that together leave a sum nothing are a conflict", async () => {
  const base = await book([...stock, ["Total", null, "=SUM(C2:C3)"]]);
  conflicts(
    base,
    await edited(base, (sheet) => sheet.deleteRows(1)),
    await edited(base, (sheet) => sheet.deleteRows(2)),
    /break a reference/,
  );
});

test("an edit stays in its sentence when the other side joins two paragraphs", async () => {
  const edit = payment.replace("receipt", "Monday");
  await mergesRight(
    await text(terms),
    await text([prices, delivery, `${returns} ${payment}`]),
    await text([prices, delivery, returns, edit]),
    (merged) => assert.deepEqual(paragraphsOf(merged), [prices, delivery, `${returns} ${edit}`]),
  );
});

test("an edit does not land in a paragraph that has replaced its own", async () => {
  conflicts(
    await text(terms),
    await text(terms.with(1, "Nobody knows who built the old mill.")),
    await text(terms.with(1, `Note: ${delivery}`)),
    /replaced/,
  );
});

const tabled = (rows) => openDocument(flat("text", table(...rows.map((row) => row.map((words) => cell(p(words)))))));

test("an edit in a text's table follows its row and its column", async () => {
  const rows = [
    ["Kind", "Time", "Note"],
    ["Assam black", "four", ""],
    ["Sencha green", "two", ""],
    ["Oolong half", "three", ""],
  ];
  const reshaped = [rows[0], rows[3], rows[1], rows[2]].map((row, index) =>
    row.toSpliced(2, 0, index === 0 ? "Heat" : ""),
  );
  const noted = [...rows.with(3, ["Oolong half", "three", "rare"]), ["Mate bitter", "five", "new"]];
  await mergesRight(await tabled(rows), await tabled(reshaped), await tabled(noted), (merged) => {
    const { values } = merged.body.tables[0];
    assert.deepEqual(
      [values[1], values[4]],
      [
        ["Oolong half", "three", "", "rare"],
        ["Mate bitter", "five", "", "new"],
      ],
    );
  });
});

test("items that both sides add to a list are in that list", async () => {
  const listed = (...items) => openDocument(flat("text", p(prices) + list("", ...items)));
  await mergesRight(
    await listed("Warm the pot", "Add leaves"),
    await listed("Boil water", "Warm the pot", "Add leaves"),
    await listed("Warm the pot", "Add leaves", "Wait"),
    (merged) =>
      assert.deepEqual(
        merged.content.query("//text:list").map((each) => each.children().length),
        [4],
      ),
  );
});

test("cells that one side merges over what the other side enters are a conflict", async () => {
  const merged = await book(stock, (sheet) => sheet.range("A8:C8").merge());
  conflicts(
    await book(stock),
    merged,
    await book(stock, (sheet) => {
      sheet.cell("B8").value = "checked";
    }),
    /merged cells over/,
  );
});
