import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, it } from "vitest";
import { contentXml, number, PRICES, packageOf, row, scratchFolder, table } from "#test/build";
import { CLI, odf } from "#test/cli";

const scratch = scratchFolder();
const facts = (file, options) => JSON.parse(odf(["info", file, "--json"], options).out);
const withEnv = (env) => ({ env: { ...process.env, ...env } });
const csv = odf(["cat", PRICES, "--csv"]).out;

it("converts to flat XML, to a template, and back", () => {
  let from = PRICES;
  for (const [name, flat, template] of [
    ["a.fods", true, false],
    ["b.ots", false, true],
    ["c.ods", false, false],
  ]) {
    expect(odf(["convert", from, "-o", scratch(name)])).toMatchObject({ status: 0, err: "" });
    from = scratch(name);
    expect([facts(from), odf(["cat", from, "--csv"]).out]).toMatchObject([{ flat, template }, csv]);
  }
  expect(odf(["convert", PRICES, "-o", "-", "--flat"]).out).toMatch(/^<\?xml/);
  expect(odf(["convert", PRICES, "-o", scratch("a.odt")]).err).toContain("cannot become");
  expect(odf(["convert", PRICES, "-o", scratch("a.xlsx")]).err).toContain("only OpenDocument");
});

it("sets, keeps and removes a password, from the environment or a file", () => {
  const file = scratch("locked.ods");
  const key = scratch("key.txt");
  fs.writeFileSync(key, "\ufeffsésame \rnot this\r\n");
  expect(odf(["convert", PRICES, "-o", file, "--encrypt"], withEnv({ ODF_NEW_PASSWORD: "sésame " })).status).toBe(0);
  expect(odf(["cat", file])).toMatchObject({ status: 2, err: expect.stringContaining("ODF_PASSWORD") });
  expect(odf(["cat", file], withEnv({ ODF_PASSWORD: "no" })).err).toContain("the password is wrong");
  expect(odf(["set", file, "H1", "x", "--in-place", "--password-file", key]).status).toBe(0);
  expect(facts(file, withEnv({ ODF_PASSWORD: "sésame " })).encrypted).toBe(true);
  odf(["convert", file, "--in-place", "--decrypt", "--password-file", key]);
  expect(facts(file).encrypted).toBe(false);
});

// The terminal comes from util-linux.
const hasTerminal = /util-linux/.test(spawnSync("script", ["--version"]).stdout);

it.skipIf(!hasTerminal && !process.env.CI)("asks for a password on a terminal, and does not show it", () => {
  const file = scratch("asked.ods");
  odf(["convert", PRICES, "-o", file, "--encrypt"], withEnv({ ODF_NEW_PASSWORD: "sesame" }));
  // The answer is typed once the question shows.
  const log = scratch("terminal.log");
  const typing = [
    'until grep -qs "Password for" "$LOG"; do sleep 0.1; done',
    "printf 'sesame\\r'",
    'until grep -qs "Script done" "$LOG" || grep -qs Coffee "$LOG"; do sleep 0.1; done',
  ];
  const command = `(${typing.join("; ")}) | script -qfc '"$NODE" "$CLI" cat "$FILE" --csv' "$LOG"`;
  const { stdout } = spawnSync("sh", ["-c", command], {
    ...withEnv({ LOG: log, NODE: process.execPath, CLI, FILE: file }),
    encoding: "utf8",
    timeout: 30_000,
  });
  expect(stdout).toMatch(/Password for .*asked.ods.*Coffee/s);
  expect(stdout).not.toContain("sesame");
});

it("says that a file is signed, and that an edit drops the signature", () => {
  const file = scratch("signed.ods");
  fs.writeFileSync(
    file,
    packageOf(contentXml(table(row(number(1)))), { "META-INF/documentsignatures.xml": "<a><SignatureValue/></a>" }),
  );
  expect(odf(["info", file]).out).toMatch(/signed +yes; the signature is not verified/);
  expect(odf(["set", file, "A1", "2", "--in-place"]).err).toMatch(/warning: the signature .* is dropped/);
  expect(facts(file).signed).toBe(false);
});

it("takes limits", () => {
  expect(odf(["cat", PRICES, "--limit", "entries=2"]).err).toContain("past the limit entries of 2");
  expect(odf(["cat", PRICES, "--limit", "entrys=2"])).toMatchObject({
    status: 2,
    err: expect.stringContaining("there is no limit"),
  });
});
