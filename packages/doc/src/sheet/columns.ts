import {
  asCount,
  boundariesOf,
  COLUMN,
  COLUMN_WRAPPERS,
  COLUMNS_REPEATED,
  endOf,
  findRun,
  type OdfElement,
  PLAIN_COLUMN,
  ROW,
  ROW_WRAPPERS,
  type Run,
  renumber,
  type Wrapper,
  withCount,
} from "@odfsmith/dom";
import { childrenOf, isElement, type Markup, type Node } from "@odfsmith/xml";

/** Adjacent columns that one element declares. */
interface ColumnRun extends Run {
  /** Without the repeat count. */
  readonly tag: Markup;
}

interface Layout {
  readonly runs: readonly ColumnRun[];
  readonly outline: readonly Wrapper[];
}

/** The column elements of a sheet. There are few, so an edit writes them anew. */
export class Columns {
  readonly #table: OdfElement;
  #layout: Layout | undefined;
  #revision = 0;

  constructor(table: OdfElement) {
    this.#table = table;
  }

  get runs(): readonly ColumnRun[] {
    return this.#read().runs;
  }

  get count(): number {
    return endOf(this.runs);
  }

  /** The groups and header wrappers around the columns, outermost first. */
  get outline(): readonly Wrapper[] {
    return this.#read().outline;
  }

  set outline(outline: readonly Wrapper[]) {
    this.#write(this.runs, outline);
  }

  /** The element that declares a column, or a plain one beyond the last. */
  at(column: number): Markup {
    const { runs } = this;
    return runs[findRun(runs, column)]?.tag ?? PLAIN_COLUMN;
  }

  /** Declares plain columns until there are `count`. */
  reach(count: number): void {
    if (count > this.count) this.#write(splitAt(this.runs, [count]), this.outline);
  }

  /** Changes the elements of `count` columns, and first declares those that are missing. */
  edit(first: number, count: number, change: (tag: Markup) => Markup): void {
    const isInside = (run: Run): boolean => run.first >= first && run.first < first + count;
    const runs = splitAt(this.runs, [first, first + count]);
    this.#write(
      runs.map((run) => (isInside(run) ? { ...run, tag: change(run.tag) } : run)),
      this.outline,
    );
  }

  /** Puts `added` in place of `count` columns. The caller says what becomes of the wrappers. */
  splice(first: number, count: number, added: readonly Omit<ColumnRun, "first">[], outline: readonly Wrapper[]): void {
    const runs = splitAt(this.runs, [first, first + count]);
    const before = runs.filter((run) => run.first < first);
    const after = runs.filter((run) => run.first >= first + count);
    const all = [...before, ...added, ...after].map(({ tag, repeat }) => ({ tag, repeat, first: 0 }));
    renumber(all);
    this.#write(all.length > 0 ? all : [{ tag: PLAIN_COLUMN, first: 0, repeat: 1 }], outline);
  }

  /** Cuts the columns into runs of these lengths, as far as they are equal, and drops plain ones after the last. */
  respell(lengths: readonly number[]): void {
    let end = 0;
    const boundaries = lengths.map((length) => {
      end += length;
      return end;
    });
    const runs = splitAt(joinEqual(this.runs), boundaries);
    const last = runs.at(-1);
    const isWrapped = boundariesOf(this.outline).some((boundary) => boundary > end);
    const isSurplus = last && end > 0 && last.first >= end && Object.keys(last.tag.attributes).length === 0;
    if (isSurplus && !isWrapped) runs.pop();
    this.#writeAsCut(runs, this.outline);
  }

  /** The element of just this column. Runs are split for it, which alone is no edit. */
  elementAt(column: number): OdfElement {
    const { part } = this.#table;
    const runs = splitAt(this.runs, [column, column + 1]);
    if (runs.length !== this.runs.length) part.quietly(() => this.#writeAsCut(runs, this.outline));
    const within = (element: OdfElement): OdfElement[] =>
      element.name === COLUMN ? [element] : element.children().flatMap(within);
    const elements = this.#nodes()
      .own.filter(isElement)
      .flatMap((node) => within(part.wrap(node)));
    return elements[findRun(this.runs, column)] ?? this.#table;
  }

  /** The column nodes, and the node that follows them. */
  #nodes(): { own: Node[]; next: Node | null } {
    const { part, node: table } = this.#table;
    const own: Node[] = [];
    for (let node = table.firstChild; node; node = node.nextSibling) {
      const name = isElement(node) ? part.tree.nameOf(node) : "";
      if (name === COLUMN || COLUMN_WRAPPERS.has(name)) own.push(node);
      else if (name === ROW || ROW_WRAPPERS.has(name) || part.deferred.rowsIn(node)) return { own, next: node };
    }
    return { own, next: own.at(-1)?.nextSibling ?? null };
  }

  #read(): Layout {
    if (this.#layout && this.#revision === this.#table.revision) return this.#layout;
    const { tree } = this.#table.part;
    const nodes = this.#nodes().own.filter(isElement);
    this.#layout = layoutOf(nodes.map((node) => tree.markupOf(node)));
    this.#revision = this.#table.revision;
    return this.#layout;
  }

  #write(runs: readonly ColumnRun[], outline: readonly Wrapper[]): void {
    this.#writeAsCut(joinEqual(runs), outline);
  }

  /** Writes an element for each run, even where its neighbour is the same. */
  #writeAsCut(given: readonly ColumnRun[], outline: readonly Wrapper[]): void {
    const { part, node: table } = this.#table;
    const runs = splitAt(given, boundariesOf(outline));
    const elements = elementsOf({ runs, outline });
    part.touch();
    const { own, next } = this.#nodes();

    // The nodes at the start that stay the same are kept, since users may hold them.
    const isKept = (node: Node | undefined, element: Markup | undefined): boolean =>
      node !== undefined && isElement(node) && JSON.stringify(part.tree.markupOf(node)) === JSON.stringify(element);
    let kept = 0;
    while (isKept(own[kept], elements[kept])) kept++;

    for (const element of elements.slice(kept)) part.tree.create(element, table, own[kept] ?? next);
    for (const node of own.slice(kept)) part.tree.remove(node);
    this.#layout = { runs, outline };
    this.#revision = this.#table.revision;
  }
}

