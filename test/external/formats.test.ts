import fs from "node:fs";
import path from "node:path";
import { createText, openDocument, openSpreadsheet, readRows, validate } from "odfsmith";
import { expect, it, vi } from "vitest";
import { collect, PRICES, refusal, scratchFolder, unzip, zip } from "#test/build";
import {
  corpus,
  describeWith,
  driveOffice,
  jingProblems,
  officeCells,
  officeConvert,
  officeXml,
  SHARED,
  skipWithout,
} from "#test/external";
import { FLAT_EXEMPTIONS } from "#test/flat-exemptions";
import { checkSaves, kindOfProblem, writesInvalidFiles } from "#test/validate-saves";

const scratch = scratchFolder();
const inCorpus = (name) => corpus().find((file) => path.basename(file) === name);
const exemptionsOf = (name) => FLAT_EXEMPTIONS.filter(({ file }) => file === name);

describeWith(["soffice", "jing", "schemas", "corpus", "encrypted"], "encryption", () => {
  const folder = path.join(SHARED, "corpus/encrypted");

  it("opens real Blowfish and Argon2id files, and saves them so that LibreOffice opens them", async () => {
    const names = fs.readdirSync(folder).filter((name) => /\.od.$/.test(name));
    for (const name of names) {
      const document = await openDocument(path.join(folder, name), { password: "hello" });
      expect(document.content.root.name, name).toMatch(/^(office:document-content|math:math)$/);
      await expect(openDocument(path.join(folder, name), { password: "hallo" })).rejects.toEqual(
        refusal("wrong-password"),
      );
      await document.save(scratch(name), { password: "new", encryption: "aes-256-cbc" });
    }
    vi.stubEnv("ODF_PASSWORD", "new");
    const flat = officeXml(...names.filter((name) => !name.endsWith(".odf")).map(scratch));
    expect([names.length, flat.filter((xml) => xml.includes("<office:body>")).length]).toEqual([6, 4]);
  });

  it("writes AES-256-GCM with the manifest that LibreOffice writes", async () => {
    const source = path.join(folder, "libre_office_spreadsheet_pw_hello.ods");
    const ours = await (await openDocument(source, { password: "hello" })).toBytes({ password: "new" });
    const shape = (bytes) =>
      Object.entries(unzip(bytes)).map(([name, data]) => [
        name,
        name.endsWith(".xml") &&
          data
            .toString()
            .replace(/(salt|vector|:size)="[^"]*"/g, "$1")
            .match(/<[\w:-]+|[\w:-]+="[^"]*"/g)
            .sort(),
      ]);
    expect(shape(ours)).toEqual(shape(fs.readFileSync(source)));
  });

  it("is read by LibreOffice, and reads what LibreOffice encrypts", async () => {
    const [ours, old, plain] = ["ours.ods", "old.ods", "plain.ods"].map(scratch);
    await (await openDocument(PRICES)).save(ours, { password: "sésame" });
    await (await openDocument(inCorpus("Basic.ods"))).save(old, { password: "sésame" });
    fs.copyFileSync(PRICES, plain);
    vi.stubEnv("ODF_PASSWORD", "sésame");
    const [locked, , open] = officeCells(ours, old, plain);
    expect(locked).toEqual(open);
    fs.writeFileSync(
      scratch("manifest.zip"),
      zip({ "META-INF/manifest.xml": unzip(fs.readFileSync(ours))["META-INF/manifest.xml"] }),
    );
    expect(jingProblems([scratch("manifest.zip")])).toEqual([]);

    driveOffice([{ job: "encrypt", file: plain }]);
    await expect(openDocument(`${plain}.locked`)).rejects.toEqual(refusal("password-required"));
    const book = await openSpreadsheet(`${plain}.locked`, { password: "sésame" });
    expect(book.sheet(0).usedRange.values).toEqual((await openSpreadsheet(PRICES)).sheet(0).usedRange.values);
  });
});

