/** The checks that a grammar cannot make. They see each start tag, in the same pass. */
import { type DocumentKind, folderOf, isStyleReference, type OdfPackage, resolveLink } from "@odfsmith/pkg";
import { nearest, type Place, type Run } from "@odfsmith/schema";
import { shown, type Tokenizer } from "@odfsmith/xml";
import { CELL, COVERED_CELL } from "../rows/cells.js";
import { ROW } from "../rows/row.js";
import { asCount } from "../rows/runs.js";
import type { Report } from "./rules.js";

/** What an attribute means to these checks. */
enum Role {
  None,
  Definition,
  Style,
  Styles,
  Link,
  Repeat,
  RowSpan,
  ColumnSpan,
}

const ROLES = new Map([
  ["style:name", Role.Definition],
  ["xlink:href", Role.Link],
  ["table:number-rows-repeated", Role.Repeat],
  ["table:number-columns-repeated", Role.Repeat],
  ["table:number-rows-spanned", Role.RowSpan],
  ["table:number-columns-spanned", Role.ColumnSpan],
]);

function roleOf(attribute: string): Role {
  if (attribute.startsWith("{")) return Role.None;
  if (/(^style:(parent|next)-style|:master-page)-name$/.test(attribute)) return Role.Style;
  const role = ROLES.get(attribute);
  if (role !== undefined) return role;
  if (!isStyleReference(attribute)) return Role.None;
  return attribute.endsWith("names") ? Role.Styles : Role.Style;
}

/** Of the element in `office:body`. */
const BODY_DEPTH = 3;
/** So that a file which makes up names cannot fill the memory. */
const MAX_ROLES = 10_000;

const LINKS_TO_FILE =
  /^(draw:(image|fill-image|object|object-ole|plugin)|style:background-image|text:list-level-style-image|svg:font-face-uri)$/;

/** How far a table has been read, and the merges that reach its current row. */
interface Table {
  row: number;
  rowCount: number;
  column: number;
  merges: { row: number; endRow: number; column: number; endColumn: number }[];
}

/** What the checks of one part need to know of its package and document. */
export interface Surroundings {
  readonly files: OdfPackage;
  readonly part: string;
  readonly kind: DocumentKind | undefined;
  /** The names that every part of the document may use. styles.xml adds to them. */
  readonly sharedStyles: Set<string>;
  readonly report: Report;
}

/** Checks one part's style names, links to files, merged cells and kind of body. */
export class ContentRules {
  readonly #tokens: Tokenizer;
  readonly #run: Run;
  readonly #around: Surroundings;
  readonly #roles = new Map<string, Role>();
  readonly #defined: Set<string>;
  /** A style may be defined after its first use. */
  readonly #unresolved = new Map<string, { attribute: string; place: Place }>();
  /** By depth. */
  readonly #tables = new Map<number, Table>();
  #table: Table | undefined;
  #tableDepth = 0;
  #paths: Set<string> | undefined;

  constructor(tokens: Tokenizer, run: Run, around: Surroundings) {
    this.#tokens = tokens;
    this.#run = run;
    this.#around = around;
    this.#defined = new Set(around.sharedStyles).add("");
  }

  /** After `Open`. It runs for every element, so the attributes are gone through once, and by their roles. */
  open(): void {
    const tokens = this.#tokens;
    const { name, depth } = tokens;
    let repeat = 1;
    let rowSpan = 1;
    let columnSpan = 1;
    for (let index = 0; index < tokens.attributeCount; index++) {
      const attribute = tokens.attributeName(index);
      const role = this.#roles.get(attribute) ?? this.#learnRole(attribute);
      if (role === Role.None) continue;
      if (role === Role.Style) this.#use(attribute, tokens.attributeWord(index));
      else if (role === Role.Repeat) repeat = asCount(tokens.attributeNumber(index));
      else if (role === Role.RowSpan) rowSpan = asCount(tokens.attributeNumber(index));
      else if (role === Role.ColumnSpan) columnSpan = asCount(tokens.attributeNumber(index));
      else if (role === Role.Link) this.#checkLink(tokens.attributeValue(index));
      else if (role === Role.Definition) this.#define(tokens.attributeValue(index));
      else for (const style of tokens.attributeValue(index).split(" ")) this.#use(attribute, style);
    }

    this.#leaveTables(depth);
    const table = this.#table;
    if (table && (name === CELL || name === COVERED_CELL)) {
      if (name === CELL && (table.merges.length > 0 || rowSpan > 1 || columnSpan > 1))
        this.#checkMerge(table, repeat, rowSpan, columnSpan);
      table.column += repeat;
    } else if (table && name === ROW) {
      table.row += table.rowCount;
      table.rowCount = repeat;
      table.column = 0;
      if (table.merges.length > 0) table.merges = table.merges.filter(({ endRow }) => endRow > table.row);
    } else if (name === "table:table") {
      this.#table = { row: 0, rowCount: 0, column: 0, merges: [] };
      this.#tableDepth = depth;
      this.#tables.set(depth, this.#table);
    } else if (depth === BODY_DEPTH) this.#checkKind();
  }

