/** From the text of a CSV file to rows of fields, however it was saved. */
import { OdfError } from "@odfsmith/xml";
import { detectDelimiter } from "./delimiter.js";
import { isFilled, type Line, parseLines, usualWidth } from "./lines.js";

/** The flags of `odf import` that say where the fields are. */
export interface TableOptions {
  readonly delimiter?: string;
  /** Lines to pass over at the start. Without it, title lines are found and passed over. */
  readonly skip?: number;
  readonly keepEmptyRows?: boolean;
}

/** The data of a CSV file. All its lines have the same number of fields. */
export interface Table {
  readonly delimiter: string;
  readonly lines: Line[];
  /** The lines that were taken for a title. */
  readonly titles: Line[];
}

/** More lines of one field than this are data. */
const MAX_TITLE_LINES = 5;

const filledCount = ({ fields }: Line): number => fields.filter(isFilled).length;

function parseAll(text: string, name: string, delimiter: string, skip: number): Line[] {
  // People who type a file put a space after each delimiter.
  const bare = text.replace(/"[^"]*"/g, '""');
  const isPadded = bare.includes(delimiter) && bare.split(`${delimiter} `).length === bare.split(delimiter).length;
  try {
    return parseLines(text, isPadded ? `${delimiter} ` : delimiter, skip);
  } catch (cause) {
    throw new OdfError("invalid-value", `${name}: ${(cause as Error).message}`, { cause });
  }
}

/** A title fills only its first field, and stands above a header, which is known by having no numbers. */
function titlesAmong(filled: readonly Line[]): Line[] {
  if (usualWidth(filled).width <= 1) return [];
  const count = filled.findIndex((line) => filledCount(line) > 1 || !isFilled(line.fields[0] ?? ""));
  const below = filled[count];
  if (!below || count > MAX_TITLE_LINES) return [];

  const hasNumber = below.fields.some((field) => /^\s*[-+]?[\d.,]+\s*$/.test(field));
  return hasNumber ? [] : filled.slice(0, count);
}

/** Cuts or pads each line to the last column that is filled, so a delimiter at the end of each line makes no column. */
function evenOut(lines: readonly Line[]): void {
  const columnCount = lines.reduce((most, { fields }) => Math.max(most, fields.findLastIndex(isFilled) + 1), 0);
  for (const { fields } of lines) {
    while (fields.length < columnCount) fields.push("");
    fields.length = columnCount;
  }
}

/** `name` is the file's, for errors. Throws if the text is malformed, or if its delimiter is in doubt. */
export function readTable(text: string, name: string, options: TableOptions): Table {
  // Excel's way of naming the delimiter.
  const hinted = /^"?sep=(.)"?(?:\r\n?|\n)/i.exec(text)?.[1];
  const skip = (options.skip ?? 0) + (hinted === undefined ? 0 : 1);
  const delimiter = options.delimiter ?? hinted ?? detectDelimiter(text, skip, name);

  const all = parseAll(text, name, delimiter, skip);
  const filled = all.filter((line) => filledCount(line) > 0);
  const titles = options.skip === undefined ? titlesAmong(filled) : [];
  const lastTitle = titles.at(-1)?.number ?? 0;
  const lines = options.keepEmptyRows ? all.filter(({ number }) => number > lastTitle) : filled.slice(titles.length);

  evenOut(lines);
  return { delimiter, lines, titles };
}
