import { type OdfPackage, sha } from "@odfsmith/pkg";
import { asBytes, OdfError } from "@odfsmith/xml";
import type { Length } from "../core/length.js";
import { loadImageSize } from "../lazy.cjs";
import { entriesOf, FILLS } from "../styles/shelves.js";
import type { Size } from "./viewport.js";

const TYPES = ["png", "jpg", "gif", "svg", "bmp", "tiff", "webp"];
const INCH = "2.54cm";
const PIXELS_PER_INCH = 96;

/** A picture that has been checked, and is in no package yet. */
export interface Picture {
  /** At 96 pixels to the inch, or with the proportions kept where only one side is given. */
  size(given: Partial<Size>): Size;
  /** Adds the file, unless the package has it already, and returns its path. */
  store(files: OdfPackage): string;
}

const JPEG_START_LENGTH = 2;
const EMPTY_JPEG_COMMENT = Uint8Array.of(0xff, 0xfe, 0, 2);

/**
 * The same picture in a spelling that image-size 2.1 reads rightly. It passes over the first segment of a JPEG, which
 * may be the one with the size, and it splits the viewBox of an SVG at single spaces only.
 */
function measurable(bytes: Uint8Array): Uint8Array {
  const buffer = asBytes(bytes);
  if (/^ffd8ffc[012]/.test(buffer.toString("hex", 0, 4))) {
    const start = bytes.subarray(0, JPEG_START_LENGTH);
    return Buffer.concat([start, EMPTY_JPEG_COMMENT, bytes.subarray(JPEG_START_LENGTH)]);
  }
  if (!buffer.toString("latin1", 0, 1000).includes("<svg")) return bytes;

  const respell = (box: string): string => box.trim().replace(/[\s,]+/g, " ");
  return Buffer.from(buffer.toString("latin1").replace(/(?<=\sviewBox=["'])[^"']*/i, respell), "latin1");
}

function measure(
  bytes: Uint8Array,
): { type?: string; width: number; height: number; orientation?: number } | undefined {
  try {
    return loadImageSize().imageSize(measurable(bytes));
  } catch {
    return undefined;
  }
}

/** Undefined for what is no picture that a browser shows. */
export function mediaTypeOfPicture(bytes: Uint8Array): string | undefined {
  const type = measure(bytes)?.type ?? "";
  if (!TYPES.includes(type) || type === "tiff") return undefined;
  return `image/${type.replace("jpg", "jpeg").replace("svg", "svg+xml")}`;
}

/**
 * Where a new file goes. Some templates link to a fill picture that they lack, and LibreOffice refuses such a file as
 * soon as the folder of that picture exists.
 */
export function harmlessPath(path: string, files: OdfPackage): string {
  const folder = path.slice(0, path.indexOf("/") + 1);
  const links = entriesOf(files, FILLS).flatMap(({ attributes }) => attributes["xlink:href"] ?? []);
  const lacksOne = folder !== "" && links.some((link) => link.startsWith(folder) && !files.has(link));
  return lacksOne ? `media/${path.slice(folder.length)}` : path;
}

/** Reads a picture's type and size from its bytes. */
export function inspectPicture(bytes: Uint8Array): Picture {
  const found = measure(bytes);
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
      const own = harmlessPath(path, files);
      if (!files.has(own)) files.write(own, bytes);
      return own;
    },
  };
}
