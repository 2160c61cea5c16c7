// The periodic table, fitted to one landscape page.
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";

const SYMBOLS = `H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
  Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re
  Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh
  Fl Mc Lv Ts Og`.split(/\s+/);
/** The atomic number at the end of each period. */
const ENDS = [2, 10, 18, 36, 54, 86, 118];
const COLORS = { s: "#f8cbad", p: "#ffe699", d: "#bdd7ee", f: "#c6e0b4" };

/** Where an element stands. The f-block goes below the table, and helium to the far right. */
function placeOf(number) {
  const row = ENDS.findIndex((end) => number <= end);
  const fromStart = number - (ENDS[row - 1] ?? 0);
  const fromEnd = ENDS[row] - number;

  if (fromStart <= 2) return { block: "s", row, column: number === 2 ? 17 : fromStart - 1 };
  if (fromEnd >= 16) return { block: "f", row: row + 3, column: fromStart - 1 };
  return { block: fromEnd < 6 ? "p" : "d", row, column: 17 - fromEnd };
}

const book = createSpreadsheet();
const sheet = book.addSheet("Elements");
book.setStyle("Element", { align: "center", verticalAlign: "middle", border: { color: "white", width: "1.5pt" } });
for (const [block, background] of Object.entries(COLORS))
  book.setStyle(`Block ${block}`, { style: "Element", background });

for (const [index, symbol] of SYMBOLS.entries()) {
  const { block, row, column } = placeOf(index + 1);
  const cell = sheet.cell(row, column).format({ style: `Block ${block}` });
  cell.richText = [
    { text: `${index + 1}\n`, fontSize: 8 },
    { text: symbol, fontSize: 16, bold: true },
  ];
}
const legend = sheet.cursor("F2");
for (const block of Object.keys(COLORS)) legend.write(`${block}-block`, { style: `Block ${block}`, fontSize: 9 });
sheet.cell("C1").value = "The periodic table";
sheet.range("C1:L1").merge().format({ fontSize: 24, bold: true, align: "center", verticalAlign: "middle" });

sheet.columns("A:R").width = "1.6cm";
sheet.rows(0, 10).height = "1.7cm";
sheet.rows(7).height = "0.5cm";
sheet.setView({ showGrid: false });
sheet.setPage({ paper: "A4", orientation: "landscape", margins: "1cm", scale: { across: 1, down: 1 }, center: "both" });

await fs.mkdir("out", { recursive: true });
await book.save("out/8-periodic-table.ods");
