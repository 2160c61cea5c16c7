import {
  asBytes,
  checkLimit,
  childOf,
  childrenOf,
  joinBytes,
  type Limits,
  type Markup,
  OdfError,
  withAttributes,
} from "@odfsmith/xml";
import { type FileData, type Packed, ZippedData } from "../archive/file-data.js";
import { inMemory } from "../io/random-access.js";
import type { Meter } from "../io/work.js";
import { decryptCbc, decryptGcm, pbkdf2, sha } from "../platform/crypto.js";
import { DEFLATED, dosTime, MAX_DEFLATE_RATIO } from "../zip/format.js";
import {
  argon2id,
  CHECKSUMMED,
  ENCRYPTION_DATA,
  memoryPassesOf,
  type Parameters,
  readParameters,
  startKey,
} from "./parameters.js";

const SHA1_SIZE = 20;
/** A whole package may take this many times the iterations that one file may. */
const FILES_AT_FULL_COST = 500;

/** A file that is decrypted when it is first needed, since each has a key of its own that is slow to derive. */
class DecryptedData implements FileData {
  readonly size: number;
  readonly #decrypt: () => Uint8Array;
  readonly #place: string;
  #data: ZippedData | undefined;

  constructor(size: number, place: string, decrypt: () => Uint8Array) {
    this.size = size;
    this.#place = place;
    this.#decrypt = decrypt;
  }

  get #plain(): ZippedData {
    if (!this.#data) {
      const packed = this.#decrypt();
      const record = { method: DEFLATED, size: this.size, packedSize: packed.length, offset: 0, modified: dosTime() };
      this.#data = new ZippedData(inMemory(packed), record, this.#place);
    }
    return this.#data;
  }

  get crc(): number {
    return this.#plain.crc;
  }

  chunks(): Uint8Array[] {
    return this.#plain.chunks();
  }

  head(): Uint8Array {
    return this.#plain.head();
  }

  stream(meter?: Meter): AsyncIterable<Uint8Array> {
    return this.#plain.stream(meter);
  }

  pack(meter: Meter): Promise<Packed> {
    return this.#plain.pack(meter);
  }
}

/** A file as the zip and the manifest have it. */
interface Sealed {
  readonly listing: Markup;
  readonly data: FileData;
  readonly place: string;
}

/** Whether a manifest entry says how to decrypt its file. */
export const isEncrypted = (listing: Markup | undefined): boolean => childOf(listing, ENCRYPTION_DATA) !== undefined;

/** The manifest entry that the file has once it is decrypted. */
export function withoutEncryption(listing: Markup): Markup {
  const children = childrenOf(listing).filter(({ name }) => name !== ENCRYPTION_DATA);
  return withAttributes({ ...listing, children }, { "manifest:size": undefined });
}

/** The size that an encrypted file has once it is decrypted and inflated. */
export function plainSizeOf({ listing, data, place }: Sealed): number {
  const size = Number(listing.attributes["manifest:size"]);
  if (Number.isSafeInteger(size) && size >= 0 && size <= data.size * MAX_DEFLATE_RATIO) return size;
  throw new OdfError("damaged-package", `${place}: the manifest gives a false size`);
}

/** Gives undefined where the cipher itself can tell that the key or the data is wrong. */
type Decrypt = (key: Uint8Array, data: Uint8Array) => Uint8Array | undefined;

async function cipherFor({ cipher, vector }: Parameters): Promise<Decrypt> {
  if (cipher === "gcm") return decryptGcm;
  if (cipher === "cbc") return (key, data) => decryptCbc(key, vector, data);
  const { Blowfish } = await import("egoroof-blowfish");
  // In CFB mode, the key stream is the previous blocks of cipher text, encrypted.
  return (key, data) => {
    const stream = new Blowfish(key, Blowfish.MODE.ECB, Blowfish.PADDING.NULL).encode(
      new Uint8Array(joinBytes([vector, data])),
    );
    return data.map((byte, index) => byte ^ (stream[index] ?? 0));
  };
}

