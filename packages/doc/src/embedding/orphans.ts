import type { OdfPackage } from "@odfsmith/pkg";
import { linkedPaths } from "./links.js";

/** A path in a folder that may hold pictures or sub-documents. */
const IN_CONTENT_FOLDER = /^(?!Configurations2|Thumbnails|META-INF)[^/]+\/./;

/** Runs an edit, and then removes the files and sub-documents to which it took away the last link. */
export function withoutOrphans(files: OdfPackage, edit: () => void): void {
  // Finding the links reads the whole document, which most documents can be spared.
  if (!files.paths().some((path) => IN_CONTENT_FOLDER.test(path))) {
    edit();
    return;
  }

  const before = linkedPaths(files);
  edit();
  const after = linkedPaths(files);
  for (const path of before) {
    // A file at the top, such as styles.xml, is never removed for want of a link.
    const isThere = files.has(`${path}/`) || (path.includes("/") && files.has(path));
    if (isThere && !after.has(path)) files.remove(path);
  }
}
