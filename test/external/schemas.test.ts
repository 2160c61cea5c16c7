import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv/dist/2020.js";
import { loadOdfSchema, loadSchema, templates } from "odfsmith/schema";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder } from "#test/build";
import { describeWith, ROOT, SHARED } from "#test/external";
import { FEATURES, INSTANCES } from "#test/instances";
import { randomXml } from "#test/random-xml";

const scratch = scratchFolder();
const ODF = path.join(SHARED, "schemas/odf1.4/OpenDocument-v1.4-schema.rng");
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .flatMap((name) => (/\.(rng|xsd)$/.test(name) ? path.join(folder, name) : []));
/** The modules of MathML are no schemas by themselves. */
const isModule = (file) => /mathml2\/\w+\/|mathml3-/.test(file);
const sharedFiles = () => ["schemas", "xsd"].flatMap((folder) => filesIn(path.join(SHARED, folder)));
const schemaFiles = () => [...sharedFiles().filter((file) => !isModule(file)), FEATURES];

/** All that a model says, as plain data. */
function described(model) {
  const values = (own) =>
    own && [own.words, own.datatypes, own.allowsAnyText, own.types.map(({ name }) => name), values(own.items)];
  const content = (own) => [
    own.attributes.map(({ attribute, isRequired }) => [attribute.name, isRequired, values(attribute.values)]),
    own.children.map(({ element, ...use }) => [element.name, element.definitions.length, use]),
    [values(own.values), own.allowsOtherChildren, own.allowsOtherAttributes],
  ];
  const named = (own) => [own.name, own.uri, own.parents.map(({ name }) => name)];
  return {
    elements: model.elements.map((own) => [
      named(own),
      own.definitions.map((each) => JSON.stringify([named(each), content(each)])).sort(),
    ]),
    attributes: model.attributes.map((own) => [named(own), own.definitions.length, values(own.values)]),
    types: model.types.map((own) => [named(own), own.kind, content(own)]),
    values: model.values.map(({ value, parents }) => [value, parents.map(({ name }) => name)]),
  };
}

