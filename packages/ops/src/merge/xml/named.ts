/** Merges children that are told apart by their names, and whose order says nothing. */
import { ruleOf } from "@odfsmith/dom";
import { type Markup, markup, textOf } from "@odfsmith/xml";
import { NAMING, textIn } from "../../derived/blocks.js";
import { mapSides, type Sides } from "../sides.js";
import type { ElementMerger } from "./element-merger.js";

/** An element as a conflict lists it: its words, or else its start tag. */
export function summaryOf(element: Markup | undefined): string | null {
  if (!element) return null;
  const attributes = Object.entries(element.attributes).map(([key, value]) => `${key}="${value}"`);
  return textIn(element) || [element.name, ...attributes].join(" ");
}

function identityOf(element: Markup): string {
  const { name, attributes } = element;
  // A keyword is its own name.
  const own = name === "meta:keyword" ? textOf(element) : "";
  const id = name === "text:changed-region" ? (attributes["text:id"] ?? attributes["xml:id"]) : "";
  return JSON.stringify([name, own, id, ...NAMING.map((key) => attributes[key])]);
}

function byIdentity(list: readonly Markup[]): Map<string, Markup> {
  const named = new Map<string, Markup>();
  for (const child of list) {
    let name = identityOf(child);
    while (named.has(name)) name += "+";
    named.set(name, child);
  }
  return named;
}

/** One of these that is gone is one whose content is all gone. */
const CONTAINERS =
  /-(properties|decls)$|^(text:tracked-changes|table:(named-expressions|database-ranges|shapes)|calcext:conditional-formats)$/;

function mergeOne(
  merger: ElementMerger,
  { base, ours, theirs }: Sides<Markup | undefined>,
  place: string,
): Markup | undefined {
  const kept = (ours ?? theirs) as Markup;
  const none = markup(kept.name);
  if (ours && theirs) return merger.element({ base: base ?? none, ours, theirs }, place);
  if (!base) return ours ?? merger.adopt(kept);
  if (CONTAINERS.test(base.name)) {
    const merged = merger.element({ base, ours: ours ?? none, theirs: theirs ?? none }, place);
    return merged.children.length > 0 || Object.keys(merged.attributes).length > 0 ? merged : undefined;
  }
  if (merger.views.base.key(base) === merger.views[ours ? "ours" : "theirs"].key(kept)) return undefined;
  merger.conflicts.add("element", place, mapSides({ base, ours, theirs }, summaryOf));
  return ours;
}

/** The result is in the order that the schema has for the children of `parent`. */
export function mergeByName(
  merger: ElementMerger,
  parent: string,
  lists: Sides<readonly Markup[]>,
  place: string,
): Markup[] {
  const named = mapSides(lists, byIdentity);
  const merged = [...new Map([...named.ours, ...named.theirs])].flatMap(([name, { name: element, attributes }]) => {
    const label = NAMING.map((key) => attributes[key]).find(Boolean);
    const inner = `${place}/${element}${label ? `[${label}]` : ""}`;
    return (
      mergeOne(
        merger,
        mapSides(named, (all) => all.get(name)),
        inner,
      ) ?? []
    );
  });

  const rules = ruleOf(parent)?.children;
  // A foreign element stays behind the one before it.
  let order = -1;
  const ranked = merged.map((element) => {
    order = rules?.get(element.name)?.order ?? order;
    return { element, order };
  });
  return ranked.sort((a, b) => a.order - b.order).map(({ element }) => element);
}
