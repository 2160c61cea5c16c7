// The jobs that calculate. Each of the first three times only its calculation, and gives `{ result, seconds }`.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { BOOKS, spellTotal } from "./books.js";

const odfsmith = () => import("../dist/index.js");

async function secondsFor(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function totalOf(rowCount, valueAt) {
  let total = 0;
  for (let row = 0; row < rowCount; row++) total += valueAt(row);
  return spellTotal(total);
}

/** `input` is a file, or for HyperFormula the name of a book. */
export function calculationJobs({ input, output, rows }) {
  async function editFactor(options) {
    const book = await (await odfsmith()).openSpreadsheet(input);
    book.sheet("Factor").cell("A1").value = 2;
    await book.save(output, options);
    return book.sheet(0).cell("C1").value ?? "no result";
  }

  return {
    async "calculate: odfsmith"() {
      const book = await (await odfsmith()).openSpreadsheet(input);
      const seconds = await secondsFor(() => book.calculate());
      const sheet = book.sheet(0);
      const last = sheet.usedRange.columnCount - 1;
      return { seconds, result: totalOf(rows, (row) => sheet.cell(row, last).value) };
    },
    async "calculate: HyperFormula"() {
      const { HyperFormula } = await import("hyperformula");
      const sheets = BOOKS[input].sheets(rows);
      const options = { licenseKey: "gpl-v3", maxRows: 1_048_576, useColumnIndex: true, smartRounding: false };
      let engine;
      const seconds = await secondsFor(() => {
        engine = HyperFormula.buildFromSheets(sheets, options);
      });
      const col = engine.getSheetDimensions(0).width - 1;
      return { seconds, result: totalOf(rows, (row) => engine.getCellValue({ sheet: 0, row, col })) };
    },
    async "calculate: LibreOffice"() {
      const { ROOT, SYSTEM_PYTHON } = await import("../scripts/outside.js");
      const env = { ...process.env, PYTHONPATH: path.join(ROOT, "scripts/office"), PYTHONDONTWRITEBYTECODE: "1" };
      const script = path.join(import.meta.dirname, "recalculate.py");
      const { seconds, total } = JSON.parse(execFileSync(SYSTEM_PYTHON, [script, input], { env }));
      return { seconds, result: spellTotal(total), isMemoryUnknown: true };
    },
    "recalculate: one edit": () => editFactor({}),
    "recalculate: one edit, calculate: false": () => editFactor({ calculate: false }),
  };
}
