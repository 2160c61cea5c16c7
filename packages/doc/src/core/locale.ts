import { OdfError, shown } from "@odfsmith/xml";

/** As ODF stores it: the language in lower case, and the country in upper case. */
interface Locale {
  readonly language: string;
  readonly country: string | undefined;
}

const LOCALE_TAG = /^([a-z]{2,3})(?:-[a-z]{4})?(?:-([a-z]{2}|\d{3}))?$/i;

/** Reads a tag such as "de-CH", and drops a script such as "Latn". Throws `invalid-argument` for anything else. */
export function parseLocale(tag: string): Locale {
  const match = typeof tag === "string" ? LOCALE_TAG.exec(tag) : null;
  const [, language, country] = match ?? [];
  if (language) return { language: language.toLowerCase(), country: country?.toUpperCase() };
  throw new OdfError("invalid-argument", `${shown(tag)} is not a locale, such as "en-US" or "de"`);
}

/** The tag in the language and country attributes that have a prefix: "number" or "fo". */
export function localeIn(attributes: Readonly<Record<string, string>> | undefined, prefix: string): string | undefined {
  const language = attributes?.[`${prefix}:language`] ?? "";
  const country = attributes?.[`${prefix}:country`];
  // "zxx" is the code for text that is in no language.
  if (!/^[a-z]{2,3}$/i.test(language) || language === "zxx") return undefined;
  return country && country !== "none" ? `${language}-${country}` : language;
}
