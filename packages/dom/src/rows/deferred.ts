import {
  type Bytes,
  descendants,
  type Element,
  isElement,
  isText,
  type Node,
  Token,
  type Tokenizer,
} from "@odfsmith/xml";
import { RowBlocks } from "./blocks.js";
import { ROW, Row } from "./row.js";
import { ROWS_REPEATED, readCount } from "./runs.js";
import { summarize } from "./summary.js";
import { ROW_WRAPPERS, TableRows } from "./table-rows.js";

/** The rows of a part's sheets: kept as bytes on reading, indexed by table, and turned into nodes on demand. */
export class DeferredRows extends RowBlocks {
  readonly #tables = new WeakMap<Node, TableRows>();

  /** For `treeBuilder`: checks and measures the rows of sheets, and keeps them as bytes. */
  interceptor(tokens: Tokenizer): (token: Token, parent: Node) => boolean {
    // The parent of the last row, which is known to be in a sheet.
    let container: Node | undefined;
    // The white space last seen, which a row that follows it takes along.
    let indent: { bytes: Bytes; start: number; end: number } | undefined;
    return (token, parent) => {
      if (token === Token.Text && parent === container && tokens.isBlank() && !endsInText(parent)) {
        indent = { bytes: tokens.bytes, start: tokens.start, end: tokens.position };
      }
      if (token !== Token.Open || tokens.name !== ROW) return false;
      if (parent !== container && !this.#isInSheet(parent)) return false;
      container = parent;

      const { bytes, start } = tokens;
      const row = new Row(this, this.tree.document, readCount(tokens, ROWS_REPEATED), bytes, start, start);
      summarize(tokens, row);
      row.end = tokens.position;
      if (indent?.bytes === bytes && indent.end === start && parent.lastChild) {
        row.start = indent.start;
        this.tree.remove(parent.lastChild);
      }
      this.place(row, parent, null);
      return true;
    };
  }

  /** The index of a table's rows. */
  of(table: Element): TableRows {
    let rows = this.#tables.get(table);
    if (!rows) {
      rows = new TableRows(this, table);
      this.#tables.set(table, rows);
    }
    return rows;
  }

  /** Drops what is known of the row or table that `node` is about to change. */
  noteEdit(node: Node): void {
    // Only an edit of a table, a wrapper or a row itself can change which rows the table has.
    let isStructural = true;
    for (let at: Node | null = node; at; at = at.parentNode) {
      const row = this.knownRowOf(at);
      row?.forget();
      if (isStructural) this.#tables.get(at)?.forget();
      isStructural &&= isElement(at) && (row !== undefined || ROW_WRAPPERS.has(this.tree.nameOf(at)));
    }
  }

  /** Turns the rows directly in `parent` into nodes. */
  expandChildren(parent: Node): void {
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      for (const row of [...(this.rowsIn(node) ?? [])]) node = this.materialize(row);
    }
  }

  /** The rows below `node` that are bytes. */
  below(node: Node): Row[] {
    return [...descendants(node)].flatMap((inner) => this.rowsIn(inner) ?? []);
  }

  /** Turns the rows below `node` into nodes: all, or those with an element or attribute in `names`. */
  expand(node: Node, names?: ReadonlySet<string>): void {
    if (!this.isUsed) return;
    for (const row of this.below(node)) if (!names || mentions(row.open(), names)) this.materialize(row);
  }

  /** If `node` is or stands for rows of a sheet, appends copies to `parent` in another part. */
  copyRows(node: Node, target: DeferredRows, parent: Node): boolean {
    const isRow = isElement(node) && this.tree.nameOf(node) === ROW && this.#isInSheet(node.parentNode);
    const rows = isRow ? [this.rowOf(node)] : this.rowsIn(node);
    if (!rows) return false;
    for (const row of rows) target.place(target.copyOf(row), parent, null);
    return true;
  }

  /** Whether rows in `parent` belong to a sheet, and not to a table in a text or in a cell. */
  #isInSheet(parent: Node | null): boolean {
    let table: Node | null = parent;
    while (isElement(table) && ROW_WRAPPERS.has(this.tree.nameOf(table))) table = table.parentNode;
    const nameOf = (node: Node | null | undefined): string => (isElement(node) ? this.tree.nameOf(node) : "");
    return nameOf(table) === "table:table" && nameOf(table?.parentNode) === "office:spreadsheet";
  }
}

function endsInText({ lastChild }: Node): boolean {
  return lastChild !== null && isText(lastChild);
}

/** After a row's `Open`: whether any element or attribute in it has one of the names. */
function mentions(tokens: Tokenizer, names: ReadonlySet<string>): boolean {
  for (let token = Token.Open; token !== Token.End; token = tokens.next()) {
    if (token !== Token.Open) continue;
    if (names.has(tokens.name)) return true;
    for (let index = 0; index < tokens.attributeCount; index++) if (names.has(tokens.attributeName(index))) return true;
  }
  return false;
}
