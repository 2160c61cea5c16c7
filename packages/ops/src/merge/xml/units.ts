/**
 * The children of an element as a flat series. Lists and sections are no units: each unit has the chain of those that
 * lie around it, so that it can move into them and out of them.
 */
import { Item, Runs } from "@odfsmith/doc/inside";
import { asCount, COLUMNS_REPEATED, ROW, ROWS_REPEATED, withCount } from "@odfsmith/dom";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";

/** A paragraph or a part of one, a table, a row, a slide, a shape or any other element. */
export interface Unit {
  readonly element: Markup;
  /** Outermost first. */
  readonly chain: readonly Markup[];
  /** For each of the chain: whether it begins here, although the unit before lies in one like it. */
  readonly begins: readonly boolean[];
  /** Whether it is the rest of the paragraph before it. */
  readonly continues: boolean;
}

/** Longer runs of rows and cells stay runs. */
const MAX_UNROLLED = 1000;

/** Each repeated row or cell by itself. */
export function withoutRuns(list: readonly Markup[]): Markup[] {
  return list.flatMap((element) => {
    if (element.name === "text:soft-page-break") return [];
    const attribute = element.name === ROW ? ROWS_REPEATED : COLUMNS_REPEATED;
    const count = asCount(element.attributes[attribute]);
    if (count === 1 || count > MAX_UNROLLED) return element;
    return Array.from({ length: count }, () => withCount(element, attribute, 1));
  });
}

const isItem = ({ name }: Markup): boolean => /^text:(list-(item|header)|numbered-paragraph)$/.test(name);
const isText = (element: Markup): boolean => Runs.isParagraph(element) || /^text:(list|section)$/.test(element.name);

/** The units of some children. */
export function unitsOf(children: readonly Markup[]): Unit[] {
  if (!children.some(isText))
    return withoutRuns(children).map((element) => ({ element, chain: [], begins: [], continues: false }));
  const { items } = new Item("story", markup("text:section", {}, children)).children;
  return items.map(({ tag, chain }, index) => {
    const previous = items[index - 1]?.chain ?? [];
    const begins = chain.map((own, depth) => {
      const isAtEdge = previous[depth]?.name === own.name && previous[depth - 1] === chain[depth - 1];
      return own !== previous[depth] && (isItem(own) || isAtEdge);
    });
    return { element: tag, chain, begins, continues: false };
  });
}

/** Whether a unit can go on in a list, item or section that the one before it has opened. */
function isLike(open: Markup | undefined, own: Markup): boolean {
  const keys = own.name === "text:list" ? ["text:style-name"] : ["text:name"];
  return open?.name === own.name && keys.every((key) => open.attributes[key] === own.attributes[key]);
}

function joined(first: Markup, second: Markup): Markup {
  const paragraph = new Item("paragraph", first);
  const content = paragraph.edit();
  content.splice(content.items.length, 0, new Item("paragraph", second).children.items);
  return paragraph.toMarkup();
}

/** The children that some units come to. */
export function childrenFrom(units: readonly Unit[]): Markup[] {
  const items: Item[] = [];
  for (const { element, chain, begins, continues } of units) {
    const last = items.at(-1);
    if (continues && last && Runs.isParagraph(last.tag)) {
      items[items.length - 1] = new Item("other", joined(last.tag, element), last.chain);
      continue;
    }
    const open = last?.chain ?? [];
    const shared = [...chain, undefined].findIndex((own, depth) => !own || begins[depth] || !isLike(open[depth], own));
    const opened = chain.slice(shared).map((tag) => ({ ...tag, children: [] }));
    items.push(new Item("other", element, [...open.slice(0, shared), ...opened]));
  }
  const story = new Item("story", markup("text:section"));
  story.edit().splice(0, 0, items);
  return childrenOf(story.toMarkup());
}
