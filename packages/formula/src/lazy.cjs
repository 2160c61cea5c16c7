// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let re2js;
exports.loadRe2js = () => (re2js ??= require("re2js"));
let betainc;
exports.loadBetainc = () => (betainc ??= require("@stdlib/math-base-special-betainc"));
let erf;
exports.loadErf = () => (erf ??= require("@stdlib/math-base-special-erf"));
let erfc;
exports.loadErfc = () => (erfc ??= require("@stdlib/math-base-special-erfc"));
let erfcinv;
exports.loadErfcinv = () => (erfcinv ??= require("@stdlib/math-base-special-erfcinv"));
let gamma;
exports.loadGamma = () => (gamma ??= require("@stdlib/math-base-special-gamma"));
let gammaln;
exports.loadGammaln = () => (gammaln ??= require("@stdlib/math-base-special-gammaln"));
