// The main job: open a spreadsheet, edit it, embed a document, calculate and save, diff to JSON, and patch.
import assert from "node:assert/strict";
import fs from "node:fs/promises";
import { apply, createText, diff, openSpreadsheet } from "odfsmith";

const original = new URL("data/prices.ods", import.meta.url); // saved by LibreOffice
await fs.mkdir("out", { recursive: true });

const book = await openSpreadsheet(original);
const sheet = book.sheet("Prices");
const totalBefore = sheet.cell("B6").text;
sheet.cell("B2").value = { type: "currency", value: 10.5, currency: "EUR" };
sheet.insertRows(3); // the total below follows
sheet.range("A4").values = [["Cocoa", { type: "currency", value: 6.2, currency: "EUR" }]];
sheet.cell("C4").formula = "=B4*Rates!$B$1";

const terms = createText();
terms.body.addParagraph("Terms of sale");
terms.body.addParagraph("Prices are per kilogram, and hold until the end of March.");
book.embed(terms, { sheet: "Prices", at: "A9", width: "12cm", height: "3cm" });
await book.save("out/prices-edited.ods");
console.log(`The total followed the edits, from ${totalBefore} to ${sheet.cell("B7").text}.`);
console.log("Saved out/prices-edited.ods. Its changes:\n");

const edited = await openSpreadsheet("out/prices-edited.ods");
const json = JSON.stringify(diff(await openSpreadsheet(original), edited));
await fs.writeFile("out/prices-changes.json", json);
const shorten = (_, value) => (typeof value === "string" && value.length > 90 ? `${value.slice(0, 60)}...` : value);
for (const change of JSON.parse(json).changes) console.log(JSON.stringify(change, shorten));

const patched = await openSpreadsheet(original);
const undo = apply(patched, JSON.parse(json));
await patched.save("out/prices-patched.ods");
assert.deepEqual(patched.sheet("Prices").usedRange.values, edited.sheet("Prices").usedRange.values);
assert.deepEqual(diff(await openSpreadsheet("out/prices-patched.ods"), edited).changes, []);
console.log("\nPatching the original gives the edited file: out/prices-patched.ods");

apply(patched, undo);
assert.deepEqual(diff(patched, await openSpreadsheet(original)).changes, []);
console.log("Undoing the patch gives the original again.");
