/** How numbers and dates are written where. These are LibreOffice's conventions, which differ from `Intl`'s in places. */
import { Unsure } from "./scalar.js";

/** The conventions of one locale. */
export interface Conventions {
  /** With its country, as in "de-AT". */
  readonly tag: string;
  readonly language: string;
  readonly decimal: string;
  readonly group: string;
  /** The orders and separators that a date of digits may have, as in "D.M.Y". ISO 8601 is accepted besides. */
  readonly datePatterns: readonly string[];
  readonly currency: string;
  /** Where the symbol (¤), the amount (n) and the sign stand. */
  readonly positiveAmount: string;
  readonly negativeAmount: string;
}

const SPACE = "\u00a0";

type Row = [tags: string, decimal: string, group: string, dates: string, currency: string, amounts: string];

/** The first row of a language also serves a locale that names no country. */
const ROWS: readonly Row[] = [
  ["en-US", ".", ",", "M/D/Y;M/D", "$", "¤n;-¤n"],
  ["en-GB", ".", ",", "D/M/Y;D/M;D-M", "£", "¤n;-¤n"],
  ["en-IE", ".", ",", "D/M/Y;D/M;D-M", "€", "¤n;-¤n"],
  ["en-IN", ".", ",", "D/M/Y;D/M;D-M", "₹", "¤n;-¤n"],
  ["en-AU en-NZ", ".", ",", "D/M/Y;D/M", "$", "¤n;-¤n"],
  ["en-CA", ".", ",", "Y-M-D;M-D;M/D/Y;M/D", "$", "¤n;-¤n"],
  ["cs-CZ", ",", SPACE, "D.M.Y;D.M.;D. M.;D. M. Y", "Kč", "n ¤;-n ¤"],
  ["da-DK", ",", ".", "D-M-Y;D-M", "kr.", "¤ n;¤ -n"],
  ["de-DE", ",", ".", "D.M.Y;D.M.", "€", "n ¤;-n ¤"],
  ["de-AT", ",", ".", "D.M.Y;D.M.", "€", "¤ n;-¤ n"],
  ["de-CH", ".", "'", "D.M.Y;D.M.", "CHF", "¤ n;¤ -n"],
  ["el-GR", ",", ".", "D/M/Y;D/M", "€", "n ¤;-n ¤"],
  ["es-ES", ",", ".", "D/M/Y;D/M", "€", "n ¤;-n ¤"],
  ["es-AR", ",", ".", "D/M/Y;D/M", "$", "¤n;(¤n)"],
  ["es-MX", ".", ",", "D/M/Y;D/M", "$", "¤n;-¤n"],
  ["fi-FI", ",", SPACE, "D.M.Y;D.M.", "€", "n ¤;-n ¤"],
  ["fr-FR", ",", SPACE, "D/M/Y;D/M;D.M.Y;D-M-Y", "€", "n ¤;-n ¤"],
  ["fr-BE", ",", ".", "D/M/Y;D/M", "€", "n ¤;-n ¤"],
  ["fr-CA", ",", SPACE, "Y-M-D;M-D;M/D/Y;M/D", "$", "n ¤;-n ¤"],
  ["fr-CH", ".", "'", "D.M.Y;D/M;D.M.", "CHF", "¤ n;¤ -n"],
  ["hu-HU", ",", SPACE, "Y.M.D;M-D;M.D;M.D.;M. D.;Y-M-D;Y.M.D.;Y. M. D.", "Ft", "n ¤;-n ¤"],
  ["it-IT", ",", ".", "D/M/Y;D/M", "€", "¤ n;-¤ n"],
  ["ja-JP", ".", ",", "Y/M/D;M-D;M/D;M／D;Y.M.D;Y／M／D;Y年M月D日;M月D日", "￥", "¤n;-¤n"],
  ["ko-KR", ".", ",", "Y/M/D;M/D;M-D;M.D.;M월D일;Y.M.D.;Y년M월D일", "￦", "¤n;-¤n"],
  ["nb-NO", ",", SPACE, "D.M.Y;D.M;D/M/Y;D/M;D/M Y", "kr", "¤ n;-¤ n"],
  ["nl-NL", ",", ".", "D-M-Y;D-M", "€", "¤ n;¤ n-"],
  ["nl-BE", ",", ".", "D/M/Y;D/M", "€", "¤ n;¤ -n"],
  ["pl-PL", ",", SPACE, "D.M.Y;D.M", "zł", "n ¤;-n ¤"],
  ["pt-PT", ",", SPACE, "D-M-Y;D-M", "€", "n ¤;-n ¤"],
  ["pt-BR", ",", ".", "D/M/Y;D/M", "R$", "¤ n;-¤ n"],
  ["ro-RO", ",", ".", "D.M.Y;D.M", "lei", "n ¤;-n ¤"],
  ["ru-RU", ",", SPACE, "D.M.Y;D.M.;D/M/", "₽", "n ¤;-n ¤"],
  ["sk-SK", ",", SPACE, "D.M.Y;D.M.;D. M.;D. M. Y", "€", "n ¤;-n ¤"],
  ["sv-SE", ",", SPACE, "Y-M-D;D/M;D/M Y", "kr", "n ¤;-n ¤"],
  ["tr-TR", ",", ".", "D.M.Y;D.M;D/M;D/M/Y;D-M;D-M-Y", "₺", "¤n;-¤n"],
  ["uk-UA", ",", SPACE, "D.M.Y;D.M", "грн.", "n ¤;-n ¤"],
  ["zh-CN", ".", ",", "Y/M/D;M-D;M/D;M／D;Y.M.D;Y／M／D;Y年M月D日;M月D日", "￥", "¤n;-¤n"],
  ["zh-TW", ".", ",", "Y/M/D;M月D日;M-D;M/D;Y年M月D日;Y.M.D", "NT$", "¤n;-¤n"],
];

