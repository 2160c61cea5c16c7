/** XML as plain, immutable values with canonical names: for building, copying and comparing. */

/** An element with its content. Its namespace declarations, if it has any, are among the attributes. */
export interface Markup {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly Content[];
}

/** A comment or processing instruction, as written. */
export interface Aside {
  readonly aside: string;
}

/** What an element holds. A string is character data, without any escapes. */
export type Content = Markup | Aside | string;
/** An undefined value stands for an absent attribute. */
export type AttributeChanges = Readonly<Record<string, string | number | boolean | undefined>>;

/** Plain assignment would lose an attribute named `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Builds an element. Undefined attributes, and children that are undefined, false or empty, are left out. */
export function markup(
  name: string,
  given: AttributeChanges = {},
  children: readonly (Content | undefined | false)[] = [],
): Markup {
  const attributes: Record<string, string> = {};
  for (const key in given) if (given[key] !== undefined) setOwn(attributes, key, String(given[key]));
  return { name, attributes, children: children.filter((child): child is Content => Boolean(child)) };
}

/** A copy with some attributes set, and those given as undefined removed. */
export function withAttributes(element: Markup, changes: AttributeChanges): Markup {
  return markup(element.name, { ...element.attributes, ...changes }, element.children);
}

/** Whether it is an element, and not text or an aside. */
export function isMarkup(content: Content | undefined): content is Markup {
  return typeof content === "object" && "name" in content;
}

/** The child elements: all, or those of one name. A missing element has none. */
export function childrenOf(element: Markup | undefined, name?: string): Markup[] {
  return element?.children.filter((child): child is Markup => isMarkup(child) && (!name || child.name === name)) ?? [];
}

/** The first child element of that name, if there is one. */
export function childOf(element: Markup | undefined, name: string): Markup | undefined {
  return element?.children.find((child): child is Markup => isMarkup(child) && child.name === name);
}

/** All the character data within. */
export function textOf(content: Content | undefined): string {
  if (typeof content === "string") return content;
  return isMarkup(content) ? content.children.map(textOf).join("") : "";
}

/** The element and all elements within it, in document order. */
export function* elementsIn(element: Markup): Generator<Markup> {
  yield element;
  for (const child of element.children) if (isMarkup(child)) yield* elementsIn(child);
}

/** Maps every element, innermost first. What `change` leaves alone keeps its identity. */
export function mapElements(element: Markup, change: (element: Markup) => Markup): Markup {
  const children = element.children.map((child) => (isMarkup(child) ? mapElements(child, change) : child));
  const isSame = children.every((child, index) => child === element.children[index]);
  return change(isSame ? element : { ...element, children });
}

/** Adds content to a list, so that text never stands beside text. */
export function pushContent(children: Content[], content: Content): void {
  const last = children.length - 1;
  if (typeof content === "string" && last >= 0 && typeof children[last] === "string") children[last] += content;
  else if (content) children.push(content);
}