/** Takes column elements apart into their runs and the wrappers around those. Empty wrappers are dropped. */
function layoutOf(elements: readonly Markup[]): Layout {
  const runs: ColumnRun[] = [];
  const visit = (element: Markup): Wrapper[] => {
    const first = endOf(runs);
    if (element.name === COLUMN) {
      const repeat = asCount(element.attributes[COLUMNS_REPEATED]);
      runs.push({ first, repeat, tag: withCount(element, COLUMNS_REPEATED, 1) });
    }
    if (!COLUMN_WRAPPERS.has(element.name)) return [];

    const inner = childrenOf(element).flatMap(visit);
    const count = endOf(runs) - first;
    return count > 0 ? [{ tag: { ...element, children: [] }, first, count, inner }] : [];
  };
  const outline = elements.flatMap(visit);
  return { runs, outline };
}

/** The inverse of `layoutOf`. No run may cross the edge of a wrapper. */
function elementsOf({ runs, outline }: Layout): Markup[] {
  let index = 0;
  const build = (wrappers: readonly Wrapper[], end: number): Markup[] => {
    const elements: Markup[] = [];
    const takeUpTo = (limit: number): void => {
      for (let run = runs[index]; run && run.first < limit; run = runs[++index]) {
        elements.push(withCount(run.tag, COLUMNS_REPEATED, run.repeat));
      }
    };
    for (const { tag, first, count, inner } of wrappers) {
      takeUpTo(first);
      elements.push({ ...tag, children: build(inner, first + count) });
    }
    takeUpTo(end);
    return elements;
  };
  return build(outline, Number.POSITIVE_INFINITY);
}

/** The runs, with plain columns added as needed, so that one starts or ends at each boundary. */
function splitAt(runs: readonly ColumnRun[], boundaries: readonly number[]): ColumnRun[] {
  const result = [...runs];
  for (const boundary of boundaries) {
    const end = endOf(result);
    if (boundary > end) result.push({ first: end, repeat: boundary - end, tag: PLAIN_COLUMN });
    const index = findRun(result, boundary);
    const run = result[index];
    if (!run || run.first === boundary) continue;
    const rest = { ...run, first: boundary, repeat: run.first + run.repeat - boundary };
    result.splice(index, 1, { ...run, repeat: boundary - run.first }, rest);
  }
  return result;
}

const spelling = ({ attributes }: Markup): string => JSON.stringify(Object.entries(attributes).sort());

function joinEqual(runs: readonly ColumnRun[]): ColumnRun[] {
  const result: ColumnRun[] = [];
  for (const run of runs) {
    const last = result.at(-1);
    if (last && (last.tag === run.tag || spelling(last.tag) === spelling(run.tag))) last.repeat += run.repeat;
    else result.push({ ...run });
  }
  return result;
}
