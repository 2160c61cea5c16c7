/** Gathers the entries of all operations. Their order is that of changes.schema.json. */

import * as v from "valibot";
import type { Change, SheetChange } from "./change.js";
import { FILE_OPERATIONS } from "./files/files.js";
import type { Effect, Operation, Operations } from "./operation.js";
import { PAGE_OPERATIONS } from "./pages/layout.js";
import { SLIDE_OPERATIONS } from "./pages/slides.js";
import { FEATURE_OPERATIONS, NAMED_OPERATIONS } from "./sheet/features.js";
import { FORMAT_OPERATIONS } from "./sheet/formats.js";
import { LAYOUT_OPERATIONS } from "./sheet/layout.js";
import { MOVE_OPERATIONS } from "./sheet/moves.js";
import { RUN_OPERATIONS } from "./sheet/runs.js";
import { CELL_OPERATIONS } from "./sheet/set-cells.js";
import { STRUCTURE_OPERATIONS } from "./sheet/structure.js";
import { CONTENT_OPERATIONS } from "./text/content.js";
import { DEFINITION_OPERATIONS } from "./text/definitions.js";
import { TABLE_OPERATIONS } from "./text/tables.js";
import { XML_OPERATIONS } from "./xml/elements.js";
import { SPELLING_OPERATIONS } from "./xml/spelling.js";

const OPERATIONS: Operations<Change> = {
  ...STRUCTURE_OPERATIONS,
  ...MOVE_OPERATIONS,
  ...CELL_OPERATIONS,
  ...RUN_OPERATIONS,
  ...LAYOUT_OPERATIONS,
  ...FORMAT_OPERATIONS,
  ...FEATURE_OPERATIONS,
  ...NAMED_OPERATIONS,
  ...SLIDE_OPERATIONS,
  ...PAGE_OPERATIONS,
  ...CONTENT_OPERATIONS,
  ...TABLE_OPERATIONS,
  ...DEFINITION_OPERATIONS,
  ...XML_OPERATIONS,
  ...SPELLING_OPERATIONS,
  ...FILE_OPERATIONS,
};

/** The whole format, from which its JSON Schema is made. */
export function changesSchema(): v.GenericSchema {
  return v.object({
    version: v.optional(v.picklist([1, 2])),
    mediaType: v.optional(v.string()),
    changes: v.array(v.union(Object.values(OPERATIONS).map(({ schema }): v.GenericSchema => schema))),
    derived: v.optional(v.array(v.union([OPERATIONS.setCells.schema, OPERATIONS.removePreview.schema]))),
    results: v.optional(v.string()),
    isSettled: v.optional(v.boolean()),
  });
}

/** The entry for an operation's name. */
export function operationOf({ name }: Pick<Change, "name">): Operation<Change, Change> {
  return OPERATIONS[name];
}

/** Whether there is an operation of that name. */
export function isOperationName(name: string): name is Change["name"] {
  return Object.hasOwn(OPERATIONS, name);
}

/** Whether its entry says that it applies to a sheet. */
export function isOnSheet(change: Change): change is SheetChange {
  return operationOf(change).appliesTo === "sheet";
}

/** Undefined for an operation that moves no place and writes no cell. */
export function effectOf(change: Change): Effect | undefined {
  return operationOf(change).effect?.(change);
}

/** The lowest version of the format that has all of these operations. */
export function versionOf(changes: readonly Change[]): 1 | 2 {
  const hasThings = (change: Change): boolean =>
    "formats" in change ||
    "definition" in change ||
    ("wrap" in change && !!change.wrap?.open?.some((tag) => typeof tag !== "string"));
  return changes.some((change) => operationOf(change).since === 2 || hasThings(change)) ? 2 : 1;
}
