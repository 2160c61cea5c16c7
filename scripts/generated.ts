// What the generators share.
import fs from "node:fs";
import path from "node:path";

/** The folder of the OASIS and W3C schemas, in the outside data. */
export const SCHEMAS = path.join(process.env.ODF_SHARED ?? "../shared", "schemas");
if (!fs.existsSync(SCHEMAS)) {
  console.error(`The generator needs the schemas in ${SCHEMAS}. CONTRIBUTING.md says where to get them.`);
  process.exit(1);
}

/** Writes a file of packages/dom/src/generated, or with --check, fails unless it is that already. */
export function emit(name: string, text: string): void {
  const file = path.join("packages/dom/src/generated", name);
  if (!process.argv.includes("--check")) {
    fs.writeFileSync(file, text);
  } else if (fs.readFileSync(file, "utf8") !== text) {
    console.error(`${file} is not what the generator gives; run "npm run generate"`);
    process.exitCode = 1;
  }
}
