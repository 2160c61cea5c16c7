import {
  type Element,
  isElement,
  type Markup,
  markup,
  type Node,
  type Scope,
  utf8,
  withAttributes,
  writeMarkup,
} from "@odfsmith/xml";
import type { RowBlocks } from "./blocks.js";
import { EMPTY_CELL } from "./cells.js";
import { boundariesOf, type Wrapper } from "./outline.js";
import { ROW, type Row } from "./row.js";
import { endOf, findRun, ROWS_REPEATED, renumber, withCount } from "./runs.js";

/** The elements that may stand between a table and its rows. */
export const ROW_WRAPPERS: ReadonlySet<string> = new Set([
  "table:table-row-group",
  "table:table-header-rows",
  "table:table-rows",
]);
/** It has one cell, since the schema allows no row without. */
export const EMPTY_ROW = markup(ROW, {}, [EMPTY_CELL]);

/** The rows of one table in order, through wrappers at any depth. The tree is the truth; this is its index. */
export class TableRows {
  readonly #blocks: RowBlocks;
  readonly #table: Element;
  #runs: Row[] | undefined;

  constructor(blocks: RowBlocks, table: Element) {
    this.#blocks = blocks;
    this.#table = table;
  }

  get runs(): readonly Row[] {
    return this.#index();
  }

