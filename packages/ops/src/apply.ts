import type { OdfDocument } from "@odfsmith/doc";
import { kindOf } from "@odfsmith/pkg";
import { located, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import type { Change, Changes } from "./change.js";
import { checkDocument, completeDiff } from "./diff.js";
import type { Run } from "./operation.js";
import { Recorder } from "./recorder.js";
import { checkShape, parseChange, perform } from "./registry.js";
import { checksumOfResults } from "./sheet/results.js";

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
      throw located(
        error,
        `changes[${index}]${typeof name === "string" && /^\w{1,40}$/.test(name) ? ` (${name})` : ""}`,
      );
    }
  });
}

function parse(input: unknown, document: OdfDocument): { changes: Change[]; results: string | undefined } {
  let envelope: v.InferOutput<typeof ENVELOPE>;
  try {
    envelope = checkShape(ENVELOPE, input);
  } catch (error) {
    throw located(error, "the changes");
  }
  const { version = 1, mediaType = document.mediaType, changes, results } = envelope;
  if (version !== 1)
    throw new OdfError("unsupported", `the changes are of version ${version}, and this release reads version 1`);
  if (kindOf(mediaType) !== document.kind) {
    throw new OdfError("wrong-kind", `the changes are for ${shown(mediaType)}, not for a ${document.kind} document`);
  }
  return { changes: forEachChange(changes, parseChange), results };
}

/**
 * Makes the changes, all or none, and returns the changes that undo them. They are checked like any
 * untrusted input, and refused where the document does not hold what they say it did.
 */
export function apply(document: OdfDocument, changes: Changes): Changes {
  checkDocument(document);
  const parsed = parse(changes, document);
  const runOn = (target: OdfDocument, results: Run["results"]) => {
    const run = { results, hasDrifted: false };
    const inverses = forEachChange(parsed.changes, (change) => perform(change, target, run));
    return { inverses, isExact: () => !run.hasDrifted && checksumOfResults(target) === parsed.results };
  };

  // A rehearsal on a copy meets every refusal, so the real run cannot stop half way.
  let results: Run["results"] = parsed.results === undefined ? "given" : "exact";
  const rehearsal = runOn(document.fork(), results);
  if (results === "exact" && !rehearsal.isExact()) {
    results = "none";
    runOn(document.fork(), results);
  }
  const before = document.fork();
  const { inverses } = runOn(document, results);

  const recorder = new Recorder(document.fork());
  for (const inverse of inverses.reverse()) if (inverse) recorder.attempt(inverse);
  return completeDiff(recorder, document, before, true);
}
