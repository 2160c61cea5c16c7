// Data: records, validation, an autofilter, a pivot table and protection.
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";

const book = createSpreadsheet();
const sales = book.addSheet("Sales");
const records = Array.from({ length: 12 }, (_, index) => ({
  region: ["North", "South", "West"][index % 3],
  product: index % 4 < 2 ? "Tea" : "Coffee",
  day: `2026-03-${10 + index}`,
  amount: 10 + index * 7,
}));
const table = await sales.writeRecords(records, {
  columns: [
    { key: "region", header: "Region" },
    { key: "product", header: "Product" },
    { key: "day", header: "Day", type: "date" },
    { key: "amount", header: "Amount", type: "currency", currency: "EUR" },
  ],
});

sales.range("A2:A13").validation = { type: "list", values: ["North", "South", "West"] };
sales.range("C2:C13").validation = { type: "date", operator: ">=", value: new Date("2026-01-01") };
sales.range("D2:D13").validation = {
  type: "decimal",
  operator: "between",
  value: 0,
  to: 500,
  error: { text: "From 0 to 500, please." },
};

sales.autoFilter = {
  range: table.address,
  where: [
    { column: "Region", values: ["North", "West"] },
    { column: "Amount", operator: ">", value: 20 },
  ],
};

sales.setPivotTable("By region", {
  source: table.address,
  at: "A16",
  rows: ["Region"],
  columns: ["Product"],
  values: [{ field: "Amount", function: "sum" }],
});
sales.columns("A:D").fit();

sales.range("D2:D13").format({ locked: false });
sales.protect("secret");

await fs.mkdir("out", { recursive: true });
await book.save("out/4-data.ods");