  /** All rows that the file has, padding included. */
  get count(): number {
    return endOf(this.#index());
  }

  /** The run that covers a row, counted from 0; undefined past the last. */
  at(row: number): Row | undefined {
    const runs = this.#index();
    // Where no earlier row repeats, a row's index is its place.
    const guess = runs[row];
    return guess?.first === row ? guess : runs[findRun(runs, row)];
  }

  /** The runs that have a row in the range. */
  within(first: number, count: number): Row[] {
    const runs = this.#index();
    return count > 0 ? runs.slice(findRun(runs, first), findRun(runs, first + count - 1) + 1) : [];
  }

  /** Splits runs, and adds empty rows, until the range is covered by runs of its own. */
  isolate(first: number, count: number): Row[] {
    if (first > this.count) this.insert(this.count, EMPTY_ROW, first - this.count);
    if (first + count > this.count) this.insert(this.count, EMPTY_ROW, first + count - this.count);
    const from = this.#splitAt(first);
    return this.#index().slice(from, this.#splitAt(first + count));
  }

  /** The run of just this row. */
  single(index: number): Row {
    const found = this.at(index);
    if (found?.repeat === 1) return found;
    const [row] = this.isolate(index, 1);
    if (!row) throw new Error(`row ${index} could not be isolated`);
    return row;
  }

  /** Adds rows before the row `at`. They join a wrapper only if both neighbours are in it. */
  insert(at: number, row: Markup, repeat: number): void {
    this.insertAll(at, [{ row, repeat }]);
  }

  /** `insert` for rows that differ. */
  insertAll(at: number, rows: Iterable<{ readonly row: Markup; readonly repeat: number }>): void {
    const blocks = this.#blocks;
    blocks.touch();
    if (at > this.count) this.isolate(at, 0);
    const index = this.#splitAt(at);
    const runs = this.#index();

    const before = runs[index - 1];
    const after = runs[index];
    const around = new Set(after ? this.#lineOf(after.node) : [this.#table]);
    // The outermost node that holds the previous row, and not the next.
    const previous = before && this.#lineOf(before.node).find((node) => node.parentNode && around.has(node.parentNode));
    const parent = previous?.parentNode ?? this.#table;

    const scope = blocks.tree.scopeOf(parent);
    const later = runs.splice(index);
    let last = before && previous === before.node ? before : undefined;
    for (const { row, repeat } of rows) {
      const added = blocks.create(utf8(writeMarkup(withCount(row, ROWS_REPEATED, repeat), scope)), repeat);
      if (last) blocks.placeAfter(added, last);
      else blocks.place(added, parent, previous ? previous.nextSibling : this.#start());
      added.first = endOf(runs);
      runs.push(added);
      last = added;
    }
    for (const row of later) {
      row.first = endOf(runs);
      runs.push(row);
    }
  }

  /** Wrappers that become empty go too. One empty row stays, since the schema wants one. */
  remove(first: number, count: number): void {
    if (first >= this.count) return;
    this.#blocks.touch();
    const { tree } = this.#blocks;
    const from = this.#splitAt(first);
    const runs = this.#index();
    const removed = runs.splice(from, this.#splitAt(first + count) - from);
    for (const row of removed) {
      const wrappers = this.#lineOf(row.node).slice(1, -1);
      this.#blocks.take(row);
      for (const wrapper of wrappers) if (!this.#firstHolder(wrapper)) tree.remove(wrapper);
    }
    renumber(runs);
    if (runs.length === 0) this.insert(0, EMPTY_ROW, 1);
  }

  /** Makes a run longer or shorter. */
  resize(row: Row, repeat: number): void {
    const { tag } = row;
    row.repeat = repeat;
    row.setTag(tag);
    renumber(this.#index());
  }

  /** The wrappers that hold at least one row. */
  get outline(): Wrapper[] {
    return this.#walk(this.#table, [], { next: 0 });
  }

  /** Wraps the rows anew. Soft page breaks, which are only a record of the last layout, go. */
  set outline(outline: readonly Wrapper[]) {
    const blocks = this.#blocks;
    const { tree } = blocks;
    blocks.touch();
    for (const boundary of boundariesOf(outline)) this.isolate(boundary, 0);
    const runs = this.#index();

    // The mark keeps the place of the rows while they are out of the tree.
    const mark = tree.document.createComment("");
    tree.insert(this.#table, mark, this.#start());
    const scope = tree.scopeOf(this.#table);
    for (const row of runs) {
      keepPrefixes(row, scope);
      blocks.take(row);
    }
    this.#unwrap(this.#table, mark);
    this.#wrap(runs, outline, mark);
    tree.remove(mark);
  }

  /** For when the tree was edited from outside. */
  forget(): void {
    this.#runs = undefined;
  }

  /** Removes the wrappers and page breaks in `parent`. What else a wrapper holds goes into the table, after `mark`. */
  #unwrap(parent: Node, mark: Node): void {
    const { tree } = this.#blocks;
    let node = parent.firstChild;
    while (node) {
      const next: Node | null = node.nextSibling;
      const name = this.#nameOf(node);
      if (ROW_WRAPPERS.has(name) || name === "text:soft-page-break") {
        this.#unwrap(node, mark);
        tree.remove(node);
      } else if (parent !== this.#table) {
        tree.remove(node);
        tree.insert(this.#table, node, mark.nextSibling);
      }
      node = next;
    }
  }

  /** Puts rows that are out of the tree back before `mark`, in new wrappers. */
  #wrap(runs: readonly Row[], outline: readonly Wrapper[], mark: Node): void {
    const blocks = this.#blocks;
    let index = 0;
    const fill = (parent: Node, wrappers: readonly Wrapper[], end: number, next: Node | null): void => {
      const placeUpTo = (limit: number): void => {
        for (let row = runs[index]; row && row.first < limit; row = runs[++index]) blocks.place(row, parent, next);
      };
      for (const { tag, first, count, inner } of wrappers) {
        placeUpTo(first);
        fill(blocks.tree.create(tag, parent, next), inner, first + count, null);
      }
      placeUpTo(end);
    };
    fill(this.#table, outline, Number.POSITIVE_INFINITY, mark);
  }

  /** Empty for a node that is no element. */
  #nameOf(node: Node): string {
    return isElement(node) ? this.#blocks.tree.nameOf(node) : "";
  }

  /** The rows that a node is, or stands for. */
  #rowsAt(node: Node): readonly Row[] {
    if (isElement(node) && this.#nameOf(node) === ROW) return [this.#blocks.rowOf(node)];
    return this.#blocks.rowsIn(node) ?? [];
  }

  #index(): Row[] {
    if (!this.#runs) {
      this.#runs = [];
      this.#walk(this.#table, this.#runs, { next: 0 });
    }
    return this.#runs;
  }

  /** Numbers the rows in `parent` from `position.next` on, and adds them to `runs`. Returns the wrappers there. */
  #walk(parent: Node, runs: Row[], position: { next: number }): Wrapper[] {
    const blocks = this.#blocks;
    const wrappers: Wrapper[] = [];
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      for (const row of this.#rowsAt(node)) {
        row.first = position.next;
        position.next += row.repeat;
        runs.push(row);
      }
      if (!isElement(node) || !ROW_WRAPPERS.has(this.#nameOf(node))) continue;

      const first = position.next;
      const inner = this.#walk(node, runs, position);
      if (position.next > first)
        wrappers.push({ tag: blocks.tree.tagOf(node), first, count: position.next - first, inner });
    }
    return wrappers;
  }

  /** Returns the index of the run that then starts at `at`. */
  #splitAt(at: number): number {
    const runs = this.#index();
    const index = findRun(runs, at);
    const row = runs[index];
    if (!row || row.first === at) return index;

    const { tag } = row;
    const rest = this.#blocks.copyOf(row);
    this.#blocks.placeAfter(rest, row);
    rest.first = at;
    rest.repeat = row.first + row.repeat - at;
    row.repeat = at - row.first;
    rest.setTag(tag);
    row.setTag(tag);
    runs.splice(index + 1, 0, rest);
    return index + 1;
  }

  /** The node and its ancestors, up to the table. */
  #lineOf(node: Node): Node[] {
    return node === this.#table || !node.parentNode ? [node] : [node, ...this.#lineOf(node.parentNode)];
  }

  /** The first child that is a row, a placeholder of rows, or a wrapper. */
  #firstHolder(parent: Node): Node | undefined {
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      const name = this.#nameOf(node);
      if (name === ROW || ROW_WRAPPERS.has(name) || this.#blocks.rowsIn(node)) return node;
    }
    return undefined;
  }

  /** The child of the table before which the first row belongs. */
  #start(): Node | null {
    const holder = this.#firstHolder(this.#table);
    if (holder) return holder;
    let next: Node | null = null;
    for (let node = this.#table.lastChild; node; node = node.previousSibling) {
      const name = this.#nameOf(node);
      if (/^(table|office):/.test(name) && name !== "table:named-expressions") break;
      next = node;
    }
    return next;
  }
}

/** Declares on a row the prefixes that its wrappers bind, before it leaves them. */
function keepPrefixes(row: Row, table: Scope): void {
  if (row.scope === table) return;
  const own = [...row.scope.bindings()].filter(([prefix, uri]) => table.uriOf(prefix) !== uri);
  const { tag } = row;
  const declarations = Object.fromEntries(own.map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]));
  row.setTag(withAttributes(tag, { ...declarations, ...tag.attributes }));
}
