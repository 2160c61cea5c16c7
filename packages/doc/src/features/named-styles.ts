/** The cell styles that people know by name. */

import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { ensurePart } from "../core/parts.js";
import { checkText } from "../core/value.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellFormatter } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";
import { renameInPart, storedStyleName } from "../styles/rename.js";

const containerOf = (book: Workbook): OdfElement => ensurePart(book.files, "styles.xml").root.ensure("office:styles");

/** The stored form of a name, lengthened until no other style has it. */
function freeStoredName({ styles }: Workbook, name: string): string {
  let stored = storedStyleName(name);
  while (styles.automatic.named(stored).length > 0 || styles.findNamed("table-cell", stored)) stored += "_";
  return stored;
}

/** Adds the data style of a named style beside it, as it cannot use an automatic one. Returns its name. */
function addDataStyle(book: Workbook, owner: string, dataStyle: Markup): string {
  let count = 1;
  while (book.styles.find("data", `${owner}-N${count}`)) count++;
  const name = `${owner}-N${count}`;
  containerOf(book).add(withAttributes(dataStyle, { "style:name": name }));
  return name;
}

function newStyle({ styles }: Workbook, name: string, stored: string): Markup {
  const inheritsDefault = stored !== "Default" && styles.findNamed("table-cell", "Default");
  return markup("style:style", {
    "style:name": stored,
    "style:display-name": stored === name ? undefined : name,
    "style:family": "table-cell",
    "style:parent-style-name": inheritsDefault ? "Default" : undefined,
  });
}

/** Adds a named cell style, or puts a format on top of the one of that name. Returns its stored name. */
export function defineStyle(book: Workbook, name: string, format: CellFormat): string {
  const { styles } = book;
  if (!checkText(name, {})) throw new OdfError("invalid-argument", "a style needs a name");
  const old = styles.named("table-cell").get(name);
  const stored = old ? (old.attributes["style:name"] ?? storedStyleName(name)) : freeStoredName(book, name);
  const change = cellFormatter(styles, format, (dataStyle) => addDataStyle(book, stored, dataStyle));
  if (old && typeof format.style === "string") {
    const ancestors = styles.lineage("table-cell", styles.namedCellStyle(format.style));
    if (ancestors.includes(old)) {
      throw new OdfError("invalid-argument", `the style ${shown(name)} would inherit from itself`);
    }
  }

  const style = change(old ?? newStyle(book, name, stored));
  if (old && (format.numberFormat !== undefined || format.style !== undefined)) book.results.formatsWillChange();
  const container = containerOf(book);
  const element = container
    .children("style:style")
    .find((each) => each.getRaw("style:name") === stored && each.getRaw("style:family") === "table-cell");
  if (element) element.become(style);
  else container.add(style);
  return stored;
}

/** What used the style, or inherited from it, goes to its parent. */
export function removeStyle(book: Workbook, name: string): void {
  const { styles } = book;
  const stored = styles.namedCellStyle(name);
  if (stored === "Default") throw new OdfError("invalid-argument", "the Default style cannot be removed");
  book.results.formatsWillChange();
  const parent = styles.findNamed("table-cell", stored)?.attributes["style:parent-style-name"];
  const containers = [styles.namedContainer, book.content.root.child("office:automatic-styles")];
  for (const style of containers.flatMap((container) => container?.children("style:style") ?? [])) {
    if (style.getRaw("style:family") !== "table-cell") continue;
    if (style.getRaw("style:parent-style-name") === stored) style.setRaw("style:parent-style-name", parent);
    if (style.getRaw("style:name") === stored && style.parent === styles.namedContainer) style.remove();
  }
  renameInPart(book.content, stored, parent ?? "Default");
}
