/** The mathematics of complex numbers. Where there is no result, a part is NaN or infinite. */
import type { Complex } from "./notation.js";

/** The neutral element of `times`. */
export const ONE: Complex = { real: 1, imaginary: 0 };

/** The distance from 0. */
export function modulus({ real, imaginary }: Complex): number {
  return Math.hypot(real, imaginary);
}

/** The angle, above -π and up to π. */
export function argument({ real, imaginary }: Complex): number {
  return Math.atan2(imaginary + 0, real);
}

function polar(length: number, angle: number): Complex {
  return { real: length * Math.cos(angle), imaginary: length * Math.sin(angle) };
}

/** The product with a real number. */
export function scaled({ real, imaginary }: Complex, factor: number): Complex {
  return { real: real * factor, imaginary: imaginary * factor };
}

/** The sum. */
export function plus(a: Complex, b: Complex): Complex {
  return { real: a.real + b.real, imaginary: a.imaginary + b.imaginary };
}

/** The product. */
export function times(a: Complex, b: Complex): Complex {
  return {
    real: a.real * b.real - a.imaginary * b.imaginary,
    imaginary: a.real * b.imaginary + a.imaginary * b.real,
  };
}

/** The mirror image in the real axis. */
export function conjugate({ real, imaginary }: Complex): Complex {
  return { real, imaginary: -imaginary };
}

/** The quotient. The divisor is first scaled by a power of two, which is exact, so that its square cannot overflow. */
export function over(a: Complex, b: Complex): Complex {
  const scale = 2 ** -Math.floor(Math.log2(modulus(b)));
  const divisor = scaled(b, scale);
  const { real, imaginary } = times(a, conjugate(divisor));
  const square = divisor.real ** 2 + divisor.imaginary ** 2;
  return scaled({ real: real / square, imaginary: imaginary / square }, scale);
}

/** e to this power. */
export function exponential({ real, imaginary }: Complex): Complex {
  return polar(Math.exp(real), imaginary);
}

/** The principal value of the natural logarithm. */
export function logarithm(z: Complex): Complex {
  return { real: Math.log(modulus(z)), imaginary: argument(z) };
}

/** The principal value of a real power. 0 has only positive ones. */
export function raised(z: Complex, exponent: number): Complex {
  const length = modulus(z);
  return polar(length === 0 && exponent === 0 ? Number.NaN : length ** exponent, argument(z) * exponent);
}

/** The root whose real part is not negative. The smaller part comes from the larger one, so that nothing cancels. */
export function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt(modulus(z) / 2 + Math.abs(z.real) / 2);
  const smaller = larger === 0 ? 0 : Math.abs(z.imaginary) / (2 * larger);
  const sign = z.imaginary < 0 ? -1 : 1;
  return z.real < 0 ? { real: smaller, imaginary: sign * larger } : { real: larger, imaginary: sign * smaller };
}

/** The sine. */
export function sine({ real, imaginary }: Complex): Complex {
  return { real: Math.sin(real) * Math.cosh(imaginary), imaginary: Math.cos(real) * Math.sinh(imaginary) };
}

/** The cosine. */
export function cosine({ real, imaginary }: Complex): Complex {
  return { real: Math.cos(real) * Math.cosh(imaginary), imaginary: -Math.sin(real) * Math.sinh(imaginary) };
}

/** The hyperbolic sine. */
export function hyperbolicSine({ real, imaginary }: Complex): Complex {
  return { real: Math.sinh(real) * Math.cos(imaginary), imaginary: Math.cosh(real) * Math.sin(imaginary) };
}

/** The hyperbolic cosine. */
export function hyperbolicCosine({ real, imaginary }: Complex): Complex {
  return { real: Math.cosh(real) * Math.cos(imaginary), imaginary: Math.sinh(real) * Math.sin(imaginary) };
}

/** The tangent. Dividing the sine by the cosine would lose the real part far from the real axis. */
export function tangent({ real, imaginary }: Complex): Complex {
  const divisor = Math.cos(real) ** 2 + Math.sinh(imaginary) ** 2;
  if (divisor === Number.POSITIVE_INFINITY) return { real: 0, imaginary: Math.sign(imaginary) };
  return {
    real: (Math.sin(real) * Math.cos(real)) / divisor,
    imaginary: (Math.sinh(imaginary) * Math.cosh(imaginary)) / divisor,
  };
}

/** 1 over it. That of an infinite number is 0. */
export function reciprocal(z: Complex): Complex {
  return modulus(z) === Number.POSITIVE_INFINITY ? { real: 0, imaginary: 0 } : over(ONE, z);
}
