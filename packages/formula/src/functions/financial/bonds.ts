/** The price, the yield and the duration of bonds with coupons. Amounts are for a face value of 100. */
import { define } from "../../evaluator/definition.js";
import { Errors, type Scalar, Unsure } from "../../values/scalar.js";
import { type Basis, dayCount, yearFraction } from "../dates/day-counts.js";
import { type Day, WHOLE_DAY } from "../dates/parameters.js";
import { couponPeriod, SCHEDULE, type Schedule } from "./coupons.js";
import { checkOrder, NOT_NEGATIVE, POSITIVE } from "./parameters.js";
import { rootOfFalling } from "./roots.js";

/** What the buyer of a bond gets. */
interface Bond {
  readonly frequency: number;
  /** The periods until the next coupon. */
  readonly wait: number;
  readonly nextCoupon: number;
  readonly laterCoupon: number;
  readonly laterCount: number;
  readonly redemption: number;
  /** The interest that belongs to the seller, and is no part of the price. */
  readonly accrued: number;
}

function regularBond(settlement: Day, maturity: Day, rate: number, redemption: number, schedule: Schedule): Bond {
  const [frequency] = schedule;
  const { days, daysPassed, daysLeft, couponCount } = couponPeriod(settlement, maturity, ...schedule);
  const coupon = (100 * rate) / frequency;
  return {
    frequency,
    wait: daysLeft / days,
    nextCoupon: coupon,
    laterCoupon: coupon,
    laterCount: couponCount - 1,
    redemption,
    accrued: (coupon * daysPassed) / days,
  };
}

/** The interest from `start` to `end` in regular coupons, over the periods that would lead up to the `first` coupon. */
function couponsEarned(start: Day, end: Day, first: Day, schedule: Schedule): number {
  const [, basis] = schedule;
  const opening = couponPeriod(start, first, ...schedule);
  if (end.serial <= opening.next.serial) return dayCount(start, end, basis) / opening.days;
  const inOpening = opening.daysPassed === 0 ? 1 : dayCount(start, opening.next, basis) / opening.days;
  if (end.serial === first.serial) return inOpening + opening.couponCount - 1;
  const closing = couponPeriod(end, first, ...schedule);
  return inOpening + opening.couponCount - closing.couponCount - 1 + closing.daysPassed / closing.days;
}

/** A bond whose first period, from its issue to the `first` coupon, is shorter or longer than the others. */
function oddFirstBond(
  [settlement, maturity, issue, first]: readonly [Day, Day, Day, Day],
  rate: number,
  redemption: number,
  schedule: Schedule,
): Bond {
  checkOrder(issue, settlement);
  const [frequency, basis] = schedule;
  const { next, days, couponCount } = couponPeriod(settlement, first, ...schedule);
  const later = couponPeriod(first, maturity, ...schedule);
  if (later.previous.serial !== first.serial)
    throw new Unsure("has a first coupon that is no whole number of periods before the bond's maturity");
  const coupon = (100 * rate) / frequency;
  return {
    frequency,
    wait: couponCount - 1 + dayCount(settlement, next, basis) / days,
    nextCoupon: coupon * couponsEarned(issue, first, first, schedule),
    laterCoupon: coupon,
    laterCount: later.couponCount,
    redemption,
    accrued: coupon * couponsEarned(issue, settlement, first, schedule),
  };
}

function priceAt(bond: Bond, ratePerPeriod: number): number {
  const { wait, nextCoupon, laterCoupon, laterCount, redemption, accrued } = bond;
  const force = Math.log1p(ratePerPeriod);
  const annuity = ratePerPeriod === 0 ? laterCount : -Math.expm1(-force * laterCount) / ratePerPeriod;
  const laterCoupons = laterCoupon === 0 ? 0 : laterCoupon * annuity;
  const atNextCoupon = nextCoupon + laterCoupons + redemption * Math.exp(-force * laterCount);
  return atNextCoupon * Math.exp(-force * wait) - accrued;
}

function priceOf(bond: Bond, annualYield: number): number {
  return priceAt(bond, annualYield / bond.frequency);
}

