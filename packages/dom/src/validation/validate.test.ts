import fs from "node:fs";
import { createSpreadsheet, createText, openDocument, validate } from "odfsmith";
import { describe, expect, it } from "vitest";
import {
  cell,
  contentXml,
  down,
  manifest,
  NAMESPACES,
  number,
  ODS,
  ODT,
  ods,
  PRICES,
  packageOf,
  refusal,
  row,
  table,
  text,
  zip,
} from "#test/build";
import { writesInvalidFiles } from "#test/validate-saves";
import { RULES } from "./rules.js";

const odt = (body, files) => packageOf(contentXml(body, "", "text"), files, ODT);
const messages = async (source, options) => (await validate(source, options)).problems.map(({ message }) => message);
const content = contentXml(table(row(number(1))));
const listing = (more) => manifest({ "/": ODS, "content.xml": "text/xml", ...more });
const MANIFEST = "META-INF/manifest.xml";

describe("the grammar", () => {
  it("gives the part, line, column and path", async () => {
    const result = await validate(odt("\n<text:p/><text:h text:outline-level='1'/>\n  <text:p>é<text:spam/></text:p>"));
    expect(result).toMatchObject({
      valid: false,
      problems: [
        {
          rule: "schema",
          severity: "error",
          part: "content.xml",
          line: 3,
          column: 12,
          path: "/office:document-content/office:body/office:text/text:p[2]/text:spam",
        },
      ],
    });
    expect(result.problems[0].message).toMatch(
      /^<text:spam> is not allowed here in <text:p>; did you mean <text:span>\? Allowed here: <dr3d:scene>, .* or \d+ more$/,
    );
  });

  it.each([
    [
      ods(row(cell('office:value-type="flaot" office:value="1"'))),
      /^office:value-type cannot be "flaot": allowed: .*did you mean "float"\?$/,
    ],
    [ods(row(cell('office:value-type="float"'))), /^<table:table-cell> lacks the attribute office:value$/],
    [
      ods(row(cell('office:value-type="float" office:valeu="1"'))),
      /office:valeu is not allowed .* did you mean office:value\?/,
    ],
    [ods(row(cell('office:value-type="date" office:date-value="2026-02-30"'))), /that month has 28 days/],
    [ods(row(cell(), down(0))), /cannot be "0": it is less than 1$/],
    [ods(row("")), /^<table:table-cell> or <table:covered-table-cell> is missing in <table:table-row>$/],
    [ods(row(cell()), { columns: "" }), /<table:table-column>.* is missing before <table:table-row>$/],
    [ods(row(`stray${cell()}`)), /^text is not allowed here in <table:table-row>$/],
    [
      odt("<text:p><text:note text:note-class='footnote'><text:note-body/></text:note></text:p>"),
      /^<text:note-citation> is missing before <text:note-body>$/,
    ],
  ])("says once what is wrong: %#", async (source, message) => {
    expect(await messages(source)).toEqual([expect.stringMatching(message)]);
  });

  it("passes over foreign markup, unless it is strict", async () => {
    const foreign = odt(
      '<x:a xmlns:x="urn:x"><text:junk/></x:a><text:p xmlns:x="urn:x" x:b="1"><x:c>kept <text:span/></x:c></text:p>',
    );
    expect([await messages(foreign), (await messages(foreign, { strict: true })).length]).toEqual([[], 3]);
    expect(await messages(odt('<text:p><x:c xmlns:x="urn:x"><text:p/></x:c></text:p>'))).toEqual([
      expect.stringContaining("<text:p> is not allowed"),
    ]);
    expect(await messages(odt('<text:p text:mine="1"/>'))).toHaveLength(1);
  });

  it("goes by each part's own version", async () => {
    const of = (version) =>
      packageOf(contentXml('<text:p xml:id="a"/>', "", "text").replace('"1.3"', `"${version}"`), {}, ODT);
    expect(
      await Promise.all(
        ["1.1", "1.2", "1.4", "9"].map(async (version) => (await validate(of(version), { strict: true })).valid),
      ),
    ).toEqual([false, true, true, false]);
  });

  it("reaches sub-documents, MathML and signatures, zipped, flat, encrypted and in memory", async () => {
    writesInvalidFiles(/text:outline-level is not allowed/, /is missing in <math:mfrac>/);
    const book = createSpreadsheet();
    const inner = createText();
    book.addSheet("S");
    inner.body.addParagraph("x").element.setRaw("text:outline-level", "1");
    book.embed(inner, { sheet: 0 });
    const parts = async (source, options) => (await validate(source, options)).problems.map(({ part }) => part);
    expect(await parts(await book.toBytes({ flat: true }))).toEqual([""]);
    book.package.write(
      "Formula/content.xml",
      '<math xmlns="http://www.w3.org/1998/Math/MathML"><mfrac><mi>a</mi></mfrac></math>',
    );
    book.package.putFolder("Formula", "application/vnd.oasis.opendocument.formula");
    const wanted = ["Object 1/content.xml", "Formula/content.xml"];
    const locked = await book.toBytes({ password: "x" });
    expect([await parts(book), await parts(locked, { password: "x" })]).toEqual([wanted, wanted]);
    await expect(validate(locked)).rejects.toEqual(refusal("password-required"));
    const signature = '<document-signatures xmlns="urn:oasis:names:tc:opendocument:xmlns:digitalsignature:1.0"/>';
    expect(new Set(await parts(packageOf(content, { "META-INF/documentsignatures.xml": signature })))).toEqual(
      new Set(["META-INF/documentsignatures.xml"]),
    );
  });

  it("stops at a count, and lets no warning hide an error", async () => {
    const source = odt(
      `<text:p><draw:frame>${'<draw:image xlink:type="simple" xlink:href="a.png"/>'.repeat(5)}</draw:frame></text:p>${"<text:x/>".repeat(9)}`,
    );
    const { valid, problems } = await validate(source, { maxProblems: 3 });
    expect([valid, problems.map(({ rule }) => rule)]).toEqual([false, ["schema", "schema", "schema"]]);
  });

  it("finds nothing in a file that LibreOffice saved", async () => {
    expect([await validate(PRICES), await validate(await openDocument(PRICES))]).toEqual(
      Array(2).fill({ valid: true, problems: [] }),
    );
  });
});

