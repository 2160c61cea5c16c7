import { loadOdfSchema } from "@odfsmith/dom";
import type { OdfVersion } from "@odfsmith/pkg";
import type { Schema } from "@odfsmith/schema";
import { shown } from "@odfsmith/xml";
import { usageError } from "../../files.js";
import { tell } from "../../terminal.js";

/** The flags that say which schema to load. */
export interface SchemaOptions {
  /** A file, or an ODF version. */
  readonly schema?: string;
  /** Each is URL=PATH. */
  readonly url?: readonly string[];
}

/** Loaded on use, so that other commands start sooner. */
export const loadToolkit = () => import("@odfsmith/schema");

/** Splits at the last "=", since a URL may hold one. */
function localCopy(pair: string): [url: string, path: string] {
  const [, url, path] = /^(.+)=(.+)$/.exec(pair) ?? [];
  if (url && path) return [url, path];
  throw usageError(`--url needs URL=PATH, not ${shown(pair)}`);
}

/** The schema that the flags name, or else that of the latest ODF. Its warnings go to stderr. */
export async function schemaFor({ schema: file, url = [] }: SchemaOptions): Promise<Schema> {
  if (file === undefined || /^1\.\d$/.test(file)) return loadOdfSchema(file as OdfVersion | undefined);

  const urls = Object.fromEntries(url.map(localCopy));
  const { loadSchema } = await loadToolkit();
  const schema = loadSchema(file, { urls });
  for (const warning of schema.warnings) tell(`odf: warning: ${warning}`);
  return schema;
}
