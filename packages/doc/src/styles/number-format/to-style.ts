/** From a format code to data styles. */
import {
  type AttributeChanges,
  type Markup,
  markup,
  OdfError,
  shown,
  storableText,
  withAttributes,
} from "@odfsmith/xml";
import type { Token } from "numfmt";
import { parseLocale } from "../../core/locale.js";
import { loadNumfmt } from "../../lazy.cjs";

/** The colours that a code can name. */
export const CODE_COLORS: Readonly<Record<string, string>> = {
  Black: "#000000",
  White: "#ffffff",
  Red: "#ff0000",
  Green: "#00ff00",
  Blue: "#0000ff",
  Yellow: "#ffff00",
  Magenta: "#ff00ff",
  Cyan: "#00ffff",
};

/** The Windows locale numbers that codes such as "[$-407]" most often have. */
const LOCALE_NUMBERS = new Map(
  `404 zh-TW,405 cs-CZ,406 da-DK,407 de-DE,409 en-US,40B fi-FI,40C fr-FR,410 it-IT,411 ja-JP,412 ko-KR,413 nl-NL,414 nb-NO,415 pl-PL,416 pt-BR,419 ru-RU,41D sv-SE,41F tr-TR,804 zh-CN,807 de-CH,809 en-GB,80A es-MX,816 pt-PT,C07 de-AT,C09 en-AU,C0A es-ES,C0C fr-CA,1009 en-CA,1809 en-IE`
    .split(",")
    .map((pair) => pair.split(" ") as [string, string]),
);

/** A code's sections as data styles. The last is the one that cells name; it maps to the others by their conditions. */
export interface DataStyles {
  readonly main: Markup;
  readonly others: readonly { readonly condition: string; readonly style: Markup }[];
}

type Refuse = (cause: string) => never;

const DIGITS = new Set(["HASH", "ZERO", "QMARK"]);
const NUMERIC = new Set([...DIGITS, "DIGIT", "GROUP", "SCALE", "POINT", "EXP", "SLASH", "GENERAL"]);

/** `version` is the document's: older ones cannot say all that a code can. */
export function toDataStyles(code: string, locale: string | undefined, version: string | undefined): DataStyles {
  const refuse: Refuse = (cause) => {
    throw new OdfError("invalid-value", `the number format ${shown(code)} ${cause}`);
  };
  if (typeof code !== "string" || code === "") refuse('is not a code, such as "#,##0.00"');
  if (code.toUpperCase() === "BOOLEAN")
    return { main: markup("number:boolean-style", {}, [markup("number:boolean")]), others: [] };
  const numfmt = loadNumfmt();
  if (!numfmt.isValidFormat(storableText(code))) refuse("is not valid; is there text that needs quotes?");
  const sections: Token[][] = [[]];
  for (const token of numfmt.tokenize(code)) {
    if (token.type === "BREAK") sections.push([]);
    else sections.at(-1)?.push(token);
  }
  const isOld = Number(version ?? "1.3") < 1.3;
  const styles = sections.map((tokens) => sectionStyle(tokens, locale, isOld, refuse));
  const main = sections.length === 4 ? asTextStyle(styles.pop()) : styles.pop();
  const numeric = styles.length + Number(main?.name !== "number:text-style");
  const defaults = numeric === 1 ? ["<=1.7976931348623157E+308"] : [numeric === 2 ? ">=0" : ">0", "<0", "=0"];
  const conditionOf = (index: number): string | undefined =>
    sections[index]?.find(({ type }) => type === "CONDITION")?.value.replace("<>", "!=");
  if (main && conditionOf(styles.length) !== undefined) {
    // The style that cells name has no condition, so what meets none of them is shown plainly.
    styles.push(main);
    return {
      main: sectionStyle(numfmt.tokenize("General"), locale, isOld, refuse),
      others: styles.map((style, index) => ({ condition: `value()${conditionOf(index) ?? defaults[index]}`, style })),
    };
  }
  return {
    main: main ?? refuse("is empty"),
    others: styles.map((style, index) => ({ condition: `value()${conditionOf(index) ?? defaults[index]}`, style })),
  };
}

