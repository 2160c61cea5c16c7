import type { OdfDocument } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import type { Change } from "./change.js";
import { FILE_OPERATIONS } from "./files/operations.js";
import { flush, type Operation, type Operations, type Run } from "./operation.js";
import { FORMAT_OPERATIONS } from "./sheet/formats.js";
import { LAYOUT_OPERATIONS } from "./sheet/layout.js";
import { RUN_OPERATIONS } from "./sheet/runs.js";
import { CELL_OPERATIONS } from "./sheet/set-cells.js";
import { STRUCTURE_OPERATIONS } from "./sheet/structure.js";
import { CONTENT_OPERATIONS } from "./text/content.js";
import { DEFINITION_OPERATIONS } from "./text/definitions.js";
import { TABLE_OPERATIONS } from "./text/tables.js";
import { XML_OPERATIONS } from "./xml/operations.js";
import { SPELLING_OPERATIONS } from "./xml/spelling.js";

const OPERATIONS: Operations<Change> = {
  ...STRUCTURE_OPERATIONS,
  ...CELL_OPERATIONS,
  ...RUN_OPERATIONS,
  ...LAYOUT_OPERATIONS,
  ...FORMAT_OPERATIONS,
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
    version: v.optional(v.literal(1)),
    mediaType: v.optional(v.string()),
    changes: v.array(v.union(Object.values(OPERATIONS).map(({ schema }): v.GenericSchema => schema))),
    results: v.optional(v.string()),
  });
}

/** Refuses, with the field at fault, what does not fit a schema. */
export function checkShape<T>(schema: v.GenericSchema<T>, input: unknown): T {
  const [issue] = v.safeParse(schema, input, { abortEarly: true }).issues ?? [];
  if (!issue) return input as T;
  const field = v.getDotPath(issue);
  if (!field) throw new OdfError("invalid-changes", `it must be an object, not ${shown(input)}`);
  const cause =
    issue.expected === "never"
      ? "is not a known field"
      : issue.input === undefined
        ? "is missing"
        : `cannot be ${shown(issue.input)}`;
  throw new OdfError("invalid-changes", `${shown(field)} ${cause}`);
}

export function parseChange(input: unknown): Change {
  const { name } = checkShape(v.looseObject({ name: v.string() }), input);
  if (!Object.hasOwn(OPERATIONS, name)) throw new OdfError("invalid-changes", `there is no operation ${shown(name)}`);
  return checkShape<Change>(OPERATIONS[name as Change["name"]].schema, input);
}

/** The document, or its sub-document, that an operation is for. */
export function documentFor(root: OdfDocument, change: Change): OdfDocument {
  return change.document ? root.subDocument(change.document) : root;
}

/** Makes one change, and returns the operation that moves back what it moved. */
export function perform(change: Change, root: OdfDocument, run: Run): Change | undefined {
  const operation: Operation<Change> = OPERATIONS[change.name];
  if (!operation.isOnText) flush(run);
  const inverse = operation.apply(change, documentFor(root, change), run);
  return inverse && change.document ? { ...inverse, document: change.document } : inverse;
}
