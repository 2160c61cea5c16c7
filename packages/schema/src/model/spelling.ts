import type { Name } from "../grammar/patterns.js";
import { sorted } from "../support/collections.js";

/** Spells names of one kind. A namespace that the schema has no prefix for goes without, if it is the only one. */
export function speller(names: readonly Name[], prefixes: ReadonlyMap<string, string>): (name: Name) => string {
  const uris = names.map(({ uri }) => uri).filter((uri) => !prefixes.has(uri));
  const bare = sorted(uris, (uri) => uri);
  const own = new Map(prefixes);

  if (bare.length > 1) {
    const taken = new Set(prefixes.values());
    let number = 1;
    // No prefix can stand for no namespace.
    for (const uri of bare.filter(Boolean)) {
      while (taken.has(`ns${number}`)) number++;
      own.set(uri, `ns${number}`);
      number++;
    }
  }
  return ({ uri, local }) => (own.has(uri) ? `${own.get(uri)}:${local}` : local);
}
