/** The words in dates, times and logical values, as LibreOffice has them. */
import { type Conventions, remembered } from "./locales.js";

/** The words of one locale. Months start with January, and days with Monday. */
export interface Words {
  readonly months: readonly string[];
  /** As they stand after the number of a day, which in some languages is another case. */
  readonly monthsAfterDay: readonly string[];
  readonly shortMonths: readonly string[];
  readonly days: readonly string[];
  readonly shortDays: readonly string[];
  /** For the morning and the afternoon. */
  readonly halvesOfDay: readonly string[];
  /** For false and true. */
  readonly logical: readonly string[];
}

/** Each list is divided by "|". Where one is left out, `Intl` has the same. */
type Stated = Partial<Record<keyof Words, string>>;

const ENGLISH_MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec";
const NORDIC_MONTHS = "jan|feb|mar|apr|maj|jun|jul|aug|sep|okt|nov|dec";
const ROMAN_MONTHS = "I|II|III|IV|V|VI|VII|VIII|IX|X|XI|XII";
const CHINESE_MONTHS = "一月|二月|三月|四月|五月|六月|七月|八月|九月|十月|十一月|十二月";

/** By language, and by locale where that differs from its language. */
const STATED: Readonly<Record<string, Stated>> = {
  cs: { logical: "NEPRAVDA|PRAVDA", halvesOfDay: "dop.|odp.", shortMonths: ROMAN_MONTHS },
  da: { logical: "FALSK|SAND", shortMonths: NORDIC_MONTHS, shortDays: "man|tir|ons|tor|fre|lør|søn" },
  de: { logical: "FALSCH|WAHR", halvesOfDay: "vorm.|nachm." },
  el: {
    logical: "ΛΆΘΟΣ|ΣΩΣΤΌ",
    halvesOfDay: "ΠΜ|ΜΜ",
    shortMonths: "Ιαν|Φεβ|Μαρ|Απρ|Μαϊ|Ιουν|Ιουλ|Αυγ|Σεπ|Οκτ|Νοε|Δεκ",
    shortDays: "Δευ|Τρι|Τετ|Πεμ|Παρ|Σαβ|Κυρ",
  },
  en: { shortMonths: ENGLISH_MONTHS },
  "en-IE": { halvesOfDay: "a.m.|p.m." },
  es: {
    logical: "FALSO|VERDADERO",
    halvesOfDay: "a.\u00a0m.|p.\u00a0m.",
    shortMonths: "ene|feb|mar|abr|may|jun|jul|ago|sep|oct|nov|dic",
  },
  fi: { logical: "EPÄTOSI|TOSI", halvesOfDay: "ap.|ip." },
  fr: { logical: "FAUX|VRAI", shortMonths: "janv.|févr.|mars|avr.|mai|juin|juil.|août|sept.|oct.|nov.|déc." },
  hu: {
    logical: "HAMIS|IGAZ",
    halvesOfDay: "de.|du.",
    shortMonths: "I.|II.|III.|IV.|V.|VI.|VII.|VIII.|IX.|X.|XI.|XII.",
  },
  it: { logical: "FALSO|VERO", halvesOfDay: "a.m.|p.m." },
  ja: { halvesOfDay: "午前|午後", months: CHINESE_MONTHS },
  ko: {
    logical: "거짓|참",
    halvesOfDay: "오전|오후",
    shortMonths: ENGLISH_MONTHS,
    months: "January|February|March|April|May|June|July|August|September|October|November|December",
  },
  nb: {
    logical: "USANN|SANN",
    halvesOfDay: "a.m.|p.m.",
    shortMonths: "jan.|feb.|mars|april|mai|juni|juli|aug.|sep.|okt.|nov.|des.",
    shortDays: "ma.|ti.|on.|to.|fr.|lø.|sø.",
  },
  nl: { logical: "ONWAAR|WAAR" },
  pl: { logical: "FAŁSZ|PRAWDA", shortMonths: ROMAN_MONTHS },
  pt: {
    logical: "FALSO|VERDADEIRO",
    shortMonths: "jan|fev|mar|abr|mai|jun|jul|ago|set|out|nov|dez",
    shortDays: "seg|ter|qua|qui|sex|sáb|dom",
  },
  ro: {
    logical: "FALS|ADEVĂRAT",
    shortMonths: "ian|febr|mar|apr|mai|iun|iul|aug|sept|oct|nov|dec",
    shortDays: "L|Ma|Mi|J|V|S|D",
    days: "luni|marţi|miercuri|joi|vineri|sâmbătă|duminică",
  },
  ru: {
    logical: "ЛОЖЬ|ИСТИНА",
    shortMonths: "янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек",
    months: "Январь|Февраль|Март|Апрель|Май|Июнь|Июль|Август|Сентябрь|Октябрь|Ноябрь|Декабрь",
    shortDays: "Пн|Вт|Ср|Чт|Пт|Сб|Вс",
  },
  sk: {
    logical: "NEPRAVDA|PRAVDA",
    halvesOfDay: "dop.|odp.",
    shortMonths: ROMAN_MONTHS,
    shortDays: "Po|Ut|St|Št|Pi|So|Ne",
    days: "Pondelok|Utorok|Streda|Štvrtok|Piatok|Sobota|Nedeľa",
  },
  sv: { logical: "FALSKT|SANT", halvesOfDay: "fm|em", shortMonths: NORDIC_MONTHS, shortDays: "må|ti|on|to|fr|lö|sö" },
  tr: { logical: "YANLIŞ|DOĞRU" },
  uk: {
    logical: "БРЕХНЯ|ІСТИНА",
    shortMonths: "січ|лют|бер|квт|трв|чер|лип|сер|вер|жов|лис|гру",
    months: "Січень|Лютий|Березень|Квітень|Травень|Червень|Липень|Серпень|Вересень|Жовтень|Листопад|Грудень",
    shortDays: "Пн|Вт|Ср|Чт|Пт|Сб|Нд",
    days: "понеділок|вівторок|середа|четвер|п'ятниця|субота|неділя",
  },
  zh: { halvesOfDay: "上午|下午", months: CHINESE_MONTHS, shortDays: "一|二|三|四|五|六|日" },
  "zh-TW": { logical: "假|真" },
};

