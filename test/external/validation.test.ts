import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { validate } from "odfsmith";
import { expect, it } from "vitest";
import { scratchFolder, unzip, zip } from "#test/build";
import { corpus, corpusFile, describeWith, SHARED } from "#test/external";
import { random } from "../../bench/data.js";

const scratch = scratchFolder();
/** What Jing said of each part of the corpus, as `[file, part, version, verdict]`. */
const verdicts = () =>
  fs
    .readFileSync(path.join(SHARED, "corpus/jing-verdicts.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
const faultsIn = async (source) =>
  (await validate(source, { strict: true, maxProblems: Infinity })).problems.filter(({ rule }) => rule === "schema");

const ODD_VALUES = [
  "",
  " ",
  "0",
  "-1",
  "1.5",
  " 2 ",
  "true",
  "1cm",
  "-1cm",
  "50%",
  "#ff00f",
  "a b",
  "a:b",
  "%",
  "2026-02-30",
  "PT1S",
];

/** One change to one element of a part. */
function mutate(xml, next) {
  const document = new DOMParser().parseFromString(xml, "text/xml");
  const pick = (list) => list[Math.floor(next() * list.length)];
  const elements = [...document.documentElement.getElementsByTagName("*")];
  // Each name is as likely as any other.
  const names = [...new Set(elements.map(({ nodeName }) => nodeName))];
  const [element, other] = [pick(names), pick(names)].map((name) =>
    pick(elements.filter(({ nodeName }) => nodeName === name)),
  );
  const attributeOf = (owner) => pick([...owner.attributes].filter(({ prefix }) => prefix !== "xmlns"));
  const own = attributeOf(element);
  const foreign = attributeOf(other);
  const value = pick([...ODD_VALUES, foreign?.value ?? "x"]);
  pick([
    () => element.parentNode.removeChild(element),
    () => element.parentNode.insertBefore(element.cloneNode(true), element),
    () => element.parentNode.appendChild(element),
    () => element.appendChild(other.cloneNode(true)),
    () => element.appendChild(document.createTextNode(value)),
    () => own && element.removeAttributeNode(own),
    () => own && element.setAttributeNS(own.namespaceURI, own.name, value),
    () => own && element.setAttributeNS(own.namespaceURI, own.name, value),
    () => foreign && element.setAttributeNS(foreign.namespaceURI, foreign.name, foreign.value),
  ])();
  return new XMLSerializer().serializeToString(document);
}

/** The valid parts of one version that are small, and yet have a few elements to mutate. */
function partsToMutate(version) {
  return verdicts()
    .filter(([, , own, verdict]) => own === version && verdict === "valid")
    .map(([name, part]) => ({ part, files: unzip(fs.readFileSync(corpusFile(name))) }))
    .filter(
      ({ part, files }) =>
        files[part].length < 60_000 &&
        files[part].includes(`office:version="${version}"`) &&
        /<[^?].*<[^/].*<[^/]/s.test(files[part]),
    );
}

/** Writes mutated parts of one version, and gives each file with the faults that we find in it. */
async function mutatedParts(version, count) {
  const next = random(Number(process.env.SEED ?? 7));
  const parts = partsToMutate(version);
  const cases = [];
  for (let index = 0; index < count; index++) {
    const { part, files } = parts[Math.floor(next() * parts.length)];
    const file = scratch(`${version}-${index}.xml`);
    const xml = mutate(files[part].toString().replace(/^\ufeff/, ""), next);
    fs.writeFileSync(file, xml);

    const faults = await faultsIn(zip({ mimetype: files.mimetype, [part]: xml }));
    cases.push({ file, faults: faults.filter((problem) => problem.part === part) });
  }
  return cases;
}

describeWith(["jing", "schemas", "corpus", "verdicts", "encrypted"], "validation, against Jing", () => {
  it("agrees on every part of the corpus", async () => {
    const found = new Map();
    for (const file of corpus()) found.set(path.basename(file), await faultsIn(file));
    const disagreeing = verdicts().flatMap(([name, part, , verdict]) => {
      const fault = found.get(name).find((problem) => problem.part === part);
      return Boolean(fault) === (verdict === "invalid") ? [] : [`${name} ${part}: ${fault?.message ?? "valid"}`];
    });
    expect([verdicts().length, disagreeing]).toEqual([915, []]);
  });

  it.each(["1.0", "1.1", "1.2", "1.3", "1.4"])(
    "agrees on mutated parts of ODF %s, and finds few problems for one fault",
    async (version) => {
      const cases = await mutatedParts(version, 200);
      const folder = path.join(SHARED, "schemas", `odf${version}`);
      const schema = fs.readdirSync(folder).find((name) => !/dsig|strict|manifest/.test(name));
      const { stdout } = spawnSync("jing", ["-i", path.join(folder, schema), ...cases.map(({ file }) => file)], {
        encoding: "utf8",
        maxBuffer: 1 << 28,
      });
      const disagreements = [];
      for (const { file, faults } of cases) {
        const theirs = stdout.split("\n").find((line) => line.startsWith(`${file}:`));
        if (Boolean(theirs) !== faults.length > 0) disagreements.push(theirs?.slice(0, 300) ?? faults[0].message);
      }
      expect(disagreements).toEqual([]);

      const invalid = cases.filter(({ faults }) => faults.length > 0);
      expect(invalid.length).toBeGreaterThan(30);
      expect(invalid.length).toBeLessThan(170);
      expect(invalid.filter(({ faults }) => faults.length === 1).length / invalid.length).toBeGreaterThan(0.9);
    },
  );

  it("reads encrypted files, and the MathML in them", async () => {
    const folder = path.join(SHARED, "corpus/encrypted");
    for (const name of fs.readdirSync(folder).filter((each) => /^libre.*\.od.$/.test(each))) {
      const { problems } = await validate(path.join(folder, name), { password: "hello" });
      expect(
        problems.filter(({ severity }) => severity === "error"),
        name,
      ).toEqual([]);
    }
  });
});
