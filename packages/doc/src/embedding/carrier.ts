/** The one way in which content gets from one document into another, be it cells, text or slides. */

import { kindOf, type OdfPackage, sha } from "@odfsmith/pkg";
import { asBytes, type Markup, withAttributes } from "@odfsmith/xml";
import { inVersion } from "../core/versions.js";
import { type ImportRules, StyleImporter } from "../styles/importer.js";
import { LinkCopier } from "./link-copier.js";
import { pathOfLink } from "./links.js";
import { kindDefinedBy, type NameKind, type Rename, TakenNames, withNames } from "./names.js";

/** What differs from one kind of copy to another. */
export interface CarrierOptions extends Partial<Pick<ImportRules, "fit" | "targetWins" | "settled">> {
  /** For cells, which are too many to search for ids: it makes theirs unique, and must differ for each copy. */
  readonly seed?: string;
  /** Hears what the second document's version of ODF has no place for. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** Settles a name, or leaves it to the carrier with undefined. */
  readonly rename?: (kind: NameKind, name: string) => string | undefined;
}

/** What a link to a file or sub-document shows, whatever that is called. */
function contentOf(path: string, files: OdfPackage): string {
  const paths = files.has(`${path}/content.xml`) ? [`${path}/content.xml`, `${path}/styles.xml`] : [path];
  const hashes = paths
    .filter((each) => files.has(each))
    .map((each) => asBytes(sha("sha256", files.read(each))).toString("hex"));
  return hashes.join() || path.replace(/^Missing\//, "");
}

function essence(element: Markup, files: OdfPackage): Markup {
  const path = element.name.endsWith(":a") ? undefined : pathOfLink(element.attributes["xlink:href"]);
  const content = path && contentOf(path, files);
  const names = Object.keys(element.attributes).filter((key) => kindDefinedBy(element.name, key));
  const unnamed = withNames(
    withAttributes(element, Object.fromEntries(names.map((key) => [key, undefined]))),
    () => "",
    "bookmark",
  );
  return content ? withAttributes(unnamed, { "xlink:href": content }) : unnamed;
}

/** For one copy. It brings the styles, fonts, master pages and files that content needs, and renames what would clash. */
export class Carrier {
  /** Its `adopt` fits any element of the first document to the second. */
  readonly styles: StyleImporter;
  /** The names in the second document. Undefined where a seed makes ids unique. */
  readonly taken: TakenNames | undefined;
  readonly #links: LinkCopier;
  readonly #names = new Map<NameKind, Map<string, string>>();
  readonly #misfits = new Set<string>();

  constructor(from: OdfPackage, to: OdfPackage, options: CarrierOptions = {}) {
    const { seed, targetWins, settled } = options;
    const ownVersion = Number(from.version ?? 1.1);
    const version = Number(to.version ?? 1.1);
    const onMisfit = (name: string): void => {
      if (this.#misfits.has(name)) return;
      this.#misfits.add(name);
      options.onWarning?.(
        `ODF ${version.toFixed(1)} has no ${name}; it is kept, so the document is not valid in its version`,
      );
    };
    const fit = (element: Markup): Markup =>
      inVersion(options.fit?.(element) ?? element, ownVersion, version, onMisfit);
    this.#links = new LinkCopier(from, to, seed);
    this.taken = seed === undefined ? TakenNames.of(to) : undefined;
    const rename = this.taken && this.#renamer(this.taken, options);
    const plainKind = kindOf(from.mediaType) === "text" ? "bookmark" : "page";
    const separate = (element: Markup): Markup =>
      this.#links.renew(rename ? withNames(element, rename, plainKind) : element);
    this.styles = new StyleImporter(from, to, { fit, separate, essence, targetWins, settled });
  }

  /** The copies of charts made so far. */
  get charts(): readonly OdfPackage[] {
    return this.#links.charts;
  }

  /** By old name, the new names of one kind so far. */
  namesOf(kind: NameKind): Map<string, string> {
    const names = this.#names.get(kind) ?? new Map<string, string>();
    this.#names.set(kind, names);
    return names;
  }

  #renamer(taken: TakenNames, options: CarrierOptions): Rename {
    return (kind, name) => {
      const names = this.namesOf(kind);
      const renamed = options.rename?.(kind, name) ?? names.get(name) ?? taken.claim(kind, name);
      names.set(name, renamed);
      return renamed;
    };
  }
}
