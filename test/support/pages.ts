/** LibreOffice's printed pages as pictures, to compare what documents look like. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const DOTS_PER_INCH = 40;
/** Of 255. Smaller differences come from smoothing. */
const VISIBLE = 48;

/** The grey pixels of each page of a PDF file. */
export function pagesOf(pdf) {
  const folder = fs.mkdtempSync(`${pdf}-`);
  execFileSync("pdftoppm", ["-gray", "-r", String(DOTS_PER_INCH), pdf, path.join(folder, "page")], { stdio: "ignore" });
  const pages = fs
    .readdirSync(folder)
    .sort()
    .map((name) => {
      const bytes = fs.readFileSync(path.join(folder, name));
      const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(bytes.toString("latin1", 0, 40));
      return { width: Number(width), pixels: bytes.subarray(header.length) };
    });
  fs.rmSync(folder, { recursive: true });
  return pages;
}

/** Of the pixels that have ink on either page, the share that differs. It is 1 for pages of different sizes. */
export function differenceOf(a, b) {
  if (!a || !b || a.width !== b.width || a.pixels.length !== b.pixels.length) return 1;
  let inked = 0;
  let differing = 0;
  for (const [index, grey] of a.pixels.entries()) {
    if (Math.min(grey, b.pixels[index]) < 255 - VISIBLE) inked++;
    if (Math.abs(grey - b.pixels[index]) > VISIBLE) differing++;
  }
  return differing / Math.max(inked, 1);
}

/** For each page, how much a combined document differs from its parts, one after the other. */
export function pageDifferences(combined, parts) {
  const expected = parts.flatMap(pagesOf);
  const actual = pagesOf(combined);
  return Array.from({ length: Math.max(expected.length, actual.length) }, (_, index) =>
    differenceOf(actual[index], expected[index]),
  );
}
