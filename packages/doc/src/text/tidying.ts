/** What must follow when text is removed or rewritten, so that nothing of the old is left behind. */
import { CELL, type OdfElement } from "@odfsmith/dom";
import { elementsIn } from "@odfsmith/xml";
import type { StyleSheet } from "../styles/style-sheet.js";
import { CHANGE_ID, idOfRegion, idsMarkedIn, storyAround, trackedIn } from "./changes/regions.js";
import { isBlockWrapper } from "./model/item.js";
import { keepingRanges } from "./ranges.js";
import { renumber } from "./renumber.js";

/** Whether an attribute of a cell holds its value, which would win over a new text. */
export const isStoredValue = (name: string): boolean => /value|formula|currency/.test(name);

/** Call when the text of a cell has changed, with the cell or a block in it. Anything else is passed over. */
export function forgetStoredValue(element: OdfElement | undefined): void {
  let cell = element;
  while (cell && (isBlockWrapper(cell.name) || /^text:[ph]$/.test(cell.name))) cell = cell.parent;
  if (cell?.name !== CELL) return;
  const isPlainText = Object.entries(cell.attributes).every(
    ([name, value]) => !isStoredValue(name) || (name.endsWith("type") && value === "string"),
  );
  if (!isPlainText) for (const name of Object.keys(cell.attributes).filter(isStoredValue)) cell.setRaw(name, undefined);
}

/** Runs an edit that removes some of what `scope` holds. Ranges shrink, notes are counted anew, and changes whose text is gone go too. */
export function tidying(scope: OdfElement, styles: StyleSheet, edit: () => void): void {
  const inside = [...elementsIn(scope.toMarkup())];
  const changes = new Set(inside.flatMap(({ attributes }) => attributes[CHANGE_ID] ?? []));
  const story = storyAround(scope);
  keepingRanges(scope, edit);

  if (story && changes.size > 0) {
    const marked = idsMarkedIn(story.toMarkup());
    for (const region of trackedIn(story)?.children() ?? []) {
      const id = idOfRegion(region.tag());
      if (changes.has(id) && !marked.has(id)) region.remove();
    }
  }
  if (inside.some(({ name }) => name === "text:note" || name === "text:sequence")) renumber(styles);
}
