export { allocate, asBytes, type Bytes, ChunkList, fromBase64, joinBytes, utf8 } from "./bytes.js";
export { escapeAttribute, escapeText, isNcName, storableText } from "./characters.js";
export { decodeText } from "./encoding.js";
export { located, OdfError, type OdfErrorCode, shown } from "./error.js";
export { checkLimit, DEFAULT_LIMITS, type Limits, resolveLimits } from "./limits.js";
export * from "./markup/markup.js";
export { type StandIn, writeNode, writeTree } from "./nodes/serializer.js";
export {
  childElements,
  descendants,
  type Element,
  isElement,
  isText,
  type Node,
  type Origins,
  Tree,
  treeBuilder,
} from "./nodes/tree.js";
export { checkOptions } from "./options.js";
export { openRoot, XmlInput } from "./tokens/input.js";
export { declaredPrefix, faultInDeclaration, Scope, Vocabulary, XML_NAMESPACE } from "./tokens/names.js";
export { Token, Tokenizer } from "./tokens/tokenizer.js";
