import { OdfError, shown } from "@odfsmith/xml";

export interface Locale {
  readonly language: string;
  readonly country: string | undefined;
}

export function parseLocale(tag: string): Locale {
  const [, language, country] =
    (typeof tag === "string" && /^([a-z]{2,3})(?:-[a-z]{4})?(?:-([a-z]{2}|\d{3}))?$/i.exec(tag)) || [];
  if (language) return { language: language.toLowerCase(), country: country?.toUpperCase() };
  throw new OdfError("invalid-argument", `${shown(tag)} is not a locale, such as "en-US" or "de"`);
}

/** The tag in the language and country attributes that have a prefix: "number" or "fo". */
export function localeIn(attributes: Readonly<Record<string, string>> | undefined, prefix: string): string | undefined {
  const parts = [attributes?.[`${prefix}:language`], attributes?.[`${prefix}:country`]];
  return /^[a-z]{2,3}$/i.test(parts[0] ?? "") && parts[0] !== "zxx"
    ? parts.filter((part) => part && part !== "none").join("-")
    : undefined;
}
