/** From a data style to a format code. */
import { childOf, childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { localeIn } from "../../core/locale.js";
import { codeOfColor } from "./code-colors.js";
import { localeDataOf } from "./locale-data.js";

/** Counts that a file gives are cut to what any format could need. */
const size = (text: string | undefined, otherwise = 0): number =>
  Math.min(Math.max(Math.floor(Number(text ?? otherwise)) || 0, 0), 50);

/** `find` gives the data styles that this one maps to. */
export function toCode(style: Markup, find: (name: string | undefined) => Markup | undefined): string {
  const mapped = childrenOf(style, "style:map").flatMap(({ attributes }) => {
    const target = find(attributes["style:apply-style-name"]);
    const condition = (attributes["style:condition"] ?? "").replace(/^.*value\(\)|\s/g, "").replace("!=", "<>");
    return target ? [{ condition, code: sectionCode(target) }] : [];
  });
  const conditions = mapped.map(({ condition }) => condition).join(";");
  const isText = style.name === "number:text-style";
  // These are the conditions that a code implies by the number of its sections.
  const implied = isText ? /^(<=1\.797\d*E\+308|>=0;<0|>0;<0;=0)$/ : /^(>=0|>0;<0)$/;
  const sections = mapped.map(({ condition, code }) => (implied.test(conditions) ? code : `[${condition}]${code}`));
  return [...sections, sectionCode(style)].join(";");
}

function sectionCode(style: Markup): string {
  if (style.name === "number:boolean-style") return "BOOLEAN";
  const color = childOf(style, "style:text-properties")?.attributes["fo:color"]?.toLowerCase();
  const colorName = codeOfColor(color);

  // In a duration, the first part of the clock does not wrap around, which a code says with brackets.
  const children = childrenOf(style);
  const isDuration = style.attributes["number:truncate-on-overflow"] === "false";
  const elapsed = isDuration ? children.find((child) => /^(hours|minutes|seconds)$/.test(partName(child))) : undefined;
  const parts = children.map((child) => dateCode(child, child === elapsed) ?? partCode(child, style));
  return (colorName ? `[${colorName}]` : "") + parts.join("");
}

/** LibreOffice writes some parts in its own namespace where the file's version lacks them. */
const partName = ({ name }: Markup): string => name.replace(/^(number|loext):/, "");

/** Undefined for what is no part of a date or time. */
function dateCode(part: Markup, isElapsed: boolean): string | undefined {
  const { attributes } = part;
  const isLong = attributes["number:style"] === "long";
  const clock = (letter: string): string => {
    const letters = letter.repeat(isLong ? 2 : 1);
    return isElapsed ? `[${letters}]` : letters;
  };
  switch (partName(part)) {
    case "year":
      return isLong ? "yyyy" : "yy";
    case "month":
      if (attributes["number:textual"] === "true") return isLong ? "mmmm" : "mmm";
      return isLong ? "mm" : "m";
    case "day":
      return isLong ? "dd" : "d";
    case "day-of-week":
      return isLong ? "dddd" : "ddd";
    case "quarter":
      return isLong ? "QQ" : "Q";
    case "week-of-year":
      return "WW";
    case "era":
      return isLong ? "GGG" : "G";
    case "hours":
      return clock("h");
    case "minutes":
      return clock("m");
    case "seconds": {
      const places = size(attributes["number:decimal-places"]);
      return places > 0 ? `${clock("s")}.${"0".repeat(places)}` : clock("s");
    }
    case "am-pm":
      return "AM/PM";
    default:
      return undefined;
  }
}

/** Empty for a child that shows nothing, such as a map. */
function partCode(part: Markup, style: Markup): string {
  const text = textOf(part);
  switch (partName(part)) {
    case "text":
      return literal(text, specialIn(style));
    case "text-content":
      return "@";
    case "fill-character":
      return `*${text[0] ?? " "}`;
    case "currency-symbol":
      return currencyCode(text || symbolOfLocale(part, style));
    case "number":
      return numberCode(part);
    case "scientific-number":
      return numberCode(part) + exponentCode(part);
    case "fraction":
      return fractionCode(part);
    default:
      return "";
  }
}

/** An empty symbol stands for that of its locale (part 3, section 16.29.9). */
export function symbolOfLocale(symbol: Markup, style: Markup): string {
  const locale = localeIn(symbol.attributes, "number") ?? localeIn(style.attributes, "number");
  return (locale && localeDataOf(locale).currency) ?? "";
}

function currencyCode(symbol: string): string {
  return ["$", "€", "£", "¥"].includes(symbol) ? symbol : `[$${symbol.replace(/[\]-]/g, "")}]`;
}

const SPECIAL_IN_NUMBERS = /[^-+ ()]+/;

/** The characters that need quotes in the code of a style. */
function specialIn({ name }: Markup): RegExp {
  if (/date|time/.test(name)) return /[^-/:., ()]+/;
  return name === "number:percentage-style" ? /[^-+ ()%]+/ : SPECIAL_IN_NUMBERS;
}

/** Quotes all but the punctuation that means nothing in a code. */
function literal(text: string, special: RegExp): string {
  const whole = new RegExp(`${special.source}(?: +${special.source})*`, "g");
  return text.replace(whole, (part) =>
    part
      .split('"')
      .map((piece) => piece && `"${piece}"`)
      .join('\\"'),
  );
}

function wholeDigits({ attributes }: Markup, least: number): string[] {
  const zeros = size(attributes["number:min-integer-digits"]);
  const isGrouped = attributes["number:grouping"] === "true";
  const digits = [..."0".repeat(zeros).padStart(Math.max(least, isGrouped ? 4 : 1), "#")];
  if (isGrouped) digits[digits.length - 4] += ",";
  return digits;
}

function numberCode(element: Markup): string {
  const { attributes } = element;
  const embedded = childrenOf(element, "number:embedded-text").map((child) => ({
    at: size(child.attributes["number:position"]),
    text: textOf(child),
  }));
  const isPlain = element.name === "number:number" && attributes["number:grouping"] !== "true" && embedded.length === 0;
  const hasFixedDigits = "number:decimal-places" in attributes || size(attributes["number:min-integer-digits"], 1) > 1;
  if (isPlain && !hasFixedDigits) return "General";

  const interval = size(attributes["number:exponent-interval"] ?? attributes["loext:exponent-interval"]);
  const digits = wholeDigits(element, Math.max(interval, ...embedded.map(({ at }) => at + 1)));
  for (const { at, text } of embedded) digits[digits.length - 1 - at] += literal(text, SPECIAL_IN_NUMBERS);

  // Each comma at the end divides the number by a thousand.
  const thousands = Math.round(Math.log10(Number(attributes["number:display-factor"] ?? 1)) / 3);
  return digits.join("") + decimalsCode(element) + ",".repeat(size(String(thousands)));
}

function decimalsCode({ attributes }: Markup): string {
  const places = size(attributes["number:decimal-places"]);
  if (places === 0) return "";

  const replacement = attributes["number:decimal-replacement"];
  const least = attributes["number:min-decimal-places"] ?? attributes["loext:min-decimal-places"];
  const forced = size(least, replacement?.trim() === "" ? 0 : places);
  return `.${"0".repeat(Math.min(forced, places)).padEnd(places, replacement === " " ? "?" : "#")}`;
}

function exponentCode({ attributes }: Markup): string {
  const sign = attributes["number:forced-exponent-sign"] === "false" ? "-" : "+";
  return `E${sign}${"0".repeat(size(attributes["number:min-exponent-digits"], 2) || 1)}`;
}

function fractionCode(element: Markup): string {
  const { attributes } = element;
  const whole = "number:min-integer-digits" in attributes ? `${wholeDigits(element, 1).join("")} ` : "";
  const width = Math.max(
    size(attributes["number:min-denominator-digits"], 1),
    attributes["number:max-denominator-value"]?.length ?? 1,
  );
  const numerator = "?".repeat(size(attributes["number:min-numerator-digits"], 1) || 1);
  const denominator = attributes["number:denominator-value"] ?? "?".repeat(width);
  return `${whole}${numerator}/${denominator}`;
}
