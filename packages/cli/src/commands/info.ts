import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import type { Command } from "commander";
import { loadDocument } from "../files.js";
import { dim, print, printable, toJson } from "../terminal.js";

function allSubDocuments(document: OdfDocument): OdfDocument[] {
  return document.subDocuments.flatMap((child) => [child, ...allSubDocuments(child)]);
}

function describe(document: OdfDocument) {
  const sheets = document instanceof Spreadsheet ? document.sheets : undefined;
  return {
    kind: document.kind,
    mediaType: document.mediaType,
    version: document.version ?? null,
    template: document.isTemplate,
    flat: document.package.isFlat,
    encrypted: document.package.isEncrypted,
    signed: document.package.isSigned,
    metadata: { ...document.metadata },
    sheets: sheets?.map(({ name, usedRange }) => ({ name, range: usedRange?.address ?? null })),
    subDocuments: allSubDocuments(document).map(({ path, kind, mediaType }) => ({ path, kind, mediaType })),
    files: document.package.files,
  };
}

function asLines({
  kind,
  version,
  metadata,
  sheets = [],
  subDocuments,
  files,
  ...form
}: ReturnType<typeof describe>): string {
  const { keywords, custom, ...texts } = metadata;
  const facts: [label: string, text: string | undefined][] = [
    ["kind", version ? `${kind}, ODF ${version}` : kind],
    ["form", (["template", "flat", "encrypted"] as const).filter((key) => form[key]).join(", ")],
    ["signed", form.signed ? "yes; the signature is not verified" : ""],
    ...Object.entries(texts),
    ["keywords", keywords.join(", ")],
    ...Object.entries(custom).map(([name, value]): [string, string] => [
      "property",
      `${name}: ${typeof value === "object" ? value.value : value}`,
    ]),
    ...sheets.map(({ name, range }): [string, string] => ["sheet", `${name} (${range ?? "empty"})`]),
    ...subDocuments.map((child): [string, string] => ["embedded", `${child.path} (${child.kind})`]),
    ["files", `${files.length}, ${files.reduce((sum, { size }) => sum + size, 0)} bytes unpacked`],
  ];
  return facts.map(([label, text]) => (text ? `${dim(label.padEnd(12))}${printable(text)}\n` : "")).join("");
}

export function info(program: Command): void {
  program
    .command("info")
    .description("show what a document is and holds")
    .argument("<file>")
    .option("--json", "print JSON, with the list of files")
    .action(async (file: string, options: { json?: boolean }) => {
      const facts = describe(await loadDocument(file));
      await print(options.json ? `${toJson(facts, 2)}\n` : asLines(facts));
    });
}
