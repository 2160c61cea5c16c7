// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
exports.loadDiff = () => require("diff");
