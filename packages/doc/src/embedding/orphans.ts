import type { OdfPackage } from "@odfsmith/pkg";
import { linkedPaths } from "./links.js";

/** Runs an edit, and then removes the files and sub-documents to which it took away the last link. */
export function withoutOrphans(files: OdfPackage, edit: () => void): void {
  const canHaveAny = files.paths().some((path) => /^(?!Configurations2|Thumbnails|META-INF)[^/]+\/./.test(path));
  const before = canHaveAny ? linkedPaths(files) : [];
  edit();
  const after = canHaveAny ? linkedPaths(files) : new Set();
  for (const path of before) {
    const isThere = path.includes("/") ? files.has(path) || files.has(`${path}/`) : files.has(`${path}/`);
    if (isThere && !after.has(path)) files.remove(path);
  }
}
