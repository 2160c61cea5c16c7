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

/** Gives a function that calls `make` the first time, and gives the same result ever after. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** The value for a key. If the map has none, it is made and put there. */
export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** Collects the values of each key. Keys and values keep their order. */
export function grouped<Key, Value>(pairs: Iterable<readonly [Key, Value]>): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const [key, value] of pairs) remembered(groups, key, () => []).push(value);
  return groups;
}

/** Without repeats, and in an order that does not depend on the locale. */
export function sorted<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...new Set(items)].sort((a, b) => {
    if (keyOf(a) === keyOf(b)) return 0;
    return keyOf(a) < keyOf(b) ? -1 : 1;
  });
}

/** Sorts as `sorted` does. Different objects with the same name all stay. */
export const byName = <T extends { name: string }>(items: Iterable<T>): T[] => sorted(items, ({ name }) => name);
