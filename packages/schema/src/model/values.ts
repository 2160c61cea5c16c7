/** What the text of an attribute or element may be, as the model tells it. */

import { XSD } from "../datatypes/xsd.js";
import type { Datatype, Name, Pattern } from "../grammar/patterns.js";
import { byName, lazy, sorted } from "../support/collections.js";
import type { TypeModel, Values } from "./model.js";
import { reach } from "./occurrences.js";

/** RELAX NG's own `string` and `token` are XSD's. */
export function builtInName({ library, type }: Datatype): Name {
  return { uri: library === "" || library.startsWith(XSD) ? XSD : library, local: type };
}

/** Whether a pattern matches characters, and not elements or attributes. */
export const isText = ({ kind }: Pattern): boolean => ["text", "data", "value", "list"].includes(kind);

/** A list or union with facets is told by what it narrows. */
function leavesOf(pattern: Pattern): Pattern[] {
  return [...reach(pattern)].flatMap((leaf) => (leaf.kind === "data" && leaf.also ? leavesOf(leaf.also) : leaf));
}

/** The datatypes that a pattern itself spells out, with those of its items. */
export function datatypesIn(pattern: Pattern): Datatype[] {
  return leavesOf(pattern).flatMap((leaf) => {
    if (leaf.kind === "list") return datatypesIn(leaf.content);
    return leaf.kind === "data" ? [leaf.datatype] : [];
  });
}

/** The type that a pattern is the definition of, or is a datum of. */
export interface TypeUse {
  readonly type: TypeModel;
  /** False if the pattern narrows the type. */
  readonly isExact: boolean;
}

interface ValueOptions {
  typeOf(pattern: Pattern): TypeUse | undefined;
  /** Set for the content of an attribute, where `empty` stands for the value "". */
  readonly isAttribute?: boolean;
}

/** What any of some patterns allows. */
export function valuesOf(contents: readonly Pattern[], options: ValueOptions): Values {
  const leaves = contents.flatMap(leavesOf);
  const uses = () => contents.flatMap((content) => typeUsesIn(content, options));
  return lazy(
    { allowsAnyText: leaves.some(({ kind }) => kind === "text") },
    {
      words() {
        const words = leaves.filter((leaf) => leaf.kind === "value").map(({ value }) => value);
        if (options.isAttribute && leaves.some(({ kind }) => kind === "empty")) words.push("");
        return sorted(words, (word) => word);
      },
      datatypes: () => distinctDatatypes(leaves),
      items() {
        const items = leaves.flatMap((leaf) => (leaf.kind === "list" ? leaf.content : []));
        return items.length > 0 ? valuesOf(items, { typeOf: options.typeOf }) : undefined;
      },
      types: () => byName(uses().flatMap((use) => use?.type ?? [])),
      type() {
        const all = uses();
        const type = all[0]?.type;
        return all.every((use) => use?.isExact && use.type === type) ? type : undefined;
      },
    },
  );
}

/** One entry for each alternative in a pattern. It is undefined for a value that no type covers. */
function typeUsesIn(pattern: Pattern, options: ValueOptions): (TypeUse | undefined)[] {
  const own = options.typeOf(pattern);
  if (own) return [own];
  if ("members" in pattern) return pattern.members.flatMap((member) => typeUsesIn(member, options));
  if (pattern.kind === "oneOrMore") return typeUsesIn(pattern.content, options);
  const isValue = isText(pattern) || (options.isAttribute && pattern.kind === "empty");
  return isValue ? [undefined] : [];
}

function distinctDatatypes(leaves: readonly Pattern[]): Datatype[] {
  const data = leaves.filter((leaf) => leaf.kind === "data");
  const byJson = new Map(data.map(({ datatype }) => [JSON.stringify(datatype), datatype]));
  return sorted(byJson, ([json]) => json).map(([, datatype]) => frozen(datatype));
}

function frozen({ library, type, facets }: Datatype): Datatype {
  return Object.freeze({ library, type, facets: Object.freeze(facets.map((facet) => Object.freeze(facet))) });
}
