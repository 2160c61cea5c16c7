/** Documents with a few typical edits, for the tests of readable diffs. */
import { createText, openSpreadsheet } from "odfsmith";
import { PRICES } from "./build.js";

/** A text with a heading, a formatted span, a list, a table and a footer. */
export function offer() {
  const document = createText();
  document.body.addHeading("Offer");
  document.body.addParagraph([
    "Prices hold until ",
    { text: "March", italic: true },
    ", and we deliver within the harbour district on every working day of the week. Larger orders take a day more.",
  ]);
  document.body.addList(["Order by letter", "Pay in cash"], { numbered: true });
  document.body.addTable([
    ["Tea", "Price"],
    ["Assam", "4.50"],
  ]);
  document.footer().addParagraph("Harbour Café");
  return document;
}

/** Saves a price list with an embedded offer, and an edit of both. */
export async function saveEdit(oldFile, newFile) {
  const book = await openSpreadsheet(PRICES);
  const terms = book.embed(offer(), { sheet: "Rates", at: "D2" });
  await book.save(oldFile);
  const sheet = book.sheet("Prices");
  sheet.cell("B2").value = { type: "currency", value: 12, currency: "EUR" };
  sheet.deleteRows(3);
  sheet.insertRows(2);
  sheet.cell("A3").value = "Cocoa";
  sheet.cell("B3").value = 6;
  sheet.cell("C3").formula = "=B3*Rates!$B$1";
  sheet.range("A6:C6").format({ italic: true });
  terms.replace("March", "early May");
  terms.replace("4.50", "4.80");
  terms.body.addParagraph("We look forward to your order.");
  await book.save(newFile);
}
