/** Makes the elements of a copy independent of their originals, in the same document or in another. */

import { crc32, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { asBytes, type Markup, withAttributes } from "@odfsmith/xml";
import { harmlessPath } from "../content/pictures.js";
import { pathOfLink } from "./links.js";

/** Attributes that are, or refer to, an id, which must be unique in the document. */
const IDS = /^(xml:id|(draw|form|text):id|draw:(control|start-shape|end-shape|caption-id)|form:for)$/;
const PREVIEWS = "ObjectReplacements/";

/** Ids get a suffix, and sub-documents are copied. So are pictures, if the copy is in another package. */
export class LinkCopier {
  /** The copies of charts made so far. */
  readonly charts: OdfPackage[] = [];
  readonly #from: OdfPackage;
  readonly #to: OdfPackage;
  readonly #suffix: string | undefined;
  readonly #paths = new Map<string, string>();

  /** `seed` must differ from that of any other copy in the target. Without one, ids are left to the caller. */
  constructor(from: OdfPackage, to: OdfPackage, seed?: string) {
    this.#from = from;
    this.#to = to;
    this.#suffix = seed && `-${crc32(seed).toString(36)}`;
  }

  /** For one element, and not for those in it. */
  readonly renew = (element: Markup): Markup => {
    let renewed = element;
    for (const key in element.attributes)
      if (this.#suffix && IDS.test(key))
        renewed = withAttributes(renewed, { [key]: element.attributes[key] + this.#suffix });

    const href = element.attributes["xlink:href"];
    const path = element.name.endsWith(":a") ? undefined : pathOfLink(href);
    // For the reason that `harmlessPath` gives, a fill picture that is missing is missed in a folder of its own.
    const isMissing = path && element.name === "draw:fill-image" && this.#from !== this.#to && !this.#from.has(path);
    const copy = isMissing ? path.replace(/^(Missing\/)?/, "Missing/") : path && this.#copyOf(path);
    return copy && copy !== path
      ? withAttributes(renewed, { "xlink:href": href?.startsWith("./") ? `./${copy}` : copy })
      : renewed;
  };

  #copyOf(path: string): string {
    const copy = this.#paths.get(path) ?? this.#copy(path);
    this.#paths.set(path, copy);
    return copy;
  }

  #copy(path: string): string {
    const from = this.#from;
    const to = this.#to;
    if (from.has(`${path}/content.xml`)) {
      const child = to.insert(from.subDocument(path));
      if (kindOf(child.mediaType) === "chart") this.charts.push(to.subDocument(child.name));
      return child.name;
    }
    if (!from.has(path)) return path;

    // LibreOffice finds the preview of an object by the object's name.
    const object = path.startsWith(PREVIEWS) ? path.slice(PREVIEWS.length) : undefined;
    const wanted =
      object && from.has(`${object}/content.xml`) ? PREVIEWS + this.#copyOf(object) : harmlessPath(path, to);
    const bytes = asBytes(from.read(path));
    let free = wanted;
    for (let count = 2; to.has(free) && !bytes.equals(to.read(free)); count++)
      free = wanted.replace(/(\.\w+)?$/, `-${count}$&`);
    if (!to.has(free)) to.write(free, bytes, from.mediaTypeOf(path) || undefined);
    return free;
  }
}
