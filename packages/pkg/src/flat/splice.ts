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
export const OBJECT = "draw:object";
export const LINK_ATTRIBUTES = ["xlink:href", "xlink:type", "xlink:show", "xlink:actuate"];

/** A relative link leaves a package through one "../" for the package and one for each folder. In flat XML it needs none. */
const wayOut = (folder: string): string => "../".repeat(folder.split("/").length);

export const linkInPackage =
  (folder: string) =>
  (href: string): string =>
    /^([a-z][\w+.-]*:|[/#]|\.{0,2}\/?$)/i.test(href) ? href : wayOut(folder) + href.replace(/^\.\//, "");

export const linkInFlat =
  (folder: string) =>
  (href: string): string =>
    href.startsWith(wayOut(folder)) && href.length > wayOut(folder).length
      ? href.slice(wayOut(folder).length).replace(/^[^/]*:/, "./$&")
      : href;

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
  for (const depth = tokens.depth; tokens.depth >= depth; ) {
    if (tokens.next() !== Token.Open) continue;
    const { start, position, scope, name } = tokens;
    const href = tokens.attribute("xlink:href");
    const tag = href !== undefined && relink(href) !== href && relinked(tokens, relink(href));
    const replacement = (name === OBJECT || HOLDS_BINARY.has(name)) && rewrite();
    if (replacement)
      put(start, tokens.position, Array.isArray(replacement) ? replacement : [utf8(writeMarkup(replacement, scope))]);
    else if (tag) put(start, position - (bytes[position - 2] === 0x2f ? 2 : 1), [utf8(tag)]);
  }
  return [...pieces, bytes.subarray(done, tokens.position)];
}

/** The start tag just read, with another link and without its ">". */
function relinked(tokens: Tokenizer, href: string): string {
  const attributes = Array.from(
    { length: tokens.attributeCount },
    (_, index) =>
      [
        tokens.spelledAttributeName(index),
        tokens.attributeName(index) === "xlink:href" ? href : tokens.attributeValue(index),
      ] as const,
  );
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
