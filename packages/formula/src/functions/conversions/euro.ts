/** Conversions between the euro and the currencies that it replaced, at their fixed rates (part 4, section 6.16.29). */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER, optional, refined, TEXT } from "../../evaluator/parameters.js";
import { floor, round } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";

/** What one euro is worth. */
const RATES = new Map(
  Object.entries({
    EUR: 1,
    ATS: 13.7603,
    BEF: 40.3399,
    BGN: 1.95583,
    CYP: 0.585274,
    DEM: 1.95583,
    EEK: 15.6466,
    ESP: 166.386,
    FIM: 5.94573,
    FRF: 6.55957,
    GRD: 340.75,
    HRK: 7.5345,
    IEP: 0.787564,
    ITL: 1936.27,
    LTL: 3.4528,
    LUF: 40.3399,
    LVL: 0.702804,
    MTL: 0.4293,
    NLG: 2.20371,
    PTE: 200.482,
    SIT: 239.64,
    SKK: 30.126,
  }),
);
const WITHOUT_DECIMALS = new Set(["BEF", "ESP", "ITL", "LUF"]);

const CODE = refined(TEXT, (code) => code.toUpperCase());
const PRECISION = refined(NUMBER, (decimals) => (floor(decimals) < 3 ? Errors.argument : floor(decimals)));

/** An amount goes by way of the euro, where it is rounded to `precision` decimals if that is given. */
function euroConvert(amount: number, from: string, to: string, isUnrounded: boolean, precision?: number): Scalar {
  const fromRate = RATES.get(from);
  const toRate = RATES.get(to);
  if (fromRate === undefined || toRate === undefined) return Errors.argument;
  if (from === to) return amount;
  const euros = precision === undefined || from === "EUR" ? amount / fromRate : round(amount / fromRate, precision);
  return isUnrounded ? euros * toRate : round(euros * toRate, WITHOUT_DECIMALS.has(to) ? 0 : 2);
}

/** It knows only conversions to and from the euro, with codes in upper case, and does not round. */
function convertByTable(amount: number, from: string, to: string): Scalar {
  const fromRate = RATES.get(from);
  const toRate = RATES.get(to);
  if (fromRate === undefined || toRate === undefined || (from === "EUR") === (to === "EUR")) return Errors.notAvailable;
  return (amount / fromRate) * toRate;
}

/** The functions of this family. */
export const EURO_FUNCTIONS = [
  define("EUROCONVERT", [NUMBER, CODE, CODE, optional(LOGICAL, false), optional(PRECISION)], euroConvert),
  define("CONVERT_OOO", [NUMBER, TEXT, TEXT], convertByTable),
];
