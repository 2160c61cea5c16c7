import {
  type Bytes,
  ChunkList,
  childElements,
  type Element,
  joinBytes,
  type Markup,
  markup,
  readMarkup,
  type Scope,
  Token,
  type Tokenizer,
  type Tree,
  utf8,
  writeMarkup,
  writeNode,
} from "@odfsmith/xml";
import { asCount, COLUMNS_REPEATED, endOf, findRun, type Run, readCount, renumber, withCount } from "./runs.js";

/** The name of an ordinary cell. */
export const CELL = "table:table-cell";
/** The name of a cell that lies under a merged one. It takes up a column, and may have content. */
export const COVERED_CELL = "table:covered-table-cell";
/** A cell with no value and no style of its own. */
export const EMPTY_CELL = markup(CELL);

/** Whether an element of this name takes up columns in a row, as covered cells do too. */
export function isCell(name: string): boolean {
  return name === CELL || name === COVERED_CELL;
}

/** Equal cells side by side. Anything else that a row holds is kept as a run that repeats 0 times. */
export interface CellRun extends Run {
  /** A range of bytes as read, XML as written since, or the element in a row of nodes. */
  source: Bytes | string | Element;
  start: number;
  end: number;
}

const isBytes = (source: CellRun["source"]): source is Bytes => source instanceof Uint8Array;

/** The cells of one row, split up so that they can be found and replaced one by one. */
export class RowCells {
  readonly runs: CellRun[] = [];
  /** Whether the row's own bytes are out of date. */
  isEdited = false;
  /** In force inside the row. */
  readonly scope: Scope;
  readonly #tree: Tree;
  readonly #tokens: Tokenizer;
  readonly #element: Element | undefined;

  /** For a row of nodes, give its element. For one of bytes, `tokens` stands after its start tag. */
  constructor(tree: Tree, tokens: Tokenizer, element?: Element) {
    this.#tree = tree;
    this.#tokens = tokens;
    this.#element = element;
    this.scope = element ? tree.scopeOf(element) : tokens.scope;
    if (element) this.#readNodes(element);
    else this.#readBytes(tokens);
    renumber(this.runs);
  }

  /** The columns that the row has cells for, empty ones included. */
  get count(): number {
    return endOf(this.runs);
  }

  /** The run that covers a column, counted from 0; undefined past the last cell. */
  at(column: number): CellRun | undefined {
    return this.runs[findRun(this.runs, column)];
  }

  /** The shared tokenizer, standing after the start tag of a cell. */
  open({ source, start, end }: CellRun): Tokenizer {
    if (isBytes(source)) this.#tokens.readFragment(this.scope, source, start, end);
    else this.#tokens.readFragment(this.scope, typeof source === "string" ? utf8(source) : bytesOfNode(source));
    this.#tokens.next();
    return this.#tokens;
  }

  /** False if the cell's XML lacks `text`, which is ASCII and has nothing that could be escaped. */
  mentions({ source, start, end }: CellRun, text: string): boolean {
    if (text === "") return true;
    if (isBytes(source)) return source.toString("latin1", start, end).includes(text);
    return typeof source !== "string" || source.includes(text);
  }

  /** One cell of the run. */
  markup(run: CellRun | undefined): Markup {
    return run ? withCount(readMarkup(this.open(run)), COLUMNS_REPEATED, 1) : EMPTY_CELL;
  }

