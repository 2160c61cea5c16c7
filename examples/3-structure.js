// Structure, in a file that LibreOffice saved: references follow every edit, and stale results go.
import fs from "node:fs/promises";
import { openSpreadsheet } from "odfsmith";

const book = await openSpreadsheet(new URL("data/prices.ods", import.meta.url));
const prices = book.sheet("Prices");

book.setName("Rate", "Rates!B1");
book.sheet("Rates").name = "Exchange rates";
prices.insertColumns(1);
prices.range("B1").values = [["Origin"], ["Brazil"], ["India"], ["Cuba"], ["Madagascar"]];
prices.insertRows(2);
prices.range("A2:D2").copyTo("A3");
prices.range("A3").values = [["Decaf", "Peru"]];
prices.deleteRows(4);
console.log(prices.cell("D3").formula, book.names);

book.range("Rate").values = [[1.25]];
console.log(prices.cell("C2").value, prices.cell("D2").value); // the price stays; its stale result is gone

const draft = prices.copy("Next year");
draft.range("C2:C5").clear({ contents: true, comments: true });
draft.index = 2;
draft.hidden = true;
book.addSheet("Scratch").remove();

prices.setView({ frozenRows: 1, frozenColumns: 1, zoom: 120 });
book.activeSheet = prices;
book.settings.set("AutoCalculate", true);

await fs.mkdir("out", { recursive: true });
await book.save("out/3-structure.ods");
