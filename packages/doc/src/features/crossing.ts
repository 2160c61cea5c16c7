/** Takes cells into another book, with the styles, files, validations and names that they need. */
import {
  type Area,
  areaOf,
  cellArea,
  contains,
  type Definition,
  following,
  formatReference,
  type Move,
  mapAddresses,
  mapFormula,
  mapNames,
  nodesIn,
  onSheet,
  type Position,
  parseReference,
  parseStored,
  type Reference,
  type ReferenceMap,
  referenceTo,
  sameName,
  splitAddresses,
  translating,
} from "@odfsmith/formula";
import { emitWarning } from "@odfsmith/pkg";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { checkOptions, checkWord, refuseOption } from "../core/options.js";
import { Carrier } from "../embedding/carrier.js";
import { BASES, FORMULAS, followInCharts } from "../sheet/follow.js";
import { visitFormulas } from "../sheet/formula-cells.js";
import { definitionsIn } from "../sheet/names.js";
import type { OnArea, OnSheet } from "../sheet/place.js";
import type { StyleImporter } from "../styles/importer.js";
import { Leftovers } from "./leftovers.js";
import { CONTAINER } from "./named-ranges.js";
import { declareValidation, VALIDATION_NAME, validationNamed } from "./validations.js";

/** What a copy into another book does about the cells that its formulas read, and that do not come along. */
export interface CrossingOptions {
  /** With "keep", the default, such a formula stays as it is and is reported. With "values", its result takes its place. */
  readonly outsideReferences?: "keep" | "values";
  /** Hears what the copy lacks. By default, Node prints a warning. */
  readonly onWarning?: (message: string) => void;
}

/** The keys of `CrossingOptions`. */
export const CROSSING_OPTIONS = ["outsideReferences", "onWarning"] as const;

/** What is copied: some cells, a whole sheet, or a whole sheet together with all others, under their names. */
export type CrossingExtent = "area" | "sheet" | "book";

const MATRIX = { "table:number-matrix-rows-spanned": undefined, "table:number-matrix-columns-spanned": undefined };

/** One copy of a whole sheet, or of an area. Making it checks all that can be refused, and changes nothing. */
export class Crossing {
  /** The formulas that read cells which stay behind, each with all that it fills. */
  readonly outsiders: Area[] = [];
  readonly #from: OnArea;
  readonly #takesValues: boolean;
  readonly #bringsAllSheets: boolean;
  readonly #onWarning: (message: string) => void;
  readonly #leftovers = new Leftovers();
  readonly #definitions: ReadonlyMap<string, Definition>;
  readonly #ownNames: ReadonlySet<string>;

