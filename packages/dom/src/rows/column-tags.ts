/** The elements that declare columns, in sheets and in the tables of a text alike. */
import { markup } from "@odfsmith/xml";

/** Declares one column, or a run of equal ones. */
export const COLUMN = "table:table-column";

/** The elements that may lie around columns, and are no columns themselves. */
export const COLUMN_WRAPPERS: ReadonlySet<string> = new Set([
  "table:table-column-group",
  "table:table-header-columns",
  "table:table-columns",
]);

/** A column with no style, which also stands for those that a file does not declare. */
export const PLAIN_COLUMN = markup(COLUMN);
