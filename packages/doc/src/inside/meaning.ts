export { millimetres } from "../core/length.js";
export { holdsText, meaningOf, meaningOfAttribute, meaningOfChain, meaningOfTag } from "../styles/meaning.js";