function yieldOf(bond: Bond, price: number): Scalar {
  if (bond.wait + bond.laterCount <= 0) return Errors.argument;
  const root = rootOfFalling((rate) => priceAt(bond, rate) - price);
  return root === undefined ? Errors.argument : root * bond.frequency;
}

/** A bond in its last period, of any length, which earns simple interest. */
function oddLastBond(settlement: Day, maturity: Day, last: Day, rate: number, redemption: number, basis: Basis) {
  checkOrder(last, settlement);
  checkOrder(settlement, maturity);
  return {
    proceeds: redemption + 100 * rate * yearFraction(last, maturity, basis),
    accrued: 100 * rate * yearFraction(last, settlement, basis),
    years: yearFraction(settlement, maturity, basis),
  };
}

/** The mean time to the payments, in years, weighted by their worth. As in LibreOffice, it counts back from maturity. */
function duration(settlement: Day, maturity: Day, rate: number, annualYield: number, ...schedule: Schedule): number {
  const [frequency, basis] = schedule;
  const { couponCount } = couponPeriod(settlement, maturity, ...schedule);
  let worth = 0;
  let weighted = 0;
  let discount = 1;
  for (let periodsLeft = couponCount - 1; periodsLeft >= 0 && discount > 0; periodsLeft--) {
    const payment = (rate / frequency + (periodsLeft === 0 ? 1 : 0)) * discount;
    worth += payment;
    weighted += periodsLeft * payment;
    discount /= 1 + annualYield / frequency;
  }
  return yearFraction(settlement, maturity, basis) - weighted / worth / frequency;
}

function modifiedDuration(
  settlement: Day,
  maturity: Day,
  rate: number,
  annualYield: number,
  ...schedule: Schedule
): number {
  const [frequency] = schedule;
  return duration(settlement, maturity, rate, annualYield, ...schedule) / (1 + annualYield / frequency);
}

const TERM = [WHOLE_DAY, WHOLE_DAY] as const;

/** The functions of this file. */
export const BOND_FUNCTIONS = [
  define(
    "PRICE",
    [...TERM, NOT_NEGATIVE, NOT_NEGATIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, rate, annualYield, redemption, ...schedule) =>
      priceOf(regularBond(settlement, maturity, rate, redemption, schedule), annualYield),
  ),
  define(
    "YIELD",
    [...TERM, NOT_NEGATIVE, POSITIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, rate, price, redemption, ...schedule) =>
      yieldOf(regularBond(settlement, maturity, rate, redemption, schedule), price),
  ),
  define(
    "ODDFPRICE",
    [...TERM, WHOLE_DAY, WHOLE_DAY, NOT_NEGATIVE, NOT_NEGATIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, issue, first, rate, annualYield, redemption, ...schedule) =>
      priceOf(oddFirstBond([settlement, maturity, issue, first], rate, redemption, schedule), annualYield),
  ),
  define(
    "ODDFYIELD",
    [...TERM, WHOLE_DAY, WHOLE_DAY, NOT_NEGATIVE, POSITIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, issue, first, rate, price, redemption, ...schedule) =>
      yieldOf(oddFirstBond([settlement, maturity, issue, first], rate, redemption, schedule), price),
  ),
  define(
    "ODDLPRICE",
    [...TERM, WHOLE_DAY, POSITIVE, NOT_NEGATIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, last, rate, annualYield, redemption, _frequency, basis) => {
      const { proceeds, accrued, years } = oddLastBond(settlement, maturity, last, rate, redemption, basis);
      return proceeds / (1 + years * annualYield) - accrued;
    },
  ),
  define(
    "ODDLYIELD",
    [...TERM, WHOLE_DAY, POSITIVE, POSITIVE, POSITIVE, ...SCHEDULE],
    (settlement, maturity, last, rate, price, redemption, _frequency, basis) => {
      const { proceeds, accrued, years } = oddLastBond(settlement, maturity, last, rate, redemption, basis);
      return (proceeds / (price + accrued) - 1) / years;
    },
  ),
  define("DURATION", [...TERM, NOT_NEGATIVE, NOT_NEGATIVE, ...SCHEDULE], duration),
  define("MDURATION", [...TERM, NOT_NEGATIVE, NOT_NEGATIVE, ...SCHEDULE], modifiedDuration),
];
