import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { renameStyles } from "@odfsmith/pkg";
import type { Bytes, Markup } from "@odfsmith/xml";

/**
 * Maps every name in a part that may be an automatic style's. Rows for which `mayConcern` is false are passed
 * over unparsed.
 */
export function mapStyleNames(
  part: XmlPart,
  rename: (name: string) => string,
  mayConcern: (row: Bytes) => boolean = () => true,
): void {
  const renamed = (element: Markup): Markup => renameStyles(element, rename);
  const visit = (element: OdfElement): void => {
    if (element.name === "office:text") {
      const { markup: old, checkIn } = element.checkOut();
      const changed = renamed(old);
      if (changed !== old) checkIn(changed);
      return;
    }
    const tag = element.tag();
    for (const [key, value] of Object.entries(renamed(tag).attributes))
      if (value !== tag.attributes[key]) element.setRaw(key, value);
    for (const child of element.loadedChildren()) visit(child);
  };
  visit(part.root);

  for (const row of part.deferred.below(part.tree.document)) {
    if (!mayConcern(row.bytes())) continue;
    const { tag, cells } = row;
    if (renamed(tag) !== tag) row.setTag(renamed(tag));
    const isChanged = (cell: Markup): boolean => renamed(cell) !== cell;
    if (!cells.runs.some((run) => run.repeat > 0 && isChanged(cells.markup(run)))) continue;
    row.edit((own) => {
      for (const run of own.runs) if (run.repeat > 0) own.replace(run, renamed(own.markup(run)));
    });
  }
}

/** Makes all that uses the style `from` use `to`. */
export function renameInPart(part: XmlPart, from: string, to: string): void {
  mapStyleNames(
    part,
    (name) => (name === from ? to : name),
    (row) => row.includes(from),
  );
}

/** A renaming that changes no name, and adds each that it is asked about to `names`. */
export function noting(names: Set<string>): (name: string) => string {
  return (name) => {
    names.add(name);
    return name;
  };
}

/** The names of all styles that a part refers to. */
export function namesUsedIn(part: XmlPart): Set<string> {
  const names = new Set<string>();
  mapStyleNames(part, noting(names));
  return names;
}

/** Style names are XML names, so office suites write other characters as "_20_" and the like. */
export function storedStyleName(name: string): string {
  return name.replace(/^[^A-Za-z]|[^A-Za-z\d.-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`);
}
