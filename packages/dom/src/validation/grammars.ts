import { fromTable, Schema } from "@odfsmith/schema";

/** Which of a version's schemas is meant: for documents, for the manifest, or for signatures. */
export type Purpose = "document" | "manifest" | "dsig";
type Tables = Partial<Record<Purpose, string>>;

/** Each is loaded when a file first needs it. */
const TABLES: Readonly<Record<string, () => Promise<Tables>>> = {
  "1.0": () => import("../generated/grammar-1.0.js"),
  "1.1": () => import("../generated/grammar-1.1.js"),
  "1.2": () => import("../generated/grammar-1.2.js"),
  "1.3": () => import("../generated/grammar-1.3.js"),
  "1.4": () => import("../generated/grammar-1.4.js"),
  mathml: () => import("../generated/grammar-mathml.js"),
};
const LATEST = "1.4";

const loaded = new Map<string, Schema>();

/** A version that is not known gets the latest schema, which then refuses it. */
export async function odfSchema(version = LATEST, purpose: Purpose = "document"): Promise<Schema> {
  const tables = Object.hasOwn(TABLES, version) ? await TABLES[version]?.() : undefined;
  const table = tables?.[purpose];
  if (table === undefined) return odfSchema(LATEST, purpose);

  const key = `${version} ${purpose}`;
  const schema = loaded.get(key) ?? new Schema(fromTable(table));
  loaded.set(key, schema);
  return schema;
}
