import type { Markup } from "@odfsmith/xml";
import type { View } from "../../derived/view.js";
import type { Conflicts } from "../conflict.js";
import type { Sides } from "../sides.js";

/** What the merges of children and of paragraphs need of the `Merger` that calls them. */
export interface ElementMerger {
  readonly views: Sides<View>;
  readonly conflicts: Conflicts;
  readonly commentsInText: boolean;
  adopt(element: Markup): Markup;
  element(elements: Sides<Markup>, place: string): Markup;
  tag(elements: Sides<Markup>, place: string): Markup;
}
