/** The schema at the level of types. Where a name is not known to be ODF's, they allow anything. */
import type { OdfElements } from "./generated/elements.js";

/** The name of any element of ODF 1.4 or its manifest. */
export type ElementName = keyof OdfElements;

type AnyAttributes = Partial<Record<string, string | number | boolean>>;

/** The attributes of an element, with the required ones required. */
export type AttributesOf<Name extends string> = Name extends ElementName
  ? OdfElements[Name]["attributes"]
  : AnyAttributes;

/** The names of the attributes that an element may have. */
export type AttributeName<Name extends string> = keyof AttributesOf<Name> & string;

/** The names of the elements that an element may hold. */
export type ChildName<Name extends string> = Name extends ElementName ? OdfElements[Name]["children"] : string;

/** `never` for an element that holds no text. */
export type TextOf<Name extends string> = Name extends ElementName
  ? OdfElements[Name]["text"] extends true
    ? string
    : never
  : string;

/** The attributes may be left out only if none is required. */
export type AttributeArguments<Name extends string> =
  Record<never, never> extends AttributesOf<Name>
    ? [attributes?: AttributesOf<Name>]
    : [attributes: AttributesOf<Name>];

type WithoutPredicates<Path extends string> = Path extends `${infer Before}[${string}]${infer After}`
  ? WithoutPredicates<`${Before}${After}`>
  : Path;

type LastStep<Path extends string> = Path extends `${string}${"/" | "::"}${infer Rest}` ? LastStep<Rest> : Path;

/** The name of the elements that an XPath expression selects, where its last step tells. */
export type SelectedName<Path extends string> = Path extends `${string}|${string}`
  ? string
  : Extract<LastStep<WithoutPredicates<Path>>, ElementName> extends infer Name extends string
    ? [Name] extends [never]
      ? string
      : Name
    : string;
