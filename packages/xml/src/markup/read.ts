/** From tokens or text to markup. */
import { utf8 } from "../bytes.js";
import { OdfError } from "../error.js";
import { DEFAULT_LIMITS } from "../limits.js";
import { openRoot } from "../tokens/input.js";
import type { Scope, Vocabulary } from "../tokens/names.js";
import { Token, Tokenizer } from "../tokens/tokenizer.js";
import { type Content, type Markup, pushContent, setOwn } from "./markup.js";

/** After `Open`: the start tag alone. */
export function readTag(tokens: Tokenizer): Markup {
  const attributes: Record<string, string> = {};
  for (let index = 0; index < tokens.attributeCount; index++) {
    const name = tokens.attributeName(index);
    setOwn(attributes, name, tokens.scope.readValue(name, tokens.attributeValue(index)));
  }
  return { name: tokens.name, attributes, children: [] };
}

/** After `Open`: the whole element. */
export function readMarkup(tokens: Tokenizer): Markup {
  const { name, attributes } = readTag(tokens);
  const children: Content[] = [];
  for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
    if (token === Token.Open) children.push(readMarkup(tokens));
    else pushContent(children, token === Token.Text ? tokens.text() : { aside: tokens.text() });
  }
  return { name, attributes, children };
}

/** The root element of a whole document. */
export function parseDocumentMarkup(
  bytes: Uint8Array,
  vocabulary: Vocabulary,
  place: string,
  limits = DEFAULT_LIMITS,
): Markup {
  const tokens = openRoot(bytes, vocabulary, place, limits);
  const root = readMarkup(tokens);
  // What follows the root must be well-formed too.
  while (tokens.next() !== Token.End);
  return root;
}

/** Shared, because a tokenizer is slow until it has met the names. */
const fragmentReaders = new WeakMap<Vocabulary, Tokenizer>();

/** Text that holds exactly one element, and may use the prefixes of `scope` without declaring them. */
export function parseMarkup(xml: string, scope: Scope, place: string): Markup {
  if (/\p{Surrogate}/u.test(xml)) throw new OdfError("malformed-xml", `${place}: there is a lone surrogate`);
  const tokens = fragmentReaders.get(scope.vocabulary) ?? new Tokenizer(scope.vocabulary, place, DEFAULT_LIMITS);
  fragmentReaders.set(scope.vocabulary, tokens);
  tokens.place = place;

  tokens.readFragment(scope, utf8(xml.trim()));
  const element = tokens.next() === Token.Open ? readMarkup(tokens) : undefined;
  if (element && tokens.next() === Token.End) return element;
  throw new OdfError("malformed-xml", `${place}: there must be exactly one element`);
}
