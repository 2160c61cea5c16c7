// Dependencies that are slow to load, loaded on first use. CommonJS, because bundlers follow `require`.
let numfmt;
exports.loadNumfmt = () => (numfmt ??= require("numfmt"));
let rbush;
exports.loadRbush = () => (rbush ??= require("rbush"));
let imageSize;
exports.loadImageSize = () => (imageSize ??= require("image-size"));
let colorNames;
exports.loadColorNames = () => (colorNames ??= require("color-name").default);
let diff;
exports.loadDiff = () => (diff ??= require("diff"));
let markdown;
exports.loadMarkdown = () =>
  (markdown ??= new (require("markdown-it"))({ html: true }).use(require("markdown-it-footnote")));
