// Fills three templates that LibreOffice saved: an invoice, a report with totals and a chart, and a deck.
import fs from "node:fs/promises";
import { openDocument } from "odfsmith";

const data = (name) => new URL(`data/${name}`, import.meta.url);
await fs.mkdir("out", { recursive: true });

const items = [
  { name: "Assam, 1 kg", quantity: 40, price: 24.5 },
  { name: "Sencha, 500 g", quantity: 12, price: 31 },
  { name: "Cups & saucers", quantity: 6, price: 8.25 },
].map((item) => ({ ...item, amount: item.quantity * item.price }));

const invoice = await openDocument(data("invoice.odt"));
await invoice.fill({
  logo: await fs.readFile(data("logo.png")),
  number: "2026-041",
  date: "2026-03-02",
  customer: { name: "The Harbour Café", address: "1 Quay Street\nFalmouth" },
  items,
  total: items.reduce((sum, { amount }) => sum + amount, 0),
  paid: false,
  due: new Date("2026-04-01"),
  terms: { markdown: "Goods stay ours **until they are paid for**." },
});
await invoice.save("out/13-invoice.odt");

const report = await openDocument(data("sales.ods"));
await report.fill({
  year: 2026,
  products: [
    { name: "Assam", since: "2019-05-01", sold: 410, price: 24.5 },
    { name: "Sencha", since: "2021-02-01", sold: 260, price: 31 },
    { name: "Rooibos", since: "2024-09-01", sold: 85, price: 18 },
    { name: "Mate", since: "2025-11-01", sold: 140, price: 21.75 },
  ],
});
await report.save("out/13-sales.ods");

const deck = await openDocument(data("review.odp"));
await deck.fill({
  title: "The year in review",
  date: "2026-12-01",
  regions: [
    { name: "North", growth: 0.12, points: ["Two new shops", "Sencha sells out"], notes: "Thank the team." },
    { name: "South", growth: -0.03, points: ["A wet summer"], notes: "" },
  ],
});
await deck.save("out/13-review.odp");
console.log(deck.toText());
