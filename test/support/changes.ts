import { apply, diff, openDocument } from "odfsmith";
import { expect } from "vitest";
import { meaningOf } from "./meaning.js";

/** A value as it comes back from being stored as JSON. */
export const viaJson = (value) => JSON.parse(JSON.stringify(value));

/**
 * Edits a copy of a file, and checks that the diff, sent through JSON, makes the same edit on the
 * original, and that its undo takes it back. Returns the operations.
 */
export async function changesOf(source, edit) {
  const original = await openDocument(source);
  const edited = await openDocument(source);
  const before = await meaningOf(original);

  await edit(edited);
  const changes = viaJson(diff(original, await openDocument(await edited.toBytes())));
  expect(await meaningOf(original)).toEqual(before);

  const undo = viaJson(apply(original, changes));
  expect(await meaningOf(original)).toEqual(await meaningOf(edited));

  apply(original, undo);
  expect(await meaningOf(original)).toEqual(before);
  return changes.changes;
}

/** The operations between two files. Checks that they, sent through JSON, make the first mean the same as the second. */
export async function changesBetween(oldBytes, wantedBytes, options) {
  const old = await openDocument(oldBytes);
  const wanted = await openDocument(wantedBytes);
  const changes = viaJson(diff(old, wanted, options));
  apply(old, changes);
  expect(await meaningOf(old)).toEqual(await meaningOf(wanted));
  return changes.changes;
}
