/** Loaded on use, because most work needs none of it. */
const crypto = (): typeof import("node:crypto") => process.getBuiltinModule("node:crypto");

/** The digest as raw bytes. */
export function sha(algorithm: "sha1" | "sha256", data: Uint8Array): Uint8Array {
  return crypto().createHash(algorithm).update(data).digest();
}

/** Fit for salts and initialisation vectors. */
export function randomBytes(size: number): Uint8Array {
  return crypto().randomBytes(size);
}

/** PBKDF2 with HMAC-SHA-1, which is the only kind in ODF. */
export function pbkdf2(key: Uint8Array, salt: Uint8Array, iterations: number, size: number): Uint8Array {
  return crypto().pbkdf2Sync(key, salt, iterations, size, "sha1");
}

/** `pbkdf2` on the thread pool. */
export function pbkdf2Async(key: Uint8Array, salt: Uint8Array, iterations: number, size: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) =>
    crypto().pbkdf2(key, salt, iterations, size, "sha1", (error, result) => (error ? reject(error) : resolve(result))),
  );
}

/** Pads as PKCS #7 does, which is one of the ways that XML Encryption allows. */
export function encryptCbc(key: Uint8Array, vector: Uint8Array, chunks: Iterable<Uint8Array>): Uint8Array[] {
  const cipher = crypto().createCipheriv("aes-256-cbc", key, vector);
  return [...Array.from(chunks, (chunk) => cipher.update(chunk)), cipher.final()];
}

/** Only the last byte of the padding is defined. With a wrong key, the result is noise. */
export function decryptCbc(key: Uint8Array, vector: Uint8Array, data: Uint8Array): Uint8Array {
  const decipher = crypto().createDecipheriv(`aes-${key.length * 8}-cbc`, key, vector);
  const padded = decipher.setAutoPadding(false).update(data);
  return padded.subarray(0, Math.max(padded.length - (padded.at(-1) ?? 0), 0));
}

/** In bytes, as XML Encryption 1.1 fixes it. */
export const GCM_VECTOR_SIZE = 12;
const GCM_TAG_SIZE = 16;

/** Gives the vector, the cipher text and the tag, as XML Encryption 1.1 lays them out. */
export function encryptGcm(key: Uint8Array, vector: Uint8Array, chunks: Iterable<Uint8Array>): Uint8Array[] {
  const cipher = crypto().createCipheriv("aes-256-gcm", key, vector);
  return [vector, ...Array.from(chunks, (chunk) => cipher.update(chunk)), cipher.final(), cipher.getAuthTag()];
}

/** Undefined if the key is wrong or the data has been changed. */
export function decryptGcm(key: Uint8Array, data: Uint8Array): Uint8Array | undefined {
  if (data.length < GCM_VECTOR_SIZE + GCM_TAG_SIZE) return undefined;
  const decipher = crypto().createDecipheriv("aes-256-gcm", key, data.subarray(0, GCM_VECTOR_SIZE));
  const plain = decipher.setAuthTag(data.subarray(-GCM_TAG_SIZE)).update(data.subarray(GCM_VECTOR_SIZE, -GCM_TAG_SIZE));
  try {
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}
