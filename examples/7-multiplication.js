// A multiplication table, set up to print on one page.
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";

const book = createSpreadsheet();
const sheet = book.addSheet("Times table");
const numbers = Array.from({ length: 12 }, (_, index) => index + 1);

sheet.range("A1").values = [["×", ...numbers], ...numbers.map((number) => [number])];
sheet.cell("B2").formula = "=$A2*B$1";
for (const number of numbers.slice(1)) sheet.range("B2").copyTo(sheet.cell(1, number).address);
for (const number of numbers.slice(1)) sheet.range("B2:M2").copyTo(`B${number + 1}`);

sheet.columns("A:M").width = "1.3cm";
sheet.rows(0, 13).height = "1.3cm";
sheet.range("A1:M13").format({ align: "center", verticalAlign: "middle", fontSize: 14, border: { color: "gray" } });
for (const edge of ["A1:M1", "A2:A13"]) sheet.range(edge).format({ bold: true, color: "white", background: "#1f4e79" });
sheet.range("B2:M13").conditionalFormats = [{ formula: "=$A2=B$1", format: { background: "#ffe699", bold: true } }];

sheet.setPage({
  paper: "A4",
  margins: "1.5cm",
  center: "both",
  printRanges: ["A1:M13"],
  header: [{ text: "The multiplication table", bold: true, fontSize: 18 }],
  footer: { left: [{ field: "date" }], right: ["Page ", { field: "page" }, " of ", { field: "pages" }] },
});

await fs.mkdir("out", { recursive: true });
await book.save("out/7-multiplication.ods");
