/** What the result of a formula depends on, without calculating it. In doubt, this gives too much and not too little. */
import type { Position } from "./address.js";
import { parseStored } from "./parser.js";
import { around, edgesOf, haveSameSize, isRelative, type Reading, toTheEnd } from "./reading.js";
import type { Corner, Reference } from "./reference.js";
import type { SharedFormula } from "./shared.js";
import { type CallNode, type Expression, type NameNode, operandsOf } from "./tree.js";

/** All that the copies of a formula read, with its names resolved. */
export interface Precedents {
  readonly readings: readonly Reading[];
  /** The functions that it calls, in upper case and without the prefixes of their makers. */
  readonly functions: ReadonlySet<string>;
  /** Upper-case names that it uses, directly or not. */
  readonly names: ReadonlySet<string>;
  /** Whether any cell may matter, because its references cannot be known without calculating. */
  readonly isOpenEnded: boolean;
  /** Whether it uses a name that means other cells in each place. */
  readonly hasRelativeName: boolean;
  /** Whether it names a sheet that is not there, or one that a name counts from its own. */
  readonly hasLooseSheet: boolean;
  /** Whether it has an error written out, as it has in place of a reference that was lost. */
  readonly hasError: boolean;
}

/** What a name stands for. */
export interface Definition {
  /** A stored formula. */
  readonly formula: string;
  /** The cell that its relative references count from. */
  readonly base: Position;
  /** The sheet that its relative sheet names count from. Without one, they mean the sheet that they name. */
  readonly baseSheet?: string | undefined;
}

/** What references and names mean in a workbook. */
export interface Surroundings {
  /** The index of the sheet of a name, in any case. */
  indexOf(sheet: string): number | undefined;
  /** A name of the sheet with this index, or else of the book. `name` is in upper case. */
  definition(name: string, sheet: number): Definition | undefined;
}

/** What the references in one text count from. */
interface Frame {
  readonly origin: Position;
  readonly sheetShift: number;
  readonly variables: ReadonlyMap<string, readonly Reading[]>;
  /** How many names lie between the formula and this text. */
  readonly depth: number;
}

const OPEN_ENDED = new Set(["INDIRECT", "OFFSET", "GETPIVOTDATA"]);
/** They read from their third argument an area of the size of one before it, which is given here. */
const RESIZING = new Map([
  ["SUMIF", 0],
  ["AVERAGEIF", 0],
  ["LOOKUP", 1],
]);
const MAKERS_PREFIX = /^(COM\.MICROSOFT|ORG\.(LIBRE|OPEN)OFFICE)\./;
/** Names within names are followed this far, which keeps the call stack small. */
const MAX_NAME_DEPTH = 12;

class Finder implements Precedents {
  readonly readings: Reading[] = [];
  readonly functions = new Set<string>();
  readonly names = new Set<string>();
  isOpenEnded = false;
  hasRelativeName = false;
  hasLooseSheet = false;
  hasError = false;
  readonly #sheet: number;
  readonly #surroundings: Surroundings;
  #visited: Map<Definition, readonly Reading[]> | undefined;

  constructor(sheet: number, surroundings: Surroundings) {
    this.#sheet = sheet;
    this.#surroundings = surroundings;
  }

  /** Notes what a node reads, and returns the readings that any reference that it gives must lie in. */
  walk(node: Expression, frame: Frame): readonly Reading[] {
    if (node.kind === "reference") return this.#reference(node.reference, frame);
    if (node.kind === "name") return this.#name(node, frame);
    if (node.kind === "call") return this.#call(node, frame);
    if (node.kind === "error") this.hasError = true;
    if (node.kind === "label" || node.kind === "unparsed") this.isOpenEnded = true;

    const inner = [...new Set(operandsOf(node).flatMap((operand) => this.walk(operand, frame)))];
    const isRange = node.kind === "infix" && node.operators.includes(":") && inner.length > 0;
    // "A1:INDEX(...)" reaches cells between its operands, but none outside all of them.
    return isRange ? this.#add(inner.reduce(around)) : inner;
  }

