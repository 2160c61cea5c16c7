/** Constants of the zip format (PKWARE APPNOTE 6.3). */

/** The signature of the header that stands before each entry's data. */
export const LOCAL_HEADER = 0x04034b50;
/** The signature of the record after an entry's data that gives the checksum and sizes which its header lacked. */
export const DATA_DESCRIPTOR = 0x08074b50;
/** The signature of an entry in the central directory. */
export const CENTRAL_HEADER = 0x02014b50;
/** The signature of the last record, which says where the central directory is. */
export const END = 0x06054b50;
/** The signature of the record that says the same with 64-bit numbers. */
export const END_64 = 0x06064b50;
/** The signature of the record just before `END` that says where `END_64` is. */
export const END_64_LOCATOR = 0x07064b50;

/** The compression method of data that is not compressed. */
export const STORED = 0;
/** The only other compression method that ODF allows. */
export const DEFLATED = 8;

/** Deflate cannot do better than this to 1. */
export const MAX_DEFLATE_RATIO = 1032;

/** The entry has a zip password, which is not how ODF encrypts. */
export const FLAG_ENCRYPTED = 1;
/** The entry's data is followed by a data descriptor. */
export const FLAG_DESCRIPTOR = 8;
/** The entry's name is in UTF-8. */
export const FLAG_UTF8 = 0x800;

/** In a 32-bit field, says that the value is in the Zip64 record. */
export const OVERFLOW = 0xffffffff;
/** The ID of the extra field that holds an entry's 64-bit sizes and offset. */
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

/** Local time in steps of two seconds, with the date in the upper 16 bits. Years count from 1980. */
export function dosTime(date = new Date()): number {
  const day = (Math.max(date.getFullYear() - 1980, 0) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  const time = (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1);
  return day * 0x10000 + time;
}
