/** What has been released must keep working. These tests show when a change touches it. */
import fs from "node:fs";
import path from "node:path";
import ts from "@typescript/typescript6";
import { apply, fromChanges, openDocument } from "odfsmith";
import { describe, expect, it } from "vitest";
import { CLI, odf } from "#test/cli";
import { meaningOf } from "#test/meaning";

const DIST = path.dirname(CLI);
const ENTRIES = ["index", "pkg", "dom", "ops", "schema"];
const program = ts.createProgram(
  ENTRIES.map((name) => path.join(DIST, `${name}.d.ts`)),
  { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
);
const checker = program.getTypeChecker();
const exportsOf = (name) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path.join(DIST, `${name}.d.ts`))));
const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

describe("the public interface", () => {
  it("has the types of the snapshot", async () => {
    const lists = await Promise.all(
      ENTRIES.map(async (name) => {
        const values = Object.keys(await import(path.join(DIST, `${name}.js`)));
        const names = exportsOf(name).map(
          (symbol) => `  ${values.includes(symbol.name) ? "" : "type "}${symbol.name}\n`,
        );
        return `${name} exports\n${names.sort().join("")}`;
      }),
    );
    const printer = ts.createPrinter({ removeComments: true });
    // The generated types of the elements are in the repository already.
    const declarations = program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.startsWith(DIST))
      .flatMap((file) =>
        file.statements
          .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
          .filter((node) => !/^(OdfElements|(Attributes|Children)\d+)$/.test(node.name?.text))
          .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
      );
    await expect(`${[...lists, ...declarations.sort()].join("\n")}\n`).toMatchFileSnapshot("fixtures/public-types.txt");
  });

  it("has a comment on each export", () => {
    const bare = ENTRIES.flatMap(exportsOf).filter(
      (symbol) => resolved(symbol).getDocumentationComment(checker).length === 0,
    );
    expect([...new Set(bare.map(({ name }) => name))]).toEqual([]);
  });

  it("has the commands and flags of the snapshot", async () => {
    const helpOf = (words) => {
      const { out } = odf([...words, "--help"]);
      const commands = out.split("Commands:")[1]?.match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
      return [out.split("Global Options:")[0].trim(), ...commands.flatMap((command) => helpOf([...words, command]))];
    };
    await expect(`${helpOf([]).join("\n\n")}\n`).toMatchFileSnapshot("fixtures/command-line.txt");
  });
});

// Never write these files anew: they stand for what users have stored.
describe("change files of version 1", () => {
  const fixture = (name) => path.join(import.meta.dirname, "fixtures/changes-v1", name);
  const changes = (name) => JSON.parse(fs.readFileSync(fixture(`${name}.json`), "utf8"));
  const expectSame = async (document, name) =>
    expect(await meaningOf(document)).toEqual(await meaningOf(await openDocument(fixture(name))));

  it.each(["ods", "odt"])("edit an .%s, undo that, and build it", async (extension) => {
    const document = await openDocument(fixture(`before.${extension}`));
    apply(document, changes(`${extension}-edit`));
    await expectSame(document, `after.${extension}`);
    apply(document, changes(`${extension}-undo`));
    await expectSame(document, `before.${extension}`);
    await expectSame(fromChanges(changes(`${extension}-build`)), `after.${extension}`);
  });
});
