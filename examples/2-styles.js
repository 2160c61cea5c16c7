// Styles: formats, named styles, number formats, conditions, and rows and columns.
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";

const book = createSpreadsheet();
const sheet = book.addSheet("Styles");
sheet.columns("A:D").width = "4cm";

// A named style can inherit from another, and a cell can add to it.
book.setStyle("Heading", { bold: true, color: "white", background: "#1f4e79" });
book.setStyle("Small heading", { style: "Heading", fontSize: 8, italic: true });
sheet.range("A1").values = [["Heading", "Small heading", "Turned", "Text that wraps onto more lines"]];
sheet.cell("A1").format({ style: "Heading", verticalAlign: "middle" });
sheet.cell("B1").format({ style: "Small heading", align: "right" });
sheet.cell("C1").format({ rotation: 30, font: "Liberation Serif" });
sheet.cell("D1").format({ wrap: true, underline: true });
sheet.rows(0).height = "1.5cm";
sheet.range("A1:D1").outline({ width: "1.5pt", color: "orange" });
console.log(sheet.cell("B1").effectiveFormat);

const samples = [
  [1234.5, { numberFormat: "#,##0.00" }],
  [-1234.5, { numberFormat: "#,##0;[Red]-#,##0" }],
  [1234.5, { numberFormat: "#,##0.00 €", locale: "de-DE" }],
  [0.25, { numberFormat: "0%" }],
  [new Date("2026-03-01"), { numberFormat: "d mmmm yyyy", locale: "fr-FR" }],
  [1.5, { numberFormat: "[h]:mm" }],
];
const cursor = sheet.cursor("A3");
for (const [value, format] of samples) cursor.write(format.numberFormat).write(value, format).nextRow();
console.log(sheet.cell("B5").text); // 1.234,50 €

book.defaultFormats = { date: "dd/mm/yyyy" };
sheet.range("A9").values = [["The default for dates", new Date("2026-03-01")]];

sheet.range("A11").values = [[3, 8, 12, 5]];
sheet.range("A11:D11").conditionalFormats = [
  { operator: ">=", value: 10, format: { background: "#c6efce" } },
  { formula: "=ISODD(A11)", format: { color: "red", bold: true } },
];

// A whole column or row costs one run, however long it is.
sheet.columns("D").format({ background: "#fff2cc" });
sheet.rows(12).format({ borderBottom: { style: "dashed" } });
sheet.range("A13").values = [
  ["A row with a default style"],
  ["In a group"],
  ["In a folded group"],
  ["Hidden"],
  ["The end"],
];
sheet.rows(13, 2).group();
sheet.rows(14).group({ collapsed: true });
sheet.rows(15).hidden = true;

await fs.mkdir("out", { recursive: true });
await book.save("out/2-styles.ods");
