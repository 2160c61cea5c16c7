/** From an archive to the bytes of a file: zipped, encrypted or flat. */
import { OdfError, shown } from "@odfsmith/xml";
import type { Archive, Encryption } from "./archive/archive.js";
import { type FileData, PlainData } from "./archive/file-data.js";
import { listing, MANIFEST, MIMETYPE, writeManifest } from "./archive/manifest.js";
import { brokenSignatures, signaturesIn } from "./archive/signatures.js";
import { encryptFile, encryptWhole } from "./encryption/encrypt.js";
import { flatten } from "./flat/write.js";
import { collect, type Sink } from "./io/sink.js";
import { Meter, type WorkOptions } from "./io/work.js";
import { asTemplate, formatOf } from "./names/media-types.js";
import { emitWarning } from "./platform/warnings.js";
import { ZipWriter } from "./zip/writer.js";

/** Unless told otherwise, a document is saved as it was opened, or as a path with another ODF extension asks. */
export interface SaveOptions extends WorkOptions {
  /** Encrypts the file. `null` removes the password that it was opened with. */
  readonly password?: string | null;
  /** "aes-256-cbc", the default, opens in every LibreOffice; "aes-256-gcm" from 24.8 on. */
  readonly encryption?: Encryption;
  /** One XML file, such as an .fods, in place of a zip. */
  readonly flat?: boolean;
  /** A template, such as an .ots, or an ordinary document. */
  readonly template?: boolean;
  /** Is told what the saved file cannot keep, such as a signature. By default, Node prints a warning. */
  readonly onWarning?: (message: string) => void;
}

/** The keys of `SaveOptions`, for `checkOptions`. */
export const SAVE_OPTIONS = [
  "password",
  "encryption",
  "flat",
  "template",
  "onWarning",
  "signal",
  "onProgress",
] as const;

type Write = (sink: Sink) => Promise<void>;
type Files = readonly (readonly [path: string, data: FileData])[];

/** Deriving keys takes most of the time of encrypting, and runs on the thread pool, which has four threads by default. */
const KEYS_AT_ONCE = 4;

const sizeOf = (files: Files): number => files.reduce((sum, [, data]) => sum + data.size, 0);

function zipped(files: Files, meter: Meter): Write {
  return async (sink) => {
    const zip = new ZipWriter(sink);
    for (const [path, data] of files) {
      const { packing, chunks } = await data.pack(meter);
      await zip.add(path, packing, chunks);
    }
    await zip.finish();
  };
}

function plain(data: FileData, options: WorkOptions): Write {
  const meter = new Meter(options, "write", data.size);
  return async (sink) => {
    for await (const chunk of data.stream(meter)) await sink.write(chunk);
  };
}

function encryptedByFile(archive: Archive, files: Files, password: string, meter: Meter): Write {
  const listings = archive.listings();
  const { manifestRoot } = archive;
  return async (sink) => {
    const sealed = new Map(files);
    const seal = async ([path, data]: Files[number]): Promise<void> => {
      if (path.endsWith("/") || path === MIMETYPE || path === MANIFEST) return;
      const encrypted = await encryptFile(listings.get(path) ?? listing(""), data, password, meter);
      listings.set(path, encrypted.entry);
      sealed.set(path, encrypted.data);
    };
    for (let at = 0; at < files.length; at += KEYS_AT_ONCE) {
      await Promise.all(files.slice(at, at + KEYS_AT_ONCE).map(seal));
    }

    sealed.set(MANIFEST, new PlainData([writeManifest(manifestRoot, listings)]));
    await zipped([...sealed], new Meter({}, "write"))(sink);
  };
}

function encryptedWhole(archive: Archive, files: Files, password: string, meter: Meter): Write {
  return async (sink) => {
    const inner = await collect(zipped(files, meter));
    const outer = await encryptWhole(inner, archive.mimetype, password);
    await zipped(outer, new Meter({}, "write"))(sink);
  };
}

/** How a file is to be saved. */
interface Form {
  readonly password: string | null;
  readonly encryption: Encryption;
  readonly flat: boolean;
  /** Undefined keeps the media type. */
  readonly template: boolean | undefined;
  /** Whether it was opened with this flatness, password and encryption. */
  readonly isSameForm: boolean;
}

