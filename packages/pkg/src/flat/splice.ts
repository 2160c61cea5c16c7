/** Flat files may be huge, so they are converted as bytes, and only a few elements are parsed and written anew. */
import {
  declaredPrefix,
  type Markup,
  openingOf,
  Scope,
  spellTag,
  Token,
  type Tokenizer,
  utf8,
  writeMarkup,
} from "@odfsmith/xml";

/** Elements that link to a file in a package, or hold it as `office:binary-data`. */
const HOLDS_BINARY: ReadonlySet<string> = new Set([
  "draw:image",
  "draw:fill-image",
  "draw:object-ole",
  "style:background-image",
  "text:list-level-style-image",
  "svg:font-face-uri",
]);

/** The element that links to a sub-document in a package, and holds it in flat XML. */
export const OBJECT = "draw:object";

/** Matches a URL, an absolute path, a fragment, and a link that is empty or only dots. */
const STAYS_AS_IT_IS = /^([a-z][\w+.-]*:|[/#]|\.{0,2}\/?$)/i;
const SLASH = 0x2f;

/** A relative link leaves a package through one "../" for the package and one for each folder. Flat XML needs none. */
const wayOut = (folder: string): string => "../".repeat(folder.split("/").length);

/** Gives the function that respells a link of a flat file for the document in `folder` of a package. */
export function linkInPackage(folder: string): (href: string) => string {
  return (href) => (STAYS_AS_IT_IS.test(href) ? href : wayOut(folder) + href.replace(/^\.\//, ""));
}

/** The inverse of `linkInPackage`. Links that stay inside the package are left as they are. */
export function linkInFlat(folder: string): (href: string) => string {
  const prefix = wayOut(folder);
  return (href) => {
    if (!href.startsWith(prefix) || href === prefix) return href;
    // A first segment with a colon would be taken for a scheme.
    return href.slice(prefix.length).replace(/^[^/]*:/, "./$&");
  };
}

/**
 * After `Open`: the bytes of the whole element, with each link mapped. `rewrite` is called after the `Open` of each
 * picture or object. It reads that to its end, and gives what is to stand there, or undefined to leave it.
 */
export function spliced(
  tokens: Tokenizer,
  relink: (href: string) => string,
  rewrite: () => Markup | Uint8Array[] | undefined,
): Uint8Array[] {
  const { bytes } = tokens;
  const pieces: Uint8Array[] = [];
  let done = tokens.start;
  const put = (start: number, end: number, replacement: readonly Uint8Array[]): void => {
    pieces.push(bytes.subarray(done, start));
    for (const piece of replacement) pieces.push(piece);
    done = end;
  };

  const { depth } = tokens;
  while (tokens.depth >= depth) {
    if (tokens.next() !== Token.Open) continue;
    const { start, position, scope, name } = tokens;
    // This comes first, since `rewrite` reads past the start tag.
    const tag = relinked(tokens, relink);
    const replacement = name === OBJECT || HOLDS_BINARY.has(name) ? rewrite() : undefined;

    if (replacement) {
      put(start, tokens.position, Array.isArray(replacement) ? replacement : [utf8(writeMarkup(replacement, scope))]);
    } else if (tag) {
      const ending = bytes[position - 2] === SLASH ? "/>" : ">";
      put(start, position - ending.length, [utf8(tag)]);
    }
  }
  return [...pieces, bytes.subarray(done, tokens.position)];
}

/** The start tag just read, with its link mapped and without its ">". Undefined if that changes no link. */
function relinked(tokens: Tokenizer, relink: (href: string) => string): string | undefined {
  const old = tokens.attribute("xlink:href");
  if (old === undefined) return undefined;
  const href = relink(old);
  if (href === old) return undefined;

  const attributes: [name: string, value: string][] = [];
  for (let index = 0; index < tokens.attributeCount; index++) {
    const value = tokens.attributeName(index) === "xlink:href" ? href : tokens.attributeValue(index);
    attributes.push([tokens.spelledAttributeName(index), value]);
  }
  return openingOf({ name: tokens.spelledName(), attributes, scope: tokens.scope });
}

/** A document's bytes: a root element, with the declarations of `scope`, around some content. */
export function enclosed(root: Markup, scope: Scope, content: readonly Uint8Array[]): Uint8Array[] {
  const declarations = [...scope.bindings()].map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]);
  const own = Object.entries(root.attributes).filter(([name]) => declaredPrefix(name) === undefined);
  const tag = spellTag(
    { ...root, attributes: Object.fromEntries([...declarations, ...own]) },
    new Scope(scope.vocabulary),
  );
  return [utf8(`${openingOf(tag)}>`), ...content, utf8(`</${tag.name}>`)];
}
