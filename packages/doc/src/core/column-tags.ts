/** The elements that declare columns, in sheets and in the tables of a text alike. */
import { markup } from "@odfsmith/xml";

export const COLUMN = "table:table-column";

export const COLUMN_WRAPPERS: ReadonlySet<string> = new Set([
  "table:table-column-group",
  "table:table-header-columns",
  "table:table-columns",
]);

export const PLAIN_COLUMN = markup(COLUMN);
