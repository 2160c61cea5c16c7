import type { Settings } from "./settings.js";

/** The number that a text stands for, as if it were typed into a cell. Undefined if it is none. */
export function textToNumber(text: string, _settings: Settings): number | undefined {
  if (/^\s*(true|false)\s*$/i.test(text)) return Number(/t/i.test(text));
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : undefined;
}
