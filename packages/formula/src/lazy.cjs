// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let re2js;
exports.loadRe2js = () => (re2js ??= require("re2js"));
let numfmt;
exports.loadNumfmt = () => (numfmt ??= require("numfmt"));
