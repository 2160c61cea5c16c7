import { checkOptions, type Limits, OdfError, shown, storableText, utf8, withAttributes } from "@odfsmith/xml";
import { Archive, Entry, type LivePart, type StoredPackage } from "./archive/archive.js";
import { bytesOf, type FileData, PlainData } from "./archive/file-data.js";
import { emptyManifest, listing, MANIFEST, MIMETYPE, manifestVersion } from "./archive/manifest.js";
import { placeIn } from "./archive/reading.js";
import { brokenSignatures, signaturesIn } from "./archive/signatures.js";
import { sniffVersion } from "./archive/sniff.js";
import { collect, fill, type Sink } from "./io/sink.js";
import { guessMediaType, kindOf } from "./names/media-types.js";
import { asFolder, folderOf, normalizePath } from "./names/paths.js";
import { fileSink } from "./platform/files.js";
import { checkNesting } from "./read-archive.js";
import { pathOf } from "./source.js";
import { transplant } from "./transplant.js";
import { SAVE_OPTIONS, type SaveOptions, writerFor } from "./write-archive.js";

/** A file in a package. Its path is relative to the document. */
export interface PackageFile {
  readonly path: string;
  readonly mediaType: string;
  /** Uncompressed, in bytes. */
  readonly size: number;
}

/**
 * The files of one document: a whole package, or a sub-document, which is a live view of a folder
 * in one. Paths are relative to the document. The manifest follows every change by itself.
 */
export class OdfPackage {
  /** Where it lies in the outermost package, such as "Object 1/Object 2"; empty for that one. */
  readonly path: string;
  /** The document that holds this one. */
  readonly parent: OdfPackage | undefined;
  readonly #archive: Archive;
  readonly #folder: string;
  /** The folder's entry. Once the archive has another, this document has been removed. */
  readonly #entry: Entry | undefined;
  readonly #children = new WeakMap<Entry, OdfPackage>();

  /** @internal */
  constructor(archive: Archive, folder = "", parent?: OdfPackage) {
    this.#archive = archive;
    this.#folder = folder;
    this.#entry = archive.entries.get(folder);
    this.path = folder.slice(0, -1);
    this.parent = parent;
  }

