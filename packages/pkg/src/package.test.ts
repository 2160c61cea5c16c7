import fs from "node:fs";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import AdmZip from "adm-zip";
import { describe, expect, it } from "vitest";
import {
  contentXml,
  manifest,
  NAMESPACES,
  ODS,
  ODT,
  PRICES,
  packageOf,
  refusal,
  scratchFolder,
  unzip,
  zip,
} from "#test/build";
import { createPackage, openPackage } from "./index.js";

const scratch = scratchFolder();
const content = contentXml("");
const listed = async (files) =>
  [
    ...unzip(await files.toBytes())
      ["META-INF/manifest.xml"].toString()
      .matchAll(/full-path="([^"]*)"/g),
  ].map((match) => match[1]);
const textOf = (files, path) => Buffer.from(files.read(path)).toString();

function textPackage(body = "") {
  const files = createPackage(ODT);
  files.write("content.xml", contentXml(body, "", "text"));
  return files;
}

describe("opening", () => {
  const bytes = fs.readFileSync(PRICES);

  it.each([
    ["a path", () => PRICES],
    ["a file URL", () => pathToFileURL(PRICES)],
    ["a plain Uint8Array inside a larger buffer", () => new Uint8Array([0, ...bytes]).subarray(1)],
    ["an ArrayBuffer", () => new Uint8Array(bytes).buffer],
    ["a Blob", () => new Blob([bytes])],
    ["a Node stream", () => fs.createReadStream(PRICES, { highWaterMark: 100 })],
    ["a web stream", () => new Blob([bytes]).stream()],
  ])("takes %s", async (_, source) => {
    expect((await openPackage(source())).read("content.xml")).toEqual(new Uint8Array(unzip(bytes)["content.xml"]));
  });

  it.each([
    ["without mimetype", { "content.xml": content, "META-INF/manifest.xml": manifest({ "/": ODS }) }],
    ["without manifest or mimetype", { "content.xml": content }],
    ["with mimetype last and a line feed", { "content.xml": content, mimetype: `${ODS}\r\n` }],
    ["inside a folder", { "doc/content.xml": content, "doc/mimetype": ODS, "__MACOSX/doc/._content.xml": "x" }],
    [
      "with backslashes",
      {
        "content.xml": content,
        "META-INF\\manifest.xml": manifest({ "/": ODS, "./content.xml": "text/xml", gone: "" }),
      },
    ],
  ])("repairs a package %s", async (_, entries) => {
    const files = await openPackage(zip(entries, { stored: [] }));
    expect(files.mediaType).toBe(ODS);
    expect(await listed(files)).toEqual(["/", "content.xml"]);
    expect(Object.keys(unzip(await files.toBytes()))).toEqual(["mimetype", "content.xml", "META-INF/manifest.xml"]);
  });

  const encrypted = manifest({ "/": ODS, "content.xml": "text/xml" }).replace(
    'xml"/>',
    'xml"><m:encryption-data/></m:file-entry>',
  );
  it.each([
    ["not-odf", "an empty file", Buffer.alloc(0)],
    ["not-odf", "CSV", Buffer.from("a;b\n1;2\n")],
    ["not-odf", ".xlsx", zip({ "[Content_Types].xml": "", "xl/workbook.xml": "" })],
    ["not-odf", ".xls", Buffer.from("d0cf11e0a1b11ae1", "hex")],
    ["not-odf", "not a zip", Buffer.from([1, 2, 3])],
    ["not-odf", "without a document", zip({ "a.txt": "a" })],
    ["damaged-package", "truncated", bytes.subarray(0, 3000)],
    ["damaged-package", "outside the package", packageOf(content, { "../evil": "x" })],
    ["damaged-package", "twice", packageOf(content, { "./content.xml": "x" })],
    ["malformed-xml", "META-INF/manifest.xml:1:", packageOf(content, { "META-INF/manifest.xml": "<a><b></a>" })],
    ["password-required", "password", packageOf("?", { "META-INF/manifest.xml": encrypted })],
    ["io", "no such file", scratch("absent.ods")],
    [
      "io",
      "the stream: lost",
      new Readable({
        read() {
          this.destroy(new Error("lost"));
        },
      }),
    ],
    ["invalid-argument", "not a path", 42],
  ])("refuses with %s: %s", async (code, message, source) => {
    await expect(openPackage(source)).rejects.toThrow(refusal(code, message));
  });

  it("reports a bad CRC on reading, and on saving before the target is touched", async () => {
    const damaged = zip(
      { mimetype: ODS, "content.xml": content, "a.png": "picture" },
      { stored: ["mimetype", "a.png"] },
    );
    damaged[damaged.indexOf("picture")]++;
    const files = await openPackage(damaged);
    expect(() => files.read("a.png")).toThrow(refusal("damaged-package", /a\.png: its CRC/));
    fs.mkdirSync(scratch("crc"));
    fs.writeFileSync(scratch("crc/old.ods"), "old");
    await expect(files.save(scratch("crc/old.ods"))).rejects.toThrow(refusal("damaged-package"));
    expect(fs.readdirSync(scratch("crc")).map((name) => fs.readFileSync(scratch(`crc/${name}`), "utf8"))).toEqual([
      "old",
    ]);
  });
});