  /** For a whole sheet, `from.area` is all of it, and its own names come along by themselves. */
  constructor(from: OnArea, extent: CrossingExtent, options: CrossingOptions) {
    const { outsideReferences = "keep", onWarning = emitWarning } = checkOptions("copyTo", options, CROSSING_OPTIONS);
    if (typeof onWarning !== "function") refuseOption("onWarning", "a function", onWarning);
    const { book, grid, area } = from;
    const own = definitionsIn(grid.element, book.files);
    this.#from = from;
    this.#takesValues = checkWord("outsideReferences", outsideReferences, ["keep", "values"]) === "values";
    this.#onWarning = onWarning;
    this.#definitions = new Map([...definitionsIn(book.body, book.files), ...own]);
    this.#ownNames = new Set(extent === "area" ? [] : own.keys());
    this.#bringsAllSheets = extent === "book";

    for (const row of grid.rows.within(area.row, area.rowCount)) {
      visitFormulas(row, (cells, formula) => {
        const isCopied =
          cells.column < area.column + area.columnCount && cells.column + cells.columnCount > area.column;
        const behind = isCopied ? this.#leftBehindBy(formula) : undefined;
        if (isCopied) this.#leftovers.noteFormula(formula);
        if (behind === undefined) return;
        this.outsiders.push(cells);
        if (!this.#takesValues) this.#leftovers.add(grid.place(cells), behind);
      });
    }
    const unknown =
      this.#takesValues && this.outsiders.find(({ row, column }) => grid.read(row, column)?.value === null);
    if (unknown)
      throw new OdfError(
        "unsupported",
        `${grid.place(unknown)} has a formula without a result; calculate the book first`,
      );
  }

  /** Whether the formulas that read cells which stay behind give way to their results. */
  get takesValues(): boolean {
    return this.#takesValues;
  }

  /** Starts to write. The cells land `by` off their old place, on a sheet of the other book. */
  arrive(to: OnSheet, by: Position): Arrival {
    const { book, grid, area } = this.#from;
    const move: Move = { kind: "move", sheet: grid.name, area, to: to.grid.name, by };
    const names = new Map<string, string>();
    const validations = new Map<string, string | undefined>();

    const renameName = (name: string): string => {
      const key = name.toUpperCase();
      if (!names.has(key)) names.set(key, name).set(key, this.#bringName(name, to, move, renameName));
      return names.get(key) ?? name;
    };
    const bringValidation = (name: string): string | undefined => {
      const element = validations.has(name) ? undefined : validationNamed(book, name);
      if (element)
        validations.set(
          name,
          declareValidation(to.book, styles.adopt(withAttributes(element, { "table:name": undefined }))),
        );
      return validations.get(name);
    };
    const fit = (element: Markup): Markup => {
      const name = element.attributes[VALIDATION_NAME];
      const fitted = this.#fitted(element, move, renameName);
      return name === undefined ? fitted : withAttributes(fitted, { [VALIDATION_NAME]: bringValidation(name) });
    };
    const { styles, charts } = new Carrier(book.files, to.book.files, {
      fit,
      onWarning: this.#onWarning,
      seed: `${to.grid.name} ${to.book.content.revision}`,
    });
    const finish = (): void => {
      for (const chart of charts) this.#leftovers.noteChart(chart, (reference) => this.#behind(reference));
      followInCharts(charts, move);
      for (const warning of this.#leftovers.warnings(book, to.book)) this.#onWarning(warning);
    };
    return { styles, finish };
  }

  /** Says that something is lost. */
  warn(message: string): void {
    this.#onWarning(message);
  }

  /** What a reference reads that stays behind, for a message. Undefined if all of it comes along. */
  #behind(reference: Reference): string | undefined {
    const { grid, area } = this.#from;
    const other = [reference.from.sheet, reference.to?.sheet].find(
      (sheet) => sheet && !sameName(sheet.name, grid.name),
    );
    if (other) return this.#bringsAllSheets ? undefined : `the sheet ${shown(other.name)}`;
    const isOpen = !reference.from.row || !reference.from.column;
    const read = areaOf(reference);
    const rowCount = isOpen ? Math.min(read.rowCount, area.rowCount, grid.rows.count) : read.rowCount;
    return contains(area, { ...read, rowCount }) ? undefined : `cells of ${shown(grid.name)} outside the range`;
  }

  #leftBehindBy(formula: string, seen = new Set<string>()): string | undefined {
    for (const node of nodesIn(parseStored(formula).root)) {
      if (node.kind === "reference" && this.#behind(node.reference)) return this.#behind(node.reference);
      if (node.kind !== "name") continue;
      if (node.sheet !== undefined && !this.#bringsAllSheets && !sameName(node.sheet, this.#from.grid.name))
        return `the sheet ${shown(node.sheet)}`;
      const key = node.name.toUpperCase();
      const definition = seen.has(key) ? undefined : this.#definitions.get(key);
      const behind = definition && this.#leftBehindBy(definition.formula, seen.add(key));
      if (behind) return behind;
    }
    return undefined;
  }

  /** What comes along follows. Another cell of the same sheet becomes the one that lies likewise on the new sheet. */
  #mapFor(move: Move, { isRelativeKept }: { isRelativeKept: boolean }): ReferenceMap {
    const follow = following({ ...move, to: move.sheet }, move.sheet, isRelativeKept);
    const translate = translating(isRelativeKept ? { row: 0, column: 0 } : move.by);
    return (reference) => {
      const { from, to } = reference;
      if ([from.sheet, to?.sheet].some((sheet) => sheet && !sameName(sheet.name, move.sheet))) return reference;
      const moved = this.#behind(reference) ? translate(reference) : follow(reference);
      return moved && from.sheet ? onSheet(moved, move.to) : moved;
    };
  }

  /** One element, with its formulas and addresses as they are in the other book. */
  #fitted(element: Markup, move: Move, renameName: (name: string) => string): Markup {
    const { attributes } = element;
    const baseKey = BASES.find((key) => key in attributes);
    const changes: Record<string, string | undefined> = {};
    if (baseKey) changes[baseKey] = mapAddresses(attributes[baseKey] ?? "", (base) => onSheet(base, move.to));
    for (const [key, value] of Object.entries(attributes)) {
      if (key === "draw:notify-on-update-of-ranges" || key === "table:cell-range-address")
        changes[key] = mapAddresses(value, following(move, undefined));
      if (!FORMULAS.has(key)) continue;
      const isCell = key === "table:formula";
      const behind = isCell && !this.#takesValues ? undefined : this.#leftBehindBy(value);
      if (behind && isCell) return withAttributes(element, { [key]: undefined, ...MATRIX });
      if (behind)
        this.#leftovers.add(element.name.endsWith("validation") ? "a validation" : "a condition or a name", behind);
      const map = this.#mapFor(move, { isRelativeKept: baseKey !== undefined });
      changes[key] = mapNames(mapFormula(value, map, { kind: "rename", sheet: move.sheet, to: move.to }), renameName);
    }
    return Object.keys(changes).length > 0 ? withAttributes(element, changes) : element;
  }

  /** Defines a name in the other book, with a number after it if that has it for something else. */
  #bringName(name: string, to: OnSheet, move: Move, renameName: (name: string) => string): string {
    const definition = this.#definitions.get(name.toUpperCase());
    if (!definition || this.#ownNames.has(name.toUpperCase())) return name;
    const formula = mapNames(mapFormula(definition.formula, this.#mapFor(move, { isRelativeKept: true })), renameName);
    const { book, grid } = to;
    const taken = new Map([...definitionsIn(book.body, book.files), ...definitionsIn(grid.element, book.files)]);
    for (let count = 1; ; count++) {
      const candidate = count === 1 ? name : `${name}_${count}`;
      const present = taken.get(candidate.toUpperCase());
      if (present?.formula === formula) return candidate;
      if (present || this.#ownNames.has(candidate.toUpperCase())) continue;

      const base = formatReference(referenceTo(move.to, cellArea(definition.base.row, definition.base.column), true));
      const address = /^of:=\[([^\]]*)\]$/.exec(formula)?.[1] ?? "";
      const isRange = splitAddresses(address).length === 1 && parseReference(address)?.from.sheet !== undefined;
      const target = isRange ? { "table:cell-range-address": address } : { "table:expression": formula };
      const attributes = { "table:name": candidate, "table:base-cell-address": base, ...target };
      book.body.ensure(CONTAINER).add(markup(isRange ? "table:named-range" : "table:named-expression", attributes));
      return candidate;
    }
  }
}

/** A crossing that is being written. */
export interface Arrival {
  /** Its `adopt` fits any element of the old book to the new one. */
  readonly styles: StyleImporter;
  /** Call at the end. It adjusts the charts that came along, and reports what did not. */
  finish(): void;
}
