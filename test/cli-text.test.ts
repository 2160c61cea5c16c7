import { createText, fromChanges } from "odfsmith";
import { expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { odf } from "#test/cli";

const inFolder = scratchFolder();

it("replaces in, prints and takes apart a text document", async () => {
  const document = createText();
  const file = inFolder("letter.odt");
  document.body.addParagraph(["Dear ", { text: "Sir", bold: true }, " (1.5)"]);
  await document.save(file);
  expect(odf(["replace", file, "dear sir", "Dear $1", "-i", "--in-place"]).err).toBe("Replaced 1 match.\n");
  odf(["replace", file, "\\((\\d)\\.", "($1,", "--regex", "--in-place"]);
  expect(odf(["cat", file]).out).toBe("Dear $1 (1,5)\n");
  expect(fromChanges(JSON.parse(odf(["changes", file]).out)).body.text).toBe("Dear $1 (1,5)");
  expect(odf(["cat", file, "--markdown"]).out).toBe("Dear **\\$1** (1,5)\n");
  expect([
    odf(["replace", file, "(", "", "-E", "--in-place"]).status,
    odf(["cat", PRICES, "--markdown"]).status,
  ]).toEqual([2, 2]);
});
