/** Loaded on use, because most work needs none of it. */
const crypto = (): typeof import("node:crypto") => process.getBuiltinModule("node:crypto");

export function sha(algorithm: "sha1" | "sha256", data: Uint8Array): Uint8Array {
  return crypto().createHash(algorithm).update(data).digest();
}
