import type { Name } from "../grammar/patterns.js";
import { sorted } from "../support/collections.js";

/** Spells names of one kind. A namespace that the schema has no prefix for goes without, if it is the only one. */
export function speller(names: readonly Name[], prefixes: ReadonlyMap<string, string>): (name: Name) => string {
  const bare = sorted(
    names.flatMap(({ uri }) => (prefixes.has(uri) ? [] : uri)),
    (uri) => uri,
  );
  const [own, taken] = [new Map(prefixes), new Set(prefixes.values())];
  let count = 0;
  for (const uri of bare.length > 1 ? bare.filter(Boolean) : []) {
    while (taken.has(`ns${++count}`));
    own.set(uri, `ns${count}`);
  }
  return ({ uri, local }) => (own.has(uri) ? `${own.get(uri)}:${local}` : local);
}
