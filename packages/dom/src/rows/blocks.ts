import { ODF } from "@odfsmith/pkg";
import {
  type Bytes,
  type Element,
  isElement,
  type Node,
  type StandIn,
  Token,
  Tokenizer,
  type Tree,
  utf8,
} from "@odfsmith/xml";
import { Row, type RowContext } from "./row.js";
import { asCount, ROWS_REPEATED } from "./runs.js";

/** Rows behind one placeholder. Few enough to search and splice, many enough to need few nodes. */
const BLOCK_ROWS = 256;
/** Cells that may stay split up before their rows go back to plain bytes. */
const OPEN_CELLS = 4096;
/** So many rows may stay split up, however wide they are. */
const OPEN_ROWS = 8;
/** What a split row counts for besides its cells, so that narrow rows do not pile up. */
const ROW_WEIGHT = 4;
const NO_BYTES = utf8("");

/**
 * Where rows stand in a tree. A placeholder node stands for rows that are bytes, and
 * a row that someone needed as nodes stands in its own place.
 */
export class RowBlocks implements RowContext {
  readonly tree: Tree;
  readonly tokens = new Tokenizer(ODF, "a row");
  readonly touch: () => void;
  /** Whether the part has had any deferred rows. */
  isUsed = false;
  readonly #blocks = new WeakMap<Node, Row[]>();
  readonly #rowsOfNodes = new WeakMap<Node, Row>();
  #open: Row[] = [];
  #openCells = 0;

  constructor(tree: Tree, touch: () => void) {
    this.tree = tree;
    this.touch = touch;
  }

  readonly standIn: StandIn = (node, output) => {
    const rows = this.#blocks.get(node);
    if (!rows) return false;
    for (const row of rows) {
      row.flush();
      output.range(row.source, row.start, row.end);
    }
    return true;
  };

  /** The rows that a placeholder stands for. */
  rowsIn(node: Node): readonly Row[] | undefined {
    return this.#blocks.get(node);
  }

  /** The row of a row element. */
  rowOf(element: Element): Row {
    const row = this.#rowsOfNodes.get(element) ?? new Row(this, element, 1, NO_BYTES);
    row.repeat = asCount(this.tree.attribute(element, ROWS_REPEATED));
    this.#rowsOfNodes.set(element, row);
    return row;
  }

  /** The row of a node, if one has been made for it. */
  knownRowOf(node: Node): Row | undefined {
    return this.#rowsOfNodes.get(node);
  }

  opened(row: Row, size: number): void {
    if (this.#openCells > OPEN_CELLS && this.#open.length > OPEN_ROWS) {
      for (const other of this.#open) other.close();
      this.#open = [];
      this.#openCells = 0;
    }
    this.#open.push(row);
    this.#openCells += size + ROW_WEIGHT;
  }

  /** Puts a row that is not in the tree into `parent`, before `next` or at the end. */
  place(row: Row, parent: Node, next: Node | null): void {
    if (row.element) {
      this.tree.insert(parent, row.node, next);
      return;
    }
    const previous = next ? next.previousSibling : parent.lastChild;
    const rows = previous && this.#blocks.get(previous);
    if (previous && rows && rows.length < BLOCK_ROWS) {
      rows.push(row);
      row.node = previous;
    } else this.#addBlock([row], parent, next);
  }

  /** Puts a row of bytes directly after another row. */
  placeAfter(row: Row, previous: Row): void {
    const rows = this.#blocks.get(previous.node);
    const { parentNode, nextSibling } = previous.node;
    if (rows && rows.length < 2 * BLOCK_ROWS) {
      rows.splice(rows.lastIndexOf(previous) + 1, 0, row);
      row.node = previous.node;
      return;
    }
    const next = rows ? this.cutAfter(previous) : nextSibling;
    this.place(row, parentNode ?? previous.node, next);
  }

  /** Makes `row` the last behind its placeholder, and returns the node after that. */
  cutAfter(row: Row): Node | null {
    const rows = this.#blocks.get(row.node);
    const rest = rows?.splice(rows.indexOf(row) + 1);
    if (rest?.length && row.node.parentNode) this.#addBlock(rest, row.node.parentNode, row.node.nextSibling);
    return row.node.nextSibling;
  }

  /** Takes a row out of the tree. */
  take(row: Row): void {
    row.close();
    const rows = this.#blocks.get(row.node);
    rows?.splice(rows.indexOf(row), 1);
    if (!rows?.length) this.tree.remove(row.node);
  }

  /** Turns a row into nodes, if it is bytes. */
  materialize(row: Row): Element {
    const parent = row.node.parentNode ?? row.node;
    const element = row.element ?? this.tree.read(row.open(), Token.Open, parent);
    if (!isElement(element)) throw new Error("a row did not give an element");
    if (element === row.node) return element;

    const next = this.cutAfter(row);
    this.take(row);
    this.tree.insert(parent, element, next);
    Object.assign(row, { node: element, source: NO_BYTES, start: 0, end: 0 });
    this.#rowsOfNodes.set(element, row);
    return element;
  }

  /** A row with the same bytes, not yet in the tree. */
  copyOf(row: Row): Row {
    row.flush();
    const { repeat, source, start, end } = row;
    const copy = row.element
      ? this.create(row.bytes(), repeat)
      : new Row(this, this.tree.document, repeat, source, start, end);
    copy.first = row.first;
    copy.marks = row.marks;
    copy.width = row.width;
    return copy;
  }

  /** A row of bytes, not yet in the tree. */
  create(xml: Bytes, repeat: number): Row {
    return new Row(this, this.tree.document, repeat, xml);
  }

  #addBlock(rows: Row[], parent: Node, next: Node | null): void {
    const placeholder = this.tree.document.createComment("rows");
    this.tree.insert(parent, placeholder, next);
    this.#blocks.set(placeholder, rows);
    for (const row of rows) row.node = placeholder;
    this.isUsed = true;
  }
}
