import { apply, fromChanges } from "odfsmith";
import { expect, it } from "vitest";
import { refusal } from "#test/build";

const file = { name: "setFile", path: "a.txt", mediaType: "text/plain" };

it.each([
  [{ text: "new", was: null }, "context-mismatch", "exists already"],
  [{ text: "new", was: "00000000" }, "context-mismatch", "has other content"],
  [{ text: "new", was: "00000000", path: "b.txt" }, "context-mismatch", "is missing"],
  [{ text: "new", base64: "AA==" }, "invalid-changes", "either"],
  [{}, "invalid-changes", "either"],
])("refuses to set a file with %j", (fields, code, cause) => {
  const document = fromChanges({ changes: [{ ...file, text: "old" }] });
  expect(() => apply(document, { changes: [{ ...file, ...fields }] })).toThrow(refusal(code, cause));
});
