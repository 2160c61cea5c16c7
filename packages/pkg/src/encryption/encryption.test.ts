import crypto from "node:crypto";
import fs from "node:fs";
import zlib from "node:zlib";
import { createSpreadsheet, createText, openDocument, openSpreadsheet, readRows } from "odfsmith";
import { describe, expect, it } from "vitest";
import { collect, refusal, scratchFolder, unzip, zip } from "#test/build";

const scratch = scratchFolder();
const password = "pässword 😀";

function secret() {
  const book = createSpreadsheet();
  book.addSheet("S").cell("A1").value = "the secret";
  book.package.write("empty.txt", "");
  return book;
}

describe.each(["aes-256-cbc", "aes-256-gcm"])("%s", (encryption) => {
  const sealed = secret().toBytes({ password, encryption });

  it("opens and streams with the password, and tells a missing one from a wrong one", async () => {
    const book = await openSpreadsheet(await sealed, { password });
    expect([book.sheet(0).cell("A1").value, book.package.isEncrypted, book.package.read("empty.txt").length]).toEqual([
      "the secret",
      true,
      0,
    ]);
    expect(await collect(readRows(await sealed, { password }))).toEqual([{ row: 0, values: ["the secret"] }]);
    await expect(openDocument(await sealed)).rejects.toEqual(refusal("password-required"));
    await expect(openDocument(await sealed, { password: "other" })).rejects.toEqual(refusal("wrong-password"));
  });

  it("stays encrypted, in the same way, until the password is removed", async () => {
    const book = await openSpreadsheet(await sealed, { password });
    expect(Buffer.compare(await book.toBytes(), await sealed)).toBe(0);
    book.sheet(0).cell("A2").value = 2;
    const saved = await book.toBytes();
    expect(unzip(saved)["META-INF/manifest.xml"].toString()).toContain(encryption.replace("-", ""));
    expect((await openSpreadsheet(saved, { password })).sheet(0).cell("A2").value).toBe(2);
    const plain = unzip(await book.toBytes({ password: null }));
    expect(plain["content.xml"].toString()).toContain("the secret");
    expect(plain["META-INF/manifest.xml"].toString()).not.toMatch(/encryption|size/);
    await expect(book.toBytes({ flat: true })).rejects.toEqual(refusal("invalid-argument", "cannot be encrypted"));
  });

  it("notices changed bytes", async () => {
    const files = unzip(await sealed);
    (files["encrypted-package"] ?? files["styles.xml"])[40] ^= 1;
    const read = async () => (await openDocument(zip(files), { password })).part("styles.xml");
    await expect(read()).rejects.toEqual(refusal(encryption.endsWith("gcm") ? "wrong-password" : "damaged-package"));
  });
});

it("writes what the standard's recipe decrypts, with a salt for each file", async () => {
  const files = unzip(await secret().toBytes({ password }));
  const manifest = files["META-INF/manifest.xml"].toString();
  const entry = /full-path="content.xml".*/.exec(manifest)[0];
  const field = (name) => Buffer.from(new RegExp(`${name}="([^"]*)"`).exec(entry)[1], "base64");
  const sha256 = (data) => crypto.createHash("sha256").update(data).digest();
  const decipher = crypto.createDecipheriv(
    "aes-256-cbc",
    crypto.pbkdf2Sync(sha256(password), field("salt"), 100_000, 32, "sha1"),
    field("vector"),
  );
  const packed = Buffer.concat([decipher.update(files["content.xml"]), decipher.final()]);
  expect(zlib.inflateRawSync(packed).toString()).toContain("the secret");
  expect(sha256(packed.subarray(0, 1024))).toEqual(field("checksum"));
  expect(new Set(manifest.match(/salt="[^"]*"/g)).size).toBe(Object.keys(files).length - 2);
});

it("puts no plain text in any file while it saves", async () => {
  const book = secret();
  // A file that is stored as it is would show.
  book.package.write("noise.bin", Buffer.concat([Buffer.from("the secret"), crypto.randomBytes(200_000)]));
  const seen = [];
  const look = () => seen.push(...fs.readdirSync(scratch()).map((name) => fs.readFileSync(scratch(name))));
  await book.save(scratch("sealed.ods"), { password, onProgress: look });
  look();
  expect(seen.length).toBeGreaterThan(1);
  expect(seen.filter((bytes) => bytes.includes("the secret"))).toEqual([]);
});

it("keeps the password on a sub-document that is saved alone, and does not add one to a plain file", async () => {
  const book = secret();
  book.embed(createText(), { sheet: "S" });
  const opened = await openDocument(await book.toBytes({ password }), { password });
  await expect(openDocument(await opened.subDocuments[0].toBytes())).rejects.toEqual(refusal("password-required"));
  const plain = await openDocument(await book.toBytes(), { password });
  expect(unzip(await plain.toBytes())["content.xml"].toString()).toContain("the secret");
});

it.each([{ password: "" }, { encryption: "aes-256-gcm" }, { password, encryption: "rot13" }, { pasword: "typo" }])(
  "refuses to save with %j",
  async (options) => {
    await expect(secret().toBytes(options)).rejects.toEqual(refusal("invalid-argument"));
  },
);