describeWith(["corpus"], "the corpus as flat XML", () => {
  async function problemsOf(source) {
    const { problems } = await validate(source, { maxProblems: Number.POSITIVE_INFINITY });
    return problems.map(kindOfProblem);
  }

  /** Each problem of the source excuses one of its kind in the flat file. */
  async function addedProblems(source, flat) {
    const added = await problemsOf(flat);
    if (added.length === 0) return added;
    for (const problem of await problemsOf(source)) {
      const index = added.indexOf(problem);
      if (index >= 0) added.splice(index, 1);
    }
    return added;
  }

  it("has no problem that its sources lack, but for the exemptions", async ({ task }) => {
    // A formula has no flat form.
    const files = corpus().filter((file) => !file.endsWith("SimpleFormula.odf"));
    const counted = [];
    for (const file of files) {
      const name = path.basename(file);
      const exemptions = exemptionsOf(name);
      const flat = await (await openDocument(file)).toBytes({ flat: true, onWarning() {} });
      const added = await addedProblems(file, flat);

      const unexplained = added.filter((problem) => !exemptions.some(({ problems }) => problems.test(problem)));
      expect.soft(unexplained, name).toEqual([]);
      for (const exemption of exemptions) {
        counted.push({ ...exemption, count: added.filter((problem) => exemption.problems.test(problem)).length });
      }

      // Zipping the flat file again may add no problem either.
      await (await openDocument(flat)).toBytes({ flat: false });
      for (const { problems } of exemptions) writesInvalidFiles(problems);
      await checkSaves(task).catch((error) => expect.soft(error.message, name).toBe(""));
    }

    const inWords = ({ file, cause, count }) => `${file}: ${count}, as ${cause}`;
    expect(counted.map(inWords).sort()).toEqual(FLAT_EXEMPTIONS.map(inWords).sort());
    expect(files.length).toBeGreaterThan(200);
    const total = counted.reduce((sum, { count }) => sum + count, 0);
    const exempt = new Set(counted.map(({ file }) => file));
    console.log(`As flat XML, ${exempt.size} of ${files.length} files have ${total} problems that their sources lack.`);
  });
});

