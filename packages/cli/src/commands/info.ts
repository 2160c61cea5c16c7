import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import type { Command } from "commander";
import { loadDocument } from "../files.js";
import { dim, print, printable, toJson } from "../terminal.js";

function allSubDocuments(document: OdfDocument): OdfDocument[] {
  return document.subDocuments.flatMap((child) => [child, ...allSubDocuments(child)]);
}

/** What --json prints. */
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

function asLines(facts: ReturnType<typeof describe>): string {
  const { kind, version, sheets = [], subDocuments, files } = facts;
  const { keywords, custom, ...texts } = facts.metadata;
  const forms = (["template", "flat", "encrypted"] as const).filter((form) => facts[form]);
  const size = files.reduce((sum, file) => sum + file.size, 0);

  let lines = "";
  const add = (label: string, text: string | undefined): void => {
    if (text) lines += `${dim(label.padEnd(12))}${printable(text)}\n`;
  };
  add("kind", version ? `${kind}, ODF ${version}` : kind);
  add("form", forms.join(", "));
  if (facts.signed) add("signed", "yes; the signature is not verified");
  for (const [label, text] of Object.entries(texts)) add(label, text);
  add("keywords", keywords.join(", "));
  for (const [name, value] of Object.entries(custom))
    add("property", `${name}: ${typeof value === "object" ? value.value : value}`);
  for (const { name, range } of sheets) add("sheet", `${name} (${range ?? "empty"})`);
  for (const child of subDocuments) add("embedded", `${child.path} (${child.kind})`);
  add("files", `${files.length}, ${size} bytes unpacked`);
  return lines;
}

/** Adds `odf info`. */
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
