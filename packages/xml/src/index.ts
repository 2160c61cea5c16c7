export { allocate, asBytes, type Bytes, ChunkList, fromBase64, joinBytes, utf8 } from "./bytes.js";
export { escapeAttribute, escapeText, isNcName, storableText } from "./characters.js";
export { decodeText } from "./encoding.js";
export { located, OdfError, type OdfErrorCode, shown } from "./error.js";
export { openRoot, XmlInput } from "./input.js";
export { checkLimit, DEFAULT_LIMITS, type Limits, resolveLimits } from "./limits.js";
export * from "./markup.js";
export { declaredPrefix, faultInDeclaration, Scope, Vocabulary, XML_NAMESPACE } from "./names.js";
export { checkOptions } from "./options.js";
export { type StandIn, writeNode, writeTree } from "./serializer.js";
export { Token, Tokenizer } from "./tokenizer.js";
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
} from "./tree.js";