function asTextStyle(style: Markup | undefined): Markup | undefined {
  return style && { ...style, name: "number:text-style" };
}

function sectionStyle(tokens: readonly Token[], given: string | undefined, isOld: boolean, refuse: Refuse): Markup {
  const has = (...types: string[]): boolean => tokens.some(({ type }) => types.includes(type));
  const isDate = has("DATETIME", "DURATION", "AMPM");
  const isNumeric = ({ type }: Token): boolean => DIGITS.has(type) || type === "GENERAL";
  let [first, last] = isDate ? [-1, -1] : [tokens.findIndex(isNumeric), tokens.findLastIndex(isNumeric)];
  if (tokens[first - 1]?.type === "POINT") first--;
  while (last >= 0 && /SCALE|DIGIT|SLASH|POINT/.test(tokens[last + 1]?.type ?? "")) last++;

  const children: Markup[] = [];
  let locale = given;
  const addText = (text: string): void => {
    const previous = children.at(-1)?.name === "number:text" ? children.pop()?.children.join("") : "";
    if (previous || text) children.push(markup("number:text", {}, [previous + text]));
  };
  const addSymbol = (symbol: string): void => {
    const isAllowed =
      !isDate &&
      !has("PERCENT", "TEXT", "EXP", "SLASH") &&
      !children.some(({ name }) => name === "number:currency-symbol");
    if (isAllowed) children.push(markup("number:currency-symbol", {}, [symbol]));
    else addText(symbol);
  };
  for (const [index, token] of tokens.entries()) {
    const { type, value } = token;
    if (index === first) children.push(numberElement(tokens.slice(first, last + 1), isOld, refuse));
    if ((index >= first && index <= last) || type === "CONDITION" || isSecondsFraction(tokens, index)) continue;
    if (type === "COLOR")
      children.unshift(
        markup("style:text-properties", { "fo:color": colorOf(value) ?? refuse(`has the unknown colour ${value}`) }),
      );
    else if (type === "LOCALE") {
      const [, symbol = "", where] = /^([^-]*)(?:-(.*))?$/.exec(value) ?? [];
      if (symbol) addSymbol(symbol);
      else if (where)
        locale =
          LOCALE_NUMBERS.get(where.toUpperCase().replace(/^0+/, "")) ??
          (/^[a-z]{2}(-|$)/.test(where) ? where : refuse(`has the unknown locale ${where}; use the locale option`));
    } else if (type === "CURRENCY") addSymbol(value);
    else if (type === "TEXT") children.push(markup("number:text-content"));
    else if (type === "FILL")
      children.push(
        ...(isOld || children.some(({ name }) => name === "number:fill-character")
          ? []
          : [markup("number:fill-character", {}, [value])]),
      );
    else if (type === "DATETIME" || type === "DURATION" || type === "AMPM")
      children.push(dateElement(tokens, index, refuse));
    else addText(literalOf(token, refuse));
  }

  const uses = (pattern: RegExp): boolean => children.some(({ name }) => pattern.test(name));
  const kind = isDate
    ? uses(/:(year|month|day)/)
      ? "date"
      : "time"
    : has("TEXT")
      ? "text"
      : uses(/currency-symbol/)
        ? "currency"
        : has("PERCENT") && uses(/:number$/)
          ? "percentage"
          : "number";
  const { language, country } =
    locale === undefined ? { language: undefined, country: undefined } : parseLocale(locale);
  const attributes = {
    "number:language": language,
    "number:country": country,
    "number:truncate-on-overflow": kind === "time" && has("DURATION") ? false : undefined,
  };
  return markup(`number:${kind}-style`, attributes, children.length > 0 ? children : [markup("number:text")]);
}

function colorOf(name: string): string | undefined {
  return Object.entries(CODE_COLORS).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
}

