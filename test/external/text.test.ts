import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { describeWith, jingProblems, printedText, ROOT } from "#test/external";

const scratch = scratchFolder();

describeWith(["soffice", "jing", "pdftotext"], "the text example", () => {
  it("gives a valid file, which prints what it should", () => {
    execFileSync(process.execPath, [path.join(ROOT, "examples/9-text.js")], { cwd: scratch() });
    const file = scratch("out/9-text.odt");
    // The embedded sheet has LibreOffice's extensions.
    expect(jingProblems([file], "1.3", { extended: /9-text/ })).toEqual([]);
    expect(printedText(file)[0]).toMatch(
      /Offer for the Harbour Café.*2\. +Pay.*by card.*Black +Assam +4\.5.*Coffee.*Without tax.*Page 1 of 1/s,
    );
  });
});
