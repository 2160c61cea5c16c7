// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let xpath;
exports.loadXpath = () => (xpath ??= require("xpath"));
