// What floats over a sheet: charts, a picture, a table and a whole document.
import fs from "node:fs/promises";
import { createSpreadsheet, createText } from "odfsmith";

const book = createSpreadsheet();
const sheet = book.addSheet("Drawings");
sheet.range("A1").values = [
  ["Quarter", "Tea", "Coffee"],
  ["Q1", 12, 20],
  ["Q2", 17, 18],
  ["Q3", 9, 24],
  ["Q4", 21, 27],
];

const size = { width: "8cm", height: "5.5cm" };
sheet.addChart({ type: "bar", range: "A1:C5", title: "Sales", at: "A7", ...size });
sheet.addChart({ type: "line", range: "A1:C5", at: "E7", ...size, width: "6.5cm" });
sheet.addChart({ type: "pie", range: "A1:B5", title: "Tea", at: "A20", ...size });

const logo = sheet.addPicture(await fs.readFile(new URL("data/logo.png", import.meta.url)), {
  description: "Three bars",
});
logo.update({ at: "E1" });
sheet.addTable(
  [
    ["Grade", "From"],
    ["A", 90],
    ["B", 75],
  ],
  { at: "E21" },
);

const note = book.embed(createText(), { at: "A34", width: "15cm", height: "2cm" });
note.body.addParagraph("A text document, which a double click opens for editing.");
console.log(sheet.drawings.map(({ kind, options }) => `${kind} at ${options.at}`));

await fs.mkdir("out", { recursive: true });
await book.save("out/5-drawings.ods");
