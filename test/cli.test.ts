import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { cell, number, ods, PRICES, row, scratchFolder, text } from "#test/build";
import { odf } from "#test/cli";

const scratch = scratchFolder();
const json = (args, options) => JSON.parse(odf([...args, "--json"], options).out);

describe("odf", () => {
  it("info describes a document", () => {
    expect(odf(["info", PRICES]).out).toMatch(/kind +spreadsheet, ODF 1\.3\n.*sheet +Prices \(A1:C6\)/s);
    expect(json(["info", PRICES]).sheets).toEqual([
      { name: "Prices", range: "A1:C6" },
      { name: "Rates", range: "A1:B1" },
    ]);
  });

  it("cat prints a table, CSV and JSON, of a sheet or range", () => {
    expect(odf(["cat", PRICES, "-r", "A1:B3"]).out).toBe(
      "   A        B\n1  Product  Price\n2  Coffee   €10.00\n3  Tea       €8.40\n",
    );
    expect(odf(["cat", PRICES, "--csv", "-s", "2"]).out).toBe("USD per EUR,1.1\n");
    expect(json(["cat", PRICES, "-r", "Rates!B1"])).toEqual([[1.1]]);
    expect(json(["cat", PRICES, "-r", "A1:A2", "--header"])).toEqual([{ Product: "Coffee" }]);
  });

  it("cat keeps text as text, and empty rows in place", () => {
    const input = ods(
      row(text("=1+1") + text("a,&quot;b") + number(-1)) + row(cell()) + row(text("東\u009b31m</text:p><text:p>x")),
    );
    expect(odf(["cat", "-", "--csv"], { input }).out).toBe('\'=1+1,"a,""b",-1\n,,\n"東\u009b31m\nx",,\n');
    expect(odf(["cat", "-", "--csv", "--no-guard"], { input }).out).toMatch(/^=1\+1,/);
    expect(odf(["cat", "-"], { input }).out).toContain('1  =1+1            a,"b  -1\n3  東\\u009b31m\\nx\n');
    expect(json(["cat", "-"], { input }).map((values) => values.length)).toEqual([3, 0, 1]);
  });

  it("set reads values as people mean them, through pipes, in any time zone", () => {
    const pairs = Object.entries({
      A1: "007",
      B1: "-1.5",
      C1: "2026-03-29",
      D1: "7%",
      E1: "true",
      F1: "12345678901234567890",
      "S!G1": "=B1*2",
    }).flat();
    const { bytes } = odf(["set", "-", ...pairs, "-o", "-"], {
      input: ods(row(cell())),
      env: { TZ: "Pacific/Kiritimati" },
    });
    expect(json(["cat", "-"], { input: bytes, env: { TZ: "America/Adak" } })).toEqual([
      [
        "007",
        -1.5,
        { type: "date", value: "2026-03-29" },
        { type: "percentage", value: 0.07 },
        true,
        "12345678901234567890",
        -3,
      ],
    ]);
    expect(odf(["query", "-", "//@table:formula"], { input: bytes }).out).toBe("of:=[.B1]*2\n");
  });

  it("set takes 15 digits for a number, and 16, which a double may round, for text", () => {
    const pairs = ["A1", "999999999999999", "B1", "9999999999999999"];
    const { bytes } = odf(["set", "-", ...pairs, "-o", "-"], { input: ods(row(cell())) });
    expect(json(["cat", "-"], { input: bytes })).toEqual([[999_999_999_999_999, "9999999999999999"]]);
  });

  it("import creates a file or sheet, or writes over cells and keeps their formats", () => {
    const [csv, created, edited] = ["data.csv", "created.ods", "imported.ods"].map((name) => scratch(name));
    fs.writeFileSync(csv, "\ufeffCafé;2,5\n", "utf16le");
    odf(["import", csv, created, "--sheet", "S", "--at", "B2"]);
    odf(["import", csv, created, "--sheet", "T", "--in-place"]);
    expect(["S", "T"].map((name) => json(["cat", created, "-s", name]))).toEqual([
      [[], [null, "Café", 2.5]],
      [["Café", 2.5]],
    ]);
    odf(["import", csv, PRICES, "--at", "A2", "-o", edited]);
    expect(odf(["cat", edited, "-r", "A2:B3"]).out).toMatch(/Café +€2.50\n3 +Tea/);
    odf(["import", csv, edited, "--clear", "--in-place"]);
    expect(json(["cat", edited])).toEqual([["Café", 2.5]]);

    fs.writeFileSync(csv, "a,b\nCaf\xe9,5 \x80", "latin1");
    expect(odf(["import", csv, created, "--in-place"]).err).toMatch(/data\.csv:2: .*--encoding/);
    odf(["import", csv, created, "--in-place", "--encoding", "windows-1252"]);
    expect(json(["cat", created])[1].slice(0, 2)).toEqual(["Café", { type: "currency", value: 5, currency: "EUR" }]);
  });

  it("query prints elements, text and numbers", () => {
    expect(odf(["query", PRICES, "//office:annotation/text:p", "--text"]).out).toBe("Whole pods\n");
    expect(json(["query", PRICES, "count(//table:table)"])).toBe(2);
    expect(odf(["query", PRICES, "//meta:generator", "-p", "meta.xml"]).out).toMatch(/^<meta:generator>LibreOffice/);
  });

  it("embed and extract give the document back", () => {
    expect(odf(["embed", PRICES, PRICES, "--at", "Rates!C3", "-o", scratch("outer.ods")])).toMatchObject({
      status: 0,
      out: "",
    });
    expect(odf(["extract", scratch("outer.ods"), "-o", scratch("inner.ods")]).status).toBe(0);
    expect(odf(["diff", PRICES, scratch("inner.ods")]).status).toBe(0);
  });

  it("diff and patch go there and back, also with changes saved as UTF-16", () => {
    const [edited, work, changes, undo] = ["edited.ods", "work.ods", "changes.json", "undo.json"].map((name) =>
      scratch(name),
    );
    odf(["set", PRICES, "A2", "Café", "-o", edited]);
    const { status, out } = odf(["diff", PRICES, edited]);
    expect(status).toBe(1);
    fs.writeFileSync(changes, `\ufeff${out}`, "utf16le");
    expect(odf(["patch", PRICES, changes, "-o", work, "--undo", undo]).status).toBe(0);
    expect(odf(["diff", work, edited]).status).toBe(0);
    expect(odf(["patch", work, changes, "--in-place"])).toMatchObject({
      status: 2,
      err: expect.stringContaining('holds "Café", not "Coffee"'),
    });
    odf(["patch", work, undo, "--in-place"]);
    expect(odf(["diff", work, PRICES]).status).toBe(0);
  });

  const target = scratch("target.ods");
  it.each([
    [["set", PRICES, "A1", "1"], "-o FILE or --in-place"],
    [["set", PRICES, "A1", "1", "B1", "-o", target], "has no value"],
    [["set", PRICES, "Nope!A1", "1", "-o", target], '"Prices", "Rates"'],
    [["set", PRICES, "1A", "1", "-o", target], "not a cell address"],
    [["set", "package.json", "A1", "1", "-o", target], "package.json: this is"],
    [["cat", "absent\x1b.ods"], "absent\\u001b.ods: there is no such file"],
    [["cat", PRICES, "-s", "9"], '"Prices", "Rates"'],
    [["extract", PRICES, "-o", target], "no embedded documents"],
    [["patch", PRICES, "LICENSE", "-o", target], "not JSON"],
    [["cta"], "Did you mean cat?"],
  ])("%j fails with one line, and touches no file", (args, cause) => {
    fs.writeFileSync(target, "old");
    const { status, out, err } = odf(args);
    expect({ status, out, lines: err.split("\n").length }).toEqual({ status: 2, out: "", lines: 2 });
    expect(err).toContain(cause);
    expect(fs.readFileSync(target, "utf8")).toBe("old");
  });
});