describe("files", () => {
  it("are added, read, listed and removed, and the manifest follows", async () => {
    const files = textPackage();
    files.write("/Pictures/./x/../a.png", Uint8Array.of(1, 2));
    files.write("__proto__", "é", "text/x-own");
    files.write("gone/b.txt", "b");
    files.remove("gone");
    const again = await openPackage(await files.toBytes());
    expect(again.files.slice(1)).toEqual([
      { path: "Pictures/a.png", mediaType: "image/png", size: 2 },
      { path: "__proto__", mediaType: "text/x-own", size: 2 },
    ]);
    expect(textOf(again, "__proto__")).toBe("é");
    expect(await listed(again)).toEqual(["/", "content.xml", "Pictures/a.png", "__proto__"]);
  });

  it.each(["../a", "", "C:\\a", "mimetype", "META-INF/manifest.xml", "content.xml/a", "a/"])(
    "cannot be written at %j",
    (path) => {
      expect(() => textPackage().write(path, "x")).toThrow(refusal("invalid-argument"));
    },
  );

  it("are copies, so a caller's buffer cannot change them", () => {
    const files = textPackage();
    const given = Uint8Array.of(1);
    files.write("a", given);
    given[0] = 2;
    files.read("a")[0] = 3;
    expect(files.read("a")).toEqual(Uint8Array.of(1));
  });
});

describe("saving", () => {
  it("puts mimetype first, stored and bare, and uses no data descriptors or Zip64", async () => {
    const bytes = Buffer.from(await (await openPackage(PRICES)).toBytes());
    expect(bytes.toString("latin1", 30, 38 + ODS.length)).toBe(`mimetype${ODS}`);
    for (const { header } of new AdmZip(bytes).getEntries())
      expect([header.flags & 8, header.extraLength]).toEqual([0, 0]);
    expect(bytes.includes("PK\x06\x06", 0, "latin1")).toBe(false);
  });

  it("copies unchanged files without recompressing them", async () => {
    const packed = (bytes) => new AdmZip(Buffer.from(bytes)).getEntry("styles.xml").getCompressedData();
    expect(packed(await (await openPackage(PRICES)).toBytes())).toEqual(packed(fs.readFileSync(PRICES)));
  });

  it("deflates a large file in blocks that join into one stream", async () => {
    const files = textPackage();
    const large = Buffer.from(Array.from({ length: 900_000 }, (_, n) => n).join(" "));
    files.write("large.txt", large);
    expect(unzip(await files.toBytes())["large.txt"].equals(large)).toBe(true);
  });

  it("keeps permissions and symbolic links, also over the source", async () => {
    fs.copyFileSync(PRICES, scratch("real.ods"));
    fs.chmodSync(scratch("real.ods"), 0o640);
    fs.symlinkSync("real.ods", scratch("link.ods"));
    const files = await openPackage(scratch("link.ods"));
    files.write("a.txt", "a");
    await files.save(scratch("link.ods"));
    expect(fs.lstatSync(scratch("link.ods")).isSymbolicLink()).toBe(true);
    expect(fs.statSync(scratch("real.ods")).mode & 0o777).toBe(0o640);
    expect((await openPackage(scratch("real.ods"))).has("a.txt")).toBe(true);
  });
});

describe("sub-documents", () => {
  it("are inserted with their pictures and sub-documents, edited, saved alone and removed", async () => {
    const outer = await openPackage(PRICES);
    const middle = textPackage();
    const inner = textPackage();
    inner.write("Pictures/a.png", "picture");
    middle.insert(inner);
    expect([outer.insert(middle).path, outer.insert(inner).path]).toEqual(["Object 1", "Object 2"]);

    const again = await openPackage(await outer.toBytes());
    expect(again.subDocuments.map(({ path }) => path)).toEqual(["Object 1", "Object 2"]);
    const deep = again.subDocument("Object 1/Object 1");
    deep.write("note.txt", "edited");
    expect(textOf(again, "Object 1/Object 1/note.txt")).toBe("edited");
    expect((await listed(again.subDocument("Object 1"))).sort()).toEqual([
      "/",
      "Object 1/",
      "Object 1/Pictures/a.png",
      "Object 1/content.xml",
      "Object 1/note.txt",
      "content.xml",
    ]);

    again.remove("Object 1");
    expect((await listed(again)).filter((path) => path.startsWith("Object 1"))).toEqual([]);
    expect(() => deep.read("content.xml")).toThrow(refusal("not-found", "removed"));
    expect(() => again.subDocument("Object 9")).toThrow(refusal("not-found", '"Object 2"'));
    expect(() => again.insert(inner, "Object 2")).toThrow(refusal("already-exists"));
  });

  it("keep their links to files outside, and take along those of the outer document", async () => {
    const outer = textPackage();
    const child = outer.insert(textPackage('<text:p><text:a xlink:type="simple" xlink:href="../other.odt"/></text:p>'));
    expect(textOf(child, "content.xml")).toContain('"../../other.odt"');
    outer.write("Pictures/a.png", "picture");
    const fill = '<draw:fill-image draw:name="A" xlink:type="simple" xlink:href="../Pictures/a.png"/>';
    child.write(
      "styles.xml",
      `<office:document-styles ${NAMESPACES} office:version="1.3"><office:styles>${fill}</office:styles></office:document-styles>`,
    );
    const alone = await openPackage(await child.toBytes());
    expect(textOf(alone, "content.xml")).toContain('"../other.odt"');
    expect(textOf(alone, "styles.xml")).toContain('"Pictures/a.png"');
    expect(textOf(alone, "Pictures/a.png")).toBe("picture");
  });
});
