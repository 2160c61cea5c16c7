/** Securities that earn simple interest or are sold at a discount. Prices are for a face value of 100. */
import { define } from "../../evaluator/definition.js";
import { INTEGER, LOGICAL, omissible, refined, SETTINGS } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { BASIS, type Basis, days360, yearFraction } from "../dates/day-counts.js";
import { type Day, dayOf, WHOLE_DAY } from "../dates/parameters.js";
import { checkOrder, NOT_NEGATIVE, POSITIVE } from "./parameters.js";

/** The years from one day to a later one. It throws an error value if they are not in that order. */
function term(start: Day, end: Day, basis: Basis): number {
  checkOrder(start, end);
  return yearFraction(start, end, basis);
}

function accruedAtMaturity(issue: Day, settlement: Day, rate: number, par: number, basis: Basis): number {
  return par * rate * term(issue, settlement, basis);
}

function accrued(
  issue: Day,
  first: Day,
  settlement: Day,
  rate: number,
  par: number,
  _frequency: number,
  basis: Basis,
  isFromIssue: boolean,
): number {
  checkOrder(issue, settlement);
  const start = isFromIssue || settlement.serial <= first.serial ? issue : first;
  return accruedAtMaturity(start, settlement, rate, par, basis);
}

function discountRate(settlement: Day, maturity: Day, price: number, redemption: number, basis: Basis): number {
  return (1 - price / redemption) / term(settlement, maturity, basis);
}

function interestRate(settlement: Day, maturity: Day, price: number, redemption: number, basis: Basis): number {
  return (redemption / price - 1) / term(settlement, maturity, basis);
}

function discountedPrice(settlement: Day, maturity: Day, discount: number, redemption: number, basis: Basis): number {
  return redemption * (1 - discount * term(settlement, maturity, basis));
}

function received(settlement: Day, maturity: Day, investment: number, discount: number, basis: Basis): number {
  return investment / (1 - discount * term(settlement, maturity, basis));
}

function priceAtMaturity(
  settlement: Day,
  maturity: Day,
  issue: Day,
  rate: number,
  annualYield: number,
  basis: Basis,
): number {
  const proceeds = 1 + rate * yearFraction(issue, maturity, basis);
  const interest = rate * yearFraction(issue, settlement, basis);
  return 100 * (proceeds / (1 + annualYield * term(settlement, maturity, basis)) - interest);
}

function yieldAtMaturity(
  settlement: Day,
  maturity: Day,
  issue: Day,
  rate: number,
  price: number,
  basis: Basis,
): Scalar {
  if (settlement.serial < issue.serial) return Errors.argument;
  const proceeds = 1 + rate * yearFraction(issue, maturity, basis);
  const paid = price / 100 + rate * yearFraction(issue, settlement, basis);
  return (proceeds / paid - 1) / term(settlement, maturity, basis);
}

/** By actual days (section 6.12.47), for a bill that runs a year at most. */
function billEquivalentYield(settlement: Day, maturity: Day, discount: number): Scalar {
  checkOrder(settlement, maturity);
  if (days360(settlement, maturity) > 360) return Errors.argument;
  return (365 * discount) / (360 - discount * (maturity.serial - settlement.serial));
}

// The standard does not say how the next two count days. LibreOffice takes months of 30, and the day of maturity too.

function billPrice(settlement: Day, maturity: Day, discount: number, settings: Settings): Scalar {
  const years = term(settlement, dayOf(maturity.serial + 1, settings), "30US/360");
  return Number.isInteger(years) ? Errors.argument : 100 * (1 - discount * years);
}

function billYield(settlement: Day, maturity: Day, price: number): Scalar {
  checkOrder(settlement, maturity);
  const days = days360(settlement, maturity) + 1;
  return days > 360 ? Errors.argument : ((100 / price - 1) * 360) / days;
}

const TERM = [WHOLE_DAY, WHOLE_DAY] as const;
const TWO_AMOUNTS = [...TERM, POSITIVE, POSITIVE, BASIS] as const;
const PAR = omissible(POSITIVE, 1000);
const ACCRUAL_FREQUENCY = refined(INTEGER, (value) => ([1, 2, 4, 12].includes(value) ? value : Errors.argument));

/** The functions of this file. */
export const SECURITY_FUNCTIONS = [
  define("ACCRINT", [WHOLE_DAY, ...TERM, POSITIVE, PAR, ACCRUAL_FREQUENCY, BASIS, omissible(LOGICAL, true)], accrued),
  define("ACCRINTM", [...TERM, POSITIVE, PAR, BASIS], accruedAtMaturity),
  define("DISC", TWO_AMOUNTS, discountRate),
  define("INTRATE", TWO_AMOUNTS, interestRate),
  define("YIELDDISC", TWO_AMOUNTS, interestRate),
  define("PRICEDISC", TWO_AMOUNTS, discountedPrice),
  define("RECEIVED", TWO_AMOUNTS, received),
  define("PRICEMAT", [...TERM, WHOLE_DAY, NOT_NEGATIVE, NOT_NEGATIVE, BASIS], priceAtMaturity),
  define("YIELDMAT", [...TERM, WHOLE_DAY, NOT_NEGATIVE, POSITIVE, BASIS], yieldAtMaturity),
  define("TBILLEQ", [...TERM, POSITIVE], billEquivalentYield),
  define("TBILLPRICE", [...TERM, POSITIVE, SETTINGS], billPrice),
  define("TBILLYIELD", [...TERM, POSITIVE], billYield),
];
