export { isParagraph } from "../core/inline.js";
export {
  chainAt,
  deleteItems,
  mergeParagraphs,
  plainText,
  positionalText,
  rechain,
  splitParagraph,
  textItems,
} from "../text/model/runs.js";
