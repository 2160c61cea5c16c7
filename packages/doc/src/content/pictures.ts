import { type OdfPackage, sha } from "@odfsmith/pkg";
import { asBytes, OdfError } from "@odfsmith/xml";
import type { Length } from "../core/length.js";
import { loadImageSize } from "../lazy.cjs";
import type { Size } from "./viewport.js";

const TYPES = ["png", "jpg", "gif", "svg", "bmp", "tiff", "webp"];
const INCH = "2.54cm";
const PIXELS_PER_INCH = 96;

/** A picture that has been checked, and is in no package yet. */
interface Picture {
  /** At 96 pixels to the inch, or with the proportions kept where only one side is given. */
  size(given: Partial<Size>): Size;
  /** Adds the file, unless the package has it already, and returns its path. */
  store(files: OdfPackage): string;
}

/** Reads a picture's type and size from its bytes. */
export function inspectPicture(bytes: Uint8Array): Picture {
  let found: { type?: string; width: number; height: number; orientation?: number } | undefined;
  try {
    found = loadImageSize().imageSize(bytes);
  } catch {
    // Refused below, with all that is no picture.
  }
  if (!found?.type || !TYPES.includes(found.type) || !(found.width > 0 && found.height > 0)) {
    throw new OdfError(
      "invalid-value",
      `a picture must be the bytes of a file of one of these types: ${TYPES.join(", ")}`,
    );
  }
  // EXIF orientations from 5 on turn the picture on its side.
  const isTurned = (found.orientation ?? 1) >= 5;
  const wide = isTurned ? found.height : found.width;
  const high = isTurned ? found.width : found.height;

  const scaled = (length: string, factor: number): Length =>
    length.replace(/^[\d.]+/, (size) => String(Number((Number(size) * factor).toFixed(4)))) as Length;
  // The name comes from the bytes, so a picture that is used twice is stored once.
  const path = `Pictures/${asBytes(sha("sha256", bytes)).toString("hex", 0, 16)}.${found.type}`;
  return {
    size: ({ width, height }) => ({
      width: width ?? (height ? scaled(height, wide / high) : scaled(INCH, wide / PIXELS_PER_INCH)),
      height: height ?? (width ? scaled(width, high / wide) : scaled(INCH, high / PIXELS_PER_INCH)),
    }),
    store(files) {
      if (!files.has(path)) files.write(path, bytes);
      return path;
    },
  };
}
