/** Builds the model of a grammar. Each part is worked out when it is first read. */
import { XSD } from "../datatypes/xsd.js";
import {
  type AttributePattern,
  allPatterns,
  combine,
  type ElementPattern,
  type Grammar,
  hasWildcard,
  type Name,
  type NamedType,
  nameKey,
  namesIn,
  type Pattern,
  TEXT,
} from "../grammar/patterns.js";
import { byName, grouped, lazy, once, remembered, sorted } from "../support/collections.js";
import type { AttributeModel, Content, ElementModel, Named, SchemaModel, TypeModel, Values } from "./model.js";
import { occurrenceCounter, orderOfChildren, reach } from "./occurrences.js";
import { speller } from "./spelling.js";
import { builtInName, datatypesIn, isText, valuesOf } from "./values.js";

type Definition = ElementPattern | AttributePattern;
type Getters<T> = { readonly [Key in keyof T]: () => T[Key] };

const documentationOf = (all: readonly { documentation?: string }[]): string | undefined =>
  [...new Set(all.flatMap(({ documentation }) => documentation || []))].join("\n\n") || undefined;

const pairedWith = <Key, Value>(value: Value, keys: readonly Key[]) => keys.map((key) => [key, value] as const);

/** The definitions of each name, in the order of the patterns. */
function definitionsIn<Kind extends Definition["kind"]>(patterns: Iterable<Pattern>, kind: Kind) {
  const own = [...patterns].filter((pattern): pattern is Extract<Definition, { kind: Kind }> => pattern.kind === kind);
  const pairs = own.flatMap((pattern) =>
    namesIn(pattern.name).map((name) => [nameKey(name), { name, pattern }] as const),
  );
  return new Map(
    [...grouped(pairs)].map(([key, all]) => [
      key,
      { name: all[0]?.name as Name, patterns: all.map(({ pattern }) => pattern) },
    ]),
  );
}

