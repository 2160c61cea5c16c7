import { asBytes, type Bytes } from "@odfsmith/xml";

/** Bytes in memory or in an open file. */
export interface RandomAccess {
  readonly size: number;
  /** Gives fewer bytes than `length` only at the end. */
  read(offset: number, length: number): Bytes;
  close(): void;
}

/** The bytes are not copied, and neither is what `read` gives. */
export function inMemory(data: Uint8Array): RandomAccess {
  const bytes = asBytes(data);
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length), close() {} };
}