  /** @internal Its path within the document that holds it. */
  get name(): string {
    return this.path.slice(this.parent ? this.parent.#folder.length : 0);
  }

  get mediaType(): string {
    return this.#entry?.mediaType ?? "";
  }

  /** The ODF version that the document's XML gives, or else the manifest. */
  get version(): string | undefined {
    return this.declaredVersion ?? this.#entry?.listing?.attributes["manifest:version"];
  }

  /** @internal The version on the root of content.xml. */
  get declaredVersion(): string | undefined {
    const live = this.live("content.xml");
    if (live) return live.declaredVersion;
    return this.has("content.xml") ? sniffVersion(this.data("content.xml"), this.place("content.xml")) : undefined;
  }

  /** Whether it was opened from an encrypted file. */
  get isEncrypted(): boolean {
    return this.#archive.origin.encryption !== undefined;
  }

  /** Whether it was opened from flat XML. */
  get isFlat(): boolean {
    return this.#archive.origin.isFlat ?? false;
  }

  /** Whether it has a signature that no edit has broken. The signature is not verified. */
  get isSigned(): boolean {
    return !this.parent && signaturesIn(this.#archive).length > brokenSignatures(this.#archive).length;
  }

  /** @internal The zip as it was read; undefined for a new or flat document. */
  get stored(): StoredPackage | undefined {
    return this.#archive.origin.stored;
  }

  /** @internal It is another after any edit, anywhere in the outermost package. */
  get state(): string {
    return this.#archive.state;
  }

  /** @internal Those that it was opened with. */
  get limits(): Limits {
    return this.#archive.origin.limits;
  }

  /** Every file, those of sub-documents included, but not `mimetype` and the manifest. */
  get files(): PackageFile[] {
    return this.paths()
      .filter((path) => !path.endsWith("/"))
      .map((path) => ({ path, mediaType: this.mediaTypeOf(path), size: this.data(path).size }));
  }

  /** Whether there is such a file, or a folder that the package lists. The path of a folder ends in a slash. */
  has(path: string): boolean {
    const full = this.#full(path);
    return full === MIMETYPE || full === MANIFEST || this.#archive.entries.has(full);
  }

  /** A copy of a file's bytes, edits included. */
  read(path: string): Uint8Array {
    return new Uint8Array(bytesOf(this.data(path)));
  }

  /** Adds or replaces a file. Its media type stays, or is guessed from the extension, unless given. */
  write(path: string, content: Uint8Array | string, mediaType?: string): void {
    if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
      throw new OdfError("invalid-argument", `the content of ${shown(path)} must be a string or a Uint8Array`);
    }
    const bytes = typeof content === "string" ? utf8(content) : new Uint8Array(content);
    this.put(path, new PlainData([bytes]), mediaType);
  }

  /** Removes a file, or a folder or sub-document with all that is in it. */
  remove(path: string): void {
    const full = this.#editable(path);
    const doomed = [...this.#archive.entries.keys()].filter(
      (other) => other === full || other.startsWith(asFolder(full)),
    );
    if (doomed.length === 0) throw this.#missing(path);
    for (const other of doomed) this.#archive.set(other, undefined);
  }

  /** The documents directly inside this one. Each has its own in turn. */
  get subDocuments(): OdfPackage[] {
    const folders = new Set(this.paths().filter((path) => this.#isDocument(path)));
    const isNested = (path: string): boolean => path !== "" && (folders.has(path) || isNested(folderOf(path)));
    return [...folders].filter((path) => !isNested(folderOf(path))).map((path) => this.#child(path));
  }

  /** The sub-document at a path such as "Object 1" or "Object 1/Object 2". */
  subDocument(path: string): OdfPackage {
    const wanted = asFolder(this.#full(path));
    const children = this.subDocuments;
    const child = children.find((other) => wanted.startsWith(other.#folder));
    if (child && child.#folder === wanted) return child;
    if (child) return child.subDocument(wanted.slice(child.#folder.length));
    const known = children.map((other) => shown(other.path)).join(", ") || "none";
    throw new OdfError("not-found", `there is no sub-document ${shown(wanted.slice(0, -1))}; there are: ${known}`);
  }

  /** Copies a document in, with its pictures and sub-documents. The path is "Object N" unless given. */
  insert(child: OdfPackage, path?: string): OdfPackage {
    if (!(child instanceof OdfPackage) || !child.has("content.xml") || !kindOf(child.mediaType)) {
      throw new OdfError("invalid-argument", "only an OpenDocument package with a content.xml can be inserted");
    }

    const name = path ?? this.#freeObjectName();
    if (this.#isTaken(name)) throw new OdfError("already-exists", `the path ${shown(name)} is in use`);
    const folder = asFolder(this.#editable(name));
    this.#checkParents(folder);

    const entries = transplant(child.#archive, child.#folder, folder);
    checkNesting([...this.#archive.entries.keys(), ...entries.keys()], this.limits);
    this.putFolder(name, child.mediaType, child.version);
    for (const [full, entry] of entries) this.#archive.set(full, entry);
    return this.subDocument(name);
  }

  /** The whole file. A sub-document gives a file of its own. */
  async toBytes(options: SaveOptions = {}): Promise<Uint8Array> {
    return collect(this.#writer(options));
  }

  /** Writes the file. The path holds its old content until the new one is complete. */
  async save(path: string | { readonly href: string }, options: SaveOptions = {}): Promise<void> {
    const file = pathOf(path);
    if (!file) throw new OdfError("invalid-argument", `${shown(path)} is not a path or file URL to save to`);
    const write = this.#writer(options, file);
    await fill(await fileSink(file), write);
  }

  /** @internal How errors name one of its files, or itself. */
  place(path = ""): string {
    const { name } = this.#archive.origin;
    return path || this.path ? placeIn(name, this.#folder + path) : name;
  }

  /** @internal The paths of its files and folders; those of folders end in a slash. */
  paths(): string[] {
    this.checkPresent();
    const folder = this.#folder;
    const inside = [...this.#archive.entries.keys()].filter((path) => path !== folder && path.startsWith(folder));
    return inside.map((path) => path.slice(folder.length));
  }

  /** @internal Empty for a path that the manifest does not list. */
  mediaTypeOf(path: string): string {
    return this.#archive.entries.get(this.#full(path))?.mediaType ?? "";
  }

  /** @internal A file's content, edits included. Throws "not-found" for a folder, or where there is none. */
  data(path: string): FileData {
    const full = this.#full(path);
    if (full === MIMETYPE) return this.#archive.mimetype;
    if (full === MANIFEST) return this.#archive.manifest;
    const data = full.endsWith("/") ? undefined : this.#archive.entries.get(full)?.data;
    if (!data) throw this.#missing(path);
    return data;
  }

  /** @internal `write`, without a copy of the data. */
  put(path: string, data: FileData, mediaType?: string): void {
    const full = this.#editable(path);
    const old = this.#archive.entries.get(full);
    if (!old && (full.endsWith("/") || this.#isTaken(path))) {
      throw new OdfError("invalid-argument", `${shown(path)} is a folder, not a file`);
    }
    this.#checkParents(full);

    let entry = old?.listing;
    if (mediaType !== undefined && mediaType !== old?.mediaType) {
      entry = withAttributes(entry ?? listing(""), { "manifest:media-type": storableText(mediaType) });
    } else if (!old) entry = listing(guessMediaType(full));
    this.#archive.set(full, new Entry(entry, data));
  }

  /** @internal Lists a folder with a media type, which makes it a sub-document if that is one of ODF's. */
  putFolder(path: string, mediaType: string, version?: string): void {
    const folder = asFolder(this.#editable(path));
    this.#checkParents(folder);
    this.#archive.set(folder, new Entry(listing(storableText(mediaType), this.#listedVersion(version))));
  }

  /** @internal Sets the media type and version in the manifest. */
  relabel(mediaType: string, version: string | undefined): void {
    this.#archive.relabel(
      this.#folder,
      mediaType,
      this.parent ? this.#listedVersion(version) : manifestVersion(version),
    );
  }

  /** @internal The parsed form of a file, if some layer holds one. */
  live(path: string): LivePart | undefined {
    return this.#archive.entries.get(this.#full(path))?.live;
  }

  /** @internal From now on, `part` speaks for the file. */
  attach(path: string, part: LivePart): void {
    const entry = this.#archive.entries.get(this.#full(path));
    if (entry) entry.live = part;
  }

  /** @internal An independent copy that shares all bytes. */
  fork(): OdfPackage {
    const root = new OdfPackage(this.#archive.fork());
    return this.path ? root.subDocument(this.path) : root;
  }

  /** A sub-document is first moved to the root of an archive of its own. */
  #writer(options: SaveOptions, path?: string): (sink: Sink) => Promise<void> {
    checkOptions("saving", options, SAVE_OPTIONS);
    if (!this.#folder) return writerFor(this.#archive, options, path);
    this.checkPresent();

    const { version } = this;
    const entries = transplant(this.#archive, this.#folder, "");
    const root = new Entry(listing(this.mediaType, manifestVersion(version)));
    const origin = { ...this.#archive.origin, name: "", file: undefined };
    return writerFor(new Archive(origin, [["", root], ...entries], emptyManifest(version)), options, path);
  }

  /** A sub-document is listed with a version only in a manifest that has one itself. */
  #listedVersion(version: string | undefined): string | undefined {
    return this.#archive.manifestRoot.attributes["manifest:version"] && manifestVersion(version);
  }

  /** The same object each time, for as long as the sub-document is there. */
  #child(path: string): OdfPackage {
    const entry = this.#archive.entries.get(this.#folder + path);
    const child = (entry && this.#children.get(entry)) ?? new OdfPackage(this.#archive, this.#folder + path, this);
    if (entry) this.#children.set(entry, child);
    return child;
  }

  #isDocument(path: string): boolean {
    if (!path.endsWith("/")) return false;
    const { entries } = this.#archive;
    const full = this.#folder + path;
    return kindOf(entries.get(full)?.mediaType ?? "") !== undefined && entries.has(`${full}content.xml`);
  }

  #freeObjectName(): string {
    let count = 1;
    while (this.#isTaken(`Object ${count}`)) count++;
    return `Object ${count}`;
  }

  /** Whether a file or folder has the path, or anything lies below it. */
  #isTaken(path: string): boolean {
    const folder = asFolder(this.#full(path));
    for (const other of this.#archive.entries.keys()) if (asFolder(other).startsWith(folder)) return true;
    return false;
  }

  #checkParents(full: string): void {
    for (let folder = folderOf(full); folder; folder = folderOf(folder)) {
      const file = folder.slice(0, -1);
      if (this.#archive.entries.has(file))
        throw new OdfError("invalid-argument", `${shown(file)} is a file, not a folder`);
    }
  }

  /** @internal Throws "not-found" if this sub-document has been removed. */
  checkPresent(): void {
    if (this.#archive.entries.get(this.#folder) === this.#entry) return;
    throw new OdfError("not-found", `the sub-document ${shown(this.path)} has been removed`);
  }

  /** The path within the whole archive. */
  #full(path: string): string {
    this.checkPresent();
    return this.#folder + normalizePath(path);
  }

  #editable(path: string): string {
    const full = this.#full(path);
    if (![MIMETYPE, MANIFEST].includes(full.replace(/\/$/, ""))) return full;
    throw new OdfError("invalid-argument", `${full} follows from the other files, and cannot be edited`);
  }

  #missing(path: string): OdfError {
    return new OdfError("not-found", `${this.place(path)}: there is no such file in the package`);
  }
}
