/** Makes the operations of a diff on a copy, to tell of each what it changed, and from what. */
import type { OdfDocument } from "@odfsmith/doc";
import { perform } from "../apply/perform.js";
import type { Change } from "../operations/change.js";
import type { Line } from "../operations/line.js";
import { flush, startRun } from "../operations/operation.js";
import { effectOf, operationOf } from "../operations/registry.js";
import { changedProperties, differencesOf, snapshotsOf } from "./describe.js";

/** Gives the lines of an operation. */
export type Teller = (change: Change) => readonly Line[];

/** A phrase need not name the thing again that its place names. */
function withoutName(text: string, place: string): string {
  const [lead = "", name = "\0"] = /^[a-z ]+ "([^"]+)": /.exec(text) ?? [];
  return place.endsWith(name) || text.startsWith("table ") ? text.slice(lead.length) : text;
}

/** Only the operations that write cells are left out, since nothing later depends on them. */
export function rehearse(old: OdfDocument, changes: readonly Change[]): Teller {
  const root = old.fork();
  const run = startRun("exact");
  const told = new Map<Change, Line[]>();
  const needed = changes.slice(0, changes.findLastIndex((change) => operationOf(change).subject) + 1);
  for (const change of needed) {
    const operation = operationOf(change);
    const line = operation.line(change);
    if (effectOf(change)?.kind === "cells") continue;
    if (!operation.keepsSessions) flush(run);
    const subjectAt = (isAfter: boolean) =>
      operation.subject?.(change, change.document ? root.subDocument(change.document) : root, { isAfter, run });
    const subject = line && subjectAt(false);
    const before = subject && snapshotsOf(subject);
    perform(change, root, run);
    const after = before && subjectAt(true);
    if (!line || !before || !after) continue;

    const now = snapshotsOf(after);
    const place = subject.place ?? line.place;
    if (line.isVague) {
      const texts = differencesOf({ old: before, now });
      told.set(
        change,
        texts.length > 0
          ? texts.map((text) => ({ place, text: withoutName(text, place) }))
          : [{ place, text: "written anew, with the same meaning" }],
      );
    } else {
      const olds = changedProperties({ old: before[0], now: now[0] }).flatMap(({ label, was }) =>
        was === undefined ? [] : `${label} ${was}`,
      );
      told.set(change, [{ place, text: olds.length > 0 ? `${line.text} (was ${olds.join(", ")})` : line.text }]);
    }
  }
  flush(run);
  return (change) => told.get(change) ?? [operationOf(change).line(change) ?? []].flat();
}
