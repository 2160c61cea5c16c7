// Generates the types and tables of the typed DOM, from the schemas of ODF 1.4.
import path from "node:path";
import { loadSchema } from "../src/schema.js";
import template from "./dom-template.js";
import { emit, SCHEMAS } from "./generated.js";

const { model } = loadSchema("scripts/odf.rnc", { urls: { "odf:/": path.join(SCHEMAS, "odf1.4") } });
for (const file of template(model)) emit(file.path, file.text);
console.log(`${model.elements.length} elements, ${model.attributes.length} attributes`);
