import { OdfError, shown } from "@odfsmith/xml";

/**
 * The one spelling of a path in a package: forward slashes, no "." or ".." and no leading slash.
 * A folder keeps its trailing slash. Gives undefined for a path that leaves the package.
 */
export function resolvePath(path: string): string | undefined {
  const segments: string[] = [];
  for (const segment of path.split(/[/\\]/)) {
    if (segment === "." || segment === "") continue;
    if (segment !== "..") segments.push(segment);
    else if (segments.length > 0) segments.pop();
    else return undefined;
  }
  const isFolder = segments.length > 0 && /[/\\]$/.test(path);
  return segments.join("/") + (isFolder ? "/" : "");
}

const LONGEST_PATH = 4095;
/** A control character, one that XML cannot hold, or a Windows drive. */
const UNUSABLE = /[\p{Cc}\p{Surrogate}\ufffe\uffff]|^[a-z]:/iu;

/** `resolvePath` for a path from a user, which must name something inside the package. */
export function normalizePath(path: string): string {
  const isUsable = typeof path === "string" && path.length <= LONGEST_PATH && !UNUSABLE.test(path);
  const resolved = isUsable && resolvePath(path);
  if (!resolved) throw new OdfError("invalid-argument", `${shown(path)} is not a path inside the package`);
  return resolved;
}

/** With the trailing slash that marks a folder. Not for the root, whose path is empty. */
export function asFolder(path: string): string {
  return path.endsWith("/") ? path : `${path}/`;
}

/** The folder of a file, with its trailing slash; empty at the root. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/", path.length - 2) + 1);
}

/** Where in the package a link from a file in `folder` leads, or undefined if it leads out of it. */
export function resolveLink(folder: string, href: string): string | undefined {
  if (/^([a-z][\w+.-]*:|\/)/i.test(href)) return undefined;
  // OpenOffice.org 1 marked links into the package with "#".
  const path = href.replace(/^#(?=\.\/)/, "").replace(/#.*/s, "");
  try {
    return resolvePath(folder + decodeURIComponent(path));
  } catch {
    // A "%" that starts no escape stands for itself.
    return resolvePath(folder + path);
  }
}
