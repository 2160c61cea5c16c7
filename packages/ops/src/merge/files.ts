/** Merges the files and sub-documents of packages. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import { isSignatureFile, type OdfPackage } from "@odfsmith/pkg";
import { isCache } from "../derived/noise.js";
import type { Links } from "../derived/view.js";
import { editsBetween } from "../diff/diff.js";
import { sameFile } from "../diff/files.js";
import { checksumOfFile } from "../operations/files/files.js";
import type { Conflicts } from "./conflict.js";
import { mapSides, type Side, type Sides } from "./sides.js";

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

/** One path, with what each version has there. */
interface Entry {
  readonly path: string;
  readonly things: Sides<Thing | undefined>;
  readonly files: Sides<OdfPackage>;
}

function isSame({ path, things, files }: Entry, a: Side, b: Side): boolean {
  const one = things[a];
  const other = things[b];
  if (typeof one === "object" && typeof other === "object")
    return one.kind === other.kind && editsBetween(one, other).changes.length === 0;
  return one === other && (one === undefined || sameFile(files[a], files[b], path));
}

/** Puts what they have at a path into our package, or removes ours if they have nothing. */
function take({ path, things, files }: Entry, to: string): void {
  if (to === path && things.ours) files.ours.remove(path);
  if (typeof things.theirs === "object") files.ours.insert(things.theirs.package, to);
  else if (things.theirs) files.ours.put(to, files.theirs.data(path), files.theirs.mediaTypeOf(path));
}

/** Theirs gets another name, and so does its preview. */
function takeBeside(entry: Entry, moved: Map<string, string>): void {
  const { path, files } = entry;
  const free = freePath(path, [files.ours, files.theirs]);
  const preview = `ObjectReplacements/${path}`;
  take(entry, free);
  moved.set(path, free).set(preview, `ObjectReplacements/${free}`);
  if (files.theirs.has(preview))
    take({ ...entry, path: preview, things: { ...entry.things, theirs: preview } }, `ObjectReplacements/${free}`);
}

function summaryOf({ path, things, files }: Entry, side: Side): string | null {
  if (typeof things[side] === "object") return "a document";
  return things[side] === undefined ? null : `crc32:${checksumOfFile(files[side], path)}`;
}

/** Returns what the links of each side come to. Sub-documents that both sides have are left to `mergeChild`. */
export function mergeFiles(
  documents: Sides<OdfDocument>,
  conflicts: Conflicts,
  mergeChild: (children: Sides<OdfDocument>, path: string) => void,
): Sides<Links> {
  const all = mapSides(documents, thingsIn);
  const files = mapSides(documents, (document) => document.package);
  const links = mapSides(documents, () => ({ moved: new Map<string, string>(), changed: new Set<string>() }));
  for (const path of new Set([...all.base.keys(), ...all.theirs.keys()])) {
    const entry = { path, files, things: mapSides(all, (own) => own.get(path)) };
    const { base, ours, theirs } = entry.things;
    const areDocuments = typeof base === "object" && typeof ours === "object" && typeof theirs === "object";
    if (areDocuments && base.kind === ours.kind && base.kind === theirs.kind) mergeChild({ base, ours, theirs }, path);
    else if (isSame(entry, "base", "theirs") || isSame(entry, "ours", "theirs")) continue;
    else if (isSame(entry, "base", "ours")) take(entry, path);
    else if (isCache(path)) continue;
    else if (!base && (/^(Pictures|Media|Fonts)\/|^Object /.test(path) || typeof theirs === "object"))
      takeBeside(entry, links.theirs.moved);
    else {
      if (!ours || !theirs) links[ours ? "ours" : "theirs"].changed.add(path);
      conflicts.add(
        "file",
        path,
        mapSides(documents, (_, side) => summaryOf(entry, side)),
      );
    }
  }
  return links;
}
