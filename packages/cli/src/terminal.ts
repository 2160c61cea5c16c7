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
  return process.stdout.isTTY
    ? text.replace(UNSAFE, (character) => ("\n\t".includes(character) ? character : escaped(character)))
    : text;
}

export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE, (character) =>
    character === "\n" ? character : escaped(character),
  );
}

const COLOURS = { dim: [2, 22], red: [31, 39], green: [32, 39], cyan: [36, 39] } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/** Colours text for a terminal, unless the user wants no colours. */
export function painter(isTerminal: boolean = process.stdout.isTTY): Paint {
  if (!isTerminal || process.env.NO_COLOR || process.env.TERM === "dumb") return (_colour, text) => text;
  return (colour, text) => `\x1b[${COLOURS[colour][0]}m${text}\x1b[${COLOURS[colour][1]}m`;
}

export const dim = (text: string): string => painter()("dim", text);

let isBarShown = false;
let nextBarAt = performance.now() + 300;

export function clearProgress(): void {
  if (isBarShown) process.stderr.write("\r\x1b[K");
  isBarShown = false;
}

/** Draws a bar on a terminal, once the work has taken long enough to wonder about. */
export function onProgress({ phase, done, total }: Progress): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < nextBarAt) return;
  nextBarAt = performance.now() + 80;
  const width = Math.max(Math.min((process.stderr.columns || 80) - 20, 30), 0);
  const share = total ? Math.min(done / total, 1) : undefined;
  const state =
    share === undefined
      ? `${Math.round(done / 1e6)} MB`
      : `[${"#".repeat(share * width).padEnd(width, ".")}] ${Math.floor(share * 100)}%`;
  process.stderr.write(`\r\x1b[K${phase === "read" ? "Reading" : "Writing"} ${state}`);
  isBarShown = true;
}

/** Writes data to stdout, and waits if its reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}
