/**
 * The units of CONVERT (part 4, section 6.16.18, tables 24 to 26).
 *
 * LibreOffice has some sizes to only five to seven digits. Those stand here as it has them, marked "rounded", so that a
 * result does not change when it calculates the book again. Where it is out by more than 0.01%, the definition counts.
 */

/** A unit's names with spaces between them, its size, and for a temperature how far its zero lies above absolute zero. */
export type UnitEntry = readonly [names: string, size: number, offset?: number];

const INCH = 0.0254;
const FOOT = 0.3048;
const YARD = 0.9144;
const MILE = 1609.344;
const NAUTICAL_MILE = 1852;
const SURVEY_MILE = 6336000 / 3937;
const LIGHT_YEAR = 9.460528e15; // rounded
const POUND = 453.59237;
const GALLON = 3.785411784;
const UK_GALLON = 4.54609;

/** The lengths that also have a square and a cube, such as "ft2" and "ft^3". */
const SIDES: readonly UnitEntry[] = [
  ["m", 1],
  ["ang", 1e-10],
  ["in", INCH],
  ["ft", FOOT],
  ["yd", YARD],
  ["mi", MILE],
  ["Nmi", NAUTICAL_MILE],
  ["Pica picapt", INCH / 72],
  ["pica", INCH / 6],
  ["ly", LIGHT_YEAR],
];

function powersOfSides(exponent: number, scale: number): UnitEntry[] {
  return SIDES.map(([names, size]) => [
    names.replace(/\w+/g, `$&${exponent} $&^${exponent}`),
    size ** exponent * scale,
  ]);
}

/** The units that convert into one another, by what they measure. */
export function unitsByQuantity(): Record<string, readonly UnitEntry[]> {
  return { ...spaceAndTime(), ...mechanics(), ...others() };
}

function spaceAndTime(): Record<string, readonly UnitEntry[]> {
  return {
    metres: [
      ...SIDES,
      ["survey_mi", SURVEY_MILE],
      ["ell", 1 / 0.8748906], // rounded
      ["parsec pc", 1 / 3.240779e-17], // rounded
    ],
    squareMetres: [
      ...powersOfSides(2, 1),
      ["ar", 100],
      ["ha", 10_000],
      ["Morgen", 2500],
      ["uk_acre", MILE ** 2 / 640],
      ["us_acre", SURVEY_MILE ** 2 / 640],
    ],
    litres: [
      ...powersOfSides(3, 1000),
      ["l L lt", 1],
      ["tspm", 0.005],
      ["tsp", GALLON / 768],
      ["tbs", GALLON / 256],
      ["oz", GALLON / 128],
      ["cup", GALLON / 16],
      ["pt us_pt", GALLON / 8],
      ["qt", GALLON / 4],
      ["gal", GALLON],
      ["barrel", 42 * GALLON],
      ["uk_pt", UK_GALLON / 8],
      ["uk_qt", UK_GALLON / 4],
      ["uk_gal", UK_GALLON],
      ["MTON", 40 * FOOT ** 3 * 1000],
      ["bushel", 1 / 0.02837759], // rounded
      ["GRT regton", 1 / 3.531467e-4], // rounded
      ["Glass", 0.2],
      ["Middy", 0.285],
      ["Schooner", 0.425],
      ["Humpen", 0.5],
      ["Sixpack", 2],
    ],
  };
}

function mechanics(): Record<string, readonly UnitEntry[]> {
  return {
    grams: [
      ["g", 1],
      ["pweight", (24 * POUND) / 7000],
      ["cwt", 100 * POUND],
      ["uk_cwt lcwt", 112 * POUND],
      ["uk_ton LTON", 2240 * POUND],
      ["u", 1 / 6.022137e23], // rounded
      ["grain", 1 / 15.43236], // rounded
      ["ozm", 28.3495152079732], // rounded
      ["lbm", 453.592309748811], // rounded
      ["stone", 1 / 1.57473e-4], // rounded
      ["sg", 14593.8424189287], // rounded
      ["shweight", 1 / 2.204623e-5], // rounded
      ["hweight", 1 / 1.968413e-5], // rounded
      ["ton", 1 / 1.102311e-6], // rounded
      ["brton", 1 / 9.842065e-7], // rounded
    ],
    newtons: [
      ["N", 1],
      ["dyn dy", 1e-5],
      ["lbf", 4.448222], // rounded
      ["pond", 1 / 101.9716], // rounded
    ],
    pascals: [
      ["Pa", 1],
      ["SI_at", 98_066.5],
      ["atm at", 101324.996583], // rounded
      ["mmHg", 133.322363925], // rounded
      ["Torr", 1 / 0.007500638], // rounded
      ["psi", 1 / 1.450377e-4], // rounded
    ],
    joules: [
      ["J", 1],
      ["e", 1e-7],
      ["Wh wh", 3600],
      ["flb", FOOT * (POUND / 1000) * 9.80665],
      ["c", 4.18399101363671], // rounded
      ["cal", 4.18679484613929], // rounded
      ["eV ev", 1 / 6.241457e18], // rounded
      ["BTU btu", 1055.05813786749], // rounded
      ["HPh hh", 2684519.71705162], // rounded
    ],
  };
}

function others(): Record<string, readonly UnitEntry[]> {
  return {
    seconds: [
      ["sec s", 1],
      ["mn min", 60],
      ["hr", 3600],
      ["day d", 86_400],
      ["yr", 365.25 * 86_400],
    ],
    metresPerHour: [
      ["m/h m/hr", 1],
      ["m/s m/sec", 3600],
      ["mph", MILE],
      ["kn", NAUTICAL_MILE],
      ["admkn", 6080 * FOOT],
    ],
    watts: [
      ["W w", 1],
      ["HP h", 1 / 1.341022e-3], // rounded
      ["PS", 1 / 1.359622e-3], // rounded
    ],
    teslas: [
      ["T", 1],
      ["ga", 1e-4],
    ],
    bits: [
      ["bit", 1],
      ["byte", 8],
    ],
    // Degrees Rankine, in which the size of every other degree is a short decimal.
    rankines: [
      ["Rank", 1],
      ["K kel", 1.8],
      ["F fah", 1, 459.67],
      ["C cel", 1.8, 491.67],
      ["Reau", 2.25, 491.67],
    ],
  };
}

/** The units that take a decimal prefix. It counts twice in a square, and three times in a cube. */
export const PREFIXED_UNITS = `m m2 m^2 m3 m^3 ang ang2 ang^2 ang3 ang^3 ly parsec pc ar l L lt g u N dyn dy pond Pa SI_at
  atm at mmHg J e Wh wh c cal eV ev sec s m/h m/hr m/s m/sec W w T ga bit byte K kel`;

/** The powers of ten that the prefixes stand for. */
export const DECIMAL_PREFIXES = {
  Y: 24,
  Z: 21,
  E: 18,
  P: 15,
  T: 12,
  G: 9,
  M: 6,
  k: 3,
  h: 2,
  da: 1,
  e: 1,
  d: -1,
  c: -2,
  m: -3,
  u: -6,
  n: -9,
  p: -12,
  f: -15,
  a: -18,
  z: -21,
  y: -24,
};

/** The powers of two that the prefixes of "bit" and "byte" stand for. LibreOffice spells the first with a small k. */
export const BINARY_PREFIXES = { ki: 10, Ki: 10, Mi: 20, Gi: 30, Ti: 40, Pi: 50, Ei: 60, Zi: 70, Yi: 80 };
