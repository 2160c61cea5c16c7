/** All built-in functions, by the heading that the manual lists them under. */
import type { FunctionDefinition } from "../evaluator/definition.js";
import { MAKING_FUNCTIONS } from "./arrays/making.js";
import { SELECTING_FUNCTIONS } from "./arrays/selecting.js";
import { SHAPING_FUNCTIONS } from "./arrays/shaping.js";
import { SORTING_FUNCTIONS } from "./arrays/sorting.js";
import { SPLITTING_FUNCTIONS } from "./arrays/splitting.js";
import { COMPLEX_FUNCTIONS } from "./complex/functions.js";
import { BASE_FUNCTIONS } from "./conversions/bases.js";
import { BIT_FUNCTIONS } from "./conversions/bits.js";
import { EURO_FUNCTIONS } from "./conversions/euro.js";
import { ROMAN_FUNCTIONS } from "./conversions/roman.js";
import { UNIT_FUNCTIONS } from "./conversions/units.js";
import { ALMANAC_FUNCTIONS } from "./dates/almanac.js";
import { DAY_COUNT_FUNCTIONS } from "./dates/day-counts.js";
import { DATE_PART_FUNCTIONS } from "./dates/parts.js";
import { DATE_SPAN_FUNCTIONS } from "./dates/spans.js";
import { WORKDAY_FUNCTIONS } from "./dates/workdays.js";
import { BETA_FUNCTIONS } from "./distributions/beta.js";
import { DISCRETE_FUNCTIONS } from "./distributions/discrete.js";
import { GAMMA_FUNCTIONS } from "./distributions/gamma.js";
import { NORMAL_FUNCTIONS } from "./distributions/normal.js";
import { STUDENT_FUNCTIONS } from "./distributions/student.js";
import { ANNUITY_FUNCTIONS } from "./financial/annuities.js";
import { BOND_FUNCTIONS } from "./financial/bonds.js";
import { CASH_FLOW_FUNCTIONS } from "./financial/cash-flows.js";
import { COUPON_FUNCTIONS } from "./financial/coupons.js";
import { DEPRECIATION_FUNCTIONS } from "./financial/depreciation.js";
import { INTEREST_FUNCTIONS } from "./financial/interest.js";
import { SECURITY_FUNCTIONS } from "./financial/securities.js";
import { CELL_FUNCTIONS } from "./information/cell.js";
import { CURRENT_FUNCTIONS } from "./information/current.js";
import { FORMULA_FUNCTIONS } from "./information/formulas.js";
import { PLACE_FUNCTIONS } from "./information/places.js";
import { TYPE_FUNCTIONS } from "./information/types.js";
import { LOGICAL_FUNCTIONS } from "./logical.js";
import { ARITHMETIC_FUNCTIONS } from "./math/arithmetic.js";
import { BESSEL_FUNCTIONS } from "./math/bessel.js";
import { COUNTING_FUNCTIONS } from "./math/counting.js";
import { RANDOM_FUNCTIONS } from "./math/random.js";
import { ROUNDING_FUNCTIONS } from "./math/rounding.js";
import { SERIES_FUNCTIONS } from "./math/series.js";
import { TRIGONOMETRIC_FUNCTIONS } from "./math/trigonometry.js";
import { ALGEBRA_FUNCTIONS } from "./matrices/algebra.js";
import { FOURIER_FUNCTIONS } from "./matrices/fourier.js";
import { FREQUENCY_FUNCTIONS } from "./matrices/frequency.js";
import { PRODUCT_FUNCTIONS } from "./matrices/products.js";
import { REGRESSION_FUNCTIONS } from "./matrices/regression.js";
import { PIVOT_FUNCTIONS } from "./pivots/get-pivot-data.js";
import { CONDITIONAL_FUNCTIONS } from "./queries/conditional.js";
import { DATABASE_FUNCTIONS } from "./queries/database.js";
import { LOOKUP_FUNCTIONS } from "./queries/lookups.js";
import { XLOOKUP_FUNCTIONS } from "./queries/xlookup.js";
import { ADDRESS_FUNCTIONS } from "./references/addresses.js";
import { LINK_FUNCTIONS } from "./references/links.js";
import { PART_FUNCTIONS } from "./references/parts.js";
import { WHAT_IF_FUNCTIONS } from "./references/what-if.js";
import { CORRELATION_FUNCTIONS } from "./statistics/correlation.js";
import { MOMENT_FUNCTIONS } from "./statistics/moments.js";
import { ORDER_FUNCTIONS } from "./statistics/order.js";
import { SIGNIFICANCE_FUNCTIONS } from "./statistics/significance.js";
import { SUBTOTAL_FUNCTIONS } from "./subtotals/subtotals.js";
import { BYTE_FUNCTIONS } from "./text/bytes.js";
import { JOINING_FUNCTIONS } from "./text/joining.js";
import { LETTER_FUNCTIONS } from "./text/letters.js";
import { TEXT_PART_FUNCTIONS } from "./text/parts.js";
import { READING_FUNCTIONS } from "./text/reading.js";
import { SEARCHING_FUNCTIONS } from "./text/searching.js";
import { WIDTH_FUNCTIONS } from "./text/widths.js";
import { WRITING_FUNCTIONS } from "./text/writing.js";
import { TOTAL_FUNCTIONS } from "./totals.js";