/** The options decide first, then the extension of `path` if it is a new one, and then how the file was opened. */
function chooseForm({ origin }: Archive, options: SaveOptions, path: string): Form {
  const named = formatOf(path)?.extension === formatOf(origin.name)?.extension ? undefined : formatOf(path);
  const {
    password = origin.password ?? null,
    encryption = origin.encryption ?? "aes-256-cbc",
    flat = named?.isFlat ?? origin.isFlat ?? false,
    template = named?.isTemplate,
  } = options;

  if (password !== null && (typeof password !== "string" || password === ""))
    throw new OdfError("invalid-argument", "a password must be a string that is not empty, or null for none");
  if (encryption !== "aes-256-cbc" && encryption !== "aes-256-gcm")
    throw new OdfError(
      "invalid-argument",
      `encryption must be "aes-256-cbc" or "aes-256-gcm", not ${shown(encryption)}`,
    );
  if (options.encryption && password === null) throw new OdfError("invalid-argument", "encryption needs a password");
  if (flat && password !== null)
    throw new OdfError("invalid-argument", "flat XML cannot be encrypted; remove the password, or save a zipped file");

  const isSameForm =
    flat === (origin.isFlat ?? false) &&
    password === (origin.password ?? null) &&
    (password === null || encryption === origin.encryption);
  return { password, encryption, flat, template, isSameForm };
}

/** Makes the archive a template's, or an ordinary document's. */
function setTemplate(archive: Archive, isTemplate: boolean): void {
  const root = archive.entries.get("");
  const mediaType = asTemplate(root?.mediaType ?? "", isTemplate);
  if (mediaType && mediaType !== root?.mediaType) {
    archive.relabel("", mediaType, root?.listing?.attributes["manifest:version"]);
  }
}

/** The bytes of the file as it was opened, where they should be saved as they are. */
function bytesToKeep(archive: Archive, { flat, password, isSameForm }: Form): FileData | undefined {
  const { file } = archive.origin;
  if (!file || !isSameForm || archive.editedPaths.length > 0) return undefined;
  // Only its own bytes keep a signature good, and they spare encrypting or flattening anew.
  const isWorthKeeping = flat || password !== null || signaturesIn(archive).length > 0;
  return isWorthKeeping ? new PlainData([file.read(0, file.size)]) : undefined;
}

function dropSignatures(archive: Archive, { password, isSameForm }: Form, warn: (message: string) => void): void {
  if (signaturesIn(archive).length === 0) return;
  const canKeepSome = isSameForm && password === null;
  const dropped = canKeepSome ? brokenSignatures(archive) : signaturesIn(archive);
  for (const signature of dropped) {
    archive.set(signature, undefined);
    warn(`the signature in ${signature} no longer holds, and is dropped`);
  }
}

function packaged(archive: Archive, { password, encryption }: Form, options: WorkOptions): Write {
  const own = [...archive.entries].flatMap(([name, { data }]) => (data ? [[name, data] as const] : []));
  const files: Files = [[MIMETYPE, archive.mimetype], ...own, [MANIFEST, archive.manifest]];
  const meterFor = (counted: Files): Meter => new Meter(options, "write", sizeOf(counted));

  if (password === null) return zipped(files, meterFor(files));
  if (encryption === "aes-256-cbc") return encryptedByFile(archive, files, password, meterFor(own));
  return encryptedWhole(archive, files, password, meterFor(files));
}

/**
 * Takes the state of this moment, so edits made while the result runs do not reach the file.
 * `path` is where it will go, if anywhere. Bad options are refused at once.
 */
export function writerFor(original: Archive, options: SaveOptions, path = ""): Write {
  const form = chooseForm(original, options, path);
  const archive = original.snapshot();
  if (form.template !== undefined) setTemplate(archive, form.template);

  const kept = bytesToKeep(archive, form);
  if (kept) return plain(kept, options);

  const { onWarning = emitWarning } = options;
  dropSignatures(archive, form, onWarning);
  if (form.flat) return plain(new PlainData(flatten(archive, onWarning)), options);
  return packaged(archive, form, options);
}
