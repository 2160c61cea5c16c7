import { createText, fromChanges, openText, toChanges } from "odfsmith";
import { DataFactory } from "rdf-data-factory";
import { expect, it } from "vitest";
import { contentXml, ODT, packageOf, partOf, refusal } from "#test/build";

const factory = new DataFactory();
const iri = (value) => factory.namedNode(value);
const lines = (quads) =>
  quads.map(({ subject, predicate, object }) =>
    [subject, predicate, object]
      .map((term) => (term.termType === "BlankNode" ? "_" : term.value + (term.language ? `@${term.language}` : "")))
      .join(" "),
  );

it("writes a graph, lists it, reads it back and removes it", async () => {
  const document = createText();
  const someone = factory.blankNode();
  const quads = [
    factory.quad(iri("odf://document/content.xml#id1"), iri("http://example.org/ns#by"), someone),
    factory.quad(someone, iri("http://example.org/2026/name"), factory.literal("<Tee> & Café", "de")),
    factory.quad(
      someone,
      iri("http://example.org/ns#age"),
      factory.literal("7", iri("http://www.w3.org/2001/XMLSchema#integer")),
    ),
  ];
  await document.rdf().write("meta/my notes.rdf", quads);
  expect(await partOf(document, "meta/my notes.rdf")).toContain('rdf:about="../content.xml#id1"');

  const rdf = (await openText(await document.toBytes())).rdf("https://example.com/doc/");
  expect(await rdf.graphs()).toEqual(["meta/my notes.rdf"]);
  const read = await rdf.read("meta/my notes.rdf");
  expect(lines(read)).toEqual([
    "https://example.com/doc/content.xml#id1 http://example.org/ns#by _",
    ...lines(quads).slice(1),
  ]);
  expect([read[0].object.equals(read[1].subject), read[2].object.equals(quads[2].object)]).toEqual([true, true]);
  expect(lines(await rdf.read())).toContain(
    "https://example.com/doc/content.xml http://www.w3.org/1999/02/22-rdf-syntax-ns#type http://docs.oasis-open.org/ns/office/1.2/meta/odf#ContentFile",
  );
  await rdf.remove("meta/my notes.rdf");
  expect(lines(await rdf.quads()).join()).not.toContain("notes");
});

it("gives what paragraphs, cells, text:meta and bookmarks state, also after a trip through changes", async () => {
  const about = (subject, property, more = "") => `xhtml:about="${subject}" xhtml:property="${property}" ${more}`;
  const body = `<text:p ${about("[ex:a]", "ex:title ex:name")}>A<text:s text:c="2"/><text:meta ${about("content.xml#m", "ex:part")}>b<text:span>c</text:span></text:meta></text:p>
    <text:p>x<text:bookmark-start text:name="m" ${about("urn:b", "ex:quote")}/>from</text:p><text:p>to<text:bookmark-end text:name="m"/>y</text:p>
    <table:table><table:table-row><table:table-cell ${about("[_:n]", "ex:count", 'xhtml:content="3" xhtml:datatype="ex:number"')}><text:p>three</text:p></table:table-cell></table:table-row></table:table>`;
  const xml = contentXml(body, "", "text").replace(
    " ",
    ' xmlns:xhtml="http://www.w3.org/1999/xhtml" xmlns:ex="http://e/" ',
  );
  const document = await openText(packageOf(xml, {}, ODT));
  for (const each of [document, fromChanges(toChanges(document))]) {
    const quads = await each.rdf().statedIn();
    expect(lines(quads)).toEqual([
      "http://e/a http://e/title A  bc",
      "http://e/a http://e/name A  bc",
      "odf://document/content.xml#m http://e/part bc",
      "urn:b http://e/quote from\nto",
      "_ http://e/count 3",
    ]);
    expect([quads[4].object.datatype.value, quads[4].graph.value]).toEqual([
      "http://e/number",
      "odf://document/content.xml",
    ]);
  }
});

it("refuses entities, and what RDF/XML cannot say", async () => {
  const document = createText();
  document.package.write("manifest.rdf", '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>');
  await expect(document.rdf().read()).rejects.toEqual(refusal("unsupported", "DOCTYPE"));
  await expect(
    createText()
      .rdf()
      .write("a.rdf", [factory.quad(iri("urn:a"), iri("http://e/1"), iri("urn:b"))]),
  ).rejects.toEqual(refusal("invalid-argument", "predicate"));
});
