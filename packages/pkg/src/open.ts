import { DEFAULT_LIMITS, type Limits, OdfError, resolveLimits, shown } from "@odfsmith/xml";
import { Archive, Entry } from "./archive/archive.js";
import { emptyManifest, listing, manifestVersion } from "./archive/manifest.js";
import type { Reading } from "./archive/reading.js";
import { flatAsContent, flatRootOf, readFlat } from "./flat/read.js";
import type { WorkOptions } from "./io/work.js";
import { OdfPackage } from "./package.js";
import { readArchive } from "./read-archive.js";
import { accessSource, pathOf, type Source } from "./source.js";

/** A published version of the standard. */
export type OdfVersion = "1.0" | "1.1" | "1.2" | "1.3" | "1.4";

/** Options of everything that reads a file. */
export interface OpenOptions extends WorkOptions {
  /** For an encrypted file, which is then saved with it too. A file that is not encrypted passes it over. */
  readonly password?: string;
  /** In place of the defaults. They also hold for what is read from the file later. */
  readonly limits?: Partial<Limits>;
}

/** The keys of `OpenOptions`, for `checkOptions`. */
export const OPEN_OPTIONS = ["password", "limits", "signal", "onProgress"] as const;

function readingOf(source: Source, { password, limits, signal }: OpenOptions): Reading {
  signal?.throwIfAborted();
  if (password !== undefined && typeof password !== "string")
    throw new OdfError("invalid-argument", "a password must be a string");
  return { name: pathOf(source) ?? "", password, limits: resolveLimits(limits) };
}

/** Opens the package of any ODF file, zipped or flat. Nothing is inflated until it is asked for. */
export async function openPackage(source: Source, options: OpenOptions = {}): Promise<OdfPackage> {
  const reading = readingOf(source, options);
  const file = await accessSource(source);
  return new OdfPackage(flatRootOf(file, reading) ? readFlat(file, reading) : await readArchive(file, reading));
}

/** For streaming content.xml: a file stays on disk, and can be read until `close`. */
export async function openPackageInPlace(
  source: Source,
  options: OpenOptions,
): Promise<{ files: OdfPackage; close(): void }> {
  const reading = readingOf(source, options);
  const file = await accessSource(source, { inPlace: true });
  try {
    const root = flatRootOf(file, reading);
    const archive = root ? flatAsContent(file, root, reading) : await readArchive(file, reading);
    return { files: new OdfPackage(archive), close: file.close };
  } catch (error) {
    file.close();
    throw error;
  }
}

/** An empty package, of ODF 1.3 unless told otherwise. */
export function createPackage(mediaType: string, options: { readonly version?: OdfVersion } = {}): OdfPackage {
  const { version = "1.3" } = options;
  if (typeof version !== "string" || !/^1\.[0-4]$/.test(version)) {
    throw new OdfError("invalid-argument", `${shown(version)} is not an ODF version; use a string from "1.0" to "1.4"`);
  }
  if (!/^[\w.+-]+\/[\w.+-]+$/.test(mediaType))
    throw new OdfError("invalid-argument", `${shown(mediaType)} is not a media type`);
  const root = new Entry(listing(mediaType, manifestVersion(version)));
  return new OdfPackage(new Archive({ name: "", limits: DEFAULT_LIMITS }, [["", root]], emptyManifest(version)));
}
