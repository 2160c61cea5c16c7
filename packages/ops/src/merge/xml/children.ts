/** Chooses how the children of an element are merged. */
import { COLUMN } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import { textIn } from "../../derived/blocks.js";
import { mapSides, SIDES, type Sides } from "../sides.js";
import { withSameColumns } from "./columns.js";
import type { ElementMerger } from "./element-merger.js";
import { mergeByName } from "./named.js";
import { mergeInOrder } from "./ordered.js";
import { withoutRuns } from "./units.js";

/** Their children are told apart by name, and their order says nothing. */
const UNORDERED = [
  /^office:(document-\w+|body|spreadsheet|styles|master-styles|font-face-decls|meta|settings)$/,
  /^config:config-item-(set|map-entry|map-named)$/,
  /^style:(?!(header|footer)(-left|-first)?$|region-|tab-stops|columns)/,
  /^text:(list-style|outline-style|tracked-changes|[\w-]+-decls)$/,
  /^table:(named-expressions|content-validations|database-ranges|data-pilot-tables)$/,
  /^chart:chart$/,
];

/** What stands before the content of a text, in an order of its own. */
const PRELUDE = /^(office:forms|text:(tracked-changes|[\w-]+-decls))$/;

function mergeTable(merger: ElementMerger, lists: Sides<readonly Markup[]>, place: string): Markup[] {
  const aligned = withSameColumns(lists);
  if (typeof aligned === "string") {
    const rows = mapSides(lists, (list) => list.map(textIn).filter(Boolean).join("\n"));
    merger.conflicts.add("text", place, rows, aligned);
    return [...lists.ours];
  }
  const isColumn = ({ name }: Markup): boolean => name === COLUMN;
  const columns = mapSides(aligned, (list) => withoutRuns(list.filter(isColumn)));
  if (SIDES.some((side) => columns[side].length !== columns.base.length)) return mergeInOrder(merger, aligned, place);

  const merged = columns.base.map((_, index) =>
    merger.element(
      mapSides(columns, (own) => own[index] as Markup),
      `${place}/${COLUMN}`,
    ),
  );
  const rest = mergeInOrder(
    merger,
    mapSides(aligned, (list) => list.filter((child) => !isColumn(child))),
    place,
  );
  const at = rest.findIndex(({ name }) => /^table:table-(header-)?row/.test(name));
  return rest.toSpliced(Math.max(at, 0), 0, ...merged);
}

/** Merges the children of an element of the name `parent`. */
export function mergeChildren(
  merger: ElementMerger,
  parent: string,
  lists: Sides<readonly Markup[]>,
  place: string,
): Markup[] {
  if (UNORDERED.some((pattern) => pattern.test(parent))) return mergeByName(merger, parent, lists, place);
  if (parent === "table:table") return mergeTable(merger, lists, place);
  const prelude = mapSides(lists, (list) => list.filter(({ name }) => PRELUDE.test(name)));
  const content = mapSides(lists, (list) => list.filter(({ name }) => !PRELUDE.test(name)));
  return [...mergeByName(merger, parent, prelude, place), ...mergeInOrder(merger, content, place)];
}
