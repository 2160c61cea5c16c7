import { graphml } from "./graphml.js";
import { html } from "./html.js";
import { jsonSchema, openApi } from "./json-schema.js";
import { python } from "./python.js";
import type { Template } from "./template.js";
import { typescript } from "./typescript.js";

/** The built-in templates, by the names that `odf schema generate` takes. */
export const templates: Readonly<
  Record<"typescript" | "python" | "json-schema" | "openapi" | "html" | "graphml", Template>
> = {
  typescript,
  python,
  "json-schema": jsonSchema,
  openapi: openApi,
  html,
  graphml,
};
