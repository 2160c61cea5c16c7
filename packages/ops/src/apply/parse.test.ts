import { expect, it } from "vitest";
import { refusal } from "#test/build";
import { parseChanges } from "./parse.js";

it.each([
  [7, "changes[1]: it must be an object"],
  [{ name: "toString" }, 'changes[1] (toString): there is no operation "toString"'],
  [{ name: "a\nb" }, "changes[1]: there is no operation"],
  [{ name: "addSheet" }, '"sheet" is missing'],
  [{ name: "addSheet", sheet: "S", at: 0 }, '"at" cannot be 0'],
  [{ name: "addSheet", sheet: "S", colour: 1 }, '"colour" is not a known field'],
])("refuses %j with its index and the cause", (change, message) => {
  expect(() => parseChanges({ changes: [{ name: "noOp" }, change] })).toThrow(refusal("invalid-changes", message));
});

it("reads version 1 and changes without a version, and no other", () => {
  expect(parseChanges({ version: 1, changes: [] }).isUnversioned).toBe(false);
  expect(parseChanges({ changes: [] }).isUnversioned).toBe(true);
  expect(() => parseChanges({ version: 0, changes: [] })).toThrow(refusal("unsupported", "version 0"));
});
