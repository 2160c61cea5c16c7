import { crc32 } from "@odfsmith/pkg";

/** A CRC-32 as changes spell it, in eight digits. */
export function hex(crc: number): string {
  return crc.toString(16).padStart(8, "0");
}

/** Stands for content that would be long to repeat. It guards against mix-ups, not forgery. */
export function checksum(text: string): string {
  return hex(crc32(text));
}