/** GCM has checked the data already. For the other ciphers, the length of the checksum tells its kind. */
function hasRightChecksum(plain: Uint8Array, { checksum, cipher }: Parameters): boolean {
  if (cipher === "gcm") return true;
  if (checksum === undefined) return false;
  const hash = checksum.length > SHA1_SIZE ? "sha256" : "sha1";
  return asBytes(sha(hash, plain.subarray(0, CHECKSUMMED))).equals(checksum);
}

/** Gives the function that decrypts a file, to its deflated bytes. */
async function opener(
  file: Sealed,
  parameters: Parameters,
  password: string | Uint8Array,
): Promise<() => Uint8Array | undefined> {
  const { derivation, salt, keySize } = parameters;
  const start = startKey(password, parameters.startHash);
  const decrypt = await cipherFor(parameters);

  // PBKDF2 can wait until the file is read. Argon2id cannot, since it is asynchronous.
  if (typeof derivation === "number") {
    return () => decrypt(pbkdf2(start, salt, derivation, keySize), joinBytes(file.data.chunks()));
  }
  const key = await argon2id(start, salt, derivation, keySize);
  return () => decrypt(key, joinBytes(file.data.chunks()));
}

function inflates(data: FileData): boolean {
  try {
    return data.chunks().length > 0 && data.size > 0;
  } catch {
    return false;
  }
}

/** OpenOffice.org hashed a password in a Windows code page. */
function spellings(password: string, { startHash }: Parameters): (string | Uint8Array)[] {
  const isLatin = startHash === "sha1" && /^[ -\xff]*$/.test(password) && /[\xa0-\xff]/.test(password);
  return isLatin ? [password, Uint8Array.from(password, (character) => character.charCodeAt(0))] : [password];
}

/** A sealed file, with what the manifest says on decrypting it. */
interface Locked {
  readonly file: Sealed;
  readonly size: number;
  readonly parameters: Parameters;
}

/** Many keys, each within the limits, could still take hours together. */
function checkTotalCost(all: readonly Locked[], limits: Limits): void {
  let iterations = 0;
  let memory = 0;
  for (const { parameters } of all) {
    const { derivation } = parameters;
    if (typeof derivation === "number") iterations += derivation;
    else memory += memoryPassesOf(derivation);
  }
  checkLimit(limits, "keyIterations", iterations / FILES_AT_FULL_COST, `the keys take ${iterations} iterations in all`);
  checkLimit(limits, "keyMemory", memory, `the keys take ${memory} bytes of memory passes`);
}

/** Decrypts a file now. Gives undefined if the password is wrong. */
async function tryPassword(
  { file, size, parameters }: Locked,
  password: string | Uint8Array,
): Promise<FileData | undefined> {
  const open = await opener(file, parameters, password);
  const plain = open();
  if (!plain) return undefined;
  const data = new DecryptedData(size, file.place, () => plain);
  // OpenOffice.org's SHA-1 is wrong for some lengths, so data that inflates needs no checksum.
  return hasRightChecksum(plain, parameters) || inflates(data) ? data : undefined;
}

/** For a password that is known to be right, so that a failure means damage. */
async function decryptLater({ file, size, parameters }: Locked, password: string | Uint8Array): Promise<FileData> {
  const open = await opener(file, parameters, password);
  return new DecryptedData(size, file.place, () => {
    const packed = open();
    if (packed) return packed;
    throw new OdfError("damaged-package", `${file.place}: it has been changed since it was encrypted`);
  });
}

/** Checks the password on one of the files, and gives the plain data of each, in their order. */
export async function unlock(files: readonly Sealed[], password: string, limits: Limits): Promise<FileData[]> {
  const all = files.map((file) => ({
    file,
    size: plainSizeOf(file),
    parameters: readParameters(childOf(file.listing, ENCRYPTION_DATA) ?? file.listing, limits),
  }));
  checkTotalCost(all, limits);

  const probe = all.find(({ file }) => file.place.endsWith("content.xml")) ?? all[0];
  if (!probe) return [];
  for (const spelling of spellings(password, probe.parameters)) {
    const probed = await tryPassword(probe, spelling);
    if (!probed) continue;
    const unlocked: FileData[] = [];
    for (const locked of all) unlocked.push(locked === probe ? probed : await decryptLater(locked, spelling));
    return unlocked;
  }
  throw new OdfError("wrong-password", "the password is wrong");
}
