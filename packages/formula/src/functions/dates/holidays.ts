/** Lists of holidays, as the functions of workdays take them. */
import { omissible, type Parameter, refined, VALUE } from "../../evaluator/parameters.js";
import { weekdayOf } from "../../values/calendar.js";
import { toNumber } from "../../values/convert.js";
import { floor } from "../../values/numbers.js";
import { Range } from "../../values/range.js";
import { FormulaError } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { tablesIn, type Value } from "../../values/value.js";

/** The holidays that fall on each day of the week, from Monday on. Each list ascends, and has no day twice. */
export type Holidays = readonly (readonly number[])[];

/** How many of an ascending list of days come before a day. */
export function countBefore(days: readonly number[], day: number): number {
  let low = 0;
  let high = days.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((days[middle] as number) < day) low = middle + 1;
    else high = middle;
  }
  return low;
}

function readHolidays(value: Value, readsTexts: boolean, settings: Settings): Holidays {
  const days = new Set<number>();
  for (const table of tablesIn(value)) {
    table.forEach((each) => {
      if (each === "" || (typeof each === "string" && table instanceof Range && !readsTexts)) return;
      const day = toNumber(each, settings);
      if (day instanceof FormulaError) throw day;
      days.add(floor(day));
    });
  }
  const holidays: number[][] = [[], [], [], [], [], [], []];
  for (const day of Float64Array.from(days).sort()) holidays[weekdayOf(day, settings)]?.push(day);
  return holidays;
}

/** The range that was read last, of those that start at one cell. */
const lastRead = (): { key?: string; holidays?: Holidays } => ({});

function holidaysIn(value: Value, readsTexts: boolean, settings: Settings): Holidays {
  if (!(value instanceof Range)) return readHolidays(value, readsTexts, settings);
  const { cells, row, column, usedRowCount, usedColumnCount } = value;
  const known = cells.cache(lastRead, row, column);
  const key = `${usedRowCount} ${usedColumnCount} ${readsTexts}`;
  if (known.holidays && known.key === key) return known.holidays;

  const holidays = readHolidays(value, readsTexts, settings);
  for (let offset = 0; offset < usedColumnCount; offset++)
    if (!cells.settle(column + offset, row, row + usedRowCount)) return holidays;
  known.key = key;
  known.holidays = holidays;
  return holidays;
}

/** Some dates, or none. Texts in cells are passed over. */
export const HOLIDAYS: Parameter<Holidays> = omissible(
  refined(VALUE, (value, { settings }) => holidaysIn(value, false, settings)),
  [],
);

/** The same, but texts in cells must be dates too. That is how WORKDAY alone takes them in LibreOffice. */
export const HOLIDAYS_WITH_TEXTS: Parameter<Holidays> = omissible(
  refined(VALUE, (value, { settings }) => holidaysIn(value, true, settings)),
  [],
);
