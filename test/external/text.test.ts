import { execFileSync } from "node:child_process";
import path from "node:path";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { describeWith, jingProblems, printedText, ROOT, skipWithout } from "#test/external";

const scratch = scratchFolder();

describeWith(["soffice", "pdftotext"], "the text example", () => {
  const file = scratch("out/9-text.odt");
  beforeAll(() => {
    execFileSync(process.execPath, [path.join(ROOT, "examples/9-text.js")], { cwd: scratch() });
  });

  it("gives a valid file", (context) => {
    skipWithout(["jing", "schemas"], context);
    // The embedded sheet has LibreOffice's extensions.
    expect(jingProblems([file], "1.3", { extended: /9-text/ })).toEqual([]);
  });

  it("prints what it should", () => {
    expect(printedText(file)[0]).toMatch(
      /Offer for the Harbour Café.*2\. +Pay.*by card.*Black +Assam +4\.5.*Coffee.*Without tax.*Page 1 of 1/s,
    );
  });
});
