export { paragraphsOf } from "../core/paragraphs.js";
export { sameValue, toValue } from "../core/value.js";
export { withComment } from "../features/comments.js";
export { isCellText, VALUE_ATTRIBUTES, withContent, withoutResult } from "../sheet/cell-content.js";
export { CellReader, contentOf } from "../sheet/cell-reader.js";