export function buildModel(grammar: Grammar): SchemaModel {
  const all = allPatterns(grammar.start, ...grammar.types.map(({ content }) => content), ...(grammar.attributes ?? []));
  const numbers = new Map([...all].map((pattern, index) => [pattern, index]));
  const [elementsByKey, attributesByKey] = [definitionsIn(all, "element"), definitionsIn(all, "attribute")];
  const prefixes = new Map([[XSD, "xs"], ...grammar.prefixes]);
  const builtIns = [
    ...[...all].flatMap((pattern) => (isText(pattern) ? datatypesIn(pattern).map(builtInName) : [])),
    ...[
      ...grammar.types.map(({ base }) => base),
      ...[...all].map((each) => each.kind === "element" && each.type),
    ].flatMap((name) => (name && name.uri === XSD ? name : [])),
  ];
  const spell = {
    element: speller(
      [...elementsByKey.values()].map(({ name }) => name),
      prefixes,
    ),
    attribute: speller(
      [...attributesByKey.values()].map(({ name }) => name),
      prefixes,
    ),
    type: speller([...grammar.types.map(({ name }) => name), ...builtIns], prefixes),
  };
  const count = occurrenceCounter();

  function contentOf(content: Pattern, itself?: Name): Getters<Content> {
    const patterns = once(() => [...reach(content)]);
    const occurrence = (prefix: string, name: Name) => count(content).get(prefix + nameKey(name));
    const hasOthers = (kind: string): boolean =>
      patterns().some((pattern) => pattern.kind === kind && "name" in pattern && hasWildcard(pattern.name));
    return {
      attributes: () =>
        sorted(definitionsIn(patterns(), "attribute").values(), ({ name }) => spell.attribute(name)).map((own) =>
          Object.freeze({
            attribute: attributeOf(own.name, own.patterns),
            isRequired: Boolean(occurrence("@", own.name)?.least),
          }),
        ),
      children() {
        const order = orderOfChildren(patterns(), count);
        return sorted(definitionsIn(patterns(), "element").values(), ({ name }) => spell.element(name)).map((own) =>
          Object.freeze({
            element: elementOf(own.name, own.patterns),
            isRequired: Boolean(occurrence("", own.name)?.least),
            mayRepeat: occurrence("", own.name)?.most === 2,
            order: order.get(nameKey(own.name)) ?? 0,
          }),
        );
      },
      values: () => (patterns().some(isText) ? valuesIn([content], false, itself) : undefined),
      allowsText: () => patterns().some(isText),
      allowsOtherChildren: () => hasOthers("element"),
      allowsOtherAttributes: () => hasOthers("attribute"),
    };
  }

  function valuesIn(contents: readonly Pattern[], isWhole: boolean, itself?: Name): Values {
    const typeOf = (pattern: Pattern) => {
      const named = typesByPattern.get(pattern)?.[0];
      if (named && !(itself && nameKey(named) === nameKey(itself))) return { type: named, isExact: true };
      const type = pattern.kind === "data" && !pattern.also && typesByKey.get(nameKey(builtInName(pattern.datatype)));
      return type ? { type, isExact: pattern.datatype.facets.length === 0 && !pattern.except } : undefined;
    };
    return valuesOf(contents, typeOf, isWhole);
  }

  /** By pattern: the elements that have it directly. */
  const holders = once(() =>
    grouped(
      [...elementsByKey.values()].flatMap(({ name, patterns }) =>
        pairedWith(
          elementOf(name, patterns),
          patterns.flatMap(({ content }) => [...reach(content)]),
        ),
      ),
    ),
  );
  const parentsOf = (patterns: readonly Pattern[]): ElementModel[] =>
    byName(patterns.flatMap((pattern) => holders().get(pattern) ?? []));
  const identityOf = (kind: keyof typeof spell, name: Name, sources: readonly { documentation?: string }[]): Named => ({
    name: spell[kind](name),
    uri: name.uri,
    local: name.local,
    documentation: documentationOf(sources),
  });

  const views = new Map<string, ElementModel | AttributeModel>();
  const patternsOf = new Map<object | undefined, readonly Definition[]>();

  /** One object for each set of definitions. `make` is given what elements and attributes have in common. */
  function viewOf<Own extends Definition, View extends ElementModel | AttributeModel>(
    name: Name,
    patterns: readonly Own[],
    narrow: (name: Name, patterns: readonly Own[]) => View,
    make: (within: (parent: ElementModel | string) => View | undefined) => View,
  ): View {
    const within = (given: ElementModel | string): View | undefined => {
      const parent = typeof given === "string" ? model.element(given) : given;
      const there = new Set(patternsOf.get(parent)?.flatMap(({ content }) => [...reach(content)]));
      const own = patterns.filter((pattern) => there.has(pattern));
      return own.length > 0 ? narrow(name, own) : undefined;
    };
    const key = `${nameKey(name)} ${patterns.map((pattern) => numbers.get(pattern)).sort()}`;
    const view = remembered(views, key, () => make(within));
    patternsOf.set(view, patterns);
    return view as View;
  }

  function elementOf(name: Name, patterns: readonly ElementPattern[]): ElementModel {
    const typeKeys = new Set(patterns.map(({ type }) => (type ? nameKey(type) : "")));
    const isNillable = patterns.some((pattern) => pattern.isNillable);
    return viewOf(name, patterns, elementOf, (within) =>
      lazy(
        { kind: "element" as const, ...identityOf("element", name, patterns), isNillable, within },
        {
          ...contentOf(
            combine(
              "choice",
              patterns.map(({ content }) => content),
            ),
          ),
          definitions: () => patterns.map((pattern) => elementOf(name, [pattern])),
          parents: () => parentsOf(patterns),
          type: () => (typeKeys.size === 1 ? typesByKey.get([...typeKeys].join()) : undefined),
        },
      ),
    );
  }

  /** Schemas repeat an attribute wherever it is allowed, so patterns that say the same are one definition. */
  const equalAttributes = (patterns: readonly AttributePattern[]): AttributePattern[][] => {
    const describe = ({ words, datatypes, items, allowsAnyText, types }: Values): unknown => [
      [words, datatypes, allowsAnyText, types.map(({ name }) => name)],
      items && describe(items),
    ];
    const signatureOf = (pattern: AttributePattern): string =>
      JSON.stringify([describe(valuesIn([pattern.content], true)), pattern.documentation]);
    return [...grouped(patterns.map((pattern) => [signatureOf(pattern), pattern] as const)).values()];
  };

  function attributeOf(name: Name, patterns: readonly AttributePattern[]): AttributeModel {
    return viewOf(name, patterns, attributeOf, (within) =>
      lazy(
        { kind: "attribute" as const, ...identityOf("attribute", name, patterns), within },
        {
          values: () =>
            valuesIn(
              patterns.map(({ content }) => content),
              true,
            ),
          definitions: () => equalAttributes(patterns).map((own) => attributeOf(name, own)),
          parents: () => parentsOf(patterns),
        },
      ),
    );
  }

  /** By a type or a word: what has it. */
  const users = once(() => {
    const mentionsOf = (values: Values | undefined): (TypeModel | string)[] =>
      values ? [...values.types, ...values.words, ...mentionsOf(values.items)] : [];
    const typesOf = (user: ElementModel | AttributeModel) =>
      user.kind === "element" ? user.definitions.flatMap(({ type }) => type ?? []) : [];
    return grouped(
      [...model.elements, ...model.attributes].flatMap((user) =>
        pairedWith(user, [...typesOf(user), ...mentionsOf(user.values)]),
      ),
    );
  });

  function typeOf(
    kind: TypeModel["kind"],
    { name, base, content, documentation }: Omit<NamedType, "isComplex">,
  ): TypeModel {
    const type: TypeModel = lazy(
      { kind, ...identityOf("type", name, [{ documentation }]) },
      {
        ...contentOf(content, name),
        base: () => base && typesByKey.get(nameKey(base)),
        parents: () => byName(users().get(type) ?? []),
      },
    );
    return type;
  }

  const builtInContent = ({ uri, local }: Name): Pattern =>
    local === "anyType" ? TEXT : { kind: "data", datatype: { library: uri, type: local, facets: [] } };
  const named = grammar.types.map((type) => [type, typeOf(type.isComplex ? "complex" : "simple", type)] as const);
  const typesByPattern = grouped(
    named.flatMap(([{ content, isComplex }, type]) => (isComplex ? [] : [[content, type] as const])),
  );
  const typesByKey = new Map([
    ...[...new Map(builtIns.map((name) => [nameKey(name), name]))].map(
      ([key, name]) => [key, typeOf("builtIn", { name, content: builtInContent(name) })] as const,
    ),
    ...named.map(([{ name }, type]) => [nameKey(name), type] as const),
  ]);

  const finder = <T extends Named>(list: () => readonly T[]): ((name: string) => T | undefined) => {
    const index = once(
      () =>
        new Map([
          ...list().map((each) => [nameKey(each), each] as const),
          ...list().map((each) => [each.name, each] as const),
        ]),
    );
    return (name) => index().get(name);
  };
  const model: SchemaModel = lazy(
    {
      element: finder(() => model.elements),
      attribute: finder(() => model.attributes),
      type: finder(() => model.types),
    },
    {
      roots: () =>
        contentOf(grammar.start)
          .children()
          .map(({ element }) => element),
      elements: () => byName([...elementsByKey.values()].map(({ name, patterns }) => elementOf(name, patterns))),
      attributes: () => byName([...attributesByKey.values()].map(({ name, patterns }) => attributeOf(name, patterns))),
      types: () => byName(typesByKey.values()),
      values: () =>
        sorted(
          grouped([...all].flatMap((each) => (each.kind === "value" ? [[each.value, each] as const] : []))),
          ([value]) => value,
        ).map(([value, patterns]) =>
          lazy(
            { value, documentation: documentationOf(patterns) },
            { parents: () => byName(users().get(value) ?? []) },
          ),
        ),
    },
  );
  return model;
}
