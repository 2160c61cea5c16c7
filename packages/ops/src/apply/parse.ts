import { OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import type { Change } from "../operations/change.js";
import { isOperationName, operationOf } from "../operations/registry.js";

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
  if (!isOperationName(name)) throw new OdfError("invalid-changes", `there is no operation ${shown(name)}`);
  return checkShape<Change>(operationOf({ name }).schema, input);
}