  #add(reading: Reading): Reading[] {
    this.readings.push(reading);
    return [reading];
  }

  #reference(reference: Reference, frame: Frame): Reading[] {
    const first = this.#sheetOf(reference.from, this.#sheet, frame);
    const last = this.#sheetOf(reference.to, first, frame);
    if (first === undefined || last === undefined) return [];
    const reading = {
      firstSheet: Math.min(first, last),
      lastSheet: Math.max(first, last),
      row: edgesOf(reference, "row", frame.origin),
      column: edgesOf(reference, "column", frame.origin),
    };
    if (frame.depth > 0 && isRelative(reading)) this.hasRelativeName = true;
    return this.#add(reading);
  }

  #sheetOf(corner: Corner | undefined, fallback: number | undefined, frame: Frame): number | undefined {
    if (!corner?.sheet) return fallback;
    const index = this.#surroundings.indexOf(corner.sheet.name);
    const isShifted = frame.depth > 0 && !corner.sheet.isAbsolute;
    if (index === undefined || isShifted) this.hasLooseSheet = true;
    return index !== undefined && isShifted ? index + frame.sheetShift : index;
  }

  #name({ name, sheet }: NameNode, frame: Frame): readonly Reading[] {
    const key = name.toUpperCase();
    const variable = sheet === undefined ? frame.variables.get(key) : undefined;
    if (variable) return variable;

    this.names.add(key);
    const owner = sheet === undefined ? this.#sheet : this.#surroundings.indexOf(sheet);
    const definition = owner === undefined ? undefined : this.#surroundings.definition(key, owner);
    if (!definition || frame.depth >= MAX_NAME_DEPTH) {
      // A name that is not defined may be a label, which is looked for among the cells.
      this.isOpenEnded = true;
      return [];
    }

    this.#visited ??= new Map();
    const known = this.#visited.get(definition);
    if (known) return known;
    this.#visited.set(definition, []);
    const sheetShift = this.#sheet - (this.#surroundings.indexOf(definition.baseSheet ?? "") ?? this.#sheet);
    const inner = { origin: definition.base, sheetShift, variables: new Map(), depth: frame.depth + 1 };
    const readings = this.walk(parseStored(definition.formula).root, inner);
    this.#visited.set(definition, readings);
    return readings;
  }

  #call({ name: stored, operands }: CallNode, frame: Frame): readonly Reading[] {
    const name = stored.replace(MAKERS_PREFIX, "");
    this.functions.add(name);
    if (OPEN_ENDED.has(name)) this.isOpenEnded = true;
    if (name === "LET") return this.#let(operands, frame);

    const byOperand = operands.map((operand) => this.walk(operand, frame));
    const model = RESIZING.get(name);
    if (model !== undefined) {
      const [size, ...others] = byOperand[model] ?? [];
      const isPlain = others.length === 0 && operands[2]?.kind !== "call";
      for (const reading of byOperand[2] ?? []) {
        if (!size || !isPlain || !haveSameSize(size, reading)) this.#add(toTheEnd(reading));
      }
    }
    return [...new Set(byOperand.flat())];
  }

  #let(operands: readonly Expression[], outer: Frame): readonly Reading[] {
    const variables = new Map(outer.variables);
    const frame = { ...outer, variables };
    let readings: readonly Reading[] = [];
    for (const [index, operand] of operands.entries()) {
      const isBinding = index % 2 === 0 && index < operands.length - 1;
      if (isBinding) continue;
      readings = this.walk(operand, frame);
      const bound = index % 2 === 1 ? operands[index - 1] : undefined;
      if (bound?.kind === "name") variables.set(bound.name.toUpperCase(), readings);
    }
    return readings;
  }
}

/** For a formula on the sheet with the index `sheet`. */
export function precedentsOf({ root, origin }: SharedFormula, sheet: number, surroundings: Surroundings): Precedents {
  const finder = new Finder(sheet, surroundings);
  finder.walk(root, { origin, sheetShift: 0, variables: new Map(), depth: 0 });
  return finder;
}
