/** What each kind of operation provides, and the pieces that their schemas share. */
import type { OdfDocument } from "@odfsmith/doc";
import { MAX_COUNT } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import type { TextSession } from "./text/session.js";

/** What every operation may have. */
export interface Addressed {
  /** The path of the sub-document that it is for. */
  readonly document?: string;
}

/** One pass of some operations over a document. */
export interface Run {
  /**
   * What becomes of formula results. "exact": all stay as the operations leave them. "given": stale
   * ones go, and those in the operations stay. "none": those in the operations go too.
   */
  readonly results: "exact" | "given" | "none";
  /** Set when a stored result was not the expected one, so that the document has changed since the diff. */
  hasDrifted: boolean;
  /** Whether the changes have no `version`, as the Toolkit's files. */
  readonly isUnversioned: boolean;
  readonly sessions: Map<OdfDocument, TextSession>;
  /** What operations have left to do once all are made. */
  readonly lastSteps: (() => void)[];
}

export function startRun(results: Run["results"], isUnversioned = false): Run {
  return { results, isUnversioned, hasDrifted: false, sessions: new Map(), lastSteps: [] };
}

/** Writes back the text that the operations so far have changed. */
export function flush(run: Run): void {
  for (const session of run.sessions.values()) session.flush();
}

export interface Operation<Own, Inverse = never> {
  readonly schema: v.GenericSchema<Own>;
  /** Whether it works through the run's sessions. Before any other, they are flushed. */
  readonly isOnText?: boolean;
  /**
   * Refuses with an `OdfError`, or makes the change. One that moves things returns the operation
   * that moves them back; what was overwritten is restored by comparing with the earlier state.
   */
  apply(change: Own, document: OdfDocument, run: Run): Inverse | undefined;
  /** The operation with a `was` that says what it is about to delete from the document. */
  withContext?(change: Own, document: OdfDocument): Own;
}

/** A table with an entry for each member of a union of operations. */
export type Operations<Union extends { name: string }> = {
  readonly [Name in Union["name"]]: Operation<Union & { name: Name }, Union>;
};

/** No larger than a count in a file, so that sums stay exact. */
export const integerFrom = (least: number) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(MAX_COUNT));
export const POSITIVE = integerFrom(1);
export const STYLES = v.optional(v.array(v.string()));

export function schemaOf<const Name extends string, const Entries extends v.ObjectEntries>(
  name: Name,
  entries: Entries,
) {
  return v.strictObject({ name: v.literal(name), document: v.optional(v.string()), ...entries });
}

export function mismatch(what: string): OdfError {
  return new OdfError("context-mismatch", `${what}; are these changes for another version of the document?`);
}
