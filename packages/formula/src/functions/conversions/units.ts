/** CONVERT, between units of measurement (part 4, section 6.16.18). */
import { define } from "../../evaluator/definition.js";
import { refined, TEXT } from "../../evaluator/parameters.js";
import { add, subtract, timesPowerOfTen } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { GIVEN_NUMBER, required } from "../math/parameters.js";
import { BINARY_PREFIXES, DECIMAL_PREFIXES, PREFIXED_UNITS, unitsByQuantity } from "./unit-table.js";

interface Unit {
  readonly quantity: string;
  readonly size: number;
  readonly offset: number;
  /** The power of ten of its prefix. It is kept apart from the size, so that it adds no rounding error. */
  readonly exponent: number;
}

function plainUnits(): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const [quantity, entries] of Object.entries(unitsByQuantity())) {
    for (const [names, size, offset = 0] of entries) {
      for (const name of names.split(" ")) units.set(name, { quantity, size, offset, exponent: 0 });
    }
  }
  return units;
}

/** Where a name can be read with a prefix and without, as "min" can, it has none. */
function allUnits(): Map<string, Unit> {
  const plain = plainUnits();
  const prefixed = new Map<string, Unit>();
  for (const name of PREFIXED_UNITS.split(/\s+/)) {
    const unit = plain.get(name) as Unit;
    const dimension = Number(/\d$/.exec(name)?.[0] ?? 1);
    for (const [prefix, exponent] of Object.entries(DECIMAL_PREFIXES))
      prefixed.set(prefix + name, { ...unit, exponent: exponent * dimension });
    if (unit.quantity !== "bits") continue;
    for (const [prefix, exponent] of Object.entries(BINARY_PREFIXES))
      prefixed.set(prefix + name, { ...unit, size: unit.size * 2 ** exponent });
  }
  return new Map([...prefixed, ...plain]);
}

let units: Map<string, Unit> | undefined;

const UNIT = refined(TEXT, (name) => {
  units ??= allUnits();
  return units.get(name) ?? Errors.argument;
});

function convert(value: number, from: Unit, to: Unit): Scalar {
  if (from.quantity !== to.quantity) return Errors.argument;
  if (from.offset === to.offset) return timesPowerOfTen(value * (from.size / to.size), from.exponent - to.exponent);
  const shift = subtract(from.offset, to.offset);
  return timesPowerOfTen(add(timesPowerOfTen(value * from.size, from.exponent), shift) / to.size, -to.exponent);
}

/** The functions of this family. */
export const UNIT_FUNCTIONS = [
  define("CONVERT", [GIVEN_NUMBER, required(UNIT), required(UNIT)], convert, { storedAs: ["CONVERT_ADD"] }),
];
