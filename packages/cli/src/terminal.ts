/** Writing to the user. Text from documents must never reach a terminal as control sequences. */
import { once } from "node:events";
import type { Progress } from "@odfsmith/pkg";

/** Control characters, and those that reorder the text around them. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line that shows every character for what it is. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => SHORT[character] ?? escaped(character));
}

/** Exact for a pipe or file. On a terminal, only line feeds and tabs act as themselves. */
export function asData(text: string): string {
  if (!process.stdout.isTTY) return text;
  return text.replace(UNSAFE, (character) => ("\n\t".includes(character) ? character : escaped(character)));
}

/** JSON that is safe on a terminal: it also escapes the unsafe characters that `JSON.stringify` lets through. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE, (character) =>
    character === "\n" ? character : escaped(character),
  );
}

/** The codes that turn each colour on and off. */
const COLOURS = {
  dim: { on: 2, off: 22 },
  red: { on: 31, off: 39 },
  green: { on: 32, off: 39 },
  cyan: { on: 36, off: 39 },
};

/** Gives text in a colour, or as it is where there are no colours. It does not escape the text. */
export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/** Colours text for a terminal, unless the user wants no colours. */
export function painter(isTerminal: boolean = process.stdout.isTTY): Paint {
  if (!isTerminal || process.env.NO_COLOR || process.env.TERM === "dumb") return (_colour, text) => text;
  return (colour, text) => `\x1b[${COLOURS[colour].on}m${text}\x1b[${COLOURS[colour].off}m`;
}

/** Faint text, if stdout takes colours. */
export const dim = (text: string): string => painter()("dim", text);

const CLEAR_LINE = "\r\x1b[K";
const FIRST_BAR_AFTER_MS = 300;
const REDRAW_AFTER_MS = 80;
const MAX_BAR_WIDTH = 30;
/** The columns that the words beside the bar need. */
const LABEL_WIDTH = 20;

let isBarShown = false;
let nextBarAt = performance.now() + FIRST_BAR_AFTER_MS;

/** Takes the bar off the terminal, if it is there. */
export function clearProgress(): void {
  if (isBarShown) process.stderr.write(CLEAR_LINE);
  isBarShown = false;
}

function barFor({ done, total }: Omit<Progress, "phase">): string {
  if (!total) return `${Math.round(done / 1e6)} MB`;
  const columns = process.stderr.columns || 80;
  const width = Math.max(Math.min(columns - LABEL_WIDTH, MAX_BAR_WIDTH), 0);
  const share = Math.min(done / total, 1);
  return `[${"#".repeat(share * width).padEnd(width, ".")}] ${Math.floor(share * 100)}%`;
}

/** Draws a bar on a terminal, once the work has taken long enough to wonder about. */
function drawBar(label: string, progress: Omit<Progress, "phase">): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < nextBarAt) return;
  nextBarAt = performance.now() + REDRAW_AFTER_MS;
  process.stderr.write(`${CLEAR_LINE}${label} ${barFor(progress)}`);
  isBarShown = true;
}

/** Shows how far reading or writing has come. */
export function onProgress(progress: Progress): void {
  drawBar(progress.phase === "read" ? "Reading" : "Writing", progress);
}

/** Shows how far a calculation has come. */
export function onCalculating(progress: Omit<Progress, "phase">): void {
  drawBar("Calculating", progress);
}

/** Shows how many records have been filled in. */
export function onFilling(progress: Omit<Progress, "phase">): void {
  drawBar("Filling", progress);
}

/** Writes data to stdout, and waits if its reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

/** Writes a message to stderr, as one line. */
export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}
