/** Builds the model of a grammar. Each part is worked out when it is first read. */
import {
  type AttributePattern,
  combine,
  type ElementPattern,
  type Grammar,
  hasWildcard,
  type Name,
  type NamedType,
  nameKey,
  type Pattern,
  TEXT,
} from "../grammar/patterns.js";
import { byName, grouped, lazy, once, remembered, sorted } from "../support/collections.js";
import { type Definition, type Definitions, definitionsIn, type Inventory, inventoryOf } from "./inventory.js";
import type {
  AttributeModel,
  AttributeUse,
  ChildUse,
  Content,
  ElementModel,
  Named,
  SchemaModel,
  TypeModel,
  ValueModel,
  Values,
} from "./model.js";
import { MANY, occurrenceCounter, orderOfChildren, reach } from "./occurrences.js";
import { builtInName, isText, type TypeUse, valuesOf } from "./values.js";

/** An element or attribute, seen through some or all of its definitions. */
type View = ElementModel | AttributeModel;
type Getters<T> = { readonly [Key in keyof T]: () => T[Key] };

/** Within one model, the same definitions of a name always give the same object. */
export function buildModel(grammar: Grammar): SchemaModel {
  return new Builder(grammar).model;
}

class Builder {
  readonly model: SchemaModel;
  readonly #inventory: Inventory;
  /** A number for each pattern, from which the keys of views are made. */
  readonly #numbers: ReadonlyMap<Pattern, number>;
  readonly #count = occurrenceCounter();
  readonly #views = new Map<string, View>();
  readonly #patternsOfViews = new Map<View, readonly Definition[]>();
  readonly #typesByKey = new Map<string, TypeModel>();
  /** By content: the first simple type that has it. */
  readonly #simpleTypes = new Map<Pattern, TypeModel>();

