import { XSD } from "../datatypes/xsd.js";
import type { Datatype, Name, Pattern } from "../grammar/patterns.js";
import { byName, lazy, sorted } from "../support/collections.js";
import type { TypeModel, Values } from "./model.js";
import { reach } from "./occurrences.js";

/** RELAX NG's own `string` and `token` are XSD's. */
export function builtInName({ library, type }: Datatype): Name {
  return { uri: library === "" || library.startsWith(XSD) ? XSD : library, local: type };
}

export const isText = ({ kind }: Pattern): boolean => ["text", "data", "value", "list"].includes(kind);

/** A list or union with facets is told by what it narrows. */
function leavesOf(pattern: Pattern): Pattern[] {
  return [...reach(pattern)].flatMap((leaf) => (leaf.kind === "data" && leaf.also ? leavesOf(leaf.also) : leaf));
}

/** The datatypes that a pattern itself spells out, with those of its items. */
export function datatypesIn(pattern: Pattern): Datatype[] {
  return leavesOf(pattern).flatMap((leaf) =>
    leaf.kind === "data" ? [leaf.datatype] : leaf.kind === "list" ? datatypesIn(leaf.content) : [],
  );
}

/** `typeOf` gives the type that a pattern is the definition of, or is a datum of. `isWhole` for an attribute's content. */
export function valuesOf(
  contents: readonly Pattern[],
  typeOf: (pattern: Pattern) => { type: TypeModel; isExact: boolean } | undefined,
  isWhole: boolean,
): Values {
  const leaves = contents.flatMap(leavesOf);
  const mayBeEmpty = isWhole && leaves.some(({ kind }) => kind === "empty");
  const named = (pattern: Pattern): ReturnType<typeof typeOf>[] => {
    const own = typeOf(pattern);
    if (own) return [own];
    if ("members" in pattern) return pattern.members.flatMap(named);
    if (pattern.kind === "oneOrMore") return named(pattern.content);
    return isText(pattern) || (isWhole && pattern.kind === "empty") ? [undefined] : [];
  };
  const lists = leaves.flatMap((leaf) => (leaf.kind === "list" ? leaf.content : []));
  const datatypes = new Map(
    leaves.flatMap((leaf) => (leaf.kind === "data" ? [[JSON.stringify(leaf.datatype), leaf.datatype] as const] : [])),
  );
  return lazy(
    { allowsAnyText: leaves.some(({ kind }) => kind === "text") },
    {
      words: () =>
        sorted(
          [...leaves.flatMap((leaf) => (leaf.kind === "value" ? leaf.value : [])), ...(mayBeEmpty ? [""] : [])],
          String,
        ),
      datatypes: () =>
        sorted(datatypes, ([key]) => key).map(([, { library, type, facets }]) =>
          Object.freeze({ library, type, facets: Object.freeze(facets.map((facet) => Object.freeze(facet))) }),
        ),
      items: () => (lists.length > 0 ? valuesOf(lists, typeOf, false) : undefined),
      types: () => byName(contents.flatMap(named).flatMap((each) => each?.type ?? [])),
      type: () => {
        const all = contents.flatMap(named);
        return all.every((each) => each?.isExact && each.type === all[0]?.type) ? all[0]?.type : undefined;
      },
    },
  );
}
