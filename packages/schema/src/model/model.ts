import type { Datatype } from "../grammar/patterns.js";

/** What elements, attributes and types have in common. */
export interface Named {
  /** With the schema's prefix, if it has one: "text:p". */
  readonly name: string;
  /** Empty for no namespace. */
  readonly uri: string;
  readonly local: string;
  readonly documentation: string | undefined;
}

/** What an attribute, or an element with a simple value, may be: any of the words, or of the datatypes. */
export interface Values {
  readonly words: readonly string[];
  /** Built-in types with the facets that narrow them. */
  readonly datatypes: readonly Datatype[];
  /** If it may be a list: what each item may be. */
  readonly items: Values | undefined;
  readonly allowsAnyText: boolean;
  /** The types that the schema names here. The other fields include what they allow. */
  readonly types: readonly TypeModel[];
  /** The one of `types` that says it all, if there is one. */
  readonly type: TypeModel | undefined;
}

/** An attribute as one element or type has it. */
export interface AttributeUse {
  /** With only the definitions that hold here. */
  readonly attribute: AttributeModel;
  readonly isRequired: boolean;
}

/** A child as one element or type has it. */
export interface ChildUse {
  /** With only the definitions that hold here. */
  readonly element: ElementModel;
  readonly isRequired: boolean;
  readonly mayRepeat: boolean;
  /** Children with a lower number come first. Those with the same have no fixed order. */
  readonly order: number;
}

/** What an element, or one of a type, may hold. */
export interface Content {
  readonly attributes: readonly AttributeUse[];
  readonly children: readonly ChildUse[];
  /** Undefined if it can hold no text. */
  readonly values: Values | undefined;
  readonly allowsText: boolean;
  /** Whether a wildcard allows children that are not listed. */
  readonly allowsOtherChildren: boolean;
  readonly allowsOtherAttributes: boolean;
}

/** One or more definitions of a name, seen as one. */
export interface Defined<Self> extends Named {
  /** Each definition by itself. */
  readonly definitions: readonly Self[];
  /** The elements, each with all its definitions, that it may stand in or on. */
  readonly parents: readonly ElementModel[];
  /** Only the definitions that hold in a parent; undefined if none does. */
  within(parent: ElementModel | string): Self | undefined;
}

/** An element name, with some or all of its definitions. A child is required only if each requires it. */
export interface ElementModel extends Defined<ElementModel>, Content {
  readonly kind: "element";
  /** The XSD type that all its definitions name. */
  readonly type: TypeModel | undefined;
  readonly isNillable: boolean;
}

/** An attribute name, with some or all of its definitions. */
export interface AttributeModel extends Defined<AttributeModel> {
  readonly kind: "attribute";
  readonly values: Values;
}

/** A built-in datatype, a named type of XSD, or a definition of values in RELAX NG. */
export interface TypeModel extends Named, Content {
  readonly kind: "builtIn" | "simple" | "complex";
  /** What it extends or restricts. */
  readonly base: TypeModel | undefined;
  /** What names it as its type. */
  readonly parents: readonly (ElementModel | AttributeModel)[];
}

/** A word that the schema spells out. */
export interface ValueModel {
  readonly value: string;
  readonly documentation: string | undefined;
  /** What may have it as its value. */
  readonly parents: readonly (ElementModel | AttributeModel)[];
}

/** What a schema says, whatever its language. All of it is frozen, and lists are sorted by name. */
export interface SchemaModel {
  /** The elements that a document may begin with. */
  readonly roots: readonly ElementModel[];
  /** One for each name. */
  readonly elements: readonly ElementModel[];
  readonly attributes: readonly AttributeModel[];
  readonly values: readonly ValueModel[];
  readonly types: readonly TypeModel[];
  /** Takes "text:p" or "{uri}p". */
  element(name: string): ElementModel | undefined;
  attribute(name: string): AttributeModel | undefined;
  type(name: string): TypeModel | undefined;
}
