/** Finds out what parts the fields of a CSV file. */
import { OdfError, shown } from "@odfsmith/xml";
import { type Line, parseLines, usualWidth } from "./lines.js";

/** Of two that fit equally well, the earlier is the likelier, since data seldom holds it. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 200;
const SAMPLE_LENGTH = 1 << 16;

/** With the wrong delimiter, the quotes around fields stay in them. */
const STRAY_QUOTE = /^"|"$|["][,;\t|]|[,;\t|]"/;

interface Fit {
  readonly delimiter: string;
  /** The share of lines that agree on their width, less a penalty for stray quotes. */
  readonly score: number;
}

/** Undefined if the delimiter gives no table of several columns. */
function fitOf(text: string, skip: number, delimiter: string): Fit | undefined {
  let lines: Line[];
  try {
    lines = parseLines(text, delimiter, skip, SAMPLE_LINES);
  } catch {
    return undefined;
  }

  const { width, share } = usualWidth(lines);
  if (width <= 1) return undefined;
  const strays = lines.filter(({ fields }) => fields.some((field) => STRAY_QUOTE.test(field)));
  return { delimiter, score: share - strays.length / lines.length / 2 };
}

/** A tab wins a tie. So does any delimiter over commas that all stand in numbers or in prose. */
function isInDoubt(best: Fit, second: Fit, sample: string): boolean {
  if (best.score !== second.score || best.delimiter === "\t") return false;
  return second.delimiter !== "," || /,(?![\d ])/.test(sample);
}

/** Whether each comma stands between digits, and no number would have a second decimal mark if they were such. */
function mayHaveDecimalCommas(sample: string): boolean {
  return !/(?<!\d),|,(?!\d)/.test(sample) && !/\d,\d+[.,]\d|\.\d+,\d/.test(sample);
}

/** A comma where nothing fits. Throws where the text could be read in two ways; `name` is the file's, for that error. */
export function detectDelimiter(text: string, skip: number, name: string): string {
  const fits = DELIMITERS.flatMap((delimiter) => fitOf(text, skip, delimiter) ?? []);
  const [best, second] = fits.sort((a, b) => b.score - a.score);
  if (!best) return ",";

  const sample = text.slice(0, SAMPLE_LENGTH).replace(/"[^"]*"/g, "");
  if (second && isInDoubt(best, second, sample)) {
    throw new OdfError(
      "invalid-value",
      `${name}: both ${shown(best.delimiter)} and ${shown(second.delimiter)} could part the fields; say which with --delimiter`,
    );
  }
  if (best.delimiter !== "," || !mayHaveDecimalCommas(sample)) return best.delimiter;
  if (second) return second.delimiter;

  // A first line without a comma may be the heading of one column of decimal numbers.
  if (/^[^,\r\n]+[\r\n]/.test(sample)) {
    throw new OdfError(
      "invalid-value",
      `${name}: the commas could part fields or be decimal commas; give --delimiter "," for the one or --delimiter ";" for the other`,
    );
  }
  return ",";
}
