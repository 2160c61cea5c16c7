import { type Bytes, checkLimit, type Limits, OdfError, shown } from "@odfsmith/xml";
import type { RandomAccess } from "../io/random-access.js";
import * as zip from "./format.js";

/** An entry of a zip. Its name is as stored, and may be no safe path. */
export interface ZipRecord extends zip.Packing {
  readonly name: string;
  /** Where the packed data starts. */
  readonly offset: number;
}

// Where the fields of each record lie, and how long its fixed part is (APPNOTE 4.3).
const LOCAL = { nameLength: 26, extraLength: 28, length: 30 };
const CENTRAL = {
  flags: 8,
  method: 10,
  modified: 12,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  start: 42,
  length: 46,
};
const END = { count: 10, size: 12, offset: 16, length: 22 };
const END_64 = { count: 32, size: 40, offset: 48, length: 56 };
const LOCATOR = { offset: 8, length: 20 };
/** An extra field starts with its ID and its length, of two bytes each. */
const EXTRA_HEADER = 4;
const LONGEST_COMMENT = 0xffff;

const damaged = (cause: string): OdfError => new OdfError("damaged-package", cause);
const read64 = (bytes: Bytes, at: number): number => Number(bytes.readBigUInt64LE(at));

/** The entries of a zip file, from its central directory. */
export function readDirectory(file: RandomAccess, limits: Limits): ZipRecord[] {
  const { count, offset, size } = findDirectory(file);
  checkLimit(limits, "entries", count, `the zip has ${count} entries`);
  if (offset + size > file.size) throw damaged("the zip directory lies outside the file");

  const directory = file.read(offset, size);
  const records: ZipRecord[] = [];
  let at = 0;
  while (records.length < count) {
    const nameStart = at + CENTRAL.length;
    if (nameStart > size || directory.readUInt32LE(at) !== zip.CENTRAL_HEADER)
      throw damaged("the zip directory is damaged");
    const header = directory.subarray(at, nameStart);
    const nameEnd = nameStart + header.readUInt16LE(CENTRAL.nameLength);
    const extraEnd = nameEnd + header.readUInt16LE(CENTRAL.extraLength);
    const name = decodeName(directory.subarray(nameStart, nameEnd));
    records.push(readRecord(file, name, header, directory.subarray(nameEnd, extraEnd)));
    at = extraEnd + header.readUInt16LE(CENTRAL.commentLength);
  }

  checkNoOverlap(records, offset);
  return records;
}

/** Entries that share bytes could make a small file inflate without end. */
function checkNoOverlap(records: readonly ZipRecord[], directoryOffset: number): void {
  const ordered = records.toSorted((a, b) => a.offset - b.offset);
  for (const [index, record] of ordered.entries()) {
    const end = record.offset + record.packedSize;
    const next = ordered[index + 1];
    // The next entry's header lies before its data, so the two cannot even touch.
    const overlaps = next ? end >= next.offset : end > directoryOffset;
    if (overlaps) throw damaged(`the zip entry ${shown(record.name)} runs into what follows it`);
  }
}

/** Searches backwards for the last record, since a comment of any length may follow it. */
function findDirectory(file: RandomAccess): { count: number; offset: number; size: number } {
  const tailStart = Math.max(file.size - (LOCATOR.length + END.length + LONGEST_COMMENT), 0);
  const tail = file.read(tailStart, file.size - tailStart);
  let at = tail.length - END.length;
  while (at >= 0 && tail.readUInt32LE(at) !== zip.END) at--;
  if (at < 0) throw damaged("the zip directory is missing, so the file is truncated; get a complete copy");

  const locator = at - LOCATOR.length;
  if (locator < 0 || tail.readUInt32LE(locator) !== zip.END_64_LOCATOR) {
    return {
      count: tail.readUInt16LE(at + END.count),
      size: tail.readUInt32LE(at + END.size),
      offset: tail.readUInt32LE(at + END.offset),
    };
  }

  const end = file.read(Math.min(read64(tail, locator + LOCATOR.offset), file.size), END_64.length);
  if (end.length < END_64.length || end.readUInt32LE(0) !== zip.END_64) throw damaged("the Zip64 directory is damaged");
  return { count: read64(end, END_64.count), size: read64(end, END_64.size), offset: read64(end, END_64.offset) };
}

/** The characters from 128 on in code page 437, which is the zip format's own. `TextDecoder` lacks it. */
const OLD_CODE_PAGE =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** Many writers store UTF-8 without saying so, so the flag for it is of no use. */
function decodeName(bytes: Bytes): string {
  const name = bytes.toString("utf8");
  if (!name.includes("\ufffd")) return name;
  return Array.from(bytes, (byte) => OLD_CODE_PAGE[byte - 128] ?? String.fromCharCode(byte)).join("");
}

/** Each of these that overflows its field is in the Zip64 extra field, in this order. */
function readExtent(header: Bytes, extra: Bytes, entry: string): { size: number; packedSize: number; start: number } {
  let wide = extra;
  while (wide.length >= EXTRA_HEADER && wide.readUInt16LE(0) !== zip.EXTRA_64)
    wide = wide.subarray(EXTRA_HEADER + wide.readUInt16LE(2));

  let wideAt = EXTRA_HEADER;
  const field = (at: number): number => {
    const narrow = header.readUInt32LE(at);
    if (narrow !== zip.OVERFLOW) return narrow;
    if (wideAt + 8 > wide.length) throw damaged(`${entry} lacks its Zip64 sizes`);
    const value = read64(wide, wideAt);
    wideAt += 8;
    return value;
  };
  return { size: field(CENTRAL.size), packedSize: field(CENTRAL.packedSize), start: field(CENTRAL.start) };
}

function readRecord(file: RandomAccess, name: string, header: Bytes, extra: Bytes): ZipRecord {
  const entry = `the zip entry ${shown(name)}`;
  const { size, packedSize, start } = readExtent(header, extra, entry);
  const method = header.readUInt16LE(CENTRAL.method);
  const crc = header.readUInt32LE(CENTRAL.crc);
  const modified = header.readUInt32LE(CENTRAL.modified);

  if (header.readUInt16LE(CENTRAL.flags) & zip.FLAG_ENCRYPTED) {
    throw new OdfError("unsupported", `${entry} has a zip password, which ODF does not use; unzip it and zip it again`);
  }
  if (method !== zip.STORED && method !== zip.DEFLATED) {
    throw new OdfError("unsupported", `${entry} uses compression method ${method}, but ODF allows only deflate`);
  }
  const isPossible = method === zip.STORED ? size === packedSize : size <= packedSize * zip.MAX_DEFLATE_RATIO;
  if (!isPossible) throw damaged(`${entry} has a false size`);

  // The local header may have another extra field than the central one, so only it tells where the data starts.
  const local = file.read(Math.min(start, file.size), LOCAL.length);
  if (local.length < LOCAL.length || local.readUInt32LE(0) !== zip.LOCAL_HEADER)
    throw damaged(`${entry} has a damaged header`);
  const offset = start + LOCAL.length + local.readUInt16LE(LOCAL.nameLength) + local.readUInt16LE(LOCAL.extraLength);
  return { name, method, size, packedSize, offset, crc, modified };
}
