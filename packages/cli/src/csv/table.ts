/** From the text of a CSV file to rows of fields, however it was saved. */
import { OdfError, shown } from "@odfsmith/xml";
import { parse } from "csv-parse/sync";

export interface TableOptions {
  readonly delimiter?: string;
  /** Lines to pass over at the start. Without it, title lines are found and passed over. */
  readonly skip?: number;
  readonly keepEmptyRows?: boolean;
}

export interface Line {
  /** In the file, counted from 1. */
  readonly number: number;
  readonly fields: string[];
}

export interface Table {
  readonly delimiter: string;
  readonly lines: Line[];
  /** The lines that were taken for a title. */
  readonly titles: Line[];
}

const DELIMITERS = ["\t", ";", "|", ","];
const isFilled = (field: string): boolean => field.trim() !== "";

function parseLines(text: string, delimiter: string, skip: number, limit?: number): Line[] {
  const lines: Line[] = [];
  const options = {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    from_line: skip + 1,
    to: limit,
  };
  parse(text, {
    ...options,
    on_record(fields: string[], { lines: number }) {
      lines.push({ number, fields });
      return fields;
    },
  });
  return lines;
}

/** The commonest number of fields, the greater where two are as common. */
function usualWidth(lines: readonly Line[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  const filled = lines.filter(({ fields }) => fields.some(isFilled));
  for (const { fields } of filled) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  const [width = 1, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, share: count / Math.max(filled.length, 1) };
}

function detectDelimiter(text: string, skip: number, name: string): string {
  const fits = DELIMITERS.flatMap((delimiter) => {
    try {
      const lines = parseLines(text, delimiter, skip, 200);
      // With the wrong delimiter, the quotes around fields stay in them.
      const strays =
        lines.filter(({ fields }) => fields.some((field) => /^"|"$|["][,;\t|]|[,;\t|]"/.test(field))).length /
        Math.max(lines.length, 1);
      const { width, share } = usualWidth(lines);
      return width > 1 ? [{ delimiter, score: share - strays / 2 }] : [];
    } catch {
      return [];
    }
  }).sort((a, b) => b.score - a.score);
  const [best, second] = fits;
  if (!best) return ",";
  const sample = text.slice(0, 1 << 16).replace(/"[^"]*"/g, "");
  const mayBeDecimal = !/(?<!\d),|,(?!\d)/.test(sample);
  const isSure =
    second?.score !== best.score || best.delimiter === "\t" || (second.delimiter === "," && !/,(?![\d ])/.test(sample));
  if (!isSure)
    throw new OdfError(
      "invalid-value",
      `${name}: both ${shown(best.delimiter)} and ${shown(second?.delimiter)} could part the fields; say which with --delimiter`,
    );
  if (best.delimiter === "," && mayBeDecimal && !/\d,\d+[.,]\d|\.\d+,\d/.test(sample) && second)
    return second.delimiter;
  if (
    best.delimiter === "," &&
    mayBeDecimal &&
    !/\d,\d+[.,]\d|\.\d+,\d/.test(sample) &&
    /^[^,\r\n]+[\r\n]/.test(sample)
  ) {
    throw new OdfError(
      "invalid-value",
      `${name}: the commas could part fields or be decimal commas; give --delimiter "," for the one or --delimiter ";" for the other`,
    );
  }
  return best.delimiter;
}

export function readTable(text: string, name: string, options: TableOptions): Table {
  // Excel's way of naming the delimiter.
  const [hint = "", hinted] = /^"?sep=(.)"?(?:\r\n?|\n)/i.exec(text) ?? [];

  const skip = (options.skip ?? 0) + Number(hint !== "");
  const delimiter = options.delimiter ?? hinted ?? detectDelimiter(text, skip, name);
  let all: Line[];
  try {
    // People who type a file put a space after each delimiter.
    const bare = text.replace(/"[^"]*"/g, '""');
    const isPadded = bare.includes(delimiter) && bare.split(`${delimiter} `).length === bare.split(delimiter).length;
    all = parseLines(text, isPadded ? `${delimiter} ` : delimiter, skip);
  } catch (cause) {
    throw new OdfError("invalid-value", `${name}: ${(cause as Error).message}`, { cause });
  }
  const filledCount = ({ fields }: Line): number => fields.filter(isFilled).length;
  const filled = all.filter((line) => filledCount(line) > 0);
  const { width } = usualWidth(filled);
  // A title is one field above a line that fills all columns, where a header with gaps would not.
  const first =
    options.skip === undefined && width > 1
      ? filled.findIndex((line) => filledCount(line) > 1 || !isFilled(line.fields[0] ?? ""))
      : 0;
  const below = filled[first];
  const hasTitles = first > 0 && first <= 5 && below?.fields.every((field) => !/^\s*[-+]?[\d.,]+\s*$/.test(field));
  const titles = hasTitles ? filled.slice(0, first) : [];
  const lines = options.keepEmptyRows
    ? all.filter(({ number }) => number > (titles.at(-1)?.number ?? 0))
    : filled.slice(titles.length);
  // A delimiter at the end of each line makes no column.
  const columnCount = lines.reduce((most, { fields }) => Math.max(most, fields.findLastIndex(isFilled) + 1), 0);
  for (const { fields } of lines)
    fields.splice(columnCount, fields.length, ...new Array<string>(Math.max(columnCount - fields.length, 0)).fill(""));
  return { delimiter, lines, titles };
}
