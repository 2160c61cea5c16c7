import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createSpreadsheet, openDocument, openSpreadsheet, readRows } from "odfsmith";
import { expect, it } from "vitest";
import {
  across,
  cell,
  collect,
  contentXml,
  down,
  NAMESPACES,
  number,
  ODT,
  ods,
  packageOf,
  partOf,
  refusal,
  row,
  scratchFolder,
  table,
  text,
  unzip,
  zip,
} from "#test/build";

const scratch = scratchFolder();
const content = contentXml(table(row(number(1))));
const odt = (body) => packageOf(contentXml(body, "", "text"), {}, ODT);
const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

/** Gives content.xml another inflated size in the zip's directory. */
function claimingSize(bytes, size) {
  // In a record of the directory, the size stands at byte 24 and the name at byte 46.
  const record = bytes.lastIndexOf("content.xml", bytes.length - 60) - 46;
  bytes.writeUInt32LE(size, record + 24);
  return bytes;
}

async function withManifest(encryption, from, to) {
  const book = createSpreadsheet();
  book.addSheet("S");
  const files = unzip(await book.toBytes({ password: "x", encryption }));
  return zip({ ...files, "META-INF/manifest.xml": files["META-INF/manifest.xml"].toString().replace(from, to) });
}

/** A Zip64 directory that claims so many entries. */
function claimingEntries(count) {
  const end = Buffer.alloc(4 + 56 + 20 + 22);
  end.write("PK\x03\x04PK\x06\x06", "latin1");
  end.writeBigUInt64LE(BigInt(count), 4 + 32);
  end.write("PK\x06\x07\0\0\0\0\x04", 60, "latin1");
  end.write("PK\x05\x06", 80, "latin1");
  return end;
}

function nested(depth) {
  const inner = depth > 0 ? `<draw:frame><draw:object>${nested(depth - 1)}</draw:object></draw:frame>` : "";
  const body = `<office:body><office:text>${inner}</office:text></office:body>`;
  return `<office:document ${NAMESPACES} office:mimetype="${ODT}">${body}</office:document>`;
}

/** By name: the code, a part of the message, what makes the file, and any limits that it is read with. */
const CASES = {
  "a zip bomb": ["limit-exceeded", "inflationRatio", () => packageOf(content + " ".repeat(60e6))],
  "a bomb in many files": [
    "limit-exceeded",
    "inflationRatio",
    () =>
      packageOf(
        content,
        many(40, (index) => [`${index}.bin`, Buffer.alloc(1e6)]),
      ),
  ],
  "more bytes than allowed": ["limit-exceeded", "inflatedSize", () => packageOf(content), { inflatedSize: 500 }],
  "a billion entries": ["limit-exceeded", "entries", () => claimingEntries(1e9)],
  "deep XML": ["limit-exceeded", "xmlDepth", () => ods(row(text("<text:span>".repeat(200_000))))],
  "deep sub-documents": [
    "limit-exceeded",
    "subDocumentDepth",
    () =>
      packageOf(
        content,
        many(40, (index) => [`${"a/".repeat(index + 1)}content.xml`, content]),
      ),
  ],
  "deep sub-documents in flat XML": ["limit-exceeded", "subDocumentDepth", () => Buffer.from(nested(60))],
  "a long text": ["limit-exceeded", "tokenLength", () => ods(row(text("x".repeat(3e6)))), { tokenLength: 1e6 }],
  "a long attribute": [
    "limit-exceeded",
    "tokenLength",
    () => ods(row(cell(`a="${"x".repeat(3e6)}"`))),
    { tokenLength: 1e6 },
  ],
  "a long comment": ["limit-exceeded", "tokenLength", () => ods(`<!--${"<x>".repeat(1e6)}-->`), { tokenLength: 1e6 }],
  "repeated cells": ["limit-exceeded", "repeatedCells", () => ods(row(number(1, across(16_384)), down(1_000_000)))],
  "a cell repeated past any sheet": ["limit-exceeded", "repeatedCells", () => ods(row(number(1, across(2e9))))],
  "a repeated table in a text": [
    "limit-exceeded",
    "repeatedCells",
    () => odt(table(row(text("x", across(1e5)), down(1e5)))),
  ],
  "billions of spaces": ["limit-exceeded", "repeatedSpaces", () => ods(row(text('<text:s text:c="4000000000"/>')))],
  "many runs of spaces": [
    "limit-exceeded",
    "repeatedSpaces",
    () => odt('<text:p><text:s text:c="900000"/></text:p>'.repeat(2000)),
  ],
  "a costly PBKDF2": ["limit-exceeded", "keyIterations", () => withManifest("aes-256-cbc", '"100000"', '"2000000000"')],
  "a costly Argon2": ["limit-exceeded", "keyMemory", () => withManifest("aes-256-gcm", '"65536"', '"4000000"')],
  "an encrypted size that lies": [
    "damaged-package",
    "false size",
    () => withManifest("aes-256-gcm", /size="\d+"/, 'size="999999999"'),
  ],
  "entities that multiply": [
    "unsupported",
    "DOCTYPE",
    () => packageOf(`<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>${content}`),
  ],
  "an external entity": [
    "unsupported",
    "DOCTYPE",
    () => packageOf(`<!DOCTYPE a [<!ENTITY a SYSTEM "${pathToFileURL(scratch("secret"))}">]>${content}`),
  ],
  "a name that leaves the folder": ["damaged-package", "outside", () => packageOf(content, { "a/../../b": "x" })],
  "an absolute name": ["damaged-package", "outside", () => packageOf(content, { "C:\\b": "x" })],
  "an entry twice": ["damaged-package", "twice", () => packageOf(content, { "./content.xml": content })],
  "a size that is too small": ["damaged-package", "", () => claimingSize(packageOf(content + " ".repeat(20e6)), 100)],
  "a size that is too large": ["damaged-package", "false size", () => claimingSize(packageOf(content), 3e9)],
};

