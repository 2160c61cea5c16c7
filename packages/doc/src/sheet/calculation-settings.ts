/** What a document says about its calculation (part 3, section 9.4.1). */
import type { OdfElement } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import { checkFlag, checkOptions, checkWord, refuseOption } from "../core/options.js";
import { parseDate } from "../core/value.js";

/** How the formulas of a book are calculated. */
export interface CalculationSettings {
  /** Whether "=" and its kin tell upper case from lower. */
  readonly caseSensitive: boolean;
  /** Whether numbers count as they are shown, rounded by their formats. */
  readonly precisionAsShown: boolean;
  /** Whether a criterion or a lookup must match all of a cell's text. */
  readonly matchWholeCell: boolean;
  /** Whether a formula may name cells by the heading of their column or row. */
  readonly findLabels: boolean;
  /** What the text in a criterion, a lookup or SEARCH may hold. */
  readonly patterns: "wildcards" | "regular-expressions" | "none";
  /** The date of the number 0, such as "1899-12-30". */
  readonly nullDate: string;
  /** The first of the hundred years that two digits can stand for. */
  readonly nullYear: number;
  /** How a circular reference is worked out, or null if it is an error. */
  readonly iteration: { readonly steps: number; readonly minimumChange: number } | null;
}

/** The element that holds them. */
export const SETTINGS = "table:calculation-settings";

const FLAGS = {
  caseSensitive: "table:case-sensitive",
  precisionAsShown: "table:precision-as-shown",
  matchWholeCell: "table:search-criteria-must-apply-to-whole-cell",
  findLabels: "table:automatic-find-labels",
} as const;
const FLAG_KEYS = Object.keys(FLAGS) as (keyof typeof FLAGS)[];
const WILDCARDS = "table:use-wildcards";
const REGULAR_EXPRESSIONS = "table:use-regular-expressions";
/** LibreOffice takes no more. */
const MAX_STEPS = 32_767;

function numberIn(element: OdfElement | undefined, attribute: string, fallback: number): number {
  const stated = Number(element?.getRaw(attribute) || Number.NaN);
  return Number.isFinite(stated) ? stated : fallback;
}

/** The settings of an `office:spreadsheet`, with the standard's defaults. */
export function readSettings(body: OdfElement): CalculationSettings {
  const element = body.child(SETTINGS);
  const flag = (attribute: string, fallback: boolean): boolean => {
    const stated = element?.getRaw(attribute)?.trim();
    return stated === undefined ? fallback : stated === "true" || stated === "1";
  };
  const iteration = element?.child("table:iteration");
  const steps = Math.min(numberIn(iteration, "table:steps", 100), MAX_STEPS);
  const minimumChange = numberIn(iteration, "table:minimum-difference", 0.001);
  const nullDate = element?.child("table:null-date")?.getRaw("table:date-value") ?? "";
  const withoutWildcards = flag(REGULAR_EXPRESSIONS, true) ? "regular-expressions" : "none";
  return {
    caseSensitive: flag(FLAGS.caseSensitive, true),
    precisionAsShown: flag(FLAGS.precisionAsShown, false),
    matchWholeCell: flag(FLAGS.matchWholeCell, true),
    findLabels: flag(FLAGS.findLabels, true),
    patterns: flag(WILDCARDS, false) ? "wildcards" : withoutWildcards,
    nullDate: Number.isNaN(parseDate(nullDate)) ? "1899-12-30" : nullDate.replace(/T.*/, ""),
    nullYear: numberIn(element, "table:null-year", 1930),
    iteration: iteration?.getRaw("table:status") === "enable" ? { steps, minimumChange } : null,
  };
}

function checkWhole(key: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most)
    refuseOption(key, `a whole number from ${least} to ${most}`, value);
}

function check(changes: Partial<CalculationSettings>, version: string | undefined): void {
  const keys = [...FLAG_KEYS, "patterns", "nullDate", "nullYear", "iteration"] as const;
  const { patterns, nullDate, nullYear, iteration, ...flags } = checkOptions("the calculation settings", changes, keys);
  for (const [key, value] of Object.entries(flags)) if (value !== undefined) checkFlag(key, value);
  if (patterns !== undefined) checkWord("patterns", patterns, ["wildcards", "regular-expressions", "none"]);
  if (patterns === "wildcards" && !hasWildcards(version))
    throw new OdfError(
      "unsupported",
      `wildcards need ODF 1.2 or later, and this document is ODF ${version ?? "1.1 or earlier"}`,
    );
  if (nullDate !== undefined && (!/^\d{4}-\d\d-\d\d$/.test(nullDate) || Number.isNaN(parseDate(nullDate))))
    refuseOption("nullDate", 'a date such as "1904-01-01"', nullDate);
  if (nullYear !== undefined) checkWhole("nullYear", nullYear, 1583, 9900);
  if (iteration === undefined || iteration === null) return;

  const { steps, minimumChange } = checkOptions("the iteration", iteration, ["steps", "minimumChange"]);
  checkWhole("steps", steps, 1, MAX_STEPS);
  if (!Number.isFinite(minimumChange) || minimumChange < 0)
    refuseOption("minimumChange", "a number that is not negative", minimumChange);
}

/** Whether a version of ODF can say that a document takes wildcards. Only 1.0 and 1.1 may leave the version out. */
export function hasWildcards(version = "1.1"): boolean {
  return Number(version) >= 1.2;
}

/** Changes the settings that are given and differ, and keeps the others. A refusal changes nothing. */
export function writeSettings(body: OdfElement, changes: Partial<CalculationSettings>, version?: string): void {
  check(changes, version);
  const old = readSettings(body);
  const differs = (key: keyof CalculationSettings): boolean =>
    changes[key] !== undefined && JSON.stringify(changes[key]) !== JSON.stringify(old[key]);
  const element = (): OdfElement => body.ensure(SETTINGS);

  for (const key of FLAG_KEYS) {
    if (differs(key)) element().setRaw(FLAGS[key], String(changes[key]));
  }
  if (differs("patterns")) {
    element().setRaw(REGULAR_EXPRESSIONS, String(changes.patterns === "regular-expressions"));
    element().setRaw(WILDCARDS, changes.patterns === "wildcards" ? "true" : undefined);
  }
  if (differs("nullYear")) element().setRaw("table:null-year", String(changes.nullYear));
  if (differs("nullDate")) element().ensure("table:null-date").setRaw("table:date-value", changes.nullDate);
  if (!differs("iteration")) return;

  const iteration = element().ensure("table:iteration");
  iteration.setRaw("table:status", changes.iteration ? "enable" : undefined);
  if (!changes.iteration) return;
  iteration.setRaw("table:steps", String(changes.iteration.steps));
  iteration.setRaw("table:minimum-difference", String(changes.iteration.minimumChange));
}