  /** At the end of the part: reports the styles that were used and never defined. */
  finish(): void {
    const { part, report } = this.#around;
    for (const [name, { attribute, place }] of this.#unresolved) {
      if (this.#defined.has(name)) continue;
      const slip = nearest(name, this.#defined);
      const hint = slip && name.length > 4 ? `; did you mean ${shown(slip)}?` : "";
      report("undefined-style", { part, ...place }, `${attribute} is ${shown(name)}, which is not defined${hint}`);
    }
  }

  #learnRole(attribute: string): Role {
    const role = roleOf(attribute);
    if (this.#roles.size < MAX_ROLES) this.#roles.set(attribute, role);
    return role;
  }

  /** End tags are not seen here, so a table has ended when an element starts that is no deeper. */
  #leaveTables(depth: number): void {
    while (depth <= this.#tableDepth) {
      this.#tables.delete(this.#tableDepth);
      this.#tableDepth = Math.max(0, ...this.#tables.keys());
      this.#table = this.#tables.get(this.#tableDepth);
    }
  }

  #report(rule: Parameters<Report>[0], message: string): void {
    this.#around.report(rule, { part: this.#around.part, ...this.#run.place() }, message);
  }

  #define(name: string): void {
    if (this.#tokens.name === "style:font-face") return;
    this.#defined.add(name);
    if (this.#run.position.names[1] !== "office:automatic-styles") this.#around.sharedStyles.add(name);
  }

  #use(attribute: string, name: string): void {
    if (!this.#defined.has(name) && !this.#unresolved.has(name))
      this.#unresolved.set(name, { attribute, place: this.#run.place() });
  }

  #checkLink(href: string): void {
    const { files, part } = this.#around;
    if (!LINKS_TO_FILE.test(this.#tokens.name) || files.isFlat) return;
    const path = resolveLink(folderOf(part), href);
    if (!path) return;
    this.#paths ??= new Set(files.paths().flatMap((each) => [each, folderOf(each)]));
    if (!this.#paths.has(path) && !this.#paths.has(`${path}/`))
      this.#report("missing-file", `<${this.#tokens.name}> links to ${shown(href)}, which is not in the package`);
  }

  #checkKind(): void {
    const { name } = this.#tokens;
    const { kind } = this.#around;
    const isBody = this.#run.position.names[1] === "office:body" && name.startsWith("office:");
    if (kind && isBody && name !== `office:${kind}`)
      this.#report("body-kind", `the media type is that of a ${kind} document, but the body is <${name}>`);
  }

  #checkMerge(table: Table, repeat: number, rowSpan: number, columnSpan: number): void {
    const { row, column } = table;
    const own = {
      row,
      endRow: row + table.rowCount - 1 + rowSpan,
      column,
      endColumn: column + repeat - 1 + columnSpan,
    };

    const other = table.merges.find((merge) => merge.column < own.endColumn && column < merge.endColumn);
    const isMerged = rowSpan > 1 || columnSpan > 1;
    if (other) {
      const origin = `the merged cell in row ${other.row + 1}, column ${other.column + 1}`;
      this.#report(
        "merge-overlap",
        isMerged
          ? `this merged cell overlaps ${origin}`
          : `this cell lies under ${origin}, so it must be a <${COVERED_CELL}>`,
      );
      // One report for a merge is enough.
      table.merges = table.merges.filter((merge) => merge !== other);
    } else if ((rowSpan > 1 && table.rowCount > 1) || (columnSpan > 1 && repeat > 1))
      this.#report("merge-overlap", "this merged cell is repeated, and overlaps itself");
    else if (isMerged) table.merges.push(own);
  }
}