/** Does what a service would do with an upload, and prints how that ended. */
const SERVICE = `
  const { openDocument } = await import(process.argv[1]);
  try {
    const document = await openDocument(process.argv[2], { password: "x", limits: JSON.parse(process.argv[3]) });
    if (document.kind === "text") document.toText();
    else for (const _ of document.sheet(0).cells());
    console.log("{}");
  } catch ({ name, code, message }) {
    const { user, system } = process.cpuUsage();
    console.log(JSON.stringify({ name, code, message, seconds: (user + system) / 1e6 }));
  }`;

it.each(Object.entries(CASES))(
  "refuses %s within 2 seconds, under a 512 MB heap",
  async (_, [code, message, make, limits = {}]) => {
    fs.writeFileSync(scratch("upload"), await make());
    const library = pathToFileURL(path.join(import.meta.dirname, "../dist/index.js")).href;
    const args = [
      "--max-old-space-size=512",
      "--input-type=module",
      "-e",
      SERVICE,
      library,
      scratch("upload"),
      JSON.stringify(limits),
    ];
    const outcome = JSON.parse(spawnSync(process.execPath, args, { timeout: 30_000, encoding: "utf8" }).stdout);
    expect(outcome).toEqual(refusal(code, message));
    // Processor time, which a busy machine does not stretch.
    expect(outcome.seconds).toBeLessThan(2);
  },
);

it("reads past a limit that is raised, and refuses limits that are none", async () => {
  const spaces = ods(row(text('<text:s text:c="11000000"/>')));
  const book = await openSpreadsheet(spaces, { limits: { repeatedSpaces: Number.POSITIVE_INFINITY } });
  expect(book.sheet(0).cell("A1").value).toHaveLength(11e6);
  for (const limits of [{ spaces: 1 }, { entries: -1 }, { entries: "9" }])
    await expect(openDocument(spaces, { limits })).rejects.toEqual(refusal("invalid-argument", "limit"));
});

it("refuses to list a huge range, but reads any cell of it", async () => {
  const sheet = (await openSpreadsheet(ods(row(number(1, across(16_384)), down(1_000_000))))).sheet(0);
  expect(() => sheet.usedRange.values).toThrow(refusal("limit-exceeded", "repeatedCells"));
  expect(sheet.range("XFC999999:XFD999999").values).toEqual([[1, 1]]);
});

it("accepts the DOCTYPE of old OpenOffice files", async () => {
  const doctype = '<!DOCTYPE manifest:manifest PUBLIC "-//OpenOffice.org//DTD Manifest 1.0//EN" "Manifest.dtd">';
  const files = unzip(packageOf(content));
  const book = await openSpreadsheet(
    zip({ ...files, "META-INF/manifest.xml": doctype + files["META-INF/manifest.xml"] }),
  );
  expect(book.sheet(0).cell("A1").value).toBe(1);
});

it.each(["__proto__", "constructor", "toString"])("takes %s for an ordinary name", async (name) => {
  const book = await openSpreadsheet(
    packageOf(contentXml(table(row(text(name, `${name}="a"`)) + row(number(1)), name)), { [name]: "file" }),
  );
  book.metadata.custom = { [name]: "value" };
  book.sheet(name).cell("A1").value = name;
  const again = await openSpreadsheet(await book.toBytes());
  const [{ values }] = await collect(readRows(await again.toBytes(), { sheet: name, header: true }));
  expect(Object.entries(values)).toEqual([[name, 1]]);
  expect([Object.entries(again.metadata.custom), Buffer.from(again.package.read(name)).toString()]).toEqual([
    [[name, "value"]],
    "file",
  ]);
  expect(await partOf(again)).toContain(`${name}="a"`);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