describeWith(["python3", "xmllint"], "every schema", () => {
  it("is loaded, by itself or as a module of one", () => {
    const mentioned = sharedFiles()
      .map((file) => fs.readFileSync(file, "utf8"))
      .join("");
    expect(sharedFiles().filter((file) => isModule(file) && !mentioned.includes(`${path.basename(file)}"`))).toEqual(
      [],
    );
    expect(schemaFiles().length).toBe(25);
    expect(schemaFiles().flatMap((file) => loadSchema(file).warnings)).toEqual([]);
  });

  it("gives TypeScript that compiles, Python that imports, JSON Schema that ajv takes, and well-formed GraphML", () => {
    const written = { ts: [], py: [], graphml: [] };
    for (const [index, file] of schemaFiles().entries()) {
      const { model } = loadSchema(file);
      for (const { path: name, text } of ["typescript", "python", "graphml"].flatMap((template) =>
        templates[template](model),
      )) {
        const target = scratch(`s${index}_${name}`);
        fs.writeFileSync(target, text);
        written[name.split(".")[1]].push(target);
      }
      const schema = JSON.parse(templates["json-schema"](model)[0].text);
      const references = Object.keys(schema.$defs).map((name) => ({ $ref: `#/$defs/${name}` }));
      expect(references.length, file).toBeGreaterThan(0);
      const ajv = new Ajv({ strict: true, code: { optimize: false }, inlineRefs: false, allErrors: true });
      // Only what is referred to gets compiled.
      expect(ajv.compile({ ...schema, allOf: references })(Symbol.name), file).toBe(false);
    }
    const run = (command, ...args) => {
      const { status, stdout, stderr } = spawnSync(command, args, { cwd: scratch(), encoding: "utf8" });
      expect([status, (stdout + stderr).slice(0, 2000)]).toEqual([0, ""]);
    };
    run(process.execPath, path.join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", ...written.ts);
    run("xmllint", "--noout", ...written.graphml);
    const script = `import dataclasses, importlib, sys, typing
for name in sys.argv[1:]:
    for own in vars(importlib.import_module(name)).values():
        if dataclasses.is_dataclass(own): typing.get_type_hints(own)`;
    run("python3", "-W", "error", "-c", script, ...written.py.map((file) => path.parse(file).name));
  });

  it("has no dead link in the HTML reference of ODF", () => {
    const files = templates.html(loadSchema(ODF).model);
    const paths = new Set(files.map((file) => file.path));
    const links = files.flatMap(({ text }) =>
      [...text.matchAll(/href="([^"]*)"/g)].map(([, link]) => decodeURIComponent(link)),
    );
    expect([paths.size, files.length > 1900, links.length > 20_000]).toEqual([files.length, true, true]);
    expect(links.filter((link) => !paths.has(link))).toEqual([]);
  });
});

describeWith(["trang"], "the model of ODF 1.4", () => {
  it("is the same from the compact syntax, and from the built-in tables", async () => {
    execFileSync("trang", [ODF, scratch("odf.rnc")], { stdio: "ignore" });
    const model = described(loadSchema(ODF).model);
    expect(model.elements.length).toBeGreaterThan(600);
    expect(described(loadSchema(scratch("odf.rnc")).model)).toEqual(model);
    expect(described((await loadOdfSchema()).model)).toEqual(model);
  });
});

/** Faults that xmllint lets pass, by the section of XSD 1.0 that makes them faults. */
const MISSED_BY_XMLLINT = {
  "part 1, 3.3.4: an IDREF needs its ID": /^no element has the ID/,
  "part 1, 3.15.5: the content of elements counts among the IDs": /^another element has the ID.*:ID">/,
  "part 2, 3.3.5, 3.3.10, 3.3.12: these lists are not empty":
    /^\S+ cannot hold "": it is empty.*:(NMTOKENS|IDREFS|ENTITIES)"/,
};

describeWith(["xmllint"], "XSD validation", () => {
  function verdictsOfXmllint(schema, documents) {
    const files = documents.map((_, index) => `${index}.xml`);
    for (const [index, xml] of documents.entries()) fs.writeFileSync(scratch(files[index]), xml);
    const options = { cwd: scratch(), encoding: "utf8", maxBuffer: 1 << 28 };
    const lines = spawnSync("xmllint", ["--noout", "--nonet", "--schema", schema, ...files], options).stderr.split(
      "\n",
    );
    return files.map((file) => lines.find((line) => line.startsWith(`${file} `) || line.startsWith(`${file}:`)));
  }

  it("has the verdicts that the unit tests expect", () => {
    const verdicts = verdictsOfXmllint(
      FEATURES,
      INSTANCES.map(([xml]) => xml),
    );
    expect(INSTANCES.map(([xml], index) => [xml, verdicts[index].endsWith(" validates")])).toEqual(INSTANCES);
  });

  it("agrees with xmllint on valid and mutated documents", async () => {
    const [counts, disagreements] = [{ valid: 0, invalid: 0 }, []];
    for (const file of schemaFiles().filter((name) => name.endsWith(".xsd"))) {
      const schema = loadSchema(file);
      // Two samples declare no element, so no document is valid.
      const next = schema.model.roots.length > 0 ? randomXml(file, SEEDED.seed) : () => "<any/>";
      const documents = Array.from({ length: schema.model.roots.length > 0 ? 600 : 1 }, (_, index) =>
        next(index % 3 > 0),
      );
      for (const [index, verdict] of verdictsOfXmllint(file, documents).entries()) {
        const problems = (await schema.validate(documents[index])).problems.filter(
          ({ message }) =>
            !(
              verdict.endsWith(" validates") &&
              Object.values(MISSED_BY_XMLLINT).some((own) => own.test(`${message} ${documents[index]}`))
            ),
        );
        counts[problems.length > 0 ? "invalid" : "valid"]++;
        if (verdict.endsWith(" validates") !== (problems.length === 0))
          disagreements.push(
            `${path.basename(file)} ${verdict} | ${problems[0]?.message} | ${documents[index]}`.slice(0, 600),
          );
      }
    }
    console.log("XSD verdicts:", counts);
    expect(disagreements.slice(0, 12), `${disagreements.length} in all`).toEqual([]);
    expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(1000);
  });
});