const DECLINING_LANGUAGES = new Set(["cs", "fi", "pl", "ru", "sk", "uk"]);

/** The names of the months, or of the days of the week, as `Intl` has them. The year 2001 began on a Monday. */
export function namesFromIntl(locale: string, options: Intl.DateTimeFormatOptions): string[] {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC", calendar: "gregory" });
  if (options.weekday) return Array.from({ length: 7 }, (_, day) => format.format(Date.UTC(2001, 0, day + 1)));
  const names = Array.from({ length: 12 }, (_, month) => format.format(Date.UTC(2001, month, 1)));
  return options.day ? names.map((name) => name.replace(/^1\.?\s/, "")) : names;
}

/** The words of a locale whose conventions are known. */
export const wordsOf = remembered(({ tag, language }: Conventions): Words => {
  const stated = { ...STATED[language], ...STATED[tag] };
  const months = stated.months?.split("|") ?? namesFromIntl(tag, { month: "long" });
  return {
    months,
    monthsAfterDay: DECLINING_LANGUAGES.has(language) ? namesFromIntl(tag, { month: "long", day: "numeric" }) : months,
    shortMonths: stated.shortMonths?.split("|") ?? namesFromIntl(tag, { month: "short" }),
    days: stated.days?.split("|") ?? namesFromIntl(tag, { weekday: "long" }),
    shortDays: stated.shortDays?.split("|") ?? namesFromIntl(tag, { weekday: "short" }),
    halvesOfDay: (stated.halvesOfDay ?? "AM|PM").split("|"),
    logical: (stated.logical ?? "FALSE|TRUE").split("|"),
  };
});
