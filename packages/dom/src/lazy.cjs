// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
exports.loadXpath = () => require("xpath");