  constructor(grammar: Grammar) {
    this.#inventory = inventoryOf(grammar);
    const { patterns, elements, attributes, builtIns } = this.#inventory;
    this.#numbers = new Map(patterns.map((pattern, index) => [pattern, index]));

    for (const name of builtIns) this.#addType("builtIn", { name, content: builtInContent(name) });
    for (const type of grammar.types) this.#addType(type.isComplex ? "complex" : "simple", type);

    this.model = lazy(
      {
        element: finder(() => this.model.elements),
        attribute: finder(() => this.model.attributes),
        type: finder(() => this.model.types),
      },
      {
        roots: () => this.#childrenIn(grammar.start).map(({ element }) => element),
        elements: () => byName(elements.map((definitions) => this.#element(definitions))),
        attributes: () => byName(attributes.map((definitions) => this.#attribute(definitions))),
        types: () => byName(this.#typesByKey.values()),
        values: () => this.#words(),
      },
    );
  }

  #element(definitions: Definitions<ElementPattern>): ElementModel {
    const { name, patterns } = definitions;
    const contents = patterns.map(({ content }) => content);
    return this.#view(definitions, () =>
      lazy(
        {
          kind: "element" as const,
          ...this.#identity("element", name, patterns),
          isNillable: patterns.some(({ isNillable }) => isNillable),
          within: (parent: ElementModel | string) => {
            const narrowed = this.#within(parent, definitions);
            return narrowed && this.#element(narrowed);
          },
        },
        {
          ...this.#content(combine("choice", contents)),
          definitions: () => patterns.map((pattern) => this.#element({ name, patterns: [pattern] })),
          parents: () => this.#parentsOf(patterns),
          type: () => this.#commonType(patterns),
        },
      ),
    );
  }

  #attribute(definitions: Definitions<AttributePattern>): AttributeModel {
    const { name, patterns } = definitions;
    return this.#view(definitions, () =>
      lazy(
        {
          kind: "attribute" as const,
          ...this.#identity("attribute", name, patterns),
          within: (parent: ElementModel | string) => {
            const narrowed = this.#within(parent, definitions);
            return narrowed && this.#attribute(narrowed);
          },
        },
        {
          values: () => this.#attributeValues(patterns),
          definitions: () => this.#equalAttributes(patterns).map((equal) => this.#attribute({ name, patterns: equal })),
          parents: () => this.#parentsOf(patterns),
        },
      ),
    );
  }

  #addType(kind: TypeModel["kind"], { name, base, content, documentation }: Omit<NamedType, "isComplex">): void {
    const type: TypeModel = lazy(
      { kind, ...this.#identity("type", name, [{ documentation }]) },
      {
        ...this.#content(content, name),
        base: () => base && this.#typesByKey.get(nameKey(base)),
        parents: () => this.#usersOf(type),
      },
    );
    this.#typesByKey.set(nameKey(name), type);
    if (kind === "simple" && !this.#simpleTypes.has(content)) this.#simpleTypes.set(content, type);
  }

  #words(): ValueModel[] {
    const spelledOut = this.#inventory.patterns.filter((pattern) => pattern.kind === "value");
    const byWord = grouped(spelledOut.map((pattern) => [pattern.value, pattern] as const));
    return sorted(byWord, ([value]) => value).map(([value, patterns]) =>
      lazy({ value, documentation: documentationOf(patterns) }, { parents: () => this.#usersOf(value) }),
    );
  }

  /** One object for each set of definitions, in whatever order they are given. */
  #view<Own extends View>({ name, patterns }: Definitions<Definition>, make: () => Own): Own {
    const numbers = patterns.map((pattern) => this.#numbers.get(pattern));
    const view = remembered(this.#views, `${nameKey(name)} ${numbers.sort()}`, make);
    this.#patternsOfViews.set(view, patterns);
    return view as Own;
  }

  /** Those of the definitions that a parent holds; undefined if it holds none. */
  #within<Own extends Definition>(
    given: ElementModel | string,
    { name, patterns }: Definitions<Own>,
  ): Definitions<Own> | undefined {
    const parent = typeof given === "string" ? this.model.element(given) : given;
    const parentPatterns = parent && this.#patternsOfViews.get(parent);
    const held = new Set(heldBy(parentPatterns ?? []));
    const own = patterns.filter((pattern) => held.has(pattern));
    return own.length > 0 ? { name, patterns: own } : undefined;
  }

  #identity(kind: keyof Inventory["spell"], name: Name, sources: readonly { documentation?: string }[]): Named {
    return {
      name: this.#inventory.spell[kind](name),
      uri: name.uri,
      local: name.local,
      documentation: documentationOf(sources),
    };
  }

  /** `itself` is the name of the type whose content it is. */
  #content(content: Pattern, itself?: Name): Getters<Content> {
    const patterns = once(() => [...reach(content)]);
    const allowsText = (): boolean => patterns().some(isText);
    const allowsOthers = (kind: Definition["kind"]): boolean =>
      patterns().some((pattern) => pattern.kind === kind && hasWildcard(pattern.name));
    const typeOf = (pattern: Pattern) => this.#typeUse(pattern, itself);
    return {
      attributes: () => this.#attributesIn(content),
      children: () => this.#childrenIn(content),
      values: () => (allowsText() ? valuesOf([content], { typeOf }) : undefined),
      allowsText,
      allowsOtherChildren: () => allowsOthers("element"),
      allowsOtherAttributes: () => allowsOthers("attribute"),
    };
  }

  #attributesIn(content: Pattern): AttributeUse[] {
    const all = definitionsIn([...reach(content)], "attribute");
    return sorted(all, ({ name }) => this.#inventory.spell.attribute(name)).map((definitions) => {
      const occurrence = this.#count(content).get(`@${nameKey(definitions.name)}`);
      return Object.freeze({ attribute: this.#attribute(definitions), isRequired: Boolean(occurrence?.least) });
    });
  }

  #childrenIn(content: Pattern): ChildUse[] {
    const patterns = [...reach(content)];
    const order = orderOfChildren(patterns, this.#count);
    const all = definitionsIn(patterns, "element");
    return sorted(all, ({ name }) => this.#inventory.spell.element(name)).map((definitions) => {
      const key = nameKey(definitions.name);
      const occurrence = this.#count(content).get(key);
      return Object.freeze({
        element: this.#element(definitions),
        isRequired: Boolean(occurrence?.least),
        mayRepeat: occurrence?.most === MANY,
        order: order.get(key) ?? 0,
      });
    });
  }

  #attributeValues(patterns: readonly AttributePattern[]): Values {
    const contents = patterns.map(({ content }) => content);
    return valuesOf(contents, { typeOf: (pattern) => this.#typeUse(pattern), isAttribute: true });
  }

  /** A type is not told in terms of `itself`. */
  #typeUse(pattern: Pattern, itself?: Name): TypeUse | undefined {
    const named = this.#simpleTypes.get(pattern);
    const isItself = named && itself && nameKey(named) === nameKey(itself);
    if (named && !isItself) return { type: named, isExact: true };

    if (pattern.kind !== "data" || pattern.also) return undefined;
    const type = this.#typesByKey.get(nameKey(builtInName(pattern.datatype)));
    return type && { type, isExact: pattern.datatype.facets.length === 0 && !pattern.except };
  }

  #commonType(patterns: readonly ElementPattern[]): TypeModel | undefined {
    const [first = "", ...others] = patterns.map(({ type }) => (type ? nameKey(type) : ""));
    return others.every((key) => key === first) ? this.#typesByKey.get(first) : undefined;
  }