  /** Splits runs, and adds empty cells, until the columns are covered by runs of their own. */
  isolate(first: number, count: number): CellRun[] {
    if (first > this.count) this.#insert(this.runs.length, this.count, first - this.count, EMPTY_CELL);
    if (first + count > this.count) this.#insert(this.runs.length, this.count, first + count - this.count, EMPTY_CELL);
    const from = this.#splitAt(first);
    return this.runs.slice(from, this.#splitAt(first + count)).filter((run) => run.repeat > 0);
  }

  /** Makes every cell of the run `cell`. */
  replace(run: CellRun, cell: Markup): void {
    const element = withCount(cell, COLUMNS_REPEATED, run.repeat);
    const { source } = run;
    if (!this.#element || typeof source === "string" || isBytes(source)) run.source = writeMarkup(element, this.scope);
    else if (this.#tree.nameOf(source) === cell.name) this.#tree.morph(source, element);
    else {
      run.source = this.#tree.create(element, this.#element, source);
      this.#tree.remove(source);
    }
    this.isEdited = true;
  }

  /** Changes each of some cells in its own way. */
  replaceEach(first: number, count: number, change: (cell: Markup, column: number) => Markup): void {
    for (const run of this.isolate(first, count)) {
      const old = this.markup(run);
      if (run.repeat === 1) {
        this.replace(run, change(old, run.first));
        continue;
      }
      const cells = Array.from({ length: run.repeat }, (_, offset) => [change(old, run.first + offset), 1] as const);
      this.splice(run.first, run.repeat, cells);
    }
  }

  /** Replaces `count` cells from `first` with others, each given with its number. Later cells shift. */
  splice(first: number, count: number, cells: Iterable<readonly [cell: Markup, repeat: number]>): void {
    this.isolate(first, 0);
    let index = this.#splitAt(first);
    const removed = this.runs.splice(index, this.#splitAt(first + count) - index);
    for (const run of removed) {
      // What is no cell stays.
      if (run.repeat === 0) this.runs.splice(index++, 0, run);
      else if (typeof run.source !== "string" && !isBytes(run.source)) this.#tree.remove(run.source);
    }

    for (const [cell, repeat] of cells) this.#insert(index++, 0, repeat, cell);
    renumber(this.runs);
    // The schema wants at least one cell in a row.
    if (this.count === 0) this.#insert(0, 0, 1, EMPTY_CELL);
    this.isEdited = true;
  }

  /** For a row of bytes. */
  write(output: ChunkList): void {
    for (const { source, start, end } of this.runs) {
      if (isBytes(source)) output.range(source, start, end);
      else if (typeof source === "string") output.text(source);
    }
  }

  #readNodes(row: Element): void {
    const tree = this.#tree;
    for (const child of childElements(row)) {
      const repeat = isCell(tree.nameOf(child)) ? asCount(tree.attribute(child, COLUMNS_REPEATED)) : 0;
      this.runs.push({ first: 0, repeat, source: child, start: 0, end: 0 });
    }
  }

  #readBytes(tokens: Tokenizer): void {
    for (let token = tokens.next(); token !== Token.Close; token = tokens.next()) {
      if (token === Token.Text && tokens.isBlank()) continue;
      const { start } = tokens;
      const repeat = token === Token.Open && isCell(tokens.name) ? readCount(tokens, COLUMNS_REPEATED) : 0;
      if (token === Token.Open) tokens.skip();
      this.runs.push({ first: 0, repeat, source: tokens.bytes, start, end: tokens.position });
    }
  }

  /** Returns the index of the run that then starts at `column`. */
  #splitAt(column: number): number {
    const index = findRun(this.runs, column);
    const run = this.runs[index];
    if (!run || run.first === column) return index;
    const cell = this.markup(run);
    this.#insert(index + 1, column, run.first + run.repeat - column, cell);
    run.repeat = column - run.first;
    this.replace(run, cell);
    return index + 1;
  }

  #insert(index: number, first: number, repeat: number, cell: Markup): void {
    const element = withCount(cell, COLUMNS_REPEATED, repeat);
    const source = this.#element
      ? this.#tree.create(element, this.#element, this.runs[index]?.source as Element | undefined)
      : writeMarkup(element, this.scope);
    const run = { first, repeat, source, start: 0, end: 0 };
    if (index === this.runs.length) this.runs.push(run);
    else this.runs.splice(index, 0, run);
    this.isEdited = true;
  }
}

/** The element's XML, which must be read with the prefixes that are in force around it. */
export function bytesOfNode(element: Element): Bytes {
  const output = new ChunkList();
  writeNode(element, output);
  return joinBytes(output.finish());
}
