import { type Limits, type Markup, utf8, withAttributes } from "@odfsmith/xml";
import type { RandomAccess } from "../io/random-access.js";
import type { ZipRecord } from "../zip/reader.js";
import { type FileData, PlainData } from "./file-data.js";
import { mediaTypeIn, writeManifest } from "./manifest.js";

/** A file that a higher layer holds open, parsed, and may edit. */
export interface LivePart {
  /** Starts at 0 and grows with every edit. */
  readonly revision: number;
  /** The version on its root, which is known without writing it. */
  readonly declaredVersion: string | undefined;
  serialize(): Uint8Array[];
  /** An independent copy at the same revision, where that is cheaper than parsing again. */
  fork(): LivePart | undefined;
  /** Tells it that its file was removed or written over. */
  detach(): void;
}

/** A file or folder. One without `data` is only in the manifest; one without `listing`, only in the zip. */
export class Entry {
  listing: Markup | undefined;
  live: LivePart | undefined;
  #data: FileData | undefined;
  #revision = 0;

  constructor(listing: Markup | undefined, data?: FileData) {
    this.listing = listing;
    this.#data = data;
  }

  /** The content as it is now, edits included. */
  get data(): FileData | undefined {
    if (this.live && this.live.revision !== this.#revision) {
      this.#data = new PlainData(this.live.serialize());
      this.#revision = this.live.revision;
    }
    return this.#data;
  }

  get mediaType(): string {
    return mediaTypeIn(this.listing);
  }

  fork(): Entry {
    const live = this.live?.fork();
    const copy = new Entry(this.listing, live ? this.#data : this.data);
    copy.live = live;
    if (live) copy.#revision = this.#revision;
    return copy;
  }
}

/** What a zip holds before any repair, for validation. */
export interface StoredPackage {
  readonly records: readonly ZipRecord[];
  /** The standard wants this file uncompressed, so that its text stands at a fixed offset. */
  readonly mimetype: FileData | undefined;
  /** The bytes that were read, for as long as they are true; after that, written anew. */
  readonly manifest: FileData | undefined;
}

/** How a package is encrypted: file by file, as ODF 1.2 defines, or whole, with Argon2id, as LibreOffice 24.8 does. */
export type Encryption = "aes-256-cbc" | "aes-256-gcm";

/** Where a package came from, which is how it is saved unless the caller says otherwise. */
export interface Origin {
  /** Names the file in errors; may be empty. */
  readonly name: string;
  readonly limits: Limits;
  readonly file?: RandomAccess;
  readonly isFlat?: boolean;
  readonly stored?: StoredPackage;
  readonly password?: string;
  readonly encryption?: Encryption;
}

/** All entries of one zip by full path, and the manifest that follows from them. */
export class Archive {
  /** The entry with the empty path is the root document. `mimetype` and the manifest are not entries. */
  readonly #entries: Map<string, Entry>;
  /** The manifest's root element, without file entries. */
  manifestRoot: Markup;
  origin: Origin;
  /** The paths that have been added, replaced, removed or relabelled. */
  #changed = new Set<string>();
  #changeCount = 0;
  /** The manifest's bytes, while they are true. */
  #manifest: FileData | undefined;

  constructor(origin: Origin, entries: Iterable<readonly [string, Entry]>, manifestRoot: Markup, manifest?: FileData) {
    this.origin = origin;
    this.#entries = new Map(entries);
    this.manifestRoot = manifestRoot;
    this.#manifest = manifest;
  }

  get entries(): ReadonlyMap<string, Entry> {
    return this.#entries;
  }

  /** Where it differs from the file that it was read from. */
  get editedPaths(): string[] {
    const edited = [...this.#entries].filter(([, { live }]) => live?.revision).map(([path]) => path);
    return [...this.#changed, ...edited];
  }

  /** It is another after any edit. */
  get state(): string {
    let revisions = 0;
    for (const { live } of this.#entries.values()) revisions += live?.revision ?? 0;
    return `${this.#changeCount} ${revisions}`;
  }

  /** `undefined` removes it. */
  set(path: string, entry: Entry | undefined): void {
    const old = this.#entries.get(path);
    old?.live?.detach();
    this.#changed.add(path);
    this.#changeCount++;
    if (old?.listing !== entry?.listing) this.#manifest = undefined;
    if (entry) this.#entries.set(path, entry);
    else this.#entries.delete(path);
  }

  /** Changes what the manifest says of a document, which stays the same one. */
  relabel(folder: string, mediaType: string, version: string | undefined): void {
    const entry = this.#entries.get(folder);
    if (!entry?.listing) return;
    entry.listing = withAttributes(entry.listing, { "manifest:media-type": mediaType, "manifest:version": version });
    this.#changed.add(folder);
    this.#changeCount++;
    if (folder === "") this.manifestRoot = withAttributes(this.manifestRoot, { "manifest:version": version });
    this.#manifest = undefined;
  }

  /** What the manifest says of each entry that it lists, in a map of the caller's own. */
  listings(): Map<string, Markup> {
    const listings = new Map<string, Markup>();
    for (const [path, { listing }] of this.#entries) if (listing) listings.set(path, listing);
    return listings;
  }

  get manifest(): FileData {
    this.#manifest ??= new PlainData([writeManifest(this.manifestRoot, this.listings())]);
    return this.#manifest;
  }

  get mimetype(): FileData {
    return new PlainData([utf8(this.#entries.get("")?.mediaType ?? "")], { isStored: true });
  }

  /** An independent copy, in which the parts that can be forked stay parsed. */
  fork(): Archive {
    return this.#copy((entry) => entry.fork());
  }

  /** A copy whose files are all bytes. */
  snapshot(): Archive {
    return this.#copy(({ listing, data }) => new Entry(listing, data));
  }

  #copy(copyEntry: (entry: Entry) => Entry): Archive {
    const entries = [...this.#entries].map(([path, entry]) => [path, copyEntry(entry)] as const);
    const copy = new Archive(this.origin, entries, this.manifestRoot, this.#manifest);
    copy.#changed = new Set(this.editedPaths);
    return copy;
  }
}
