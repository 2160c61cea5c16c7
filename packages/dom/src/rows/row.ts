import {
  Byte,
  type Bytes,
  ChunkList,
  type Element,
  isElement,
  joinBytes,
  type Markup,
  type Node,
  openingOf,
  readTag,
  type Scope,
  spellTag,
  Token,
  type Tokenizer,
  type Tree,
} from "@odfsmith/xml";
import { bytesOfNode, RowCells } from "./cells.js";
import { COLUMNS_REPEATED, ROWS_REPEATED, type Run, withCount } from "./runs.js";
import { type Summary, summarize } from "./summary.js";

/** The name of a row element, in a sheet or in any other table. */
export const ROW = "table:table-row";

/** What the rows of one part share. */
export interface RowContext {
  readonly tree: Tree;
  /** For one reader at a time. */
  readonly tokens: Tokenizer;
  /** Comes before every edit. */
  touch(): void;
  /** Hears of each row that is split into cells, so that not too many stay so. */
  opened(row: Row, size: number): void;
}

/** One row element, which may repeat. It is bytes or nodes, never both. */
export class Row implements Run, Summary {
  first = 0;
  repeat: number;
  /** Its own element if it is nodes; otherwise the placeholder that stands for it and its neighbours. */
  node: Node;
  /** While it is bytes. The range may begin with white space. */
  source: Bytes;
  start: number;
  end: number;
  /** Read these through `summary`. A width of -1 is unknown. */
  marks = 0;
  width = -1;
  readonly #context: RowContext;
  #cells: RowCells | undefined;

  constructor(context: RowContext, node: Node, repeat: number, source: Bytes, start = 0, end = source.length) {
    this.#context = context;
    this.node = node;
    this.repeat = repeat;
    this.source = source;
    this.start = start;
    this.end = end;
  }

  get element(): Element | undefined {
    return isElement(this.node) ? this.node : undefined;
  }

  /** In force around the row. */
  get scope(): Scope {
    return this.#context.tree.scopeOf(this.node.parentNode ?? this.node);
  }

  /** Reads the row again only if it has been edited since the last time. */
  get summary(): Readonly<Summary> {
    if (this.width < 0) summarize(this.open(), this);
    return this;
  }

  /** The row's XML as it is now. */
  bytes(): Bytes {
    this.flush();
    return this.element ? bytesOfNode(this.element) : this.source.subarray(this.start, this.end);
  }

  /** The shared tokenizer, standing after the row's start tag. */
  open(): Tokenizer {
    this.flush();
    return this.#openStored();
  }

  /** The start tag, without the repeat count. */
  get tag(): Markup {
    const { element } = this;
    return withCount(element ? this.#context.tree.tagOf(element) : readTag(this.#openStored()), ROWS_REPEATED, 1);
  }

  get defaultCellStyle(): string | undefined {
    const name = "table:default-cell-style-name";
    const { element } = this;
    return element ? this.#context.tree.attribute(element, name) : this.#openStored().attribute(name);
  }

  /** Sets the attributes, and writes the repeat count with them. */
  setTag(tag: Markup): void {
    this.#context.touch();
    const counted = withCount(tag, ROWS_REPEATED, this.repeat);
    if (this.element) {
      this.#context.tree.setAttributes(this.element, counted);
      return;
    }
    this.#rewrite(counted, this.#openCells());
    this.#cells = undefined;
  }

  /** For reading. Not to be held while other rows are opened. */
  get cells(): RowCells {
    if (!this.#cells) {
      const cells = this.#openCells();
      this.#context.opened(this, cells.runs.length);
      this.#cells = cells;
    }
    return this.#cells;
  }

  /** Edits the cells, in every row that this one stands for. */
  edit<T>(action: (cells: RowCells) => T): T {
    this.#context.touch();
    const { cells } = this;
    this.width = -1;
    try {
      return action(cells);
    } finally {
      // `action` may have opened so many other rows that this one was closed.
      this.#cells = cells;
    }
  }

  /** Takes other bytes for the same cells. Its summary stays, so they must not differ in what that counts. */
  replaceBytes(source: Bytes, start: number, end: number): void {
    this.#context.touch();
    this.#cells = undefined;
    this.source = source;
    this.start = start;
    this.end = end;
  }

  /** Brings `source` up to date. */
  flush(): void {
    if (!this.#cells?.isEdited || this.element) return;
    this.#rewrite(undefined, this.#cells);
    this.#cells.isEdited = false;
  }

  /** Goes back to plain bytes, with the edits in them. */
  close(): void {
    this.flush();
    this.#cells = undefined;
  }

  /** For when its nodes were edited from outside. */
  forget(): void {
    this.#cells = undefined;
    this.width = -1;
  }

  #openCells(): RowCells {
    const { tree, tokens } = this.#context;
    return this.#cells ?? new RowCells(tree, this.element ? tokens : this.#openStored(), this.element);
  }

  #openStored(): Tokenizer {
    const { tokens } = this.#context;
    const { element } = this;
    if (element) tokens.readFragment(this.scope, bytesOfNode(element));
    else tokens.readFragment(this.scope, this.source, this.start, this.end);
    while (tokens.next() === Token.Text);
    return tokens;
  }

  /** Joins a start tag and the cells into new bytes. Without `tag`, the old start tag keeps its bytes. */
  #rewrite(tag: Markup | undefined, cells: RowCells): void {
    const output = new ChunkList();
    const tokens = this.#openStored();
    const spelled = tag && spellTag(tag, this.scope);
    const isSelfClosed = this.source[tokens.position - "/>".length] === Byte.Slash;
    if (spelled) {
      output.range(this.source, this.start, tokens.start);
      output.text(`${openingOf(spelled)}>`);
    } else if (isSelfClosed) {
      output.range(this.source, this.start, tokens.position - "/>".length);
      output.text(">");
    } else output.range(this.source, this.start, tokens.position);
    cells.write(output);
    output.text(`</${spelled?.name ?? tokens.spelledName()}>`);

    this.source = joinBytes(output.finish());
    this.start = 0;
    this.end = this.source.length;
  }
}

/** A row with its cells, and without its own repeat count. */
export function markupOfRow(row: Row): Markup {
  const { tag, cells } = row;
  const runs = cells.runs.filter(({ repeat }) => repeat > 0);
  return { ...tag, children: runs.map((run) => withCount(cells.markup(run), COLUMNS_REPEATED, run.repeat)) };
}
