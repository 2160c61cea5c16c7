/** Compares what cells have besides a value and a format: validations, comments, shapes, and text with formats. */
import { CellContent, Meaning } from "@odfsmith/doc/inside";
import { type Area, addressOf, addressOfArea } from "@odfsmith/formula";
import { childrenOf, type Markup } from "@odfsmith/xml";
import { formatsFor } from "../../basics/formats.js";
import { type CellPair, cellPairs, type RowPair, type Side } from "../../basics/stretches.js";
import { toThing } from "../../basics/things.js";
import { VALIDATION } from "../../basics/validations.js";
import { validationsOf } from "../../derived/validations.js";
import type { Change } from "../../operations/change.js";
import { IN_CELL } from "../../operations/sheet/features.js";
import type { Recorder } from "../recorder.js";
import { addToRow, type Patch, Patches } from "./patches.js";

const isPlain = ({ name }: Markup): boolean => name === "text:s" || name === "text:tab";

function isRichText(cell: Markup): boolean {
  const paragraphs = childrenOf(cell).filter(CellContent.isCellText);
  const { value, formula } = CellContent.contentOf(cell);
  return typeof value === "string" && formula === null && paragraphs.some((each) => !childrenOf(each).every(isPlain));
}

function changesIn(ours: Side, theirs: Side, area: Area, { old, wanted }: CellPair): Change[] {
  const hasObjects = (cell: Markup): boolean =>
    childrenOf(cell).some((child) => child.name !== "text:p" || childrenOf(child).length > 0);
  if (area.rowCount * area.columnCount > 1 || !(hasObjects(old) || hasObjects(wanted))) return [];
  return (["setRichText", "setComment", "setCellShapes"] as const).flatMap((name) => {
    const ownIn = (cell: Markup): Markup[] => childrenOf(cell).filter((child) => IN_CELL[name].test(child.name));
    const meaningIn = ({ book }: Side, cell: Markup): string =>
      ownIn(cell)
        .map((each) => Meaning.meaningOf(each, book.styles.automatic.meaning))
        .join("");
    if ((name === "setRichText" && !isRichText(wanted)) || meaningIn(ours, old) === meaningIn(theirs, wanted))
      return [];
    const elements = ownIn(wanted);
    return {
      name,
      sheet: ours.grid.name,
      cell: addressOf(area),
      content: elements.map(toThing),
      ...formatsFor(theirs.book.content, elements),
    };
  });
}

/** Makes the operations on the working copy. Equal validations must have equal names. */
export function diffCellObjects(recorder: Recorder, ours: Side, theirs: Side, pending: readonly RowPair[]): void {
  const changes: Change[] = [];
  const patches = new Patches();
  for (const rows of pending) {
    const inRow: Patch[] = [];
    for (const pair of cellPairs(ours, theirs, rows)) {
      const area = { row: rows.first, rowCount: rows.repeat, column: pair.first, columnCount: pair.repeat };
      const from = pair.old.attributes[VALIDATION];
      const to = pair.wanted.attributes[VALIDATION];
      if (from !== to) addToRow(inRow, { area, key: `${from} ${to}`, from, to });
      changes.push(...changesIn(ours, theirs, area, pair));
    }
    patches.addRow(inRow);
  }

  const rules = validationsOf(theirs.book);
  for (const { area, to } of patches.all) {
    const rule = rules.get(to ?? "");
    if (rule || to === undefined)
      recorder.attempt({
        name: "setValidation",
        sheet: ours.grid.name,
        range: addressOfArea(area),
        rule: rule ? toThing(rule) : null,
      });
  }
  for (const change of changes) recorder.attempt(change);
}
