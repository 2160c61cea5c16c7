import type { OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { elementsIn } from "@odfsmith/xml";
import type { TextStyles } from "../text/text-styles.js";
import { tidying } from "../text/tidying.js";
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

/** Runs an edit that removes some of the text in `scope`, and then removes all that only that text needed. */
export function removingFrom(scope: OdfElement, styles: TextStyles, edit: () => void): void {
  const hasFiles = [...elementsIn(scope.toMarkup())].some(({ name }) => name.startsWith("draw:"));
  if (hasFiles) withoutOrphans(styles.files, () => tidying(scope, styles, edit));
  else tidying(scope, styles, edit);
}