function literalOf({ type, value, raw }: Token, refuse: Refuse): string {
  if (/CALENDAR|DBNUM|NATNUM|MODIFIER|ERROR/.test(type)) refuse(`has ${raw}, which OpenDocument cannot store`);
  return type === "SKIP" ? " " : type === "STRING" || type === "ESCAPED" ? value : raw;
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
    case "h":
      return part("hours", length > 1);
    case "s": {
      let end = index + 1;
      while (isSecondsFraction(tokens, end)) end++;
      return part("seconds", length > 1, { "number:decimal-places": end > index + 1 ? end - index - 2 : undefined });
    }
    case "m": {
      // "m" means minutes after hours or before seconds, and otherwise months.
      const neighbours = `${tokens.slice(0, index).findLast(isPart)?.value[0]} ${tokens.slice(index + 1).find(isPart)?.value[0]}`;
      if (type === "DURATION" || (length <= 2 && /^h | s$/i.test(neighbours))) return part("minutes", length > 1);
      return part("month", length % 2 === 0, { "number:textual": length > 2 ? true : undefined });
    }
    default:
      return refuse(`has "${value}", which OpenDocument cannot store; is it text that needs quotes?`);
  }
}

/** The element for the tokens from the first digit to the last. */
function numberElement(tokens: readonly Token[], isOld: boolean, refuse: Refuse): Markup {
  const at = (type: string): number => tokens.findIndex((token) => token.type === type);
  const count = (list: readonly Token[], ...types: string[]): number =>
    list.filter(({ type }) => types.includes(type)).length;
  const newer = <T>(value: T): T | undefined => (isOld ? undefined : value);
  if (at("GENERAL") >= 0) return markup("number:number", { "number:min-integer-digits": 1 });
  const grouping = at("GROUP") >= 0 ? true : undefined;
  if (at("SLASH") >= 0) {
    const [top, bottom] = [tokens.slice(0, at("SLASH")), tokens.slice(at("SLASH") + 1)];
    const gap = top.findLastIndex(({ type }) => !NUMERIC.has(type));
    return markup("number:fraction", {
      "number:min-integer-digits": gap < 0 ? undefined : count(top.slice(0, gap), "ZERO"),
      "number:grouping": grouping,
      "number:min-numerator-digits": top.length - gap - 1,
      "number:min-denominator-digits": bottom.length,
      "number:denominator-value": bottom[0]?.type === "DIGIT" ? bottom.map(({ raw }) => raw).join("") : undefined,
    });
  }
  const mantissa = at("EXP") < 0 ? tokens : tokens.slice(0, at("EXP"));
  const [whole, decimals] =
    at("POINT") < 0 ? [mantissa, []] : [mantissa.slice(0, at("POINT")), mantissa.slice(at("POINT") + 1)];
  const [places, forced] = [count(decimals, ...DIGITS), count(decimals, "ZERO")];
  const element = markup("number:number", {
    "number:decimal-places": places,
    "number:min-decimal-places": newer(forced),
    "number:min-integer-digits": count(whole, "ZERO"),
    "number:grouping": grouping,
  });
  if (at("EXP") >= 0) {
    const more = {
      "number:min-exponent-digits": tokens.length - mantissa.length - 1,
      "number:exponent-interval": newer(Math.max(count(whole, ...DIGITS), 1)),
      "number:forced-exponent-sign": newer(tokens[at("EXP")]?.value === "+"),
    };
    return { ...withAttributes(element, more), name: "number:scientific-number" };
  }
  if (decimals.some(({ type }) => !NUMERIC.has(type)))
    refuse("has text among its decimals, which OpenDocument cannot store");
  const embedded = new Map<number, string>();
  for (const [index, token] of whole.entries()) {
    const position = count(whole.slice(index), ...DIGITS);
    if (!NUMERIC.has(token.type)) embedded.set(position, (embedded.get(position) ?? "") + literalOf(token, refuse));
  }
  const thousands = tokens.reduce((sum, { type, raw }) => sum + (type === "SCALE" ? raw.length : 0), 0);
  const more = {
    "number:decimal-replacement": count(decimals, "QMARK") > 0 ? " " : isOld && forced < places ? "" : undefined,
    "number:display-factor": thousands > 0 ? 1000 ** thousands : undefined,
  };
  return {
    ...withAttributes(element, more),
    children: [...embedded].map(([position, text]) =>
      markup("number:embedded-text", { "number:position": position }, [text]),
    ),
  };
}