describe("the rules", () => {
  const covered = "<table:covered-table-cell/>";
  const CASES = {
    package: packageOf(content).subarray(0, 200),
    xml: packageOf(content.replace("</office:body>", "")),
    schema: ods(row("")),
    id: odt('<text:p xml:id="a"/><text:p xml:id="a"/>'),
    "root-element": packageOf(content, { "styles.xml": content, [MANIFEST]: listing({ "styles.xml": "text/xml" }) }),
    "content-missing": zip({ mimetype: ODS, [MANIFEST]: manifest({ "/": ODS }) }),
    "body-kind": packageOf(content, {}, ODT),
    "mimetype-missing": packageOf(content, { mimetype: undefined }),
    "mimetype-entry": zip({ "content.xml": content, mimetype: ODS, [MANIFEST]: listing() }),
    "mimetype-mismatch": packageOf(content, { mimetype: `${ODS}\n` }),
    "manifest-missing": packageOf(content, { [MANIFEST]: undefined }),
    "manifest-root": packageOf(content, { [MANIFEST]: manifest({ "content.xml": "text/xml" }) }),
    "manifest-unlisted": packageOf(content, { "a.txt": "" }),
    "manifest-duplicate": packageOf(content, { [MANIFEST]: listing().replace(/<m:file-entry[^>]*>/, "$&$&") }),
    "manifest-self": packageOf(content, { [MANIFEST]: listing({ mimetype: "" }) }),
    "manifest-dangling": packageOf(content, { [MANIFEST]: listing({ "a.png": "image/png" }) }),
    "meta-inf-extra": packageOf(content, { "META-INF/a.txt": "" }),
    "media-type": packageOf(content, { [MANIFEST]: listing({ "content.xml": "image/png" }) }),
    "version-mismatch": packageOf(content, {
      "meta.xml": `<office:document-meta ${NAMESPACES} office:version="1.2"/>`,
      [MANIFEST]: listing({ "meta.xml": "text/xml" }),
    }),
    "undefined-style": odt('<text:p text:style-name="Gone"/><text:p text:style-name="Gone"/>'),
    "missing-file": odt(
      '<text:p><draw:frame><draw:object xlink:type="simple" xlink:href="./Object 1"/></draw:frame></text:p>',
    ),
    "merge-overlap": ods(
      row(cell() + text("a", 'table:number-rows-spanned="2"')) +
        row(text("b", 'table:number-columns-spanned="2"') + covered),
    ),
  };

  it.each(Object.keys(RULES))("finds %s, and nothing else, and the manual has it", async (rule) => {
    const { valid, problems } = await validate(CASES[rule], { strict: true });
    expect([valid, problems.map((problem) => problem.rule)]).toEqual([RULES[rule][0] === "warning", [rule]]);
    const manual = fs.readFileSync(new URL("../../../../docs/validation.md", import.meta.url), "utf8");
    expect(manual).toMatch(new RegExp(`\\| \`${rule}\` +\\| ${RULES[rule][0]} +\\| ${RULES[rule][1]} `));
  });
});
