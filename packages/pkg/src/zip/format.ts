/** Constants of the zip format (PKWARE APPNOTE 6.3). */
export const LOCAL_HEADER = 0x04034b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const CENTRAL_HEADER = 0x02014b50;
export const END = 0x06054b50;
export const END_64 = 0x06064b50;
export const END_64_LOCATOR = 0x07064b50;

export const STORED = 0;
export const DEFLATED = 8;

/** Deflate cannot do better than this to 1. */
export const MAX_DEFLATE_RATIO = 1032;

export const FLAG_ENCRYPTED = 1;
export const FLAG_DESCRIPTOR = 8;
export const FLAG_UTF8 = 0x800;

/** In a 32-bit field, says that the value is in the Zip64 record. */
export const OVERFLOW = 0xffffffff;
export const EXTRA_64 = 1;

/** What the headers say of an entry's data. */
export interface Packing {
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  /** MS-DOS date and time. */
  readonly modified: number;
}

export function dosTime(date = new Date()): number {
  const day = (Math.max(date.getFullYear() - 1980, 0) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  return day * 0x10000 + ((date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1));
}
