/** Takes out what lies between pairs of marks, as deleting it in an office suite would. */

import { ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { type Content, childrenOf, elementsIn, isMarkup, type Markup, markup, pushContent } from "@odfsmith/xml";
import { isParagraph, SOFT_BREAK } from "../../core/inline.js";
import { Item } from "../model/item.js";
import { halfOf } from "../ranges.js";
import { TRACKED } from "./regions.js";

/** They have a text of their own, which is never joined with that around them. */
const STORIES = /^(text:note-body|office:annotation|table:table-cell|draw:(?!a$))/;
/** They go when a cut leaves them empty. */
const WRAPPERS = /^text:(list(-item|-header)?|numbered-paragraph|section|span|a|meta)$/;

/** A paragraph that is being built, and whose end was cut off, so that the next one joins it. */
interface Draft {
  name: string;
  attributes: Markup["attributes"];
  readonly children: Content[];
}

const isMark = ({ name }: Markup): boolean => /^text:(change|bookmark)|-mark|-end$/.test(name) || name === SOFT_BREAK;

function hasContent({ children }: Pick<Markup, "children">): boolean {
  return children.some((child) => {
    if (!isMarkup(child)) return typeof child === "string";
    return WRAPPERS.test(child.name) ? hasContent(child) : !isMark(child);
  });
}

/** With the spaces beside its marks spelled out, which a cut could otherwise make collapse. */
function respelled(paragraph: Markup): Markup {
  const item = new Item("paragraph", paragraph);
  item.edit();
  return item.toMarkup();
}

class Cutter {
  readonly #keys: ReadonlySet<string>;
  readonly #open = new Set<string>();
  /** The marks of other ranges that lay in what was cut. They go to the place of the cut. */
  #carried: Markup[] = [];
  #joining: Draft | undefined;
  /** Grows whenever one of the ranges starts or ends. */
  #events = 0;

  constructor(keys: ReadonlySet<string>) {
    this.#keys = keys;
  }

  /** What is left of an element's content. */
  within(parent: Markup, isInline: boolean): Content[] {
    const children: Content[] = [];
    for (const child of parent.children) {
      if (isMarkup(child)) for (const each of this.#visit(child, isInline)) pushContent(children, each);
      else if (this.#open.size === 0) pushContent(children, child);
    }
    return children;
  }

  #visit(element: Markup, isInline: boolean): Content[] {
    const half = halfOf(element);
    if (half && this.#keys.has(half.key)) return this.#atMark(half.key, half.isStart, isInline);
    if (element.name === TRACKED) return [element];
    const wasOpen = this.#open.size > 0;
    if (wasOpen && !this.#holdsMark(element)) return this.#drop(element);

    const before = this.#events;
    const left = this.#descend(element, isInline, wasOpen);
    if (!wasOpen && this.#events === before) return isParagraph(element) ? left : [element];
    return left;
  }

  #holdsMark(element: Markup): boolean {
    for (const each of elementsIn(element)) if (this.#keys.has(halfOf(each)?.key ?? "")) return true;
    return false;
  }

  #atMark(key: string, isStart: boolean, isInline: boolean): Content[] {
    this.#events++;
    if (isStart) this.#open.add(key);
    else this.#open.delete(key);
    if (this.#open.size > 0) return [];
    if (!isInline) this.#joining = undefined;
    return isInline ? this.#takeCarried() : [];
  }

  #takeCarried(): Markup[] {
    const keys = this.#carried.map((mark) => halfOf(mark)?.key);
    const isAlone = (_: Markup, index: number): boolean => keys.filter((key) => key === keys[index]).length === 1;
    return this.#carried.splice(0).filter(isAlone);
  }

  /** A table that is only partly cut keeps its grid. */
  #drop(element: Markup): Content[] {
    const { name } = element;
    if (name === ROW || ROW_WRAPPERS.has(name))
      return [{ ...element, children: childrenOf(element).flatMap((child) => this.#drop(child)) }];
    if (/^table:table(-header)?-column/.test(name)) return [element];
    for (const each of elementsIn(element))
      if (halfOf(each) && each.name !== "office:annotation") this.#carried.push(each);
    return name.endsWith("table-cell") ? [{ ...element, children: [markup("text:p")] }] : [];
  }

  #descend(element: Markup, isInline: boolean, wasOpen: boolean): Content[] {
    if (isParagraph(element)) return this.#paragraph(element, wasOpen);
    const isStory = STORIES.test(element.name);
    if (isStory) this.#joining = undefined;
    const joining = this.#joining;
    const children = this.within(element, isInline && !isStory);
    if (isStory) this.#joining = joining;
    const isEmpty = WRAPPERS.test(element.name) && !children.some((child) => isInline || isMarkup(child));
    return isEmpty ? [] : [{ ...element, children }];
  }

  #paragraph(element: Markup, wasOpen: boolean): Content[] {
    const above = wasOpen ? this.#joining : undefined;
    const leading = wasOpen ? [] : this.#takeCarried();
    const before = this.#events;
    const children = [...leading, ...this.within(this.#holdsMark(element) ? respelled(element) : element, true)];
    if (!wasOpen && this.#events === before) return [leading.length > 0 ? { ...element, children } : element];

    const own: Draft = { name: element.name, attributes: element.attributes, children };
    const isOpen = this.#open.size > 0;
    const joins = above !== undefined;
    if (joins) for (const child of children) pushContent(above.children, child);
    const result = joins ? above : own;
    this.#joining = isOpen ? result : undefined;
    if (joins) return [];

    // Where nothing is left before the cut, the paragraph after it keeps its own format and place.
    if (!isOpen || hasContent(own)) return [own];
    this.#joining = undefined;
    this.#carried.push(...[...elementsIn(own)].filter(isMark));
    return [];
  }
}

/** A story without the ranges that have these keys of `halfOf`, and without their marks. */
export function cutRanges(story: Markup, keys: ReadonlySet<string>): Markup {
  // A range that lacks its end would take all the rest along.
  const seen = new Set<string>();
  const whole = new Set<string>();
  for (const element of elementsIn(story)) {
    const half = halfOf(element);
    if (!half || !keys.has(half.key)) continue;
    if (half.isStart) seen.add(half.key);
    else if (seen.has(half.key)) whole.add(half.key);
  }
  return whole.size > 0 ? { ...story, children: new Cutter(whole).within(story, false) } : story;
}
