// Appends a month to a ledger that LibreOffice saved. Its balances, totals and chart follow.
import fs from "node:fs/promises";
import { openSpreadsheet } from "odfsmith";

const book = await openSpreadsheet(new URL("data/ledger.ods", import.meta.url));
const sheet = book.sheet("Ledger");

sheet.appendRows([
  { Date: new Date("2026-03-02"), Item: "March sales", Income: 5150 },
  { Date: new Date("2026-03-28"), Item: "March wages", Expense: 2450 },
  { Date: new Date("2026-03-05"), Item: "March rent", Expense: 900 },
]);
sheet.tableRange().sort("Date");

await fs.mkdir("out", { recursive: true });
await book.save("out/10-ledger.ods");
console.log(`${sheet.records().length} entries, and a balance of ${sheet.records().at(-1).Balance.value} euros`);
