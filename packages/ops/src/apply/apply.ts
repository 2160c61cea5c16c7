import { emptyDocument, type OdfDocument } from "@odfsmith/doc";
import { kindOf, mediaTypeOf } from "@odfsmith/pkg";
import { located, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import { checkDocument } from "../basics/check-document.js";
import type { Change, ChangesInput } from "../operations/change.js";
import { flush, type Run, startRun } from "../operations/operation.js";
import { checkShape, parseChange } from "./parse.js";
import { perform } from "./perform.js";
import { checksumOfResults } from "./results.js";

const ENVELOPE = v.looseObject({
  version: v.optional(v.number()),
  mediaType: v.optional(v.string()),
  changes: v.array(v.unknown()),
  results: v.optional(v.string()),
});

/** Runs `action` for each operation. An error names the one at fault by its index. */
function forEachChange<Input, Output>(changes: readonly Input[], action: (change: Input) => Output): Output[] {
  return changes.map((change, index) => {
    try {
      return action(change);
    } catch (error) {
      const { name } = Object(change) as { name?: unknown };
      // Each operation's XML is within the limits, but one may go inside another.
      const isTooLarge = error instanceof RangeError && /call stack|string length|array length/.test(error.message);
      throw located(
        isTooLarge ? new OdfError("limit-exceeded", "the result is too deep or too large", { cause: error }) : error,
        `changes[${index}]${typeof name === "string" && /^\w{1,40}$/.test(name) ? ` (${name})` : ""}`,
      );
    }
  });
}

interface Parsed {
  readonly isUnversioned: boolean;
  /** Missing in the Toolkit's files. */
  readonly mediaType: string | undefined;
  readonly changes: readonly Change[];
  readonly results: string | undefined;
}

function parse(input: unknown): Parsed {
  let envelope: v.InferOutput<typeof ENVELOPE>;
  try {
    envelope = checkShape(ENVELOPE, input);
  } catch (error) {
    throw located(error, "the changes");
  }
  const { version = 1, mediaType, changes, results } = envelope;
  if (version !== 1)
    throw new OdfError("unsupported", `the changes are of version ${version}, and this release reads version 1`);
  return {
    isUnversioned: envelope.version === undefined,
    mediaType,
    changes: forEachChange(changes, parseChange),
    results,
  };
}

function runOn(
  target: OdfDocument,
  parsed: Parsed,
  results: Run["results"],
): { inverses: (Change | undefined)[]; isExact(): boolean } {
  const run = startRun(results, parsed.isUnversioned);
  const inverses = forEachChange(parsed.changes, (change) => perform(change, target, run));
  flush(run);
  for (const step of run.lastSteps) step();
  return { inverses, isExact: () => !run.hasDrifted && checksumOfResults(target) === parsed.results };
}

/** The document that some changes build from nothing. Changes that name no media type build a text document. */
export function fromChanges(changes: ChangesInput): OdfDocument {
  const parsed = parse(changes);
  const empty = (): OdfDocument => emptyDocument(parsed.mediaType ?? mediaTypeOf("text"));
  let document = empty();
  const { isExact } = runOn(document, parsed, parsed.results === undefined ? "given" : "exact");
  if (parsed.results !== undefined && !isExact()) {
    document = empty();
    runOn(document, parsed, "none");
  }
  return document;
}

/** What it takes to undo some changes. */
export interface Applied {
  /** A copy of the document as it was. */
  readonly before: OdfDocument;
  /** The operations that move back what was moved, in the order to make them. */
  readonly inverses: readonly Change[];
}

/** Makes the changes, all or none. The public `apply`, in diff/undo.ts, turns the answer into an undo. */
export function makeChanges(document: OdfDocument, changes: ChangesInput): Applied {
  checkDocument(document);
  const parsed = parse(changes);
  if (kindOf(parsed.mediaType ?? document.mediaType) !== document.kind) {
    throw new OdfError(
      "wrong-kind",
      `the changes are for ${shown(parsed.mediaType)}, not for a ${document.kind} document`,
    );
  }

  // A rehearsal on a copy meets every refusal, so the real run cannot stop half way.
  let results: Run["results"] = parsed.results === undefined ? "given" : "exact";
  const rehearsal = runOn(document.fork(), parsed, results);
  if (results === "exact" && !rehearsal.isExact()) {
    results = "none";
    runOn(document.fork(), parsed, results);
  }
  const before = document.fork();
  const { inverses } = runOn(document, parsed, results);
  return { before, inverses: inverses.filter((inverse) => inverse !== undefined).reverse() };
}
