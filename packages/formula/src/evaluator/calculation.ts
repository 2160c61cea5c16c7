/** One calculation of one document. It reads the host, and holds the results until the host takes them. */
import type { Settings } from "../values/settings.js";
import type { FunctionTable } from "./compile.js";
import type { Book } from "./context.js";
import type { Host } from "./host.js";
import { Scheduler } from "./scheduler.js";
import { Sheet } from "./sheet.js";

const MILLISECONDS_IN_DAY = 86_400_000;

/** What the caller decides. */
export interface CalculationOptions {
  readonly functions: FunctionTable;
  /** Whether stored results are passed over, and not trusted. */
  readonly all: boolean;
  /** What the clock shows, in milliseconds since 1970 as if it were UTC. */
  readonly now: number;
  readonly seed: number;
}

/** Stirs 32 bits, as the last step of MurmurHash3 does. */
function mix(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

/** The sheets of a document, and the scheduler that evaluates their formulas. */
export class Calculation implements Book {
  readonly host: Host;
  readonly settings: Settings;
  readonly scheduler: Scheduler;
  readonly sheets: readonly Sheet[];
  /** Whether any formula has asked for the time or for a random number. */
  isVolatile = false;
  readonly #options: CalculationOptions;
  readonly #sheetsByName: ReadonlyMap<string, Sheet>;

  constructor(host: Host, options: CalculationOptions) {
    this.host = host;
    this.settings = host.settings;
    this.scheduler = new Scheduler(host.settings);
    this.#options = options;
    const job = { book: this, functions: options.functions, all: options.all, repeatedCells: 0 };
    this.sheets = host.sheets.map((source, index) => new Sheet(job, this.scheduler, source, index));
    this.#sheetsByName = new Map(this.sheets.toReversed().map((sheet) => [sheet.name.toUpperCase(), sheet]));
  }

  sheetNamed(name: string): Sheet | undefined {
    return this.#sheetsByName.get(name.toUpperCase());
  }

  now(): number {
    this.isVolatile = true;
    return this.#options.now / MILLISECONDS_IN_DAY - this.settings.nullDay;
  }

  random(sheet: number, row: number, column: number, draw: number): number {
    this.isVolatile = true;
    const { seed } = this.#options;
    const parts = [seed, seed / 2 ** 32, sheet, row, column, draw];
    const hashFrom = (start: number): number => parts.reduce((hash, part) => mix(mix(hash) + (part | 0)), start);
    return (hashFrom(1) * 2 ** 21 + (hashFrom(2) >>> 11)) / 2 ** 53;
  }
}
