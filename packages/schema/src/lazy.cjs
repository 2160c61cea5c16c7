// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let xspattern;
exports.loadXspattern = () => (xspattern ??= require("xspattern"));
