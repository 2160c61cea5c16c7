import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv/dist/2020.js";
import { loadOdfSchema, loadSchema, templates } from "odfsmith/schema";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder } from "#test/build";
import { describeWith, ROOT, SHARED, skipWithout } from "#test/external";
import { FEATURES, INSTANCES } from "#test/instances";
import { randomXml } from "#test/random-xml";
import { DATA_SETS } from "../../scripts/outside.js";

const scratch = scratchFolder();
const ODF = path.join(SHARED, "schemas/odf1.4/OpenDocument-v1.4-schema.rng");
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.(rng|xsd)$/.test(name))
    .map((name) => path.join(folder, name));
/** The modules of MathML are no schemas by themselves. */
const isModule = (file) => /mathml2\/\w+\/|mathml3-/.test(file);
const sharedFiles = () =>
  [...DATA_SETS.schemas, ...DATA_SETS.xsd].flatMap((folder) => filesIn(path.join(SHARED, folder)));
const sharedSchemas = () => sharedFiles().filter((file) => !isModule(file));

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

function expectSilentSuccess(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: scratch(), encoding: "utf8" });
  expect([status, (stdout + stderr).slice(0, 2000)]).toEqual([0, ""]);
}

function expectJsonSchemaToCompile(model, file) {
  const schema = JSON.parse(templates["json-schema"](model)[0].text);
  const references = Object.keys(schema.$defs).map((name) => ({ $ref: `#/$defs/${name}` }));
  expect(references.length, file).toBeGreaterThan(0);

  const ajv = new Ajv({ strict: true, code: { optimize: false }, inlineRefs: false, allErrors: true });
  // Only what is referred to gets compiled.
  const accepts = ajv.compile({ ...schema, allOf: references });
  expect(accepts("Symbol"), file).toBe(false);
}

const IMPORT_MODULES = `import dataclasses, importlib, sys, typing
for name in sys.argv[1:]:
    for own in vars(importlib.import_module(name)).values():
        if dataclasses.is_dataclass(own): typing.get_type_hints(own)`;

/** The TypeScript must compile, the Python import, the JSON Schema suit ajv, and the GraphML be well-formed. */
function expectWorkingOutput(schemaFiles) {
  const written = { ts: [], py: [], graphml: [] };
  for (const [index, file] of schemaFiles.entries()) {
    const { model } = loadSchema(file);
    const outputs = ["typescript", "python", "graphml"].flatMap((template) => templates[template](model));
    for (const { path: name, text } of outputs) {
      const target = scratch(`s${index}_${name}`);
      fs.writeFileSync(target, text);
      written[name.split(".")[1]].push(target);
    }
    expectJsonSchemaToCompile(model, file);
  }

  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const modules = written.py.map((file) => path.parse(file).name);
  expectSilentSuccess(process.execPath, tsc, "--noEmit", "--strict", ...written.ts);
  expectSilentSuccess("xmllint", "--noout", ...written.graphml);
  expectSilentSuccess("python3", "-B", "-W", "error", "-c", IMPORT_MODULES, ...modules);
}

describeWith(["python3", "xmllint"], "our own schema", () => {
  it("gives TypeScript, Python, JSON Schema and GraphML that work", () => {
    expect(loadSchema(FEATURES).warnings).toEqual([]);
    expectWorkingOutput([FEATURES]);
  });
});

describeWith(["python3", "xmllint", "schemas", "xsd"], "every outside schema", () => {
  it("is loaded, by itself or as a module of one", () => {
    const mentioned = sharedFiles()
      .map((file) => fs.readFileSync(file, "utf8"))
      .join("");
    const unused = sharedFiles().filter((file) => isModule(file) && !mentioned.includes(`${path.basename(file)}"`));
    expect(unused).toEqual([]);
    expect(sharedSchemas().length).toBe(24);
    expect(sharedSchemas().flatMap((file) => loadSchema(file).warnings)).toEqual([]);
  });

  it("gives TypeScript, Python, JSON Schema and GraphML that work", () => {
    expectWorkingOutput(sharedSchemas());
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

describeWith(["trang", "schemas"], "the model of ODF 1.4", () => {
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

/** For each document, the first line that xmllint prints about it. */
function verdictsOfXmllint(schema, documents) {
  const files = documents.map((_, index) => `${index}.xml`);
  for (const [index, xml] of documents.entries()) fs.writeFileSync(scratch(files[index]), xml);

  const options = { cwd: scratch(), encoding: "utf8", maxBuffer: 1 << 28 };
  const { stderr } = spawnSync("xmllint", ["--noout", "--nonet", "--schema", schema, ...files], options);
  const lines = stderr.split("\n");
  return files.map((file) => lines.find((line) => line.startsWith(`${file} `) || line.startsWith(`${file}:`)));
}

/** Two thirds of them are mutated. */
function randomDocuments(file, { model }) {
  // Two samples declare no element, so no document is valid.
  if (model.roots.length === 0) return ["<any/>"];
  const next = randomXml(file, SEEDED.seed);
  return Array.from({ length: 600 }, (_, index) => next(index % 3 > 0));
}

/** Expects xmllint's verdict on random documents of each schema, and gives the count of the rarer verdict. */
async function expectAgreement(schemaFiles) {
  const counts = { valid: 0, invalid: 0 };
  const disagreements = [];
  for (const file of schemaFiles) {
    const schema = loadSchema(file);
    const documents = randomDocuments(file, schema);
    for (const [index, verdict] of verdictsOfXmllint(file, documents).entries()) {
      const xml = documents[index];
      const isValid = verdict.endsWith(" validates");
      const isMissed = ({ message }) => Object.values(MISSED_BY_XMLLINT).some((own) => own.test(`${message} ${xml}`));
      const problems = (await schema.validate(xml)).problems.filter((problem) => !(isValid && isMissed(problem)));

      counts[problems.length > 0 ? "invalid" : "valid"]++;
      if (isValid !== (problems.length === 0)) {
        disagreements.push(`${path.basename(file)} ${verdict} | ${problems[0]?.message} | ${xml}`.slice(0, 600));
      }
    }
  }

  console.log("XSD verdicts:", counts);
  expect(disagreements.slice(0, 12), `${disagreements.length} in all`).toEqual([]);
  return Math.min(counts.valid, counts.invalid);
}

describeWith(["xmllint"], "XSD validation", () => {
  it("has the verdicts that the unit tests expect", () => {
    const verdicts = verdictsOfXmllint(
      FEATURES,
      INSTANCES.map(([xml]) => xml),
    );
    expect(INSTANCES.map(([xml], index) => [xml, verdicts[index].endsWith(" validates")])).toEqual(INSTANCES);
  });

  it("agrees with xmllint on valid and mutated documents of our own schema", async () => {
    expect(await expectAgreement([FEATURES])).toBeGreaterThan(100);
  });

  it("agrees with xmllint on valid and mutated documents of outside schemas", async (context) => {
    skipWithout(["schemas", "xsd"], context);
    expect(await expectAgreement(sharedSchemas().filter((name) => name.endsWith(".xsd")))).toBeGreaterThan(1000);
  });
});
