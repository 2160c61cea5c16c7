import { type Bytes, checkLimit, type Limits, OdfError, shown } from "@odfsmith/xml";
import type { RandomAccess } from "../io/random-access.js";
import * as zip from "./format.js";

export interface ZipRecord extends zip.Packing {
  readonly name: string;
  /** Where the packed data starts. */
  readonly offset: number;
}

const damaged = (cause: string): OdfError => new OdfError("damaged-package", cause);
const read64 = (bytes: Bytes, at: number): number => Number(bytes.readBigUInt64LE(at));

/** The entries of a zip file, from its central directory. */
export function readDirectory(file: RandomAccess, limits: Limits): ZipRecord[] {
  const { count, offset, size } = findDirectory(file);
  checkLimit(limits, "entries", count, `the zip has ${count} entries`);
  if (offset + size > file.size) throw damaged("the zip directory lies outside the file");
  const directory = file.read(offset, size);
  const records: ZipRecord[] = [];
  for (let at = 0; records.length < count; ) {
    if (at + 46 > size || directory.readUInt32LE(at) !== zip.CENTRAL_HEADER)
      throw damaged("the zip directory is damaged");
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const name = decodeName(directory.subarray(at + 46, nameEnd));
    records.push(readRecord(file, name, directory.subarray(at, at + 46), directory.subarray(nameEnd, extraEnd)));
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  // Entries that share bytes could make a small file inflate without end.
  const ordered = records.toSorted((a, b) => a.offset - b.offset);
  for (const [index, record] of ordered.entries()) {
    if (record.offset + record.packedSize > (ordered[index + 1]?.offset ?? offset + 1) - 1) {
      throw damaged(`the zip entry ${shown(record.name)} runs into what follows it`);
    }
  }
  return records;
}

function findDirectory(file: RandomAccess): { count: number; offset: number; size: number } {
  const tailStart = Math.max(file.size - (0xffff + 22 + 20), 0);
  const tail = file.read(tailStart, file.size - tailStart);
  let at = tail.length - 22;
  while (at >= 0 && tail.readUInt32LE(at) !== zip.END) at--;
  if (at < 0) throw damaged("the zip directory is missing, so the file is truncated; get a complete copy");
  if (at < 20 || tail.readUInt32LE(at - 20) !== zip.END_64_LOCATOR) {
    return { count: tail.readUInt16LE(at + 10), size: tail.readUInt32LE(at + 12), offset: tail.readUInt32LE(at + 16) };
  }
  const end = file.read(Math.min(read64(tail, at - 12), file.size), 56);
  if (end.length < 56 || end.readUInt32LE(0) !== zip.END_64) throw damaged("the Zip64 directory is damaged");
  return { count: read64(end, 32), size: read64(end, 40), offset: read64(end, 48) };
}

/** Many writers store UTF-8 without saying so, so the flag for it is of no use. */
function decodeName(bytes: Bytes): string {
  const name = bytes.toString("utf8");
  return name.includes("\ufffd") ? bytes.toString("latin1") : name;
}

function readRecord(file: RandomAccess, name: string, header: Bytes, extra: Bytes): ZipRecord {
  const entry = `the zip entry ${shown(name)}`;
  let wide = extra;
  while (wide.length >= 4 && wide.readUInt16LE(0) !== zip.EXTRA_64) wide = wide.subarray(4 + wide.readUInt16LE(2));
  let wideAt = 4;
  const field = (at: number): number => {
    if (header.readUInt32LE(at) !== zip.OVERFLOW) return header.readUInt32LE(at);
    if (wideAt + 8 > wide.length) throw damaged(`${entry} lacks its Zip64 sizes`);
    wideAt += 8;
    return read64(wide, wideAt - 8);
  };
  const [size, packedSize, start] = [field(24), field(20), field(42)];
  const method = header.readUInt16LE(10);
  if (header.readUInt16LE(8) & zip.FLAG_ENCRYPTED) {
    throw new OdfError("unsupported", `${entry} has a zip password, which ODF does not use; unzip it and zip it again`);
  }
  if (method !== zip.STORED && method !== zip.DEFLATED) {
    throw new OdfError("unsupported", `${entry} uses compression method ${method}, but ODF allows only deflate`);
  }
  if (method === zip.STORED ? size !== packedSize : size > packedSize * zip.MAX_DEFLATE_RATIO)
    throw damaged(`${entry} has a false size`);
  const local = file.read(Math.min(start, file.size), 30);
  if (local.length < 30 || local.readUInt32LE(0) !== zip.LOCAL_HEADER) throw damaged(`${entry} has a damaged header`);
  const offset = start + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  return { name, method, size, packedSize, offset, crc: header.readUInt32LE(16), modified: header.readUInt32LE(12) };
}
