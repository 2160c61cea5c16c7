// The order in which code may import. Each list runs from top to bottom, and imports point down.
// Rooms in an inner list stand side by side, and import nothing from one another.

/** The packages, each with the folders of its `src`. */
export const LAYERS = {
  cli: [],
  ops: ["review", "merge", "diff", "apply", "operations", "align"],
  doc: ["stream", "api", ["features", "rdf"], "embedding", ["sheet", "text"], "formula", "content", "styles", "core"],
  dom: [],
  pkg: [],
  schema: [],
  xml: [],
};

/** The ways into a package besides its index, each with the packages that may use it. */
export const SIDE_ENTRIES = { "doc/inside": ["ops"] };

/** The files that a browser build would have to replace. Only they import `node:` modules. */
export const PLATFORM = /^(cli\/|pkg\/src\/platform\/|schema\/src\/load\.ts)/;
