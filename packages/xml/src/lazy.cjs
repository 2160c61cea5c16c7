// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let xmldom;
exports.loadXmldom = () => (xmldom ??= require("@xmldom/xmldom"));