/** A new file of functions needs one line here. */
export const FAMILIES: Readonly<Record<string, readonly (readonly FunctionDefinition[])[]>> = {
  Mathematical: [
    ARITHMETIC_FUNCTIONS,
    ROUNDING_FUNCTIONS,
    TRIGONOMETRIC_FUNCTIONS,
    RANDOM_FUNCTIONS,
    SERIES_FUNCTIONS,
    COUNTING_FUNCTIONS,
    BESSEL_FUNCTIONS,
  ],

  "Complex numbers": [COMPLEX_FUNCTIONS],

  "Bits, bases and units": [BIT_FUNCTIONS, BASE_FUNCTIONS, ROMAN_FUNCTIONS, UNIT_FUNCTIONS, EURO_FUNCTIONS],

  Matrices: [ALGEBRA_FUNCTIONS, PRODUCT_FUNCTIONS, FREQUENCY_FUNCTIONS, REGRESSION_FUNCTIONS, FOURIER_FUNCTIONS],

  Totals: [TOTAL_FUNCTIONS, SUBTOTAL_FUNCTIONS],

  "Criteria and databases": [CONDITIONAL_FUNCTIONS, DATABASE_FUNCTIONS],

  Statistical: [CORRELATION_FUNCTIONS, MOMENT_FUNCTIONS, ORDER_FUNCTIONS, SIGNIFICANCE_FUNCTIONS],

  Distributions: [BETA_FUNCTIONS, DISCRETE_FUNCTIONS, GAMMA_FUNCTIONS, NORMAL_FUNCTIONS, STUDENT_FUNCTIONS],

  Financial: [
    ANNUITY_FUNCTIONS,
    INTEREST_FUNCTIONS,
    CASH_FLOW_FUNCTIONS,
    DEPRECIATION_FUNCTIONS,
    COUPON_FUNCTIONS,
    BOND_FUNCTIONS,
    SECURITY_FUNCTIONS,
  ],

  "Dates and times": [
    DATE_PART_FUNCTIONS,
    ALMANAC_FUNCTIONS,
    DAY_COUNT_FUNCTIONS,
    DATE_SPAN_FUNCTIONS,
    WORKDAY_FUNCTIONS,
  ],

  Text: [
    TEXT_PART_FUNCTIONS,
    JOINING_FUNCTIONS,
    LETTER_FUNCTIONS,
    SEARCHING_FUNCTIONS,
    READING_FUNCTIONS,
    WRITING_FUNCTIONS,
    BYTE_FUNCTIONS,
    WIDTH_FUNCTIONS,
  ],

  Logical: [LOGICAL_FUNCTIONS],

  "Lookups and references": [
    LOOKUP_FUNCTIONS,
    XLOOKUP_FUNCTIONS,
    PART_FUNCTIONS,
    ADDRESS_FUNCTIONS,
    LINK_FUNCTIONS,
    WHAT_IF_FUNCTIONS,
    PIVOT_FUNCTIONS,
  ],

  Arrays: [MAKING_FUNCTIONS, SELECTING_FUNCTIONS, SHAPING_FUNCTIONS, SORTING_FUNCTIONS, SPLITTING_FUNCTIONS],

  Information: [TYPE_FUNCTIONS, FORMULA_FUNCTIONS, PLACE_FUNCTIONS, CELL_FUNCTIONS, CURRENT_FUNCTIONS],
};
