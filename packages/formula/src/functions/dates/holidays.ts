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

function readHolidays(value: Value, settings: Settings): Holidays {
  const days = new Set<number>();
  for (const table of tablesIn(value)) {
    table.forEach((each) => {
      if (typeof each === "string" && table instanceof Range) return;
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
const lastRead = (): { size?: string; holidays?: Holidays } => ({});

function holidaysIn(value: Value, settings: Settings): Holidays {
  if (!(value instanceof Range)) return readHolidays(value, settings);
  const { cells, row, column, usedRowCount, usedColumnCount } = value;
  const known = cells.cache(lastRead, row, column);
  const size = `${usedRowCount} ${usedColumnCount}`;
  if (known.holidays && known.size === size) return known.holidays;

  const holidays = readHolidays(value, settings);
  for (let offset = 0; offset < usedColumnCount; offset++)
    if (!cells.settle(column + offset, row, row + usedRowCount)) return holidays;
  known.size = size;
  known.holidays = holidays;
  return holidays;
}

/** Some dates, or none. */
export const HOLIDAYS: Parameter<Holidays> = omissible(
  refined(VALUE, (value, { settings }) => holidaysIn(value, settings)),
  [],
);
