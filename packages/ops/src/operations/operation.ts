/** What the entry of an operation holds, and the state that the operations of one list share. */

import type { OdfDocument } from "@odfsmith/doc";
import type { XmlPart } from "@odfsmith/dom";
import type { Area, Axis, Position } from "@odfsmith/formula";
import { type Markup, OdfError } from "@odfsmith/xml";
import type * as v from "valibot";
import type { Line } from "./line.js";
import type { TextSession } from "./text/session.js";

/** All that is known of one operation. Nothing outside its entry tells operations apart by their names. */
export interface Operation<Own, Inverse = never> {
  /** Its shape, which untrusted input is checked against and changes.schema.json is made from. */
  readonly schema: v.GenericSchema<Own>;
  /**
   * "sheet": the sheet that its `sheet` names. "story": the position in a text that its `start` names.
   * "text", "workbook", "pages", "chart": a document of that kind as a whole. "any": a document of any kind.
   */
  readonly appliesTo: "sheet" | "story" | "text" | "workbook" | "pages" | "chart" | "any";
  /** The version of the format that brought it, if that is not 1. */
  readonly since?: 2;
  /** Whether text may stay in the run's sessions while it works. Before any other operation, that is written back. */
  readonly keepsSessions?: boolean;
  /** Makes the change, or refuses with an `OdfError`. A refusal may leave the document half changed. */
  apply(change: Own, document: OdfDocument, run: Run): void;
  /**
   * The operation that moves back what this one is about to move. It is asked before `apply`. One that
   * only overwrites needs none, since the rest of an undo is a diff against the earlier state.
   */
  inverse?(change: Own, document: OdfDocument): Inverse;
  /** What a review says of it. It is undefined where the review shows the old and new content, or nothing changes. */
  line(change: Own): Line | undefined;
  /** What it changes, for a review to compare. It is asked before `apply`, and again afterwards. */
  subject?(change: Own, document: OdfDocument, moment: { readonly isAfter: boolean; readonly run: Run }): Subject;
  /** What review and merge must know of it to find the same place in both versions. */
  effect?(change: Own): Effect;
  /** The operation with a `was` that says what it is about to delete from the document. */
  withContext?(change: Own, document: OdfDocument): Own;
}

/** The elements that an operation changes, as they are at one moment. */
export interface Subject {
  readonly part: XmlPart;
  readonly elements: readonly Markup[];
  /** For people, where the operation itself does not say it. */
  readonly place?: string;
}

/** A table with an entry for each member of a union of operations. An inverse is of the same union. */
export type Operations<Union extends { name: string }> = {
  readonly [Name in Union["name"]]: Operation<Union & { name: Name }, Union>;
};

/** A whole sheet comes, goes, moves or is renamed. A name is missing where the sheet is. */
export interface SheetEffect {
  readonly kind: "sheet";
  readonly oldName?: string;
  readonly newName?: string;
}

/** Rows or columns are inserted at an index from 0, or removed there if `count` is negative. */
export interface ShiftEffect {
  readonly kind: "shift";
  readonly axis: Axis;
  readonly at: number;
  readonly count: number;
}

/** Rows or columns leave their place, which closes, and then start at `to`. All counts from 0. */
export interface MoveEffect {
  readonly kind: "move";
  readonly axis: Axis;
  readonly at: number;
  readonly count: number;
  readonly to: number;
}

/** The rows of an area change places. `order` has for each the one that comes there, counted from the area's first. */
export interface SortEffect {
  readonly kind: "sort";
  readonly area: Area;
  readonly order: Int32Array;
}

/** Cells are cut, and pasted with their first at `to`. */
export interface PasteEffect {
  readonly kind: "paste";
  readonly area: Area;
  readonly toSheet: string;
  readonly to: Position;
}

/** Some cells that get the same content. */
export interface WrittenCells {
  readonly area: Area;
  readonly setsFormula: boolean;
  /** Whether more than their content changes. */
  readonly hasXml: boolean;
}

/** What an operation does to the places in a document. */
export type Effect =
  | SheetEffect
  | ShiftEffect
  | MoveEffect
  | SortEffect
  | PasteEffect
  | { readonly kind: "cells"; readonly written: Iterable<WrittenCells> }
  | { readonly kind: "slides" }
  | { readonly kind: "newDocument"; readonly path: string };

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

/** The state before the first operation. */
export function startRun(results: Run["results"], isUnversioned = false): Run {
  return { results, isUnversioned, hasDrifted: false, sessions: new Map(), lastSteps: [] };
}

/** Writes back the text that the operations so far have changed. */
export function flush(run: Run): void {
  for (const session of run.sessions.values()) session.flush();
}

/** The refusal for a document that does not hold what an operation says it did. */
export function mismatch(what: string): OdfError {
  return new OdfError("context-mismatch", `${what}; are these changes for another version of the document?`);
}
