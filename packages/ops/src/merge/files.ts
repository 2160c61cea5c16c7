/** Merges the files and sub-documents of packages. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { isSignatureFile, type OdfPackage } from "@odfsmith/pkg";
import { editsBetween } from "../diff/diff.js";
import { sameFile } from "../diff/files.js";
import { checksumOfFile } from "../operations/files/files.js";
import { type Conflicts, mapSides, type Sides } from "./conflict.js";
import type { Links } from "./view.js";

/** An office suite makes these anew. Theirs are taken where we have not changed ours, and there is no conflict. */
const CACHE = /^(Thumbnails\/|Configurations2\/|ObjectReplacements\/|layout-cache$)/;

/** A file, or a sub-document with all that is in it. */
type Thing = OdfDocument | string;

function thingsIn(document: OdfDocument): Map<string, Thing> {
  const children = new Map(document.subDocuments.map((child) => [child.package.name, child]));
  const isOwn = (path: string): boolean =>
    !path.endsWith("/") &&
    !isSignatureFile(path) &&
    !Parts.STANDARD_PARTS.some((part) => part === path) &&
    ![...children.keys()].some((folder) => path.startsWith(`${folder}/`));
  return new Map<string, Thing>([
    ...children,
    ...document.package
      .paths()
      .filter(isOwn)
      .map((path) => [path, path] as const),
  ]);
}

function freePath(path: string, packages: readonly OdfPackage[]): string {
  const [, stem, extension] = /^(.*?)(\.\w+|)$/.exec(path) ?? [];
  for (let count = 2; ; count++) {
    const free = /^Object \d+$/.test(path) ? `Object ${count}` : `${stem}-${count}${extension}`;
    if (!packages.some((files) => files.has(free) || files.has(`${free}/`))) return free;
  }
}

/** Returns what the links of each side come to. Sub-documents that both sides have are left to `mergeChild`. */
export function mergeFiles(
  documents: Sides<OdfDocument>,
  conflicts: Conflicts,
  mergeChild: (children: Sides<OdfDocument>, path: string) => void,
): Sides<Links> {
  const [things, files] = [mapSides(documents, thingsIn), mapSides(documents, (document) => document.package)];
  const links = mapSides(documents, () => ({ moved: new Map<string, string>(), changed: new Set<string>() }));
  for (const path of new Set([...things.base.keys(), ...things.theirs.keys()])) {
    const { base, ours, theirs } = mapSides(things, (all) => all.get(path));
    const isSame = (a: keyof Sides<Thing>, b: keyof Sides<Thing>): boolean => {
      const [one, other] = [things[a].get(path), things[b].get(path)];
      if (typeof one === "object" && typeof other === "object")
        return one.kind === other.kind && editsBetween(one, other).changes.length === 0;
      return one === other && (one === undefined || sameFile(files[a], files[b], path));
    };
    const take = (to: string): void => {
      if (to === path && ours) files.ours.remove(path);
      if (typeof theirs === "object") files.ours.insert(theirs.package, to);
      else if (theirs) files.ours.put(to, files.theirs.data(path), files.theirs.mediaTypeOf(path));
    };
    if (
      typeof base === "object" &&
      typeof ours === "object" &&
      typeof theirs === "object" &&
      base.kind === ours.kind &&
      base.kind === theirs.kind
    )
      mergeChild({ base, ours, theirs }, path);
    else if (isSame("base", "theirs") || isSame("ours", "theirs")) continue;
    else if (isSame("base", "ours")) take(path);
    else if (CACHE.test(path)) continue;
    else if ((!base && /^(Pictures|Media|Fonts)\/|^Object /.test(path)) || (!base && typeof theirs === "object")) {
      const free = freePath(path, [files.ours, files.theirs]);
      const preview = `ObjectReplacements/${path}`;
      take(free);
      links.theirs.moved.set(path, free).set(preview, `ObjectReplacements/${free}`);
      if (files.theirs.has(preview))
        files.ours.put(`ObjectReplacements/${free}`, files.theirs.data(preview), files.theirs.mediaTypeOf(preview));
    } else {
      if (!ours || !theirs) links[ours ? "ours" : "theirs"].changed.add(path);
      conflicts.add(
        "file",
        path,
        mapSides(things, (all, side) =>
          typeof all.get(path) === "object"
            ? "a document"
            : all.has(path)
              ? `crc32:${checksumOfFile(files[side], path)}`
              : null,
        ),
      );
    }
  }
  return links;
}
