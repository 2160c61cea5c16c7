import type { Command } from "commander";
import { loadDocument, usageError } from "../files.js";
import { asData, print, toJson } from "../terminal.js";

interface Options {
  readonly part: string;
  readonly namespace?: string[];
  readonly text?: boolean;
  readonly json?: boolean;
}

function binding(given: string): [prefix: string, uri: string] {
  const [, prefix, uri] = /^([^=]+)=(.+)$/.exec(given) ?? [];
  if (prefix && uri) return [prefix, uri];
  throw usageError(`--namespace takes PREFIX=URI, not ${given}`);
}

async function run(file: string, xpath: string, options: Options): Promise<void> {
  const namespaces = Object.fromEntries(options.namespace?.map(binding) ?? []);
  const document = await loadDocument(file);
  const result = document.part(options.part).evaluate(xpath, namespaces);

  const items = [result].flat().map((item) => {
    if (typeof item !== "object") return item;
    if (options.text) return item.text;
    if (options.json) return { name: item.name, attributes: item.attributes, text: item.text, xml: String(item) };
    return String(item);
  });
  if (options.json) await print(`${toJson(Array.isArray(result) ? items : result, 2)}\n`);
  else await print(asData(items.map((item) => `${item}\n`).join("")));
}

/** Adds `odf query`. */
export function query(program: Command): void {
  program
    .command("query")
    .description("print what an XPath 1.0 expression selects")
    .argument("<file>")
    .argument("<xpath>", "ODF's prefixes are bound")
    .option("-p, --part <path>", 'the XML file in the package, such as "Object 1/styles.xml"', "content.xml")
    .option("-n, --namespace <prefix=uri>", "bind another prefix; may be repeated", (given, all: string[] = []) => [
      ...all,
      given,
    ])
    .option("--text", "print the text of elements, not their XML")
    .option("--json", "print JSON")
    .action(run);
}
