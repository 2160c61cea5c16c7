/** In ODF the year before 1 is -1 (XML Schema 1.0, section 3.2.7), but a `Date` has a year 0 between the two. */

const YEAR = /^-?\d+/;

const spelled = (year: number): string => (year < 0 ? "-" : "") + String(Math.abs(year)).padStart(4, "0");

/** From the text of a stored date to that of a `Date`. */
export function withYearZero(date: string): string {
  return date.startsWith("-") ? date.replace(YEAR, (year) => spelled(Number(year) + 1)) : date;
}

/** From the text of a `Date` to that of a stored date. */
export function withoutYearZero(date: string): string {
  return date.startsWith("-") || date.startsWith("0000")
    ? date.replace(YEAR, (year) => spelled(Number(year) - 1))
    : date;
}
