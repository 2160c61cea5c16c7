import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { openSpreadsheet, openText, validate } from "odfsmith";
import { expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { odf } from "#test/cli";
import { offer } from "#test/edits";
import { describeWith, driveOffice, officeCells, printedText, skipWithout } from "#test/external";

const scratch = scratchFolder();
const BOOK = "-price list.ods";
const TEXT = "it's an offer.odt";
const env = { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

/** A repository with both documents, and the branches "ours" and "theirs", on which `edit` has been called. */
async function repository(name, edit) {
  const at = (file = "") => scratch(`${name}/${file}`);
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  const git = (...args) => spawnSync("git", [...identity, ...args], { cwd: at(), env, encoding: "utf8" });
  const commit = () => expect([git("add", "-A").status, git("commit", "-m", "Edit").status]).toEqual([0, 0]);
  fs.mkdirSync(at("folder"), { recursive: true });
  git("init", "-b", "base");
  fs.writeFileSync(at(".gitattributes"), "*.txt text");
  // The second run must add nothing.
  for (const _ of [1, 2]) expect(odf(["git", "setup"], { cwd: at("folder"), env }).status).toBe(0);
  expect(fs.readFileSync(at(".gitattributes"), "utf8").match(/^\*\.(txt|ods) .*/gm)).toEqual([
    "*.txt text",
    "*.ods diff=odf merge=odf",
  ]);
  fs.copyFileSync(PRICES, at(BOOK));
  await offer().save(at(TEXT));
  commit();
  for (const side of ["theirs", "ours"]) {
    git("checkout", "-b", side, "base");
    await edit(side, at);
    commit();
  }
  return { git, at };
}

describeWith(["git"], "git", () => {
  it("merges what two people did in LibreOffice", async (context) => {
    skipWithout(["soffice", "pdftotext"], context);
    const edits = {
      ours: [
        { rows: [["insertByIndex", 2]], cells: { A3: "Cocoa", B3: "6" }, boldCells: ["A2"] },
        { words: { hold: "stay" }, boldWords: ["Assam"] },
      ],
      theirs: [
        { cells: { B3: "9", D3: "=B3*2" }, boldCells: ["A5"] },
        { words: { harbour: "old town", cash: "coins" }, boldWords: ["Larger"] },
      ],
    };
    const { git, at } = await repository("clean", (side, at) =>
      driveOffice([BOOK, TEXT].map((file, index) => ({ job: "revise", file: at(file), ...edits[side][index] }))),
    );
    expect(git("diff", "base", "theirs").stdout).toMatch(/Prices!B3 {2}8\.4 EUR → 9.*\[-harbour-]\{\+old town\+}/s);
    expect(git("show", "theirs").stdout).toMatch(/^\+"Tea"\t9.*\t=B3\*2$/m);
    expect(git("merge", "theirs", "-m", "Merge")).toMatchObject({ status: 0, stderr: "" });

    const { Prices: cells } = officeCells(at(BOOK))[0];
    expect([cells.A3, cells.B4, cells.D4[1], cells.B7[1]]).toEqual(["Cocoa", 9, 18, 122.25]);
    expect(printedText(at(TEXT))[0]).toMatch(/Prices stay until March.*old town.*Pay in coins/s);
    const sheet = (await openSpreadsheet(at(BOOK))).sheet(0);
    expect(["A2", "A4", "A6"].map((address) => Boolean(sheet.cell(address).effectiveFormat.bold))).toEqual([
      true,
      false,
      true,
    ]);
    const text = await openText(at(TEXT));
    expect(text.toMarkdown()).toContain(" **Larger** ");
    expect(text.body.tables[0].cell(1, 0).paragraphs[0].effectiveFormat.bold).toBe(true);
    for (const file of [BOOK, TEXT]) expect((await validate(at(file))).problems).toEqual([]);
  });

  it("stops at a conflict, and leaves a document that shows it", async () => {
    const { git, at } = await repository("clash", (side, at) => odf(["set", at(BOOK), "A2", side, "--in-place"]));
    const { status, stderr } = git("merge", "theirs");
    expect([status, stderr]).toEqual([
      1,
      `conflict in ${BOOK}: Prices!A2  base: Coffee | ours: ours | theirs: theirs\n`,
    ]);
    const { value, comment } = (await openSpreadsheet(at(BOOK))).sheet(0).cell("A2");
    expect([value, comment.text]).toEqual(["ours", "Merge conflict\nTheirs: theirs\nBase: Coffee"]);
    expect(git("diff", "--cached").status).toBe(0);
  });

  it("goes on past files that are new, gone or damaged", async () => {
    const { git } = await repository("odd", (side, at) => {
      fs.writeFileSync(at(BOOK), side);
      fs.renameSync(at(TEXT), at("new.odt"));
    });
    const { status, stdout } = git("diff", "--no-renames", "base", "ours");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/cannot be compared.*deleted file.*new file/s)]);
  });

  it("says so outside a repository", () => {
    const { status, err } = odf(["git", "setup"], { cwd: scratch(), env: { ...env, GIT_DIR: scratch("none") } });
    expect([status, err]).toEqual([2, expect.stringContaining("not a git repository")]);
  });
});
