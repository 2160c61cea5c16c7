/** From a data style to a format code. */
import { childOf, childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { CODE_COLORS } from "./to-style.js";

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
  const isUsual = (isText ? /^(<=1\.797\d*E\+308|>=0;<0|>0;<0;=0)$/ : /^(>=0|>0;<0)$/).test(conditions);
  return [...mapped.map(({ condition, code }) => (isUsual ? code : `[${condition}]${code}`)), sectionCode(style)].join(
    ";",
  );
}

function sectionCode(style: Markup): string {
  if (style.name === "number:boolean-style") return "BOOLEAN";
  const color = childOf(style, "style:text-properties")?.attributes["fo:color"]?.toLowerCase();
  const colorName = Object.keys(CODE_COLORS).find((name) => CODE_COLORS[name] === color);
  const isDate = /date|time/.test(style.name);
  let isElapsed = style.attributes["number:truncate-on-overflow"] === "false";
  let code = colorName ? `[${colorName}]` : "";
  for (const child of childrenOf(style)) {
    const { attributes } = child;
    const isLong = attributes["number:style"] === "long";
    const clock = (letter: string): string => {
      const letters = letter.repeat(isLong ? 2 : 1);
      const result = isElapsed ? `[${letters}]` : letters;
      isElapsed = false;
      return result;
    };
    const parts: Record<string, (() => string) | undefined> = {
      text: () => literal(textOf(child), isDate, style.name === "number:percentage-style"),
      "text-content": () => "@",
      "fill-character": () => `*${textOf(child)[0] ?? " "}`,
      "currency-symbol": () =>
        ["$", "€", "£", "¥"].includes(textOf(child)) ? textOf(child) : `[$${textOf(child).replace(/[\]-]/g, "")}]`,
      number: () => numberCode(child),
      "scientific-number": () =>
        `${numberCode(child)}E${attributes["number:forced-exponent-sign"] === "false" ? "-" : "+"}${"0".repeat(size(attributes["number:min-exponent-digits"], 2) || 1)}`,
      fraction: () => fractionCode(child),
      year: () => (isLong ? "yyyy" : "yy"),
      month: () => "m".repeat((attributes["number:textual"] === "true" ? 3 : 1) + Number(isLong)),
      day: () => (isLong ? "dd" : "d"),
      "day-of-week": () => (isLong ? "dddd" : "ddd"),
      quarter: () => (isLong ? "QQ" : "Q"),
      "week-of-year": () => "WW",
      era: () => (isLong ? "GGG" : "G"),
      hours: () => clock("h"),
      minutes: () => clock("m"),
      seconds: () => clock("s") + ".".padEnd(size(attributes["number:decimal-places"]) + 1, "0").replace(/^\.$/, ""),
      "am-pm": () => "AM/PM",
    };
    const name = child.name.replace(/^(number|loext):/, "");
    if (Object.hasOwn(parts, name)) code += parts[name]?.();
  }
  return code;
}

/** Quotes all but the punctuation that means nothing in a code. */
function literal(text: string, isDate: boolean, isPercentage = false): string {
  const special = isDate ? /[^-/:., ()]+/g : isPercentage ? /[^-+ ()%]+/g : /[^-+ ()]+/g;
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
  if (
    isPlain &&
    attributes["number:decimal-places"] === undefined &&
    size(attributes["number:min-integer-digits"], 1) <= 1
  )
    return "General";
  const interval = size(attributes["number:exponent-interval"] ?? attributes["loext:exponent-interval"]);
  const digits = wholeDigits(element, Math.max(interval, ...embedded.map(({ at }) => at + 1)));
  for (const { at, text } of embedded) digits[digits.length - 1 - at] += literal(text, false);
  const places = size(attributes["number:decimal-places"]);
  const replacement = attributes["number:decimal-replacement"];
  const forced = size(
    attributes["number:min-decimal-places"] ?? attributes["loext:min-decimal-places"],
    replacement?.trim() === "" ? 0 : places,
  );
  const decimals =
    places > 0 ? `.${"0".repeat(Math.min(forced, places)).padEnd(places, replacement === " " ? "?" : "#")}` : "";
  return (
    digits.join("") +
    decimals +
    ",".repeat(size(String(Math.round(Math.log10(Number(attributes["number:display-factor"] ?? 1)) / 3))))
  );
}

function fractionCode(element: Markup): string {
  const { attributes } = element;
  const whole = "number:min-integer-digits" in attributes ? `${wholeDigits(element, 1).join("")} ` : "";
  const width = Math.max(
    size(attributes["number:min-denominator-digits"], 1),
    attributes["number:max-denominator-value"]?.length ?? 1,
  );
  return `${whole}${"?".repeat(size(attributes["number:min-numerator-digits"], 1) || 1)}/${attributes["number:denominator-value"] ?? "?".repeat(width)}`;
}
