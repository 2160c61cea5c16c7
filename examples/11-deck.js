// Builds a deck whose chart and table come from a spreadsheet.
import fs from "node:fs/promises";
import { createPresentation, openSpreadsheet } from "odfsmith";

const book = await openSpreadsheet(new URL("data/ledger.ods", import.meta.url));
const entries = book.sheet("Ledger").records();

const deck = createPresentation();
deck.addSlide({ title: "The year so far", subtitle: "From the ledger" });
deck.addSlide({
  title: "In short",
  outline: [`${entries.length} entries`, { text: "Costs", items: ["Rent", "Wages"] }],
  notes: "Mention that March is not in yet.",
});

const balances = entries.map(({ Item, Balance }) => [Item, Balance.value]);
deck.addSlide({ title: "The balance" }).addChart({ type: "line", data: [["Item", "Balance"], ...balances] });
deck.addSlide({ title: "The entries" }).addTable([["Item", "Balance"], ...balances], { headerRows: 1 });

await fs.mkdir("out", { recursive: true });
await deck.save("out/11-deck.odp");
console.log(deck.toText());
