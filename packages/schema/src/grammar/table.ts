/** A grammar as compact text, so that it can be shipped without its schema and loaded without parsing XML. */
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
  /** Namespaces, name classes, datatypes and words. */
  readonly values: readonly unknown[];
  readonly rows: readonly Row[];
  readonly start: number;
  readonly prefixes: readonly (readonly [uri: string, prefix: string])[];
  readonly types: readonly (readonly [name: string, row: number])[];
}

/** For RELAX NG grammars. Documentation is left out, and so is what a QName value's prefix means. */
export function toTable({ start, types, prefixes }: Grammar): string {
  const [values, rows] = [new Map<string, number>(), [] as Row[]];
  const [numbers, byRow] = [new Map<Pattern, number>(), new Map<string, number>()];
  const value = (given: unknown): number => {
    const key = JSON.stringify(given);
    return values.get(key) ?? values.set(key, values.size).size - 1;
  };
  const name = (own: NameClass): number => value(own.kind === "name" ? [value(own.uri), own.local] : own);
  const names = new Map(types.map((type) => [type.content, type.name.local]));
  const pending: [ElementPattern, number][] = [];
  const rowOf = (pattern: Pattern): Row => {
    const { kind } = pattern;
    if ("members" in pattern) return [kind, ...pattern.members.map(add)];
    if (kind === "attribute") return [kind, add(pattern.content), name(pattern.name)];
    if (kind === "data") return [kind, value(pattern.datatype), ...(pattern.except ? [add(pattern.except)] : [])];
    if (kind === "value") return [kind, value(pattern.datatype), value(pattern.value)];
    return "content" in pattern ? [kind, add(pattern.content)] : [kind];
  };
  const add = (pattern: Pattern): number => {
    let number = numbers.get(pattern);
    if (number !== undefined) return number;
    if (pattern.kind === "element") {
      number = rows.push(["element"]) - 1;
      pending.push([pattern, number]);
    } else {
      const row = rowOf(pattern);
      // A named type keeps a row of its own, by which the model knows it.
      const key = `${row} ${names.get(pattern)}`;
      number = byRow.get(key) ?? rows.push(row) - 1;
      byRow.set(key, number);
    }
    numbers.set(pattern, number);
    return number;
  };
  const first = add(start);
  for (const [element, number] of pending) rows[number] = ["element", add(element.content), name(element.name)];
  const named = types.map((type) => [type.name.local, add(type.content)] as const);
  const kinds = [...new Set(rows.map(([kind]) => kind))];
  return JSON.stringify({
    kinds,
    values: [...values.keys()].map((key) => JSON.parse(key)),
    rows: rows.map(([kind, ...rest]) => [kinds.indexOf(kind), ...rest]),
    start: first,
    types: named,
    prefixes: [...prefixes],
  });
}

export function fromTable(text: string): Grammar {
  const table = JSON.parse(text) as Omit<Table, "rows"> & { kinds: Pattern["kind"][]; rows: number[][] };
  const patterns: Pattern[] = [];
  const at = (row = -1): Pattern => patterns[row] ?? NOT_ALLOWED;
  const nameAt = (index: number): NameClass => {
    const stored = table.values[index];
    return Array.isArray(stored)
      ? { kind: "name", uri: table.values[stored[0]] as string, local: stored[1] }
      : (stored as NameClass);
  };
  const read = ([code = 0, ...numbers]: readonly number[]): Pattern => {
    const [kind = "empty", [first = 0, second = -1]] = [table.kinds[code], numbers];
    switch (kind) {
      case "choice":
      case "group":
      case "interleave":
        return { kind, members: numbers.map(at) };
      case "element":
      case "attribute":
        return { kind, content: at(first), name: nameAt(second) };
      case "oneOrMore":
      case "list":
        return { kind, content: at(first) };
      case "data":
        return { kind, datatype: table.values[first] as Datatype, except: patterns[second] };
      case "value":
        return { kind, datatype: table.values[first] as Datatype, value: table.values[second] as string };
      default:
        return { empty: EMPTY, text: TEXT, notAllowed: NOT_ALLOWED }[kind];
    }
  };
  for (const row of table.rows) patterns.push(read(row));
  for (const [index, pattern] of patterns.entries())
    if (pattern.kind === "element") pattern.content = at(table.rows[index]?.[1]);
  return {
    start: at(table.start),
    prefixes: new Map(table.prefixes),
    types: table.types.map(([local, row]) => ({ name: { uri: "", local }, isComplex: false, content: at(row) })),
  };
}
