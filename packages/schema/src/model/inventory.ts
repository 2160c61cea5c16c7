/** The names that a grammar defines, and the patterns that define them. */
import { XSD } from "../datatypes/xsd.js";
import {
  type AttributePattern,
  allPatterns,
  type ElementPattern,
  type Grammar,
  type Name,
  nameKey,
  namesIn,
  type Pattern,
} from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import { speller } from "./spelling.js";
import { builtInName, datatypesIn, isText } from "./values.js";

/** A pattern that has a name. RELAX NG may define one name in many places, each in its own way. */
export type Definition = ElementPattern | AttributePattern;

/** One name, with some or all of its definitions. */
export interface Definitions<Own extends Definition> {
  readonly name: Name;
  readonly patterns: readonly Own[];
}

/** All that one walk through a grammar finds. */
export interface Inventory {
  readonly patterns: readonly Pattern[];
  readonly elements: readonly Definitions<ElementPattern>[];
  readonly attributes: readonly Definitions<AttributePattern>[];
  /** The built-in types that the grammar uses, each once. */
  readonly builtIns: readonly Name[];
  /** Each kind is spelled by itself, so that a prefix is made up only where that kind needs one. */
  readonly spell: Readonly<Record<"element" | "attribute" | "type", (name: Name) => string>>;
}

/** The definitions of each name, in the order of the patterns. */
export function definitionsIn<Kind extends Definition["kind"]>(patterns: readonly Pattern[], kind: Kind) {
  type Own = Extract<Definition, { kind: Kind }>;
  const byKey = new Map<string, { name: Name; patterns: Own[] }>();
  for (const pattern of patterns.filter((each): each is Own => each.kind === kind)) {
    for (const name of namesIn(pattern.name)) {
      remembered(byKey, nameKey(name), () => ({ name, patterns: [] })).patterns.push(pattern);
    }
  }
  return [...byKey.values()];
}

function builtInsIn(grammar: Grammar, patterns: readonly Pattern[]): Name[] {
  const ofData = patterns.filter(isText).flatMap(datatypesIn).map(builtInName);
  const bases = grammar.types.flatMap(({ base }) => base ?? []);
  const ofElements = patterns.filter((pattern) => pattern.kind === "element").flatMap(({ type }) => type ?? []);
  const named = [...bases, ...ofElements].filter(({ uri }) => uri === XSD);
  const byKey = new Map([...ofData, ...named].map((name) => [nameKey(name), name]));
  return [...byKey.values()];
}

/** It includes the named types and global attributes that no element uses. */
export function inventoryOf(grammar: Grammar): Inventory {
  const contents = grammar.types.map(({ content }) => content);
  const patterns = [...allPatterns(grammar.start, ...contents, ...(grammar.attributes ?? []))];
  const elements = definitionsIn(patterns, "element");
  const attributes = definitionsIn(patterns, "attribute");
  const builtIns = builtInsIn(grammar, patterns);

  const prefixes = new Map([[XSD, "xs"], ...grammar.prefixes]);
  const namesOf = (all: readonly { name: Name }[]): Name[] => all.map(({ name }) => name);
  const spell = {
    element: speller(namesOf(elements), prefixes),
    attribute: speller(namesOf(attributes), prefixes),
    type: speller([...namesOf(grammar.types), ...builtIns], prefixes),
  };
  return { patterns, elements, attributes, builtIns, spell };
}
