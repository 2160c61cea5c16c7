/** What there is to say of an element, attribute or type, for `odf schema show` and the HTML reference. */
import type { Datatype } from "../grammar/patterns.js";
import type { AttributeModel, Content, ElementModel, TypeModel, Values } from "../model/model.js";

/** What can be looked up by name. */
export type Subject = ElementModel | AttributeModel | TypeModel;

interface Fact {
  /** Missing for what has no name, such as text. */
  readonly subject?: Subject;
  readonly remark: string;
}

interface Topic {
  readonly title: string;
  readonly facts: readonly Fact[];
}

const spellDatatype = ({ type, facets }: Datatype): string =>
  type + (facets.length > 0 ? ` (${facets.map((facet) => facet.join(" ")).join(", ")})` : "");

function spellValues({ words, datatypes, items, allowsAnyText }: Values): string {
  if (allowsAnyText) return "any text";
  const all = [...words.map((word) => JSON.stringify(word)), ...datatypes.map(spellDatatype)];
  if (items) all.push(`a list of ${spellValues(items)}`);
  return all.join(" | ");
}

/** So many characters of words are too many to stand in for a name. */
const LONG = 80;

/** A few words say more than the name of their type. */
function inBrief(values: Values): string {
  const isShort = values.datatypes.length === 0 && spellValues(values).length < LONG;
  return values.type?.kind === "simple" && !isShort ? values.type.name : spellValues(values);
}

const remarks = (...all: (string | false)[]): string => all.filter(Boolean).join(", ");

const WILDCARD: Fact = { remark: "others, by a wildcard" };

function attributesTopic({ attributes, allowsOtherAttributes }: Content): Topic {
  const facts: Fact[] = attributes.map(({ attribute, isRequired }) => ({
    subject: attribute,
    remark: remarks(isRequired && "required", inBrief(attribute.values)),
  }));
  if (allowsOtherAttributes) facts.push(WILDCARD);
  return { title: "Attributes", facts };
}

function childrenTopic({ children, allowsOtherChildren }: Content): Topic {
  const isOrdered = children.some(({ order }) => order > 0);
  const inOrder = children.toSorted((a, b) => a.order - b.order);
  const facts: Fact[] = inOrder.map(({ element, isRequired, mayRepeat, order }) => ({
    subject: element,
    remark: remarks(isOrdered && `place ${order + 1}`, isRequired && "required", mayRepeat && "may repeat"),
  }));
  if (allowsOtherChildren) facts.push(WILDCARD);
  return { title: "Children", facts };
}

function typesOf(subject: Subject): Subject[] {
  if (subject.kind === "element" && subject.type) return [subject.type];
  const { values } = subject;
  return [...(values?.types ?? []), ...(values?.items?.types ?? [])];
}

/** In the order in which they are to be shown. A topic with nothing to say is left out. */
export function topicsOf(subject: Subject): Topic[] {
  const listing = (title: string, all: readonly Subject[]): Topic => {
    const others = [...new Set(all)].filter((each) => each !== subject);
    return { title, facts: others.map((other) => ({ subject: other, remark: "" })) };
  };
  const isType = subject.kind !== "element" && subject.kind !== "attribute";

  const topics: Topic[] = [];
  if (subject.values && subject.kind !== "builtIn")
    topics.push({ title: "Value", facts: [{ remark: spellValues(subject.values) }] });
  topics.push(listing("Type", typesOf(subject)));
  if (isType && subject.base) topics.push(listing("Base", [subject.base]));
  if (subject.kind !== "attribute") topics.push(attributesTopic(subject), childrenTopic(subject));
  topics.push(listing(isType ? "Used by" : "Parents", subject.parents));
  return topics.filter(({ facts }) => facts.length > 0);
}

const KIND_NAMES: Readonly<Record<Subject["kind"], string>> = {
  element: "element",
  attribute: "attribute",
  builtIn: "built-in type",
  simple: "simple type",
  complex: "complex type",
};

/** Such as `element text:p` or `simple type length`. */
export function titleOf({ kind, name }: Subject): string {
  return `${KIND_NAMES[kind]} ${name}`;
}
