// A text document: headings, runs, lists, a table, notes, a header and an embedded sheet.
import fs from "node:fs";
import { createText, openSpreadsheet } from "odfsmith";

const data = (name) => new URL(`data/${name}`, import.meta.url);
const offer = createText({ locale: "en-GB" });
const { body } = offer;

offer.setStyle("Small print", { fontSize: 9, italic: true, spaceBefore: "0.4cm" });
offer.header().addParagraph("Offer for {customer}", { align: "right" });
offer.footer().addParagraph(["Page ", { field: "page" }, " of ", { field: "pages" }], { align: "center" });

body.addHeading("Tea for {customer}");
const intro = body.addParagraph(["Our prices hold until ", { text: "the end of March", bold: true }, "."]);
intro.findAll("March")[0].addComment({ text: "Or April?", author: "Sales" });
intro.findAll("prices")[0].format({ link: "https://example.org/prices" }).addFootnote("Without tax.");

body.addHeading("How to order", { level: 2 });
body.addList(["Choose", { text: "Pay", items: ["by card", "in cash"] }, "Brew"], { numbered: true });

const table = body.addTable(
  [
    ["Kind", "Tea", "Price"],
    ["Black", "Assam", 4.5],
    ["", "Ceylon", 5],
    ["Green", "Sencha", 7],
  ],
  { headerRows: 1, widths: [2, 3, 1] },
);
table.merge(1, 0, 2, 1);

const closing = body.addParagraph("All that we sell:\n", { style: "Small print" });
offer.embed(await openSpreadsheet(data("prices.ods")), { paragraph: closing, width: "10cm", height: "3cm" });
offer.replace("{customer}", "the Harbour Café");

fs.mkdirSync("out", { recursive: true });
await offer.save("out/9-text.odt");
console.log(offer.toMarkdown());
