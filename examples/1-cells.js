// Cells: values, formulas, rich text, links, comments, merges, a matrix and attributes of your own.
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";

const book = createSpreadsheet();
const sheet = book.addSheet("Cells");
book.addSheet("Notes").cell("A1").value = "You followed the link.";
sheet.columns("A:C").width = "5cm";

sheet.cell("A1").value = "A title over three cells";
sheet.range("A1:C1").merge().format({ bold: true, fontSize: 14, align: "center" });

// A cursor writes cell after cell.
const cursor = sheet.cursor("A3");
cursor.write("Text").write(1234.5).write(true).nextRow();
cursor
  .write(new Date("2026-03-01"))
  .write({ type: "time", value: "PT36H15M" })
  .write({ type: "percentage", value: 0.075 })
  .nextRow();
cursor.write({ type: "currency", value: 9.9, currency: "EUR" }).write({ formula: "=B3*2" }, { italic: true });

sheet.cell("A7").richText = [
  "H",
  { text: "2", position: "subscript" },
  "O is ",
  { text: "wet", bold: true, color: "blue" },
  "\non two lines",
];
sheet.cell("A8").richText = [{ text: "A web page", link: "https://example.com/" }];
sheet.cell("B8").richText = [{ text: "A file beside this one", link: "2-styles.ods" }];
sheet.cell("C8").richText = [{ text: "Another sheet", link: "#Notes.A1" }];

sheet.cell("A10").value = "Comments";
sheet.cell("A10").comment = {
  text: "This one always shows.",
  author: "odfsmith",
  visible: true,
  width: "4cm",
  height: "1.2cm",
};
sheet.cell("A14").value = "A picture as a comment";
sheet.cell("A14").comment = {
  text: "",
  picture: await fs.readFile(new URL("data/logo.png", import.meta.url)),
  width: "3cm",
  visible: true,
};

sheet.range("A19").values = [
  [1, 2],
  [3, 4],
];
sheet.range("A22:B23").matrixFormula = "=MMULT(A19:B20,A19:B20)";

// Attributes in a namespace of your own stay with the file.
const id = "{https://example.com/orders}id";
for (const { element } of [sheet, sheet.rows(2), sheet.columns("A"), sheet.cell("A3")]) element.setRaw(id, "42");

await fs.mkdir("out", { recursive: true });
await book.save("out/1-cells.ods");
