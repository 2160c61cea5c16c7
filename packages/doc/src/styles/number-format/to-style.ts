/** From a format code to data styles. */
import { type AttributeChanges, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import type { Token } from "numfmt";
import { parseLocale } from "../../core/locale.js";
import { loadNumfmt } from "../../lazy.cjs";
import { colorOfCode } from "./code-colors.js";
import { englishCode, tokensOf } from "./typed-codes.js";

/** The Windows locale numbers that codes such as "[$-407]" most often have. */
const LOCALE_NUMBERS = new Map(
  `402 bg-BG,403 ca-ES,404 zh-TW,405 cs-CZ,406 da-DK,407 de-DE,408 el-GR,409 en-US,40A es-ES,40B fi-FI,40C fr-FR,40D he-IL,40E hu-HU,40F is-IS,418 ro-RO,41A hr-HR,41B sk-SK,41E th-TH,421 id-ID,422 uk-UA,424 sl-SI,425 et-EE,426 lv-LV,427 lt-LT,42A vi-VN,439 hi-IN,80C fr-BE,810 it-CH,813 nl-BE,100C fr-CH,1409 en-NZ,1C09 en-ZA,2C0A es-AR,4009 en-IN,410 it-IT,411 ja-JP,412 ko-KR,413 nl-NL,414 nb-NO,415 pl-PL,416 pt-BR,419 ru-RU,41D sv-SE,41F tr-TR,804 zh-CN,807 de-CH,809 en-GB,80A es-MX,816 pt-PT,C07 de-AT,C09 en-AU,C0A es-ES,C0C fr-CA,1009 en-CA,1809 en-IE`
    .split(",")
    .map((pair) => pair.split(" ") as [string, string]),
);

/** A code's sections as data styles. The last is the one that cells name; it maps to the others by their conditions. */
interface DataStyles {
  readonly main: Markup;
  readonly others: readonly { readonly condition: string; readonly style: Markup }[];
}

type Refuse = (cause: string) => never;

const DIGITS = new Set(["HASH", "ZERO", "QMARK"]);
const DATE_PARTS = ["DATETIME", "DURATION", "AMPM"];
const NUMERIC = new Set([...DIGITS, "DIGIT", "GROUP", "SCALE", "POINT", "EXP", "SLASH", "GENERAL"]);

/** `version` is the document's: older ones cannot say all that a code can. */
export function toDataStyles(given: string, locale: string | undefined, version: string | undefined): DataStyles {
  const refuse: Refuse = (cause) => {
    throw new OdfError("invalid-value", `the number format ${shown(given)} ${cause}`);
  };
  if (typeof given !== "string" || given === "") refuse('is not a code, such as "#,##0.00"');
  if (given.toUpperCase() === "BOOLEAN")
    return { main: markup("number:boolean-style", {}, [markup("number:boolean")]), others: [] };
  if (locale !== undefined) parseLocale(locale);

  const numfmt = loadNumfmt();
  const code = englishCode(storableText(given), locale);
  if (!numfmt.isValidFormat(code)) refuse("is not valid; is there text that needs quotes?");
  const sections: Token[][] = [[]];
  for (const token of tokensOf(code)) {
    if (token.type === "BREAK") sections.push([]);
    else sections.at(-1)?.push(token);
  }

  const isOld = Number(version ?? "1.3") < 1.3;
  const styleOf = (tokens: readonly Token[]): Markup => sectionStyle(tokens, locale, isOld, refuse);
  const styles = sections.map(styleOf);
  const last = styles.pop() ?? refuse("is empty");
  // A fourth section is for text, whatever it holds.
  let main = sections.length === 4 ? { ...last, name: "number:text-style" } : last;
  const implied = impliedConditions(main.name === "number:text-style" ? styles.length : styles.length + 1);
  const conditionOf = (index: number): string | undefined =>
    sections[index]?.find(({ type }) => type === "CONDITION")?.value.replace("<>", "!=");

  if (conditionOf(styles.length) !== undefined) {
    // The style that cells name has no condition, so what meets none of them is shown plainly.
    styles.push(main);
    main = styleOf(numfmt.tokenize("General"));
  }
  const others = styles.map((style, index) => ({ condition: `value()${conditionOf(index) ?? implied[index]}`, style }));
  return { main, others };
}

/** The conditions of sections that state none, in a code with `count` sections for numbers. */
function impliedConditions(count: number): string[] {
  // No number is larger than this, so the one section takes them all.
  if (count === 1) return ["<=1.7976931348623157E+308"];
  return [count === 2 ? ">=0" : ">0", "<0", "=0"];
}

const hasAny = (tokens: readonly Token[], ...types: string[]): boolean =>
  tokens.some(({ type }) => types.includes(type));

const countOf = (tokens: readonly Token[], ...types: string[]): number =>
  tokens.filter(({ type }) => types.includes(type)).length;

/** The indexes of the first and last token of a section's number. Both are -1 if it has none. */
function numberSpan(tokens: readonly Token[]): { first: number; last: number } {
  const isNumeric = ({ type }: Token): boolean => DIGITS.has(type) || type === "GENERAL";
  if (hasAny(tokens, ...DATE_PARTS) || !tokens.some(isNumeric)) return { first: -1, last: -1 };

  let first = tokens.findIndex(isNumeric);
  if (tokens[first - 1]?.type === "POINT") first--;
  let last = tokens.findLastIndex(isNumeric);
  while (/SCALE|DIGIT|SLASH|POINT/.test(tokens[last + 1]?.type ?? "")) last++;
  return { first, last };
}

/** The locale that "407" or "de-DE" stands for in "[$-407]". Digits before the last four choose a calendar. */
function localeOf(where: string, refuse: Refuse): string {
  const known = LOCALE_NUMBERS.get(where.slice(-4).toUpperCase().replace(/^0+/, ""));
  if (known) return known;
  return /^[a-z]{2}(-|$)/.test(where) ? where : refuse(`has the unknown locale ${where}; use the locale option`);
}

/** Adds text, as part of any text just before it. */
function addText(children: Markup[], text: string): void {
  const previous = children.at(-1)?.name === "number:text" ? children.pop()?.children.join("") : "";
  if (previous || text) children.push(markup("number:text", {}, [previous + text]));
}

/** The kind of data style, as in `number:date-style`, for a section that became `children`. */
function kindOfSection(tokens: readonly Token[], children: readonly Markup[]): string {
  const uses = (pattern: RegExp): boolean => children.some(({ name }) => pattern.test(name));
  if (hasAny(tokens, ...DATE_PARTS)) return uses(/:(year|month|day|quarter|week)/) ? "date" : "time";
  if (hasAny(tokens, "TEXT")) return "text";
  if (uses(/currency-symbol/)) return "currency";
  return hasAny(tokens, "PERCENT") && uses(/:number$/) ? "percentage" : "number";
}

/** The children of a section's data style, and the locale if the section names one. */
function readSection(tokens: readonly Token[], isOld: boolean, refuse: Refuse) {
  const children: Markup[] = [];
  let locale: string | undefined;
  const holds = (element: string): boolean => children.some(({ name }) => name === element);
  // Only a currency style can have a symbol, and only one. Any other is text.
  const mayBeCurrency = !hasAny(tokens, ...DATE_PARTS, "PERCENT", "TEXT", "EXP", "SLASH");
  const addSymbol = (symbol: string): void => {
    if (mayBeCurrency && !holds("number:currency-symbol"))
      children.push(markup("number:currency-symbol", {}, [symbol]));
    else addText(children, symbol);
  };

  const { first, last } = numberSpan(tokens);
  for (const [index, token] of tokens.entries()) {
    const { type, value } = token;
    if (index === first) children.push(numberElement(tokens.slice(first, last + 1), isOld, refuse));
    if ((index >= first && index <= last) || type === "CONDITION" || isSecondsFraction(tokens, index)) continue;

    if (type === "COLOR") {
      const color = colorOfCode(value) ?? refuse(`has the unknown colour ${value}`);
      children.unshift(markup("style:text-properties", { "fo:color": color }));
    } else if (type === "LOCALE") {
      const [, symbol, where] = /^([^-]*)(?:-(.*))?$/.exec(value) ?? [];
      if (symbol) addSymbol(symbol);
      else if (where) locale = localeOf(where, refuse);
    } else if (type === "FILL") {
      if (!isOld && !holds("number:fill-character")) children.push(markup("number:fill-character", {}, [value]));
    } else if (type === "CURRENCY") addSymbol(value);
    else if (type === "TEXT") children.push(markup("number:text-content"));
    else if (DATE_PARTS.includes(type)) children.push(dateElement(tokens, index, refuse));
    else addText(children, literalOf(token, refuse));
  }
  return { children, locale };
}

function sectionStyle(tokens: readonly Token[], given: string | undefined, isOld: boolean, refuse: Refuse): Markup {
  const { children, locale: tag = given } = readSection(tokens, isOld, refuse);
  const kind = kindOfSection(tokens, children);
  const locale = tag === undefined ? undefined : parseLocale(tag);
  const attributes = {
    "number:language": locale?.language,
    "number:country": locale?.country,
    "number:truncate-on-overflow": kind === "time" && hasAny(tokens, "DURATION") ? false : undefined,
  };
  return markup(`number:${kind}-style`, attributes, children.length > 0 ? children : [markup("number:text")]);
}

function literalOf({ type, value, raw }: Token, refuse: Refuse): string {
  if (/CALENDAR|DBNUM|NATNUM|MODIFIER|ERROR/.test(type)) refuse(`has ${raw}, which OpenDocument cannot store`);
  if (type === "SKIP") return " ";
  return type === "STRING" || type === "ESCAPED" ? value : raw;
}

/** Whether a token is the point or a zero in "ss.00". */
function isSecondsFraction(tokens: readonly Token[], index: number): boolean {
  let at = index;
  while (tokens[at]?.type === "ZERO") at--;
  return tokens[at]?.type === "POINT" && tokens[at + 1]?.type === "ZERO" && /^s+$/i.test(tokens[at - 1]?.value ?? "");
}

function dateElement(tokens: readonly Token[], index: number, refuse: Refuse): Markup {
  const isPart = ({ type }: Token): boolean => type === "DATETIME" || type === "DURATION";
  const { type, value = "" } = tokens[index] ?? {};
  const { length } = value;
  const part = (name: string, isLong: boolean, more?: AttributeChanges): Markup =>
    markup(`number:${name}`, { "number:style": isLong ? "long" : undefined, ...more });
  switch (type === "AMPM" ? type : value[0]?.toLowerCase()) {
    case "AMPM":
      return markup("number:am-pm");
    case "y":
      return part("year", length > 2);
    case "d":
      return length > 2 ? part("day-of-week", length > 3) : part("day", length > 1);
    case "q":
      return part("quarter", length > 1);
    case "w":
      return markup("number:week-of-year");
    case "h":
      return part("hours", length > 1);
    case "s": {
      let end = index + 1;
      while (isSecondsFraction(tokens, end)) end++;
      return part("seconds", length > 1, { "number:decimal-places": end > index + 1 ? end - index - 2 : undefined });
    }
    case "m": {
      // "m" means minutes after hours or before seconds, and otherwise months.
      const isAfterHours = /^h/i.test(tokens.slice(0, index).findLast(isPart)?.value ?? "");
      const isBeforeSeconds = /^s/i.test(tokens.slice(index + 1).find(isPart)?.value ?? "");
      const isMinutes = type === "DURATION" || (length <= 2 && (isAfterHours || isBeforeSeconds));
      if (isMinutes) return part("minutes", length > 1);
      return part("month", length % 2 === 0, { "number:textual": length > 2 ? true : undefined });
    }
    default:
      return refuse(`has "${value}", which OpenDocument cannot store; is it text that needs quotes?`);
  }
}

/** The tokens before and after the first of a type. Without one, all of them are before. */
function splitAt(tokens: readonly Token[], type: string): { before: readonly Token[]; after: readonly Token[] } {
  const at = tokens.findIndex((token) => token.type === type);
  return at < 0 ? { before: tokens, after: [] } : { before: tokens.slice(0, at), after: tokens.slice(at + 1) };
}

const groupingOf = (tokens: readonly Token[]): true | undefined => hasAny(tokens, "GROUP") || undefined;

function fractionElement(tokens: readonly Token[]): Markup {
  const { before: top, after: bottom } = splitAt(tokens, "SLASH");
  // Whatever is no digit parts the whole number from the numerator.
  const gap = top.findLastIndex(({ type }) => !NUMERIC.has(type));
  return markup("number:fraction", {
    "number:min-integer-digits": gap < 0 ? undefined : countOf(top.slice(0, gap), "ZERO"),
    "number:grouping": groupingOf(tokens),
    "number:min-numerator-digits": top.length - gap - 1,
    "number:min-denominator-digits": bottom.length,
    "number:denominator-value": bottom[0]?.type === "DIGIT" ? bottom.map(({ raw }) => raw).join("") : undefined,
  });
}

/** The text among the digits before the point. Its position is the number of digits that follow it. */
function embeddedTexts(whole: readonly Token[], refuse: Refuse): Markup[] {
  const texts = new Map<number, string>();
  for (const [index, token] of whole.entries()) {
    if (NUMERIC.has(token.type)) continue;
    const position = countOf(whole.slice(index), ...DIGITS);
    texts.set(position, (texts.get(position) ?? "") + literalOf(token, refuse));
  }
  return [...texts].map(([position, text]) => markup("number:embedded-text", { "number:position": position }, [text]));
}

/** What stands for a decimal that is zero and need not show. Before ODF 1.3, "#" can only be said this way. */
function decimalReplacement(decimals: readonly Token[], isOld: boolean): string | undefined {
  if (hasAny(decimals, "QMARK")) return " ";
  return isOld && hasAny(decimals, "HASH") ? "" : undefined;
}

/** The element for the tokens from the first digit to the last. */
function numberElement(tokens: readonly Token[], isOld: boolean, refuse: Refuse): Markup {
  if (hasAny(tokens, "GENERAL")) return markup("number:number", { "number:min-integer-digits": 1 });
  if (hasAny(tokens, "SLASH")) return fractionElement(tokens);

  const newer = <T>(value: T): T | undefined => (isOld ? undefined : value);
  const { before: mantissa, after: exponent } = splitAt(tokens, "EXP");
  const { before: whole, after: decimals } = splitAt(mantissa, "POINT");
  const digits = {
    "number:decimal-places": countOf(decimals, ...DIGITS),
    "number:min-decimal-places": newer(countOf(decimals, "ZERO")),
    "number:min-integer-digits": countOf(whole, "ZERO"),
    "number:grouping": groupingOf(tokens),
  };
  if (hasAny(tokens, "EXP")) {
    return markup("number:scientific-number", {
      ...digits,
      "number:min-exponent-digits": exponent.length,
      "number:exponent-interval": newer(Math.max(countOf(whole, ...DIGITS), 1)),
      "number:forced-exponent-sign": newer(tokens[mantissa.length]?.value === "+"),
    });
  }

  if (decimals.some(({ type }) => !NUMERIC.has(type)))
    refuse("has text among its decimals, which OpenDocument cannot store");
  const thousands = tokens.reduce((sum, { type, raw }) => sum + (type === "SCALE" ? raw.length : 0), 0);
  const attributes = {
    ...digits,
    "number:decimal-replacement": decimalReplacement(decimals, isOld),
    "number:display-factor": thousands > 0 ? 1000 ** thousands : undefined,
  };
  return markup("number:number", attributes, embeddedTexts(whole, refuse));
}
