/** A grammar as compact text, so that it can be shipped without its schema and loaded without parsing XML. */
import { remembered } from "../support/collections.js";
import {
  type Datatype,
  type ElementPattern,
  EMPTY,
  type Grammar,
  type NameClass,
  NOT_ALLOWED,
  type Pattern,
  TEXT,
} from "./patterns.js";

/** A pattern's kind, then numbers of earlier rows or of values. An element's content may be a later row. */
type Row = readonly [kind: Pattern["kind"], ...numbers: number[]];

interface Table {
  /** A stored row begins with an index into this list. */
  readonly kinds: readonly Pattern["kind"][];
  /** Namespaces, name classes, datatypes and words. A single name is the number of its namespace, and its local name. */
  readonly values: readonly unknown[];
  readonly rows: readonly (readonly number[])[];
  readonly start: number;
  readonly types: readonly (readonly [name: string, row: number])[];
  readonly prefixes: readonly (readonly [uri: string, prefix: string])[];
}

/** Gives each pattern a row, and each value a number. Those that say the same share one. */
class Rows {
  readonly rows: Row[] = [];
  /** By the JSON of a value: its number. */
  readonly values = new Map<string, number>();
  readonly #typeNames: ReadonlyMap<Pattern, string>;
  readonly #numbers = new Map<Pattern, number>();
  readonly #numbersByContent = new Map<string, number>();
  /** An element gets its number at once and its row later, since its content may lead back to it. */
  readonly #elements = new Map<ElementPattern, number>();

  constructor(types: Grammar["types"]) {
    this.#typeNames = new Map(types.map((type) => [type.content, type.name.local]));
  }

  /** Gives the number of the pattern's row. */
  add(pattern: Pattern): number {
    return remembered(this.#numbers, pattern, () => {
      if (pattern.kind === "element") {
        const number = this.#append(["element"]);
        this.#elements.set(pattern, number);
        return number;
      }
      const row = this.#rowOf(pattern);
      // A named type keeps a row of its own, by which the model knows it.
      const key = `${row} ${this.#typeNames.get(pattern)}`;
      return remembered(this.#numbersByContent, key, () => this.#append(row));
    });
  }

  /** Fills in the rows of the elements so far, and of those that they lead to. */
  addContents(): void {
    for (const [element, number] of this.#elements) this.rows[number] = this.#rowOf(element);
  }

  #append(row: Row): number {
    return this.rows.push(row) - 1;
  }

  #rowOf(pattern: Pattern): Row {
    switch (pattern.kind) {
      case "choice":
      case "group":
      case "interleave":
        return [pattern.kind, ...pattern.members.map((member) => this.add(member))];
      case "element":
      case "attribute":
        return [pattern.kind, this.add(pattern.content), this.#name(pattern.name)];
      case "oneOrMore":
      case "list":
        return [pattern.kind, this.add(pattern.content)];
      case "data": {
        const datatype = this.#value(pattern.datatype);
        return pattern.except ? ["data", datatype, this.add(pattern.except)] : ["data", datatype];
      }
      case "value":
        return ["value", this.#value(pattern.datatype), this.#value(pattern.value)];
      default:
        return [pattern.kind];
    }
  }

  #name(names: NameClass): number {
    return this.#value(names.kind === "name" ? [this.#value(names.uri), names.local] : names);
  }

  #value(value: unknown): number {
    return remembered(this.values, JSON.stringify(value), () => this.values.size);
  }
}

/** For RELAX NG grammars. Documentation is left out, and so is what a QName value's prefix means. */
export function toTable(grammar: Grammar): string {
  const numbered = new Rows(grammar.types);
  const start = numbered.add(grammar.start);
  numbered.addContents();
  const types = grammar.types.map((type) => [type.name.local, numbered.add(type.content)] as const);

  const kinds = [...new Set(numbered.rows.map(([kind]) => kind))];
  const table: Table = {
    kinds,
    values: [...numbered.values.keys()].map((json) => JSON.parse(json)),
    rows: numbered.rows.map(([kind, ...numbers]) => [kinds.indexOf(kind), ...numbers]),
    start,
    types,
    prefixes: [...grammar.prefixes],
  };
  return JSON.stringify(table);
}

/** Reads what `toTable` wrote. The text is trusted, and not checked. */
export function fromTable(text: string): Grammar {
  const table = JSON.parse(text) as Table;
  const patterns: Pattern[] = [];
  for (const row of table.rows) patterns.push(readRow(row, table, patterns));

  // Only now are the rows there that come after their element.
  for (const [index, pattern] of patterns.entries()) {
    if (pattern.kind === "element") pattern.content = patternAt(patterns, table.rows[index]?.[1]);
  }

  return {
    start: patternAt(patterns, table.start),
    prefixes: new Map(table.prefixes),
    types: table.types.map(([local, row]) => ({
      name: { uri: "", local },
      isComplex: false,
      content: patternAt(patterns, row),
    })),
  };
}

const patternAt = (patterns: readonly Pattern[], row = -1): Pattern => patterns[row] ?? NOT_ALLOWED;

function readRow([code = 0, ...numbers]: readonly number[], table: Table, earlier: readonly Pattern[]): Pattern {
  const kind = table.kinds[code] ?? "empty";
  const [first = 0, second = -1] = numbers;
  switch (kind) {
    case "choice":
    case "group":
    case "interleave":
      return { kind, members: numbers.map((row) => patternAt(earlier, row)) };
    case "element":
    case "attribute":
      return { kind, content: patternAt(earlier, first), name: readName(table, second) };
    case "oneOrMore":
    case "list":
      return { kind, content: patternAt(earlier, first) };
    case "data":
      return { kind, datatype: table.values[first] as Datatype, except: earlier[second] };
    case "value":
      return { kind, datatype: table.values[first] as Datatype, value: table.values[second] as string };
    default:
      return { empty: EMPTY, text: TEXT, notAllowed: NOT_ALLOWED }[kind];
  }
}

function readName({ values }: Table, index: number): NameClass {
  const stored = values[index];
  if (!Array.isArray(stored)) return stored as NameClass;
  const [namespace, local] = stored;
  return { kind: "name", uri: values[namespace] as string, local };
}
