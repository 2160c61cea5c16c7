/** How numbers and dates are written where, for what shows the values of cells. */
export { namesFromIntl, type Words, wordsOf } from "./values/locale-words.js";
export { knownConventions, languageOf, remembered } from "./values/locales.js";
