/** Checks the shape of untrusted changes, without looking at a document. */
import { located, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import type { Change } from "../operations/change.js";
import { isOperationName, operationOf } from "../operations/registry.js";
import { forEachChange } from "./each-change.js";

const ENVELOPE = v.looseObject({
  version: v.optional(v.number()),
  mediaType: v.optional(v.string()),
  changes: v.array(v.unknown()),
  derived: v.optional(v.array(v.unknown())),
  results: v.optional(v.string()),
  isSettled: v.optional(v.boolean()),
});

const NAMED = v.looseObject({ name: v.string() });

/** Changes whose shape is right. */
export interface Parsed {
  /** Whether they have no `version`, as the Toolkit's files. */
  readonly isUnversioned: boolean;
  /** Missing in the Toolkit's files. */
  readonly mediaType: string | undefined;
  readonly changes: readonly Change[];
  readonly results: string | undefined;
  readonly isSettled: boolean;
}

function causeOf(issue: v.BaseIssue<unknown>): string {
  if (issue.expected === "never") return "is not a known field";
  return issue.input === undefined ? "is missing" : `cannot be ${shown(issue.input)}`;
}

/** Returns the input itself, or refuses it with the field at fault. */
function checkShape<T>(schema: v.GenericSchema<T>, input: unknown): T {
  const [issue] = v.safeParse(schema, input, { abortEarly: true }).issues ?? [];
  if (!issue) return input as T;

  const field = v.getDotPath(issue);
  if (!field) throw new OdfError("invalid-changes", `it must be an object, not ${shown(input)}`);
  throw new OdfError("invalid-changes", `${shown(field)} ${causeOf(issue)}`);
}

function parseChange(input: unknown): Change {
  const { name } = checkShape(NAMED, input);
  if (!isOperationName(name)) throw new OdfError("invalid-changes", `there is no operation ${shown(name)}`);
  return checkShape(operationOf({ name }).schema, input);
}

function parseEnvelope(input: unknown): v.InferOutput<typeof ENVELOPE> {
  try {
    return checkShape(ENVELOPE, input);
  } catch (error) {
    throw located(error, "the changes");
  }
}

/** Refuses a malformed or unknown operation with its index, and an unknown version. What is derived comes last. */
export function parseChanges(input: unknown): Parsed {
  const { version, mediaType, changes, derived = [], results, isSettled = false } = parseEnvelope(input);
  if (version !== undefined && version !== 1 && version !== 2)
    throw new OdfError("unsupported", `the changes are of version ${version}, and this release reads versions 1 and 2`);
  const all = forEachChange([...changes, ...derived], parseChange);
  return { isUnversioned: version === undefined, mediaType, changes: all, results, isSettled };
}
