/** The keywords of format codes, which LibreOffice translates: "DD.MM.YYYY" is "TT.MM.JJJJ" in German. */
import { type Conventions, remembered } from "../../../values/locales.js";

/** In English. Those from "AAA" on are no parts of a date in Excel. */
const KEYWORDS = `D DD DDD DDDD M MM MMM MMMM MMMMM YY YYYY H HH S SS AM/PM A/P GENERAL BOOLEAN
  AAA AAAA NN NNN NNNN Q QQ WW E EE G GG GGG R RR`;

/** For the letters of the English keywords that a language changes: the letters that it has instead. */
const LETTERS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  da: { H: "T" },
  de: { D: "T", Y: "J" },
  es: { Y: "A", A: "O" },
  fi: { D: "P", M: "K", Y: "V", H: "T" },
  fr: { D: "J", Y: "A", A: "O" },
  it: { D: "G", Y: "A", A: "O", G: "X" },
  nb: { H: "T" },
  nl: { Y: "J", H: "U" },
  pt: { Y: "A", A: "O" },
  sv: { H: "T" },
};

/** Where it is not "Standard". */
const GENERAL: Readonly<Record<string, string>> = {
  en: "GENERAL",
  es: "ESTANDAR",
  fi: "YLEINEN",
  ko: "GENERAL",
  nl: "STANDAARD",
  pt: "GERAL",
  "zh-CN": "常规",
  "zh-TW": "GENERAL",
};

/** A keyword in upper case, and its English name. */
export type Spelling = readonly [spelt: string, name: string];

const longestFirst = (spellings: Spelling[]): Spelling[] => spellings.sort(([a], [b]) => b.length - a.length);

/** In the order in which to try them: the locale's own, and then the English ones, which every locale takes too. */
export const keywordsOf = remembered(({ tag, language }: Conventions): readonly Spelling[] => {
  const names = KEYWORDS.split(/\s+/);
  const translated = (name: string): string => {
    if (name === "GENERAL") return GENERAL[tag] ?? GENERAL[language] ?? "STANDARD";
    const letter = /^(.)\1*$/.test(name) ? LETTERS[language]?.[name.charAt(0)] : undefined;
    return letter?.repeat(name.length) ?? name;
  };
  return [
    ["GENERAL", "GENERAL"],
    ...longestFirst(names.map((name) => [translated(name), name])),
    ...longestFirst(names.map((name) => [name, name])),
  ];
});

/** The colours that a code may name. They change no text. */
export const COLOUR =
  /^(BLACK|BLUE|GREEN|CYAN|RED|MAGENTA|BROWN|GREY|YELLOW|WHITE|COLOR ?\d\d?|SCHWARZ|BLAU|GRÜN|ROT|BRAUN|GRAU|GELB|WEISS)$/;

/** Microsoft's numbers for locales, as in "[$-407]". */
export const LOCALES_BY_NUMBER: Readonly<Record<string, string>> = {
  "405": "cs-CZ",
  "406": "da-DK",
  "407": "de-DE",
  "409": "en-US",
  "40C": "fr-FR",
  "410": "it-IT",
  "413": "nl-NL",
  "415": "pl-PL",
  "416": "pt-BR",
  "419": "ru-RU",
  "41D": "sv-SE",
  "807": "de-CH",
  "809": "en-GB",
  "816": "pt-PT",
  C07: "de-AT",
  C0A: "es-ES",
};
