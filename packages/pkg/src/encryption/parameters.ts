/** `manifest:encryption-data` (part 2, sections 3.4 and 4.4 to 4.8), and LibreOffice's extension of it. */
import {
  asBytes,
  checkLimit,
  childOf,
  fromBase64,
  type Limits,
  type Markup,
  markup,
  OdfError,
  shown,
  utf8,
} from "@odfsmith/xml";
import { sha } from "../platform/crypto.js";

/** The child of a manifest entry that makes its file an encrypted one. */
export const ENCRYPTION_DATA = "manifest:encryption-data";
/** The entry that holds a package which is encrypted whole. */
export const WHOLE_PACKAGE = "encrypted-package";

/** How many bytes at the start of a file's deflated data its checksum covers. */
export const CHECKSUMMED = 1024;
/** In bytes, of the keys that we write. */
export const KEY_SIZE = 32;

const VECTOR_SIZES = { blowfish: 8, cbc: 16, gcm: 12 };
const MAX_BLOWFISH_KEY = 56;
const MIN_ARGON2_SALT = 8;

const ARGON2 = "urn:org:documentfoundation:names:experimental:office:manifest:argon2id";
const GCM = "http://www.w3.org/2009/xmlenc11#aes256-gcm";
const MANIFEST_URN = "urn:oasis:names:tc:opendocument:xmlns:manifest:1.0";

type Hash = "sha1" | "sha256";

/** The cost of deriving a key with Argon2id. */
export interface Argon2 {
  readonly iterations: number;
  /** In KiB. */
  readonly memorySize: number;
  readonly parallelism: number;
}

/** All that it takes, besides the password, to decrypt one file. */
export interface Parameters {
  readonly cipher: "blowfish" | "cbc" | "gcm";
  readonly vector: Uint8Array;
  readonly startHash: Hash;
  readonly salt: Uint8Array;
  readonly keySize: number;
  /** The iterations of PBKDF2, or the cost of Argon2id. */
  readonly derivation: number | Argon2;
  /** Of the first KiB of the deflated data. */
  readonly checksum?: Uint8Array;
}

const damaged = (what: string): OdfError =>
  new OdfError("damaged-package", `the manifest gives no usable ${what} for decrypting`);
const unsupported = (what: string, name: string): OdfError =>
  new OdfError("unsupported", `the file is encrypted with the ${what} ${shown(name)}, which is not supported`);

function countIn(element: Markup | undefined, name: string, fallback?: number): number {
  const count = Number(element?.attributes[name] ?? fallback);
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw damaged(name);
}

function bytesIn(element: Markup | undefined, name: string): Uint8Array {
  const bytes = fromBase64(element?.attributes[name] ?? "");
  if (bytes?.length) return bytes;
  throw damaged(name);
}

/** The bytes that Argon2id goes over in all its passes, which is what the limit `keyMemory` counts. */
export function memoryPassesOf({ iterations, memorySize }: Argon2): number {
  return iterations * memorySize * 1024;
}

