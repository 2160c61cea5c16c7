/** A schema as records and aliases: the one mapping that the templates for TypeScript, Python and JSON Schema spell. */
import type { Datatype } from "../grammar/patterns.js";
import type { Content, ElementModel, Named, SchemaModel, TypeModel, Values } from "../model/model.js";
import { remembered, sorted } from "../support/collections.js";
import { identifiers } from "./identifiers.js";

/** The plain types, by the names that JSON Schema has for them. */
export type Scalar = "string" | "number" | "integer" | "boolean" | "null";

/** A type is a list of these, any of which will do. */
export type Alternative =
  | { readonly kind: "declared"; readonly id: string }
  | { readonly kind: "words"; readonly words: readonly string[] }
  | { readonly kind: "scalar"; readonly scalar: Scalar; readonly facets: Datatype["facets"] }
  | { readonly kind: "list"; readonly items: readonly Alternative[] };

/** One attribute, one name of children, or the text, as a member of a record. */
export interface Field {
  /** "@" and an attribute's name, a child's name, or "#text". */
  readonly key: string;
  readonly role: "attribute" | "element" | "text";
  readonly source: Pick<Named, "uri" | "local" | "documentation">;
  readonly type: readonly Alternative[];
  readonly isRequired: boolean;
}

interface Declaration {
  readonly id: string;
  readonly documentation: string | undefined;
}

/** Another name for a type that is no record. */
export interface AliasDeclaration extends Declaration {
  readonly type: readonly Alternative[];
}

/** A complex type, or an element that is more than a simple value. */
export interface RecordDeclaration extends Declaration {
  readonly fields: readonly Field[];
  /** Whether a wildcard allows more. */
  readonly isOpen: boolean;
}

/** All that a template needs to write out. No two declarations have the same identifier. */
interface Declarations {
  /** They refer to records, and to earlier aliases. */
  readonly aliases: readonly AliasDeclaration[];
  readonly records: readonly RecordDeclaration[];
  readonly roots: readonly { readonly key: string; readonly type: readonly Alternative[] }[];
}

const scalar = (kind: Scalar, facets: Datatype["facets"] = []): Alternative => ({
  kind: "scalar",
  scalar: kind,
  facets,
});

function datumOf({ type, facets }: Datatype): Alternative {
  if (/^(NMTOKENS|IDREFS|ENTITIES)$/.test(type)) return { kind: "list", items: [scalar("string")] };
  if (/^(decimal|float|double)$/.test(type)) return scalar("number", facets);
  if (/integer$|^(unsigned)?(long|int|short|byte)$/i.test(type)) return scalar("integer", [...signOf(type), ...facets]);
  return scalar(type === "boolean" ? "boolean" : "string", facets);
}

/** The lower bound of an integer type that cannot be negative, as a facet. */
function signOf(type: string): Datatype["facets"] {
  if (type === "positiveInteger") return [["minInclusive", "1"]];
  return /^(unsigned|nonNegative)/.test(type) ? [["minInclusive", "0"]] : [];
}

function spelledOut({ words, datatypes, items, allowsAnyText }: Values): Alternative[] {
  if (allowsAnyText) return [scalar("string")];
  const alternatives: Alternative[] = [];
  if (words.length > 0) alternatives.push({ kind: "words", words });
  alternatives.push(...datatypes.map(datumOf));
  if (items) alternatives.push({ kind: "list", items: spelledOut(items) });
  return alternatives;
}

const isOpen = (content: Content): boolean => content.allowsOtherChildren || content.allowsOtherAttributes;

/** Whether it is text and nothing else, and so needs no record. */
function isSimple(content: Content): content is Content & { values: Values } {
  return content.allowsText && content.attributes.length + content.children.length === 0 && !isOpen(content);
}

/** An element of a named complex type uses the record of that type. */
const hasOwnRecord = (element: ElementModel): boolean => element.type?.kind !== "complex" && !isSimple(element);

function derivesFrom(type: TypeModel | undefined, base: TypeModel): boolean {
  return type !== undefined && (type === base || derivesFrom(type.base, base));
}

/** `reserved` are the identifiers that the language, or the template, needs for itself. */
export function declarationsOf(model: SchemaModel, reserved: readonly string[] = []): Declarations {
  return new Declarer(model, reserved).declarations();
}

const TEXT_SOURCE: Field["source"] = { uri: "", local: "text", documentation: undefined };

