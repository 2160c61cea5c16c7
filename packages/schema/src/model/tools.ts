import type { Name } from "../grammar.js";

/** An object whose further fields are worked out when they are first read. It is frozen, and so are they. */
export function lazy<Fields extends object, Later>(
  fields: Fields,
  getters: { readonly [Key in keyof Later]: () => Later[Key] },
): Fields & Later {
  for (const [key, make] of Object.entries<() => unknown>(getters)) {
    const get = once(() => Object.freeze(make()));
    Object.defineProperty(fields, key, { enumerable: true, get });
  }
  return Object.freeze(fields) as Fields & Later;
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

export function grouped<Key, Value>(pairs: Iterable<readonly [Key, Value]>): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const [key, value] of pairs) remembered(groups, key, () => []).push(value);
  return groups;
}

/** Without repeats, and in an order that does not depend on the locale. */
export function sorted<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...new Set(items)].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
}

export const byName = <T extends { name: string }>(items: Iterable<T>): T[] => sorted(items, ({ name }) => name);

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
