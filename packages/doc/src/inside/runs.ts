export { isParagraph } from "../core/inline.js";
export { Tracker } from "../text/changes/tracker.js";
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
