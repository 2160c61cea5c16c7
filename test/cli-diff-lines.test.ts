// A diff tells what a person changed: all of that, in their terms, and little else.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { test } from "vitest";
import { scratchFolder } from "#test/build";
import { CLI } from "#test/cli";
import { flat } from "#test/text-xml";

const scratch = scratchFolder();

async function toFile(content, name) {
  fs.writeFileSync(scratch(name), content.toBytes ? await content.toBytes() : content);
  return scratch(name);
}

/** What `odf diff` prints for two documents that differ. */
async function printed(old, now, extension, form = "--text") {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, "diff", await toFile(old, `old.${extension}`), await toFile(now, `new.${extension}`), form],
    { encoding: "utf8" },
  );
  assert.equal(status, 1, stderr);
  return stdout;
}

function stock(prepare) {
  const book = createSpreadsheet();
  const sheet = book.addSheet("Stock");
  sheet.range("A1").values = [
    ["Item", "Count"],
    ["Tea", 5],
    ["Cocoa", 7],
    ["Mate", 2],
    ["Anise", 9],
    ["Rice", 4],
  ];
  prepare?.(sheet, book);
  return book;
}

/** A copy of the spreadsheet, after `edit(first sheet, copy)`. */
async function edited(book, edit) {
  const copy = await openSpreadsheet(await book.toBytes());
  edit(copy.sheet(0), copy);
  return copy;
}

/** The readable diff of one edit. */
const told = async (book, edit) => printed(book, await edited(book, edit), "ods");
test("a sort is told as rows that changed places, not as edits of cells", async () => {
  const lines = await told(stock(), (sheet) => {
    sheet.range("A2").values = [
      ["Anise", 9],
      ["Cocoa", 7],
      ["Mate", 2],
      ["Rice", 4],
      ["Tea", 5],
    ];
  });
  assert.doesNotMatch(lines, /^Stock![AB]\d +\S+ → |removed/m);
  assert.match(lines, /sort|move|order|swap/i);
});

test("the readable diff tells the new limit of a validation", async () => {
  const below = (value) => (sheet) => {
    sheet.range("B2:B6").validation = { type: "whole", operator: "<", value };
  };
  assert.match(await told(stock(below(100)), below(250)), /250/);
});

test("the readable diff tells which named range changed", async () => {
  const naming = (target) => (_, book) => book.setName("Counts", target);
  assert.match(await told(stock(naming("Stock!B2:B6")), naming("Stock!B2:B4")), /Counts/);
});

test("the readable diff tells which sheet was hidden", async () => {
  const lines = await told(
    stock((_, book) => book.addSheet("Rates")),
    (_, book) => {
      book.sheet("Rates").hidden = true;
    },
  );
  assert.match(lines, /Rates/);
});

test("the readable diff tells that a sheet's page was turned to landscape", async () => {
  assert.match(await told(stock(), (sheet) => sheet.setPage({ orientation: "landscape" })), /landscape/i);
});

test("the readable diff tells the new words of a sheet's page header", async () => {
  const headed = (header) => (sheet) => sheet.setPage({ header });
  assert.match(await told(stock(headed("Draft")), headed("Approved")), /Approved/);
});

test("the readable diff tells that it was a picture that moved", async () => {
  const square = Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"><rect width="9" height="9"/></svg>',
  );
  const book = stock((sheet) => sheet.addPicture(square, { at: "D1", name: "Logo" }));
  assert.match(await told(book, (sheet) => sheet.drawings[0].update({ at: "F5" })), /Logo|picture|image|drawing/i);
});

test("the readable diff tells of a new link target in a cell whose words changed too", async () => {
  const linking = (text, link) => (sheet) => {
    sheet.cell("D1").richText = [{ text, link }];
  };
  assert.match(await told(stock(linking("Terms", "terms.odt")), linking("Our terms", "offer.odt")), /offer\.odt|link/i);
});

const deck = (...slides) =>
  flat(
    "presentation",
    slides.map((shapes) => `<draw:page draw:master-page-name="Default">${shapes}</draw:page>`).join(""),
  );
const box = 'svg:x="2cm" svg:y="2cm" svg:width="9cm" svg:height="2cm"';
const title = (words) => `<draw:frame ${box}><draw:text-box><text:p>${words}</text:p></draw:text-box></draw:frame>`;

test("the readable diff tells on which slide a shape was added", async () => {
  const old = deck(title("Plan"), title("Costs"));
  const now = deck(title("Plan"), `${title("Costs")}<draw:rect ${box}/>`);
  assert.match(await printed(old, now, "fodp"), /slide 2/i);
});

test("the readable diff tells that a slide without words was added", async () => {
  assert.match(await printed(deck(title("Plan")), deck(title("Plan"), `<draw:rect ${box}/>`), "fodp"), /slide/i);
});

test("the HTML diff shows the new total of a sum that grew by an appended row", async () => {
  const row = (value, formula = "") =>
    `<table:table-row><table:table-cell ${formula} office:value-type="float" office:value="${value}"><text:p>${value}</text:p></table:table-cell></table:table-row>`;
  const summed = (...counts) =>
    flat(
      "spreadsheet",
      `<table:table table:name="Stock"><table:table-column/>${counts.map((count) => row(count)).join("")}` +
        `${row(
          counts.reduce((sum, count) => sum + count),
          `table:formula="of:=SUM([.A1:.A${counts.length}])"`,
        )}</table:table>`,
    );
  const page = await printed(summed(500, 70), summed(500, 70, 35), "fods", "--html");
  assert.match(page.replace(/<(style|title|h1)>.*?<\/\1>/gs, "").replace(/<[^>]*>/g, " "), /\b605\b/);
});

test("the readable diff does not show a tracked deletion as added text", async () => {
  const old = flat("text", "<text:p>Prices hold until early March.</text:p>");
  const now = flat(
    "text",
    '<text:tracked-changes><text:changed-region xml:id="ct1" text:id="ct1"><text:deletion><office:change-info>' +
      "<dc:creator>Sales</dc:creator><dc:date>2026-03-01T09:00:00</dc:date></office:change-info><text:p>early </text:p></text:deletion>" +
      '</text:changed-region></text:tracked-changes><text:p>Prices hold until <text:change text:change-id="ct1"/>March.</text:p>',
  );
  const lines = await printed(old, now, "fodt");
  assert.match(lines, /early/);
  assert.doesNotMatch(lines, /\{\+[^}]*early/);
});
