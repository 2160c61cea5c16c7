/** Small schemas that tests give as text. */
import fs from "node:fs";
import { loadSchema } from "@odfsmith/schema";
import { scratchFolder } from "./build.js";

/** Call it at the top level. `compact` takes RELAX NG's compact syntax, and `xsd` what stands within `<xs:schema>`. */
export function schemaLoaders() {
  const scratch = scratchFolder();
  const write = (name, text) => {
    fs.writeFileSync(scratch(name), text);
    return scratch(name);
  };
  const compact = (text) => loadSchema(write("a.rnc", text));
  const xsd = (content, attributes = "") =>
    loadSchema(
      write("a.xsd", `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`),
    );
  return { write, compact, xsd };
}

/** Those of the documents that are valid. One that is not well-formed is a fault of the test. */
export async function validAmong(schema, documents) {
  const accepted = [];
  for (const xml of documents) {
    const { valid, problems } = await schema.validate(xml);
    if (problems.some(({ rule }) => rule === "xml")) throw new Error(`${xml} is not well-formed`);
    if (valid) accepted.push(xml);
  }
  return accepted;
}
