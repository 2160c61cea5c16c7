/** The phrases that the sections of a review share. */
import { type CellValue, displayFormula } from "@odfsmith/doc";
import type { Attrs } from "../attrs/attrs.js";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Leaves out what there is none of. */
export function countsOf(entries: readonly (readonly [count: number, noun: string, verb?: string])[]): string[] {
  return entries.flatMap(([count, noun, verb]) => (count > 0 ? `${counted(count, noun)} ${verb ?? ""}`.trim() : []));
}

/** Text is quoted, so that "10" is told from 10. */
export function spellContent({ value, formula }: { value: CellValue; formula: string | null }): string {
  if (formula !== null) return displayFormula(formula);
  if (value === null) return "(empty)";
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object") return String(value).toUpperCase();
  if (value.type === "percentage") return `${Number((value.value * 100).toPrecision(15))}%`;
  return value.type === "currency" && value.currency ? `${value.value} ${value.currency}` : String(value.value);
}

/** "boldAsian" goes without saying beside "bold". */
const isTwin = (name: string, all: object): boolean =>
  /(Asian|Complex)$/.test(name) && Object.hasOwn(all, name.replace(/(Asian|Complex)$/, ""));

/** Such as "bold, fontSize 12, no color". */
export function spellAttrs(attrs: Attrs | null | undefined): string {
  const spell = (name: string, value: unknown): string => {
    if (value === null || value === false) return `no ${name}`;
    return value === true ? name : `${name} ${typeof value === "object" ? JSON.stringify(value) : value}`;
  };
  return Object.entries(attrs ?? {})
    .flatMap(([family, own]) =>
      own && typeof own === "object"
        ? Object.entries(own).flatMap(([name, value]) => (isTwin(name, own) ? [] : spell(name, value)))
        : spell(family === "styleId" ? "style" : family, own),
    )
    .join(", ");
}

/** Whether an operation sets nothing but the marks by which LibreOffice tells editing sessions apart. */
export const isNoise = (spelled: string): boolean => /^((no )?officeooo:[\w-]*rsid( \w+)?(, |$))+$/.test(spelled);