  /** Schemas repeat an attribute wherever it is allowed, so patterns that say the same are one definition. */
  #equalAttributes(patterns: readonly AttributePattern[]): AttributePattern[][] {
    const signatureOf = (pattern: AttributePattern): string =>
      JSON.stringify([described(this.#attributeValues([pattern])), pattern.documentation]);
    const bySignature = grouped(patterns.map((pattern) => [signatureOf(pattern), pattern] as const));
    return [...bySignature.values()];
  }

  #parentsOf(patterns: readonly Pattern[]): ElementModel[] {
    return byName(patterns.flatMap((pattern) => this.#holders().get(pattern) ?? []));
  }

  /** By pattern: the elements that have it directly. */
  readonly #holders = once(() => {
    const holders = new Map<Pattern, ElementModel[]>();
    for (const definitions of this.#inventory.elements) {
      const element = this.#element(definitions);
      for (const pattern of heldBy(definitions.patterns)) remembered(holders, pattern, () => []).push(element);
    }
    return holders;
  });

  #usersOf(typeOrWord: TypeModel | string): View[] {
    return byName(this.#users().get(typeOrWord) ?? []);
  }

  /** By a type or a word: what has it. */
  readonly #users = once(() => {
    const users = new Map<TypeModel | string, View[]>();
    for (const user of [...this.model.elements, ...this.model.attributes]) {
      const types = user.kind === "element" ? user.definitions.flatMap(({ type }) => type ?? []) : [];
      for (const used of [...types, ...mentionedIn(user.values)]) remembered(users, used, () => []).push(user);
    }
    return users;
  });
}

function heldBy(definitions: readonly Definition[]): Pattern[] {
  return definitions.flatMap(({ content }) => [...reach(content)]);
}

function documentationOf(sources: readonly { documentation?: string }[]): string | undefined {
  const texts = new Set(sources.map(({ documentation }) => documentation).filter(Boolean));
  return [...texts].join("\n\n") || undefined;
}

function builtInContent({ uri, local }: Name): Pattern {
  return local === "anyType" ? TEXT : { kind: "data", datatype: { library: uri, type: local, facets: [] } };
}

function mentionedIn(values: Values | undefined): (TypeModel | string)[] {
  return values ? [...values.types, ...values.words, ...mentionedIn(values.items)] : [];
}

/** Values as plain data, without the circles that run through types. */
function described({ words, datatypes, items, allowsAnyText, types }: Values): unknown {
  return { words, datatypes, allowsAnyText, types: types.map(({ name }) => name), items: items && described(items) };
}

/** Looks things up by their spelled name or by its key. The spelled name wins where the two clash. */
function finder<T extends Named>(list: () => readonly T[]): (name: string) => T | undefined {
  const index = once(() => {
    const byEitherName = new Map<string, T>();
    for (const each of list()) byEitherName.set(nameKey(each), each);
    for (const each of list()) byEitherName.set(each.name, each);
    return byEitherName;
  });
  return (name) => index().get(name);
}
