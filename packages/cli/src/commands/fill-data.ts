/** The data that `odf fill` is given: JSON, JSON lines, CSV or a spreadsheet. */
import { type CellValue, Entered, openSpreadsheet } from "@odfsmith/doc";
import { readSource } from "@odfsmith/pkg";
import { decodeText, shown } from "@odfsmith/xml";
import { type CsvOptions, loadTable, tellTitles } from "../csv/load.js";
import { toValues } from "../csv/values.js";
import { parseJson, reading, sourceOf, usageError } from "../files.js";

function fromJson(text: string, file: string): unknown {
  const lines = text.split("\n").map((line, index) => ({ line: line.trim(), number: index + 1 }));
  const filled = lines.filter(({ line }) => line !== "");
  const isLines =
    /\.(jsonl|ndjson)$/i.test(file) || (filled.length > 1 && filled.every(({ line }) => /^\{.*\}$/s.test(line)));
  return isLines
    ? filled.map(({ line, number }) => parseJson(line, file, "invalid-value", number))
    : parseJson(text, file, "invalid-value");
}

async function fromCsv(bytes: Uint8Array, file: string, options: CsvOptions): Promise<object[]> {
  const table = await loadTable(file, options, bytes);
  tellTitles(table, file);
  const headings = table.lines[0]?.fields.map((field) => field.trim()) ?? [];
  const twice = headings.find((heading, index) => heading !== "" && headings.indexOf(heading) !== index);
  if (twice !== undefined) throw usageError(`${file} has the heading ${shown(twice)} twice`);

  const recordOf = (values: readonly CellValue[], line: number): object => {
    const fields = table.lines[line + 1]?.fields ?? [];
    const entered = values.map((value, index) =>
      value === null || typeof value === "string" ? value : new Entered(value, fields[index]?.trim() ?? ""),
    );
    return Object.fromEntries(headings.map((heading, index) => [heading, entered[index]]));
  };
  return toValues(table, file, options).slice(1).map(recordOf);
}

/** The kind of file is told by what it holds. A table gives a list of records by heading. */
export async function loadData(file: string, options: CsvOptions & { readonly sheet?: string }): Promise<unknown> {
  const bytes = await readSource(sourceOf(file));
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 200)).replace(/^(ï»¿|ÿþ|þÿ)|[\s\0]/g, "");
  if (start.startsWith("PK\x03\x04") || start.startsWith("<?xml")) {
    const book = await reading(file, (how) => openSpreadsheet(bytes, how));
    await book.calculate();
    return book.sheet(options.sheet ?? 0).records();
  }
  const isJson = /\.(jsonl?|ndjson)$/i.test(file) || (!/\.[ct]sv$/i.test(file) && /^[{[]/.test(start));
  return isJson
    ? fromJson(decodeText(bytes, file, options.encoding, "save it as UTF-8"), file)
    : fromCsv(bytes, file, options);
}
