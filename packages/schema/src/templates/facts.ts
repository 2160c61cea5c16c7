/** What there is to say of an element, attribute or type, for `odf schema show` and the HTML reference. */
import type { Datatype } from "../grammar/patterns.js";
import type { AttributeModel, Content, ElementModel, TypeModel, Values } from "../model/model.js";

export type Subject = ElementModel | AttributeModel | TypeModel;

export interface Fact {
  /** Missing for what has no name, such as text. */
  readonly subject?: Subject;
  readonly remark: string;
}

export interface Topic {
  readonly title: string;
  readonly facts: readonly Fact[];
}

const spellDatatype = ({ type, facets }: Datatype): string =>
  type + (facets.length > 0 ? ` (${facets.map((facet) => facet.join(" ")).join(", ")})` : "");

function spellValues({ words, datatypes, items, allowsAnyText }: Values): string {
  if (allowsAnyText) return "any text";
  const all = [...words.map((word) => JSON.stringify(word)), ...datatypes.map(spellDatatype)];
  return [...all, ...(items ? [`a list of ${spellValues(items)}`] : [])].join(" | ");
}

/** A few words say more than the name of their type. */
function inBrief(values: Values): string {
  const isShort = values.datatypes.length === 0 && spellValues(values).length < 80;
  return values.type?.kind === "simple" && !isShort ? values.type.name : spellValues(values);
}

const remarks = (...all: (string | false)[]): string => all.filter(Boolean).join(", ");

function topicsOfContent({ attributes, children, allowsOtherAttributes, allowsOtherChildren }: Content): Topic[] {
  const others = (isAllowed: boolean): Fact[] => (isAllowed ? [{ remark: "others, by a wildcard" }] : []);
  const isOrdered = children.some(({ order }) => order > 0);
  return [
    {
      title: "Attributes",
      facts: [
        ...attributes.map(({ attribute, isRequired }) => ({
          subject: attribute,
          remark: remarks(isRequired && "required", inBrief(attribute.values)),
        })),
        ...others(allowsOtherAttributes),
      ],
    },
    {
      title: "Children",
      facts: [
        ...children
          .toSorted((a, b) => a.order - b.order)
          .map(({ element, isRequired, mayRepeat, order }) => ({
            subject: element,
            remark: remarks(isOrdered && `place ${order + 1}`, isRequired && "required", mayRepeat && "may repeat"),
          })),
        ...others(allowsOtherChildren),
      ],
    },
  ];
}

export function topicsOf(subject: Subject): Topic[] {
  const listed = (title: string, all: readonly (Subject | undefined)[]): Topic => ({
    title,
    facts: [...new Set(all)].flatMap((each) => (each && each !== subject ? { subject: each, remark: "" } : [])),
  });
  const { values } = subject;
  const types = [...(values?.types ?? []), ...(values?.items?.types ?? [])];
  const isType = subject.kind !== "element" && subject.kind !== "attribute";
  return [
    { title: "Value", facts: values && subject.kind !== "builtIn" ? [{ remark: spellValues(values) }] : [] },
    listed("Type", subject.kind === "element" && subject.type ? [subject.type] : types),
    listed("Base", [isType ? subject.base : undefined]),
    ...(subject.kind === "attribute" ? [] : topicsOfContent(subject)),
    listed(isType ? "Used by" : "Parents", subject.parents),
  ].filter(({ facts }) => facts.length > 0);
}

/** Such as `element text:p` or `simple type length`. */
export function titleOf({ kind, name }: Subject): string {
  return `${{ element: kind, attribute: kind, builtIn: "built-in type", simple: "simple type", complex: "complex type" }[kind]} ${name}`;
}
