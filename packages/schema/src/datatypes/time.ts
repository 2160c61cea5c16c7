/** XSD's dates, times and durations. Their order is partial: comparing gives NaN where there is none. */

import type { Primitive } from "./checker.js";
import { compareDecimals, type Decimal, decimalKey, parseDecimal, plus } from "./decimal.js";

/** Years are astronomical here: 0 is what XSD writes -0001. */
const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
const daysIn = (year: number, month: number): number =>
  month === 2 ? 28 + Number(isLeap(year)) : 30 + ((month + (month >> 3)) & 1);

/** The first of a month, as days from some fixed one. Months count from January of the year 0. */
function firstDayOf(months: bigint): bigint {
  const floor = (value: bigint, by: bigint): bigint => (value - (((value % by) + by) % by)) / by;
  // Years that begin in March have their leap day last.
  const year = floor(months - 2n, 12n);
  return (
    year * 365n +
    floor(year, 4n) -
    floor(year, 100n) +
    floor(year, 400n) +
    (153n * (months - 2n - year * 12n) + 2n) / 5n
  );
}

const FIELDS = {
  Y: "(?<year>-?(?:[1-9]\\d{4,}|(?!0000)\\d{4}))",
  M: "(?<month>0[1-9]|1[0-2])",
  D: "(?<day>0[1-9]|[12]\\d|3[01])",
  t: "(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)",
};
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";

/** `form` is such as "Y-M-DTt". */
export function moment(form: string, example: string): Primitive {
  const pattern = new RegExp(`^${form.replace(/[YMDt]/g, (field) => FIELDS[field as keyof typeof FIELDS])}${ZONE}$`);
  const read = (text: string): { seconds: Decimal; hasZone: boolean } => {
    const { year = "2000", month = "01", day = "01", time = "00:00:00", zone } = pattern.exec(text)?.groups ?? {};
    const [hours = "", minutes = "", seconds = ""] = time.split(":");
    const offset =
      zone && zone !== "Z" ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))) : 0;
    const days = firstDayOf((BigInt(year) + BigInt(year[0] === "-")) * 12n + BigInt(month) - 1n) + BigInt(day);
    const hour = form === "t" ? Number(hours) % 24 : Number(hours);
    return {
      seconds: plus(parseDecimal(seconds), days * 86_400n + BigInt((hour * 60 + Number(minutes) - offset) * 60)),
      hasZone: zone !== undefined,
    };
  };
  return {
    refusal(text) {
      const fields = pattern.exec(text)?.groups;
      if (!fields) return `it is not of the form ${example}`;
      const { year = "2000", month = "01", day = "01" } = fields;
      if (day < "29") return undefined;
      const days = daysIn(year[0] === "-" ? 1 - Number(year.slice(-4)) : Number(year.slice(-4)), Number(month));
      return Number(day) > days ? `that month has ${days} days` : undefined;
    },
    key: (text) => `${decimalKey(read(text).seconds)} ${read(text).hasZone}`,
    compare(one, other) {
      const [a, b] = [read(one), read(other)];
      // A time without a zone may be in any, up to 14 hours away.
      const play = a.hasZone === b.hasZone ? 0n : 14n * 3600n;
      return agreed([-play, play].map((shift) => compareDecimals(plus(a.seconds, shift), b.seconds)));
    },
  };
}

const agreed = (orders: readonly number[]): number =>
  orders.every((order) => order === orders[0]) ? (orders[0] ?? 0) : Number.NaN;

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

function readDuration(text: string): { months: bigint; seconds: Decimal } {
  const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = "0"] = DURATION.exec(text) ?? [];
  const sign = minus ? -1n : 1n;
  const { units, scale } = plus(
    parseDecimal(seconds),
    ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n,
  );
  return { months: sign * (BigInt(years) * 12n + BigInt(months)), seconds: { units: sign * units, scale } };
}

/** September 1696, February 1697, and March and July 1903 (XML Schema part 2, section 3.2.6.2). */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

export const duration: Primitive = {
  refusal: (text) => (DURATION.test(text) ? undefined : "it is not a duration such as P1DT2H30M"),
  key: (text) => `${readDuration(text).months} ${decimalKey(readDuration(text).seconds)}`,
  compare(one, other) {
    const end = ({ months, seconds }: ReturnType<typeof readDuration>, start: bigint): Decimal =>
      plus(seconds, firstDayOf(start + months) * 86_400n);
    return agreed(
      STARTS.map((start) => compareDecimals(end(readDuration(one), start), end(readDuration(other), start))),
    );
  },
};