/** AES has the size of its key in its name. */
function cipherNamed(name: string): { cipher: Parameters["cipher"]; keySize?: number } {
  const bits = /#aes(128|192|256)-cbc$/.exec(name)?.[1];
  if (bits) return { cipher: "cbc", keySize: Number(bits) / 8 };
  if (name === GCM) return { cipher: "gcm", keySize: 256 / 8 };
  if (/^Blowfish CFB$|#blowfish$/.test(name)) return { cipher: "blowfish" };
  throw unsupported("cipher", name);
}

function readDerivation(element: Markup | undefined, limits: Limits): Parameters["derivation"] {
  const name = element?.attributes["manifest:key-derivation-name"] ?? "";
  if (/^(.*#)?pbkdf2$/i.test(name)) {
    const iterations = countIn(element, "manifest:iteration-count");
    checkLimit(limits, "keyIterations", Math.min(iterations, 2 ** 31), `the key takes ${iterations} iterations`);
    if (iterations >= 2 ** 31) throw damaged("manifest:iteration-count");
    return iterations;
  }

  if (!/[:#]argon2id$/.test(name)) throw unsupported("key derivation", name);
  const cost = (own: string): number =>
    countIn(element, `loext:argon2-${own}`, Number(element?.attributes[`manifest:argon2-${own}`]));
  const argon2 = { iterations: cost("iterations"), memorySize: cost("memory"), parallelism: cost("lanes") };
  const work = memoryPassesOf(argon2);
  checkLimit(limits, "keyMemory", work, `the key takes ${work} bytes of memory passes`);
  if (argon2.memorySize < 8 * argon2.parallelism) throw damaged("loext:argon2-memory");
  return argon2;
}

/** Refuses what is unknown, senseless, or costlier than the limits allow. */
export function readParameters(data: Markup, limits: Limits): Parameters {
  const algorithm = childOf(data, "manifest:algorithm");
  const derivation = childOf(data, "manifest:key-derivation");
  const start = childOf(data, "manifest:start-key-generation");

  const { cipher, keySize } = cipherNamed(algorithm?.attributes["manifest:algorithm-name"] ?? "");
  const startName = start?.attributes["manifest:start-key-generation-name"] ?? "SHA1";
  if (!/sha(1|256)$/i.test(startName)) throw unsupported("password hash", startName);

  const parameters: Parameters = {
    cipher,
    derivation: readDerivation(derivation, limits),
    vector: bytesIn(algorithm, "manifest:initialisation-vector"),
    startHash: startName.endsWith("256") ? "sha256" : "sha1",
    salt: bytesIn(derivation, "manifest:salt"),
    keySize: keySize ?? countIn(derivation, "manifest:key-size", 16),
    checksum: fromBase64(data.attributes["manifest:checksum"] ?? ""),
  };

  if (parameters.vector.length !== VECTOR_SIZES[cipher]) throw damaged("manifest:initialisation-vector");
  if (parameters.keySize > MAX_BLOWFISH_KEY) throw damaged("manifest:key-size");
  if (typeof parameters.derivation === "object" && parameters.salt.length < MIN_ARGON2_SALT)
    throw damaged("manifest:salt");
  return parameters;
}

/** For the two kinds that are written. */
export function writeParameters({
  vector,
  salt,
  derivation,
  checksum,
}: Pick<Parameters, "vector" | "salt" | "derivation" | "checksum">): Markup {
  const base64 = (bytes: Uint8Array): string => asBytes(bytes).toString("base64");
  const isWhole = typeof derivation === "object";
  const cost = isWhole
    ? {
        "manifest:key-derivation-name": ARGON2,
        "loext:argon2-iterations": derivation.iterations,
        "loext:argon2-memory": derivation.memorySize,
        "loext:argon2-lanes": derivation.parallelism,
      }
    : { "manifest:key-derivation-name": "PBKDF2", "manifest:iteration-count": derivation };
  return markup(
    ENCRYPTION_DATA,
    checksum && { "manifest:checksum-type": `${MANIFEST_URN}#sha256-1k`, "manifest:checksum": base64(checksum) },
    [
      markup("manifest:algorithm", {
        "manifest:algorithm-name": isWhole ? GCM : "http://www.w3.org/2001/04/xmlenc#aes256-cbc",
        "manifest:initialisation-vector": base64(vector),
      }),
      markup("manifest:start-key-generation", {
        "manifest:start-key-generation-name": `http://www.w3.org/${isWhole ? "2001/04/xmlenc" : "2000/09/xmldsig"}#sha256`,
        "manifest:key-size": KEY_SIZE,
      }),
      markup("manifest:key-derivation", { ...cost, "manifest:salt": base64(salt), "manifest:key-size": KEY_SIZE }),
    ],
  );
}

/** The hash of the password, from which each file's own key is derived. */
export function startKey(password: string | Uint8Array, hash: Hash): Uint8Array {
  return sha(hash, typeof password === "string" ? utf8(password) : password);
}

/** Derives a key of `hashLength` bytes. Throws "limit-exceeded" if the memory cannot be had. */
export async function argon2id(
  password: Uint8Array,
  salt: Uint8Array,
  cost: Argon2,
  hashLength: number,
): Promise<Uint8Array> {
  const library = await import("hash-wasm");
  try {
    return await library.argon2id({ password, salt, hashLength, ...cost, outputType: "binary" });
  } catch (cause) {
    throw new OdfError("limit-exceeded", `there is not enough memory for a key of ${cost.memorySize} KiB`, { cause });
  }
}
