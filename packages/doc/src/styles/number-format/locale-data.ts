/** The separators and words of a locale: LibreOffice's where we have them, and otherwise those of `Intl`. */
import { knownConventions, namesFromIntl, remembered, type Words, wordsOf } from "@odfsmith/formula/locales";

/** What showing a value needs of a locale. */
export interface LocaleData {
  readonly decimal: string;
  readonly group: string;
  /** The digits in the last group of a whole number, and in each one before it. */
  readonly grouping: [last: number, others: number];
  readonly currency: string | undefined;
}

const isSupported = (locale: string): boolean =>
  /^[a-z]{2,3}(-\w{2,3})?$/i.test(locale) && Intl.NumberFormat.supportedLocalesOf(locale).length > 0;

function partsOf(locale: string): Intl.NumberFormatPart[] {
  return new Intl.NumberFormat(isSupported(locale) ? locale : "en", { numberingSystem: "latn" }).formatToParts(
    12_345_678.5,
  );
}

/** For any tag. One that nobody knows is like English. */
export const localeDataOf = remembered((locale: string): LocaleData => {
  const known = knownConventions(locale);
  if (known) return { ...known, grouping: [3, known.tag === "en-IN" ? 2 : 3] };
  const parts = partsOf(locale);
  const symbol = (type: string): string | undefined => parts.find((part) => part.type === type)?.value;
  const groups = parts.filter(({ type }) => type === "integer");
  return {
    decimal: symbol("decimal") ?? ".",
    group: symbol("group")?.replace("\u202f", "\u00a0") ?? ",",
    grouping: [3, groups.at(-2)?.value.length ?? 3],
    currency: undefined,
  };
});

/** For any tag. */
export const wordsIn = remembered((given: string): Words => {
  const known = knownConventions(given);
  if (known) return wordsOf(known);
  const locale = isSupported(given) ? given : "en";
  const months = namesFromIntl(locale, { month: "long" });
  const withDay = new Intl.DateTimeFormat(locale, {
    month: "long",
    day: "numeric",
    timeZone: "UTC",
    calendar: "gregory",
  });
  const afterDay = (name: string, month: number): string => {
    const found = withDay.formatToParts(Date.UTC(2001, month, 1)).find(({ type }) => type === "month")?.value;
    return found && /\p{L}/u.test(found) ? found : name;
  };
  return {
    months,
    monthsAfterDay: months.map(afterDay),
    shortMonths: namesFromIntl(locale, { month: "short" }),
    days: namesFromIntl(locale, { weekday: "long" }),
    shortDays: namesFromIntl(locale, { weekday: "short" }),
    halvesOfDay: ["AM", "PM"],
    logical: ["FALSE", "TRUE"],
  };
});
