// The order in which code may import. Each list runs from top to bottom, and imports point down.
// Rooms in an inner list stand side by side, and import nothing from one another.

/** The packages, each with the folders of its `src`. The room "." is the files that lie in no folder. */
export const LAYERS = {
  cli: ["commands", "review", "csv", "."],
  ops: ["review", "merge", "diff", "derived", "apply", "operations", ["align", "attrs"], "basics"],
  doc: [
    ["inside", "stream"],
    "api",
    ["export", "template"],
    ["features", "slides", "combining", "rdf"],
    "calculation",
    "embedding",
    ["sheet", "text"],
    "content",
    "styles",
    "core",
  ],
  formula: ["functions", "evaluator", "values", "syntax"],
  dom: ["validation", ".", "rows", "generated"],
  pkg: [".", "flat", "encryption", "archive", "zip", "platform", "io", "names"],
  schema: ["loading", "templates", "xsd", "relax-ng", "validator", "model", "datatypes", "grammar", "support"],
  xml: ["nodes", "markup", "tokens", "."],
};

/** The ways into a package besides its index, each with the packages that may use it. */
export const SIDE_ENTRIES = { "doc/inside": ["ops"], "formula/engine": ["doc"], "formula/locales": ["doc"] };

/** The files that a browser build would have to replace. Only they import `node:` modules. */
export const PLATFORM = /^(cli\/|pkg\/src\/platform\/|schema\/src\/loading\/load\.ts)/;
