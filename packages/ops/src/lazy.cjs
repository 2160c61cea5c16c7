// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let diff;
exports.loadDiff = () => (diff ??= require("diff"));
