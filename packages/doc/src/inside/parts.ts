export { ensureMaster, HEADER_SUFFIXES, mainMaster, mastersOf } from "../api/master-pages.js";
export { emptyDocument } from "../api/open.js";
export { bodyOf } from "../core/body.js";
export { ensurePart, STANDARD_PARTS } from "../core/parts.js";
export { removePreviews } from "../embedding/links.js";
export { withoutOrphans } from "../embedding/orphans.js";
export { isLinkCache } from "../sheet/sheet-names.js";
