/** XSD's dates, times and durations. Their order is partial: comparing gives NaN where there is none. */

import type { Primitive } from "./checker.js";
import { compareDecimals, type Decimal, decimalKey, parseDecimal, plus } from "./decimal.js";

/** Years are astronomical here: 0 is what XSD writes -0001. */
const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const DAYS_IN_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const SECONDS_PER_DAY = 86_400n;
/** A time without a zone may be in any, up to 14 hours away. */
const FARTHEST_ZONE_SECONDS = 14n * 3600n;

/** The year is as XSD writes it, and months count from 1. */
function daysIn(year: string, month: number): number {
  // Leap years repeat every 400 years, so the last four digits decide.
  const digits = Number(year.slice(-4));
  if (month === 2 && isLeap(year.startsWith("-") ? 1 - digits : digits)) return 29;
  return DAYS_IN_MONTHS[month - 1] ?? 0;
}

/** The first of a month, as days from some fixed one. Months count from January of the year 0. */
function firstDayOf(months: bigint): bigint {
  const floor = (value: bigint, by: bigint): bigint => (value - (((value % by) + by) % by)) / by;
  // Years that begin in March have their leap day last.
  const year = floor(months - 2n, 12n);
  const leapDays = floor(year, 4n) - floor(year, 100n) + floor(year, 400n);
  const monthsSinceMarch = months - 2n - year * 12n;
  // From March on, the lengths of months repeat after five of them, which have 153 days.
  return year * 365n + leapDays + (153n * monthsSinceMarch + 2n) / 5n;
}

const FIELDS = {
  Y: "(?<year>-?(?:[1-9]\\d{4,}|(?!0000)\\d{4}))",
  M: "(?<month>0[1-9]|1[0-2])",
  D: "(?<day>0[1-9]|[12]\\d|3[01])",
  t: "(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)",
};
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";

/** How many minutes a zone such as "+05:30" is ahead of UTC. */
function minutesAhead(zone: string | undefined): number {
  if (zone === undefined || zone === "Z") return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone.startsWith("-") ? -minutes : minutes;
}

/**
 * A type of dates or times. `form` is such as "Y-M-DTt", with the letters of `FIELDS`; `example` is for messages.
 * The fields that a form lacks are taken from 1 January 2000, a leap year, so that "--02-29" is a day.
 */
export function moment(form: string, example: string): Primitive {
  const fieldsPattern = form.replace(/[YMDt]/g, (field) => FIELDS[field as keyof typeof FIELDS]);
  const pattern = new RegExp(`^${fieldsPattern}${ZONE}$`);

  const read = (text: string): { seconds: Decimal; hasZone: boolean } => {
    const { year = "2000", month = "01", day = "01", time = "00:00:00", zone } = pattern.exec(text)?.groups ?? {};
    const astronomicalYear = year.startsWith("-") ? BigInt(year) + 1n : BigInt(year);
    const days = firstDayOf(astronomicalYear * 12n + BigInt(month) - 1n) + BigInt(day);

    const [hours = "", minutes = "", seconds = ""] = time.split(":");
    // Without a date, 24:00:00 has no next day to fall on.
    const hour = form === "t" ? Number(hours) % 24 : Number(hours);
    const minuteOfDay = hour * 60 + Number(minutes) - minutesAhead(zone);
    return {
      seconds: plus(parseDecimal(seconds), days * SECONDS_PER_DAY + BigInt(minuteOfDay * 60)),
      hasZone: zone !== undefined,
    };
  };

  return {
    refusal(text) {
      const fields = pattern.exec(text)?.groups;
      if (!fields) return `it is not of the form ${example}`;
      const { year = "2000", month = "01", day = "01" } = fields;
      if (day < "29") return undefined;
      const days = daysIn(year, Number(month));
      return Number(day) > days ? `that month has ${days} days` : undefined;
    },
    key(text) {
      const { seconds, hasZone } = read(text);
      return `${decimalKey(seconds)} ${hasZone}`;
    },
    compare(one, other) {
      const a = read(one);
      const b = read(other);
      const play = a.hasZone === b.hasZone ? 0n : FARTHEST_ZONE_SECONDS;
      return agreed([-play, play].map((shift) => compareDecimals(plus(a.seconds, shift), b.seconds)));
    },
  };
}

/** The order that all ways of comparing give, or NaN if they differ. */
const agreed = (orders: readonly number[]): number =>
  orders.every((order) => order === orders[0]) ? (orders[0] ?? 0) : Number.NaN;

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

function readDuration(text: string): { months: bigint; seconds: Decimal } {
  const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = "0"] = DURATION.exec(text) ?? [];
  const sign = minus ? -1n : 1n;
  const allMinutes = (BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes);
  const { units, scale } = plus(parseDecimal(seconds), allMinutes * 60n);
  return { months: sign * (BigInt(years) * 12n + BigInt(months)), seconds: { units: sign * units, scale } };
}

/** September 1696, February 1697, and March and July 1903 (XML Schema part 2, section 3.2.6.2). */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

/** Months differ in length, so one duration is shorter than another only if it ends sooner from each of `STARTS`. */
export const duration: Primitive = {
  refusal: (text) => (DURATION.test(text) ? undefined : "it is not a duration such as P1DT2H30M"),
  key(text) {
    const { months, seconds } = readDuration(text);
    return `${months} ${decimalKey(seconds)}`;
  },
  compare(one, other) {
    const endOf = (text: string, start: bigint): Decimal => {
      const { months, seconds } = readDuration(text);
      return plus(seconds, firstDayOf(start + months) * SECONDS_PER_DAY);
    };
    return agreed(STARTS.map((start) => compareDecimals(endOf(one, start), endOf(other, start))));
  },
};
