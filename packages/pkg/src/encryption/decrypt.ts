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
import { argon2id, ENCRYPTION_DATA, type Parameters, readParameters, startKey } from "./parameters.js";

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
export interface Sealed {
  readonly listing: Markup;
  readonly data: FileData;
  readonly place: string;
}

export const isEncrypted = (listing: Markup | undefined): boolean => childOf(listing, ENCRYPTION_DATA) !== undefined;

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

const matches = (plain: Uint8Array, { checksum, cipher }: Parameters): boolean =>
  cipher === "gcm" ||
  (checksum !== undefined &&
    asBytes(sha(checksum.length > 20 ? "sha256" : "sha1", plain.subarray(0, 1024))).equals(checksum));

/** Gives the function that decrypts a file, to its deflated bytes. */
async function opener(
  file: Sealed,
  parameters: Parameters,
  password: string | Uint8Array,
): Promise<() => Uint8Array | undefined> {
  const { derivation, salt, keySize } = parameters;
  const [start, decrypt] = [startKey(password, parameters.startHash), await cipherFor(parameters)];
  const keyOf =
    typeof derivation === "number"
      ? () => pbkdf2(start, salt, derivation, keySize)
      : constant(await argon2id(start, salt, derivation, keySize));
  return () => decrypt(keyOf(), joinBytes(file.data.chunks()));
}

const constant = (key: Uint8Array) => (): Uint8Array => key;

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

/** Checks the password on one of the files, and gives the plain data of each. */
export async function unlock(files: readonly Sealed[], password: string, limits: Limits): Promise<FileData[]> {
  const all = files.map((file) => ({
    file,
    size: plainSizeOf(file),
    parameters: readParameters(childOf(file.listing, ENCRYPTION_DATA) ?? file.listing, limits),
  }));
  const costs = all.map(({ parameters: { derivation } }) => derivation);
  const iterations = costs.reduce<number>((sum, cost) => sum + (typeof cost === "number" ? cost : 0), 0);
  const memory = costs.reduce<number>(
    (sum, cost) => sum + (typeof cost === "number" ? 0 : cost.iterations * cost.memorySize * 1024),
    0,
  );
  checkLimit(limits, "keyIterations", iterations / 500, `the keys take ${iterations} iterations in all`);
  checkLimit(limits, "keyMemory", memory, `the keys take ${memory} bytes of memory passes`);

  const probe = all.find(({ file }) => file.place.endsWith("content.xml")) ?? all[0];
  if (!probe) return [];
  for (const spelling of spellings(password, probe.parameters)) {
    const plain = (await opener(probe.file, probe.parameters, spelling))();
    const known = plain && new DecryptedData(probe.size, probe.file.place, () => plain);
    // OpenOffice.org's SHA-1 is wrong for some lengths, so data that inflates needs no checksum.
    if (!plain || !known || !(matches(plain, probe.parameters) || inflates(known))) continue;
    const unlocked: FileData[] = [];
    for (const { file, size, parameters } of all) {
      const open = file === probe.file ? undefined : await opener(file, parameters, spelling);
      const decrypt = (): Uint8Array => {
        const packed = open?.();
        if (packed) return packed;
        throw new OdfError("damaged-package", `${file.place}: it has been changed since it was encrypted`);
      };
      unlocked.push(open ? new DecryptedData(size, file.place, decrypt) : known);
    }
    return unlocked;
  }
  throw new OdfError("wrong-password", "the password is wrong");
}
