import { type Markup, utf8, withAttributes } from "@odfsmith/xml";
import { type FileData, PlainData } from "./file-data.js";
import { MANIFEST, MIMETYPE, mediaTypeIn, writeManifest } from "./manifest.js";
import type { Sink } from "./sink.js";
import { Meter, type WorkOptions } from "./work.js";
import { ZipWriter } from "./zip/writer.js";

/** A file that a higher layer holds open, parsed, and may edit. */
export interface LivePart {
  /** Starts at 0 and grows with every edit. */
  readonly revision: number;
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

/** All entries of one zip by full path, and the manifest that follows from them. */
export class Archive {
  /** The entry with the empty path is the root document. `mimetype` and the manifest are not entries. */
  readonly #entries: Map<string, Entry>;
  /** The manifest's root element, without file entries. */
  manifestRoot: Markup;
  /** Names the file in errors; may be empty. */
  readonly name: string;
  /** The manifest's bytes, while they are true. */
  #manifest: FileData | undefined;

  constructor(name: string, entries: Iterable<readonly [string, Entry]>, manifestRoot: Markup, manifest?: FileData) {
    this.name = name;
    this.#entries = new Map(entries);
    this.manifestRoot = manifestRoot;
    this.#manifest = manifest;
  }

  get entries(): ReadonlyMap<string, Entry> {
    return this.#entries;
  }

  /** `undefined` removes it. */
  set(path: string, entry: Entry | undefined): void {
    const old = this.#entries.get(path);
    old?.live?.detach();
    if (old?.listing !== entry?.listing) this.#manifest = undefined;
    if (entry) this.#entries.set(path, entry);
    else this.#entries.delete(path);
  }

  /** Changes what the manifest says of a document, which stays the same one. */
  relabel(folder: string, mediaType: string, version: string | undefined): void {
    const entry = this.#entries.get(folder);
    if (!entry?.listing) return;
    entry.listing = withAttributes(entry.listing, { "manifest:media-type": mediaType, "manifest:version": version });
    if (folder === "") this.manifestRoot = withAttributes(this.manifestRoot, { "manifest:version": version });
    this.#manifest = undefined;
  }

  get manifest(): FileData {
    const listings = () =>
      [...this.#entries].flatMap(([path, { listing }]) => (listing ? [[path, listing] as const] : []));
    this.#manifest ??= new PlainData([writeManifest(this.manifestRoot, listings())]);
    return this.#manifest;
  }

  get mimetype(): FileData {
    return new PlainData([utf8(this.#entries.get("")?.mediaType ?? "")], true);
  }

  fork(): Archive {
    const entries = [...this.#entries].map(([path, entry]) => [path, entry.fork()] as const);
    return new Archive(this.name, entries, this.manifestRoot, this.#manifest);
  }

  /** Takes the state of this moment, so edits made while the result runs do not reach the file. */
  writer(options: WorkOptions): (sink: Sink) => Promise<void> {
    const files: [string, FileData][] = [[MIMETYPE, this.mimetype]];
    for (const [path, { data }] of this.#entries) if (data) files.push([path, data]);
    files.push([MANIFEST, this.manifest]);
    const meter = new Meter(
      options,
      "write",
      files.reduce((sum, [, data]) => sum + data.size, 0),
    );
    return async (sink) => {
      const zip = new ZipWriter(sink);
      for (const [path, data] of files) {
        const { packing, chunks } = await data.pack(meter);
        await zip.add(path, packing, chunks);
      }
      await zip.finish();
    };
  }
}
