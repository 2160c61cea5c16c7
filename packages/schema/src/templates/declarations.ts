/** A schema as records and aliases: the one mapping that the templates for TypeScript, Python and JSON Schema spell. */
import type { Datatype } from "../grammar/patterns.js";
import type { Content, ElementModel, Named, SchemaModel, TypeModel, Values } from "../model/model.js";
import { remembered } from "../support/collections.js";
import { identifiers } from "./identifiers.js";

export type Scalar = "string" | "number" | "integer" | "boolean" | "null";

/** A type is a list of these, any of which will do. */
export type Alternative =
  | { readonly kind: "declared"; readonly id: string }
  | { readonly kind: "words"; readonly words: readonly string[] }
  | { readonly kind: "scalar"; readonly scalar: Scalar; readonly facets: Datatype["facets"] }
  | { readonly kind: "list"; readonly items: readonly Alternative[] };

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

export interface RecordDeclaration extends Declaration {
  readonly fields: readonly Field[];
  /** Whether a wildcard allows more. */
  readonly isOpen: boolean;
}

export interface Declarations {
  /** They refer to records, and to earlier aliases. */
  readonly aliases: readonly (Declaration & { readonly type: readonly Alternative[] })[];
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
  if (!/integer$|^(unsigned)?(long|int|short|byte)$/i.test(type))
    return scalar(type === "boolean" ? type : "string", facets);
  const least = type === "positiveInteger" ? "1" : /^(unsigned|nonNegative)/.test(type) ? "0" : undefined;
  return scalar("integer", least ? [["minInclusive", least], ...facets] : facets);
}

function spelledOut({ words, datatypes, items, allowsAnyText }: Values): Alternative[] {
  if (allowsAnyText) return [scalar("string")];
  return [
    ...(words.length > 0 ? [{ kind: "words", words } as const] : []),
    ...datatypes.map(datumOf),
    ...(items ? [{ kind: "list", items: spelledOut(items) } as const] : []),
  ];
}

const isSimple = (content: Content): content is Content & { values: Values } =>
  content.allowsText &&
  content.attributes.length + content.children.length === 0 &&
  !(content.allowsOtherChildren || content.allowsOtherAttributes);

/** `reserved` are the identifiers that the language, or the template, needs for itself. */
export function declarationsOf(model: SchemaModel, reserved: readonly string[] = []): Declarations {
  const identify = identifiers("PascalCase", reserved);
  const ids = new Map<ElementModel | TypeModel, string>();
  const idOf = (subject: ElementModel | TypeModel): string => remembered(ids, subject, () => identify(subject.name));
  const declared = (subject: ElementModel | TypeModel): Alternative => ({ kind: "declared", id: idOf(subject) });
  const typeOfValues = (values: Values): Alternative[] =>
    values.type?.kind === "simple" ? [declared(values.type)] : spelledOut(values);
  const derivesFrom = (type: TypeModel | undefined, base: TypeModel): boolean =>
    type !== undefined && (type === base || derivesFrom(type.base, base));

  /** `xsi:type` may choose any type that derives from the element's. */
  function typeOfElement(element: ElementModel): Alternative[] {
    const { type } = element;
    const own =
      type?.kind === "complex"
        ? model.types.filter((other) => derivesFrom(other, type)).map(declared)
        : isSimple(element)
          ? typeOfValues(element.values)
          : [declared(element)];
    return element.isNillable ? [...own, scalar("null")] : own;
  }

  function fieldsOf({ attributes, children, values }: Content): Field[] {
    const text = { key: "#text", role: "text", source: { uri: "", local: "text", documentation: undefined } } as const;
    return [
      ...attributes.map(({ attribute: source, isRequired }): Field => {
        return { key: `@${source.name}`, role: "attribute", source, type: typeOfValues(source.values), isRequired };
      }),
      ...children
        .toSorted((a, b) => a.order - b.order)
        .map(({ element: source, isRequired, mayRepeat }): Field => {
          const items = typeOfElement(source);
          return {
            key: source.name,
            role: "element",
            source,
            type: mayRepeat ? [{ kind: "list", items }] : items,
            isRequired,
          };
        }),
      ...(values ? [{ ...text, type: typeOfValues(values), isRequired: false }] : []),
    ];
  }

  const alias = (id: string, { documentation }: Named, type: Alternative[]) => ({ id, documentation, type });
  const types = model.types.filter(({ kind }) => kind !== "builtIn");
  const isRecord = (element: ElementModel): boolean => element.type?.kind !== "complex" && !isSimple(element);
  // Identifiers go first to what people look for.
  const rootIds = model.roots.map((root) => (isRecord(root) ? idOf(root) : identify(root.name)));
  for (const subject of [...types, ...model.elements.filter((each) => each.definitions.length === 1 && isRecord(each))])
    idOf(subject);

  const records: RecordDeclaration[] = [];
  // Working out fields adds the elements that they need, with only the definitions that hold there.
  for (const [subject, id] of ids) {
    if (subject.kind === "simple") continue;
    const isOpen = subject.allowsOtherChildren || subject.allowsOtherAttributes;
    records.push({ id, documentation: subject.documentation, fields: fieldsOf(subject), isOpen });
  }
  const aliases = [
    ...types.flatMap((type) =>
      type.kind === "simple" ? alias(idOf(type), type, type.values ? spelledOut(type.values) : []) : [],
    ),
    ...model.roots.flatMap((root, index) =>
      isRecord(root) ? [] : alias(rootIds[index] ?? "", root, typeOfElement(root)),
    ),
    ...model.attributes
      .filter(({ parents }) => parents.length === 0)
      .map((attribute) => alias(identify(`${attribute.name} attribute`), attribute, typeOfValues(attribute.values))),
  ];
  return {
    aliases,
    records: records.sort((a, b) => (a.id < b.id ? -1 : 1)),
    roots: model.roots.map(({ name }, index) => ({
      key: name,
      type: [{ kind: "declared", id: rootIds[index] ?? "" }],
    })),
  };
}