/** Hands out identifiers as they are needed. The order matters, as the first to ask gets the one without a number. */
class Declarer {
  readonly #model: SchemaModel;
  readonly #identify: (name: string) => string;
  readonly #ids = new Map<ElementModel | TypeModel, string>();

  constructor(model: SchemaModel, reserved: readonly string[]) {
    this.#model = model;
    this.#identify = identifiers("PascalCase", reserved);
  }

  declarations(): Declarations {
    const model = this.#model;
    // Identifiers go first to what people look for.
    const rootIds = new Map<ElementModel, string>();
    for (const root of model.roots)
      rootIds.set(root, hasOwnRecord(root) ? this.#idOf(root) : this.#identify(root.name));
    for (const type of model.types) if (type.kind !== "builtIn") this.#idOf(type);
    for (const element of model.elements) {
      if (element.definitions.length === 1 && hasOwnRecord(element)) this.#idOf(element);
    }

    const records = this.#records();
    const aliases = this.#aliases(rootIds);
    const roots = [...rootIds].map(([{ name }, id]) => ({ key: name, type: [{ kind: "declared" as const, id }] }));
    return { aliases, records, roots };
  }

  #records(): RecordDeclaration[] {
    const records: RecordDeclaration[] = [];
    // Working out fields adds the elements that they need, with only the definitions that hold there.
    for (const [subject, id] of this.#ids) {
      if (subject.kind === "simple") continue;
      records.push({
        id,
        documentation: subject.documentation,
        fields: this.#fieldsOf(subject),
        isOpen: isOpen(subject),
      });
    }
    return sorted(records, ({ id }) => id);
  }

  /** For the simple types, the roots that have no record of their own, and the attributes that no element has. */
  #aliases(rootIds: ReadonlyMap<ElementModel, string>): AliasDeclaration[] {
    const aliases: AliasDeclaration[] = [];
    const add = (id: string, { documentation }: Named, type: Alternative[]) =>
      aliases.push({ id, documentation, type });
    for (const type of this.#model.types) {
      if (type.kind === "simple") add(this.#idOf(type), type, type.values ? spelledOut(type.values) : []);
    }
    for (const [root, id] of rootIds) {
      if (!hasOwnRecord(root)) add(id, root, this.#typeOfElement(root));
    }
    for (const attribute of this.#model.attributes) {
      if (attribute.parents.length > 0) continue;
      add(this.#identify(`${attribute.name} attribute`), attribute, this.#typeOfValues(attribute.values));
    }
    return aliases;
  }

  #fieldsOf({ attributes, children, values }: Content): Field[] {
    const fields: Field[] = [];
    for (const { attribute, isRequired } of attributes) {
      const type = this.#typeOfValues(attribute.values);
      fields.push({ key: `@${attribute.name}`, role: "attribute", source: attribute, type, isRequired });
    }
    for (const { element, isRequired, mayRepeat } of children.toSorted((a, b) => a.order - b.order)) {
      const items = this.#typeOfElement(element);
      const type: Alternative[] = mayRepeat ? [{ kind: "list", items }] : items;
      fields.push({ key: element.name, role: "element", source: element, type, isRequired });
    }
    if (values) {
      const type = this.#typeOfValues(values);
      fields.push({ key: "#text", role: "text", source: TEXT_SOURCE, type, isRequired: false });
    }
    return fields;
  }

  #typeOfElement(element: ElementModel): Alternative[] {
    const own = this.#typeOfContent(element);
    return element.isNillable ? [...own, scalar("null")] : own;
  }

  #typeOfContent(element: ElementModel): Alternative[] {
    const { type } = element;
    if (type?.kind === "complex") {
      // `xsi:type` may choose any type that derives from the element's.
      const derived = this.#model.types.filter((other) => derivesFrom(other, type));
      return derived.map((other) => this.#declared(other));
    }
    return isSimple(element) ? this.#typeOfValues(element.values) : [this.#declared(element)];
  }

  #typeOfValues(values: Values): Alternative[] {
    return values.type?.kind === "simple" ? [this.#declared(values.type)] : spelledOut(values);
  }

  #declared(subject: ElementModel | TypeModel): Alternative {
    return { kind: "declared", id: this.#idOf(subject) };
  }

  #idOf(subject: ElementModel | TypeModel): string {
    return remembered(this.#ids, subject, () => this.#identify(subject.name));
  }
}
