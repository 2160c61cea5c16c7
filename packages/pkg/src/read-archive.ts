/** From a zip to an archive, with the repairs that files zipped by hand or by simple writers need. */

import { asBytes, checkLimit, type Limits, located, type Markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { Archive, Entry } from "./archive/archive.js";
import { bytesOf, type FileData, ZippedData } from "./archive/file-data.js";
import {
  emptyManifest,
  listing,
  MANIFEST,
  type Manifest,
  MIMETYPE,
  manifestVersion,
  mediaTypeIn,
  parseManifest,
} from "./archive/manifest.js";
import { placeIn, type Reading } from "./archive/reading.js";
import { refuseForeignZip, refuseNonZip, sniffContent } from "./archive/sniff.js";
import { isEncrypted, plainSizeOf, unlock, withoutEncryption } from "./encryption/decrypt.js";
import { WHOLE_PACKAGE } from "./encryption/parameters.js";
import { inMemory, type RandomAccess } from "./io/random-access.js";
import { guessMediaType, kindOf } from "./names/media-types.js";
import { folderOf, resolvePath } from "./names/paths.js";
import { readDirectory, type ZipRecord } from "./zip/reader.js";

/** A zip starts with its first entry or, if it has none, with its end. */
const ZIP_STARTS = ["PK\x03\x04", "PK\x05\x06"];
const SNIFFED_SIZE = 4096;
/** So many bytes of a package may be packed more densely than the limit allows. */
const UNSUSPICIOUS_SIZE = 32 * 2 ** 20;

function checkSizes(records: readonly Pick<ZipRecord, "size" | "packedSize">[], limits: Limits): void {
  const sum = (all: typeof records): number => all.reduce((total, { size }) => total + size, 0);
  checkLimit(limits, "inflatedSize", sum(records), `the files inflate to ${sum(records)} bytes`);
  const dense = records.filter(({ size, packedSize }) => size > packedSize * limits.inflationRatio);
  if (sum(dense) > UNSUSPICIOUS_SIZE)
    checkLimit(limits, "inflationRatio", Infinity, `${sum(dense)} bytes are packed too densely`);
}

/** Refuses documents that lie too deep in one another. */
export function checkNesting(paths: Iterable<string>, limits: Limits): void {
  const folders = new Set([...paths].filter((path) => path.endsWith("/content.xml")).map(folderOf));
  for (const path of folders) {
    let depth = 0;
    for (let folder = path; folder; folder = folderOf(folder)) depth += Number(folders.has(folder));
    checkLimit(limits, "subDocumentDepth", depth, `documents nest ${depth} deep`);
  }
}

function recordsIn(file: RandomAccess, { name, limits }: Reading): Map<string, ZipRecord> {
  try {
    const head = file.read(0, SNIFFED_SIZE);
    if (!ZIP_STARTS.includes(head.toString("latin1", 0, 4))) throw refuseNonZip(head);
    const records = byPath(readDirectory(file, limits));
    checkSizes([...records.values()], limits);
    checkNesting(records.keys(), limits);
    return records;
  } catch (error) {
    throw located(error, name);
  }
}

/** Puts plain data and listings in place of encrypted ones. */
async function decrypt(
  files: Map<string, FileData>,
  listings: Map<string, Markup>,
  { name, limits, password }: Reading,
): Promise<void> {
  const sealed = [...listings].flatMap(([path, entry]) => {
    const data = files.get(path);
    return data && isEncrypted(entry) ? [{ path, data, listing: entry, place: placeIn(name, path) }] : [];
  });
  if (password === undefined)
    throw located(new OdfError("password-required", "the file is encrypted, and needs a password"), name);

  const sizes = sealed.map((file) => ({ size: plainSizeOf(file), packedSize: file.data.size }));
  try {
    checkSizes(sizes, limits);
    const unlocked = await unlock(sealed, password, limits);
    for (const [index, data] of unlocked.entries()) files.set(sealed[index]?.path ?? "", data);
  } catch (error) {
    throw located(error, name);
  }
  for (const [path, entry] of listings) if (isEncrypted(entry)) listings.set(path, withoutEncryption(entry));
}

/**
 * Reads the directory and the manifest, and checks the password. Other files stay packed, unless a repair needs
 * them.
 */
export async function readArchive(file: RandomAccess, reading: Reading): Promise<Archive> {
  const { name, limits, password } = reading;
  const records = recordsIn(file, reading);
  const files = new Map<string, FileData>(
    [...records].map(([path, record]) => [path, new ZippedData(file, record, placeIn(name, path))]),
  );

  const mimetype = files.get(MIMETYPE);
  const stored = files.get(MANIFEST);
  files.delete(MIMETYPE);
  files.delete(MANIFEST);
  const manifest = stored?.size ? parseManifest(bytesOf(stored), placeIn(name, MANIFEST), limits) : undefined;
  const listings = new Map(manifest?.listings);

  const isLocked = [...listings.values()].some(isEncrypted);
  if (isLocked) await decrypt(files, listings, reading);
  const whole = isLocked && files.get(WHOLE_PACKAGE);
  // Without the password, since what is inside is never encrypted again.
  const archive = whole
    ? await readArchive(inMemory(bytesOf(whole)), { name, limits })
    : assemble(files, listings, { mimetype, stored, manifest }, reading);

  const asStored = archive.origin.stored ?? { records: [...records.values()], mimetype, manifest: stored };
  archive.origin = { name, limits, file, stored: asStored };
  if (isLocked) archive.origin = { ...archive.origin, password, encryption: whole ? "aes-256-gcm" : "aes-256-cbc" };
  return archive;
}

/** The two files that say what a package holds. Either may be missing or wrong. */
interface Labels {
  readonly mimetype?: FileData;
  /** The manifest's bytes. */
  readonly stored?: FileData;
  readonly manifest?: Manifest;
}

type Files = ReadonlyMap<string, FileData>;

/** Makes the entries, and mends `listings` where they do not tell the truth about the files. */
function assemble(files: Files, listings: Map<string, Markup>, labels: Labels, { name, limits }: Reading): Archive {
  const { mediaType, version } = identify(files, listings, labels, name);
  const root = listings.get("") ?? listing("", manifestVersion(version));
  if (mediaTypeIn(root) !== mediaType) listings.set("", withAttributes(root, { "manifest:media-type": mediaType }));
  listUnlisted(files, listings, name);

  const entries = new Map([["", new Entry(listings.get(""))]]);
  for (const [path, data] of files) entries.set(path, new Entry(listings.get(path), data));
  for (const [path, entry] of listings) {
    if (path.endsWith("/") && !entries.has(path)) entries.set(path, new Entry(entry));
  }

  const { manifest, stored } = labels;
  const isTrue = manifest?.isTidy && listsExactly(manifest.listings, entries);
  return new Archive({ name, limits }, entries, manifest?.root ?? emptyManifest(version), isTrue ? stored : undefined);
}

/**
 * The package's media type: one of ODF's from `mimetype` or the manifest, else what the content implies, else
 * any other that a package with a manifest declares. The version is known only if the content had to be read.
 */
function identify(
  files: Files,
  listings: ReadonlyMap<string, Markup>,
  { mimetype, manifest }: Labels,
  name: string,
): { mediaType: string; version?: string } {
  const inMimetype = mimetype ? asBytes(bytesOf(mimetype)).toString().trim() : "";
  const declared = [inMimetype, mediaTypeIn(listings.get(""))];
  const ofOdf = declared.find(kindOf);
  const sniffed = manifest && ofOdf ? {} : sniffFolder(files, "", name);
  const foreign = manifest?.listings.size ? declared.find(Boolean) : undefined;

  const mediaType = ofOdf ?? sniffed.mediaType ?? foreign;
  if (!mediaType || /[^ -~]/.test(mediaType)) throw located(refuseForeignZip(new Set(files.keys()), inMimetype), name);
  return { mediaType, version: sniffed.version };
}

/** Adds the files and sub-documents that the manifest leaves out. */
function listUnlisted(files: Files, listings: Map<string, Markup>, name: string): void {
  for (const path of files.keys()) {
    const isListable = !path.endsWith("/") && !path.startsWith("META-INF/");
    if (isListable && !listings.has(path)) listings.set(path, listing(guessMediaType(path)));

    const folder = folderOf(path);
    if (path !== `${folder}content.xml` || mediaTypeIn(listings.get(folder))) continue;
    const inner = sniffQuietly(() => sniffFolder(files, folder, name));
    if (inner) listings.set(folder, listing(inner));
  }
}

function sniffFolder(files: Files, folder: string, name: string): ReturnType<typeof sniffContent> {
  const path = `${folder}content.xml`;
  const content = files.get(path);
  return content?.size ? sniffContent(bytesOf(content), placeIn(name, path)) : {};
}

/** A file that merely has the name content.xml must not keep the package from opening. */
function sniffQuietly(sniff: () => { mediaType?: string }): string | undefined {
  try {
    return sniff().mediaType;
  } catch (error) {
    if (error instanceof OdfError) return undefined;
    throw error;
  }
}

function listsExactly(listings: ReadonlyMap<string, Markup>, entries: ReadonlyMap<string, Entry>): boolean {
  return (
    [...listings.keys()].every((path) => entries.has(path)) &&
    [...entries].every(([path, entry]) => entry.listing === listings.get(path))
  );
}

/** A path from the root of a disk or from a drive, or one with a control character. */
const UNSAFE_NAME = /^([/\\]|[a-z]:)[^/\\]|^[a-z]:|\p{Cc}/iu;

/** By normalised path. Refuses a zip that different programs could unpack differently. */
function byPath(records: readonly ZipRecord[]): Map<string, ZipRecord> {
  const found = new Map<string, ZipRecord>();
  for (const record of records) {
    const path = UNSAFE_NAME.test(record.name) ? undefined : resolvePath(record.name);
    if (path === undefined)
      throw new OdfError("damaged-package", `the entry ${shown(record.name)} lies outside the package`);
    if (found.has(path) && !path.endsWith("/"))
      throw new OdfError("damaged-package", `the entry ${shown(path)} is there twice`);
    if (path) found.set(path, record);
  }
  const isAtRoot = found.has("content.xml") || found.has(MANIFEST) || found.has(MIMETYPE);
  return isAtRoot ? found : withoutOuterFolder(found);
}

/** For when someone zipped the unpacked folder, and not its contents. macOS then adds a folder of its own. */
function withoutOuterFolder(found: Map<string, ZipRecord>): Map<string, ZipRecord> {
  const own = [...found].filter(([path]) => !path.startsWith("__MACOSX/"));
  const folder = own.map(([path]) => /^[^/]+\/(?=content\.xml$)/.exec(path)?.[0]).find(Boolean);
  if (!folder || !own.every(([path]) => path.startsWith(folder))) return found;
  return new Map(own.filter(([path]) => path !== folder).map(([path, record]) => [path.slice(folder.length), record]));
}
