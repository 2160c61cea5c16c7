export function loadRe2js(): typeof import("re2js");
export function loadBetainc(): typeof import("@stdlib/math-base-special-betainc");
export function loadErf(): typeof import("@stdlib/math-base-special-erf");
export function loadErfc(): typeof import("@stdlib/math-base-special-erfc");
export function loadErfcinv(): typeof import("@stdlib/math-base-special-erfcinv");
export function loadGamma(): typeof import("@stdlib/math-base-special-gamma");
export function loadGammaln(): typeof import("@stdlib/math-base-special-gammaln");
