/** The days on which a bond pays interest. */
import { define, type FunctionDefinition, type Traits } from "../../evaluator/definition.js";
import { SETTINGS } from "../../evaluator/parameters.js";
import { addMonths, isEndOfMonth, monthsBetween, serialOf } from "../../values/calendar.js";
import type { Settings } from "../../values/settings.js";
import { BASIS, type Basis, dayCount, hasEvenMonths } from "../dates/day-counts.js";
import { type Day, WHOLE_DAY } from "../dates/parameters.js";
import { checkOrder, FREQUENCY } from "./parameters.js";

/** The last parameters of every function of bonds with coupons. */
export const SCHEDULE = [FREQUENCY, BASIS, SETTINGS] as const;

/** What `SCHEDULE` gives. */
export type Schedule = [frequency: number, basis: Basis, settings: Settings];

/** The time between two coupons, seen from a day within it. Its days are counted by the basis. */
export interface CouponPeriod {
  /** It may be the day itself. */
  readonly previous: Day;
  readonly next: Day;
  readonly days: number;
  readonly daysPassed: number;
  readonly daysLeft: number;
  /** How many coupons are still to come. */
  readonly couponCount: number;
}

/** The period that a day lies in. Coupons are counted back from `last`, and keep to the end of the month if it does. */
export function couponPeriod(day: Day, last: Day, ...[frequency, basis, settings]: Schedule): CouponPeriod {
  checkOrder(day, last);
  const months = 12 / frequency;
  const anchor = isEndOfMonth(last) ? { ...last, day: 31 } : last;
  const couponBefore = (count: number): Day => {
    const date = addMonths(anchor, -count * months);
    return { ...date, serial: serialOf(date, settings) };
  };
  let couponCount = Math.floor(monthsBetween(day, last) / months);
  if (couponBefore(couponCount).serial > day.serial) couponCount++;

  const previous = couponBefore(couponCount);
  const next = couponBefore(couponCount - 1);
  const yearLength = basis === "actual/365" ? 365 : 360;
  const days = basis === "actual/actual" ? next.serial - previous.serial : yearLength / frequency;
  const daysPassed = dayCount(previous, day, basis);
  const daysLeft = hasEvenMonths(basis) ? days - daysPassed : next.serial - day.serial;
  return { previous, next, days, daysPassed, daysLeft, couponCount };
}

function defineCoupon(name: string, pick: (period: CouponPeriod) => number, traits?: Traits): FunctionDefinition {
  return define(name, [WHOLE_DAY, WHOLE_DAY, ...SCHEDULE], (...terms) => pick(couponPeriod(...terms)), traits);
}

/** The functions of this file. */
export const COUPON_FUNCTIONS = [
  defineCoupon("COUPDAYS", ({ days }) => days),
  defineCoupon("COUPDAYBS", ({ daysPassed }) => daysPassed),
  defineCoupon("COUPDAYSNC", ({ daysLeft }) => daysLeft),
  defineCoupon("COUPNUM", ({ couponCount }) => couponCount),
  defineCoupon("COUPPCD", ({ previous }) => previous.serial, { format: "date" }),
  defineCoupon("COUPNCD", ({ next }) => next.serial, { format: "date" }),
];
