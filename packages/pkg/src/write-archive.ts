/** From an archive to the bytes of a file: zipped, encrypted or flat. */
import { type Markup, OdfError, shown } from "@odfsmith/xml";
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
  const listings = new Map<string, Markup>(
    [...archive.entries].flatMap(([path, entry]) => (entry.listing ? [[path, entry.listing]] : [])),
  );
  const { manifestRoot } = archive;
  return async (sink) => {
    const sealed = new Map(files);
    // A few at a time: deriving their keys takes most of the time, and runs on the thread pool.
    for (let at = 0; at < files.length; at += 4) {
      const seal = async ([path, data]: Files[number]): Promise<void> => {
        if (path.endsWith("/") || path === MIMETYPE || path === MANIFEST) return;
        const [entry, encrypted] = await encryptFile(listings.get(path) ?? listing(""), data, password, meter);
        listings.set(path, entry);
        sealed.set(path, encrypted);
      };
      await Promise.all(files.slice(at, at + 4).map(seal));
    }
    sealed.set(MANIFEST, new PlainData([writeManifest(manifestRoot, listings)]));
    await zipped([...sealed], new Meter({}, "write"))(sink);
  };
}

function settle({ origin }: Archive, options: SaveOptions, path: string) {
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

/** Takes the state of this moment, so edits made while the result runs do not reach the file. `path` is where it will go, if anywhere. */
export function writerFor(original: Archive, options: SaveOptions, path = ""): Write {
  const { password, encryption, flat, template, isSameForm } = settle(original, options, path);
  const { onWarning = emitWarning } = options;
  const root = original.entries.get("");
  const mediaType = template === undefined ? root?.mediaType : asTemplate(root?.mediaType ?? "", template);
  const archive = original.snapshot();
  if (mediaType && mediaType !== root?.mediaType)
    archive.relabel("", mediaType, root?.listing?.attributes["manifest:version"]);

  // Only its own bytes keep a signature good, and they spare encrypting or flattening anew.
  const { file } = archive.origin;
  if (
    file &&
    isSameForm &&
    archive.editedPaths.length === 0 &&
    (flat || password !== null || signaturesIn(archive).length > 0)
  )
    return plain(new PlainData([file.read(0, file.size)]), options);
  for (const signature of isSameForm && password === null ? brokenSignatures(archive) : signaturesIn(archive)) {
    archive.set(signature, undefined);
    onWarning(`the signature in ${signature} no longer holds, and is dropped`);
  }
  if (flat) return plain(new PlainData(flatten(archive, onWarning)), options);

  const own = [...archive.entries].flatMap(([name, { data }]) => (data ? [[name, data] as const] : []));
  const files: Files = [[MIMETYPE, archive.mimetype], ...own, [MANIFEST, archive.manifest]];
  const meter = new Meter(options, "write", sizeOf(password !== null && encryption === "aes-256-cbc" ? own : files));
  if (password === null) return zipped(files, meter);
  if (encryption === "aes-256-cbc") return encryptedByFile(archive, files, password, meter);
  return async (sink) =>
    zipped(
      await encryptWhole(await collect(zipped(files, meter)), archive.mimetype, password),
      new Meter({}, "write"),
    )(sink);
}