describeWith(["soffice"], "flat XML", () => {
  /** With pictures, headers, charts, formulas, links, slides and drawings. */
  const SAMPLES =
    /^(images|headerFinal|tabellen_header.*|Lebenslauf_DOC.*|testEmbeddedDoc|presentationWithEmbedDoc|ST_Note|SlideTest1|external_ole.*|any_sheets|hyperlink|sample)\.od.$/;
  const isAll = process.env.CORPUS === "all";
  // LibreOffice 7.4 cannot open this one flat, even as it writes it itself.
  const NEVER_FLAT = "test_rdfmeta.odt";
  const files = () =>
    corpus(/\.od[tspg]$/).filter((file) => (isAll ? !file.endsWith(NEVER_FLAT) : SAMPLES.test(path.basename(file))));
  // The preview of an object is drawn anew each time.
  const lines = (xml) =>
    xml.replace(/(?<=<\/draw:object>\s*<draw:image[^>]*>\s*<office:binary-data>)[^<]*/g, "").split("\n");
  /** Of the whole corpus, what LibreOffice shows otherwise in any case, by cause. */
  const EXCEPTIONS = {
    "random numbers, the time of day, or made-up names":
      /^(34619|content_formula_.*|formula_import_xml_12.*|format_condition_.*|feature_fields.*|odf-fields|table-within-textBox.*|foreignElementSplit)\.od.$/,
    "an order of marks or styles that varies": /^(OOStyledTable|OpenDocument-v1.2-os-part1)\.odt$/,
    "macros, which are left out with a warning": /^(nestedFrames|test1)\.odt$/,
    "a link into the package, which it spells with the file's name": /^brokenList\.odt$/,
  };
  /** LibreOffice lays inline objects out anew, and draws no chart that lacks a copy of its data. */
  const FLAT_EXCEPTIONS = /^(chart_.*_MSO15|Presentation1|text-extract|unknown-content1)\.od.$/;

  /** The first line that differs in each file that is no exception. */
  function differing(names, wanted, got, ...moreExceptions) {
    const exceptions = [...Object.values(EXCEPTIONS), ...moreExceptions];
    const excerpt = (line) => line?.trim().slice(0, 200);
    return names.flatMap((name, index) => {
      if (exceptions.some((pattern) => pattern.test(name))) return [];
      const wantedLines = lines(wanted[index]);
      const gotLines = lines(got[index]);
      const at = wantedLines.findIndex((line, number) => line !== gotLines[number]);
      return at < 0 ? [] : [`${name}:${at + 1}: ${excerpt(gotLines[at])} | ${excerpt(wantedLines[at])}`];
    });
  }

  it("is the same document to LibreOffice, flattened and zipped again", async ({ task, skip }) => {
    skipWithout(["corpus"], { task, skip });
    const sourcePath = (name) => scratch(`source-${name}`);
    const flatPath = (name) => scratch(`flat-${name.replace(/\.(od.)$/, ".f$1")}`);
    const zippedPath = (name) => scratch(`zipped-${name}`);
    for (const file of files()) {
      const name = path.basename(file);
      for (const { problems } of exemptionsOf(name)) writesInvalidFiles(problems);
      const document = await openDocument(file);
      await document.save(sourcePath(name));
      await document.save(flatPath(name), { onWarning() {} });
      await (await openDocument(flatPath(name))).save(zippedPath(name));
      await checkSaves(task);
    }

    const names = files().map((file) => path.basename(file));
    const all = officeXml(...names.map(sourcePath), ...names.map(flatPath), ...names.map(zippedPath));
    const source = all.slice(0, names.length);
    const flat = all.slice(names.length, 2 * names.length);
    const zipped = all.slice(2 * names.length);
    expect(names.length).toBeGreaterThan(8);
    expect.soft(differing(names, source, zipped)).toEqual([]);
    // LibreOffice has other defaults when it reads flat XML, so it gives that other automatic styles.
    const bodyOf = (xml) =>
      xml
        .slice(xml.indexOf("<office:master-styles>"))
        .replace(
          /<(office:(?:styles|automatic-styles|scripts))>.*?<\/\1>| [\w:-]*style-name="[^"]*"|<\/?text:span[^>]*>|<text:soft-page-break\/>/gs,
          "",
        );
    expect(differing(names, source.map(bodyOf), flat.map(bodyOf), FLAT_EXCEPTIONS)).toEqual([]);
  }, 3_600_000);

  it("reads what LibreOffice flattens", async () => {
    fs.copyFileSync(PRICES, scratch("theirs.ods"));
    const [file] = officeConvert("fods", scratch("theirs.ods"));
    expect(await collect(readRows(file))).toEqual(await collect(readRows(PRICES)));
    await (await openDocument(file)).save(scratch("rezipped.ods"));
    const [wanted, got] = officeCells(scratch("theirs.ods"), scratch("rezipped.ods"));
    expect(got).toEqual(wanted);
  });

  it("leaves a relative link leading to the same file", async () => {
    const document = createText();
    document.body.addParagraph([{ text: "Next door", link: "../folder/other.odt" }]);
    const saved = ["link.odt", "link.fodt"].map(scratch);
    for (const file of saved) await document.save(file);
    await (await openDocument(saved[1])).save(scratch("back.odt"));
    const [zipped, flat, back] = officeXml(...saved, scratch("back.odt")).map(
      (xml) => /href="([^"]*other.odt)"/.exec(xml)[1],
    );
    expect([flat, back]).toEqual([zipped, zipped]);
  });
});

describeWith(["corpus"], "RDF in the corpus", () => {
  it("reads every graph and every statement in content", async () => {
    for (const file of corpus()) await (await openDocument(file)).rdf().quads();
    const rdf = (await openDocument(inCorpus("test_rdfmeta.odt"))).rdf();
    expect(await rdf.graphs()).toEqual(expect.arrayContaining(["TheLordOfTheRings.rdf", "Tolkien.rdf"]));
    expect((await rdf.statedIn()).map(({ predicate, object }) => `${predicate.value} ${object.value}`)).toEqual([
      expect.stringMatching(/description John Ronald.*Pembroke College $/s),
      "http://www.w3.org/2006/vcard/ns#fn John Ronald Reuel Tolkien ",
      expect.stringMatching(/comment of the writer\nTolkien.*close friend of $/s),
    ]);
  });
});
