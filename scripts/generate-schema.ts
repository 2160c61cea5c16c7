// Writes changes.schema.json from the schemas that `apply` checks with. With --check, it only compares.
import fs from "node:fs";
import { toJsonSchema } from "@valibot/to-json-schema";
import { changesSchema } from "../packages/ops/src/operations/registry.js";

const file = new URL("../changes.schema.json", import.meta.url);
const schema = { title: "odfsmith changes, version 1", ...toJsonSchema(changesSchema()) };
const isCurrent = (): boolean => JSON.stringify(JSON.parse(fs.readFileSync(file, "utf8"))) === JSON.stringify(schema);

if (!process.argv.includes("--check")) {
  fs.writeFileSync(file, `${JSON.stringify(schema, null, 2)}\n`);
} else if (!isCurrent()) {
  console.error('changes.schema.json is out of date; run "npm run generate:schema"');
  process.exitCode = 1;
}