/** Remembers what `make` gives for each key. It is for keys of which there are few, such as locales. */
export function remembered<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const known = new Map<Key, Made>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found as Made;
    const made = make(key);
    known.set(key, made);
    return made;
  };
}

/** The first part of a tag. */
export function languageOf(locale: string): string {
  return locale.split("-")[0] ?? locale;
}

/** Undefined for a locale that is not in the table. */
export const knownConventions = remembered((locale: string): Conventions | undefined => {
  for (const [tags, decimal, group, dates, currency, amounts] of ROWS) {
    const tag = tags.split(" ").find((each) => each === locale || languageOf(each) === locale);
    if (!tag) continue;
    const [positiveAmount = "", negativeAmount = ""] = amounts.split(";");
    const datePatterns = dates.split(";");
    return { tag, language: languageOf(tag), decimal, group, datePatterns, currency, positiveAmount, negativeAmount };
  }
  return undefined;
});

/** To be thrown where a result depends on conventions that we lack. */
export function unknownLocale(locale: string): Unsure {
  return new Unsure(`depends on how numbers or dates are written in the locale ${locale}, which is not known`);
}

/** Throws `Unsure` for a locale that is not in the table. */
export function conventionsOf(locale: string): Conventions {
  const conventions = knownConventions(locale);
  if (!conventions) throw unknownLocale(locale);
  return conventions;
}

/** The locales for which LibreOffice and `Intl` name different decimal separators. */
const DISPUTED_DECIMAL = /^(af-NA|ar|es-EC|fa|hy|ka|km|lo|nso|plt|sc|st|tn|xh|zu)(-|$)/;

/** It is known for many more locales than the other conventions. Undefined for the rest. */
export const decimalSeparatorOf = remembered((locale: string): string | undefined => {
  const known = knownConventions(locale);
  if (known) return known.decimal;
  if (DISPUTED_DECIMAL.test(locale) || Intl.NumberFormat.supportedLocalesOf(locale).length === 0) return undefined;
  return new Intl.NumberFormat(locale, { numberingSystem: "latn" }).format(1.5)[1];
});

/** Puts separators into the digits of a whole number. In India, all groups but the last have two digits. */
export function grouped(digits: string, { tag, group }: Conventions): string {
  return digits.replace(tag === "en-IN" ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g, group);
}
