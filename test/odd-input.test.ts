// Files and names that are unusual, and what a second program makes of our output.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createSpreadsheet, createText, openDocument } from "odfsmith";
import { expect, it } from "vitest";
import { contentXml, packageOf, scratchFolder } from "#test/build";
import { CLI, odf } from "#test/cli";

const scratch = scratchFolder();

it("quotes text in CSV from which another separator would split off a formula", async () => {
  const book = createSpreadsheet();
  book.addSheet("S").range("A1").values = [["a;=1+1"], ["b\t@x"], ["c;d"]];
  await book.save(scratch("a.ods"));
  expect(
    odf(["cat", scratch("a.ods"), "--csv"])
      .out.trim()
      .split(/\r?\n/),
  ).toEqual(['"a;=1+1"', '"b\t@x"', "c;d"]);
});

it("reads a name in a zip that is not UTF-8 as code page 437", async () => {
  const zipped = Buffer.from(packageOf(contentXml(""), { "caf#.txt": "A note" })).toString("latin1");
  const { package: files } = await openDocument(Buffer.from(zipped.replaceAll("caf#.txt", "caf\x82.txt"), "latin1"));
  expect(Buffer.from(files.read("café.txt")).toString()).toBe("A note");
});

it("embeds a template as what it is a template of", async () => {
  const template = await openDocument(await createText().toBytes({ template: true }));
  const host = createText();
  host.embed(template);
  const [saved] = (await openDocument(await host.toBytes())).subDocuments;
  expect([saved.isTemplate, saved.kind, template.isTemplate]).toEqual([false, "text", true]);
});

it("tells git that a document was emptied, and not deleted", async () => {
  await createText().save(scratch("old.odt"));
  fs.writeFileSync(scratch("new.odt"), "");
  const shown = (file) =>
    execFileSync(process.execPath, [CLI, "git", "diff", "--", "a.odt", scratch("old.odt"), "0", "0", file, "0", "0"], {
      encoding: "utf8",
    });
  expect([shown(scratch("new.odt")), shown("/dev/null")]).toEqual([
    expect.stringContaining("emptied"),
    expect.stringContaining("deleted file"),
  ]);
});
