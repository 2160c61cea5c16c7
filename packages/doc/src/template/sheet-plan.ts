/** Reads the tags of a sheet. Only the rows that have tags, or lie in a section, are parsed. */
import { COLUMNS_REPEATED, ROWS_REPEATED, type Row, withCount } from "@odfsmith/dom";
import { MAX_ROWS, quoteSheet } from "@odfsmith/formula";
import { type Markup, markup } from "@odfsmith/xml";
import type { Grid } from "../sheet/grid.js";
import { type Branch, hasTags, NO_SHELLS, type Part, partsIn, type SheetPlan } from "./plan.js";
import type { Problems } from "./problems.js";
import type { Reader } from "./reader.js";
import { arrangeSections } from "./sections.js";

function markupOf(row: Row): Markup {
  const { cells } = row;
  const children = cells.runs
    .filter(({ repeat }) => repeat > 0)
    .map((run) => withCount(cells.markup(run), COLUMNS_REPEATED, run.repeat));
  return { ...withCount(row.tag, ROWS_REPEATED, 1), children };
}

/** A tag may be cut anywhere, so one brace counts. So does an object, whose own text may have tags. */
function mayHaveTags(row: Row): boolean {
  const bytes = row.bytes();
  return bytes.includes("{") || bytes.includes("%7B") || bytes.includes("%7b") || bytes.includes(":object ");
}

/** By how many sections a row opens more than it closes. */
function openedIn(row: Part): number {
  const roles = [...partsIn(row)].map((part) => (part.kind === "slot" ? part.tag.role : ""));
  return roles.filter((role) => role === "#" || role === "^").length - roles.filter((role) => role === "/").length;
}

function readRows(grid: Grid, reader: Reader): Branch | undefined {
  const name = quoteSheet(grid.name);
  const tagged = new Map<number, Part>();
  for (const row of grid.rows.runs.filter(mayHaveTags)) {
    const element = markupOf(row);
    for (let index = row.first; index < row.first + row.repeat; index++) {
      const part = reader.row(element, index, name);
      if (part.kind === "fixed") break;
      tagged.set(index, part);
    }
  }
  if (tagged.size === 0) return undefined;

  const parts: Part[] = [];
  const table = markup("table:table");
  const gap = (row: number, end: number): Part[] =>
    end > row ? [{ kind: "fixed", content: table, chain: NO_SHELLS, row, gap: end - row }] : [];
  let next = 0;
  let depth = 0;
  for (const [index, part] of tagged) {
    if (depth <= 0) parts.push(...gap(next, index));
    else
      for (let row = next; row < index; row++)
        parts.push({ kind: "fixed", content: markupOf(grid.rows.at(row) as Row), chain: NO_SHELLS, row });
    parts.push(part);
    depth += openedIn(part);
    next = index + 1;
  }
  return { kind: "branch", element: table, patterns: [], chain: NO_SHELLS, parts: [...parts, ...gap(next, MAX_ROWS)] };
}

/** Undefined for a sheet without tags. */
export function readSheet(grid: Grid, index: number, reader: Reader, problems: Problems): SheetPlan | undefined {
  const place = `the sheet ${quoteSheet(grid.name)}`;
  const name = reader.pattern(grid.name, `the name of ${place}`, "plain");
  const drawn = grid.element.child("table:shapes")?.toMarkup();
  const arranged = (root: Part | undefined): Branch | undefined => {
    if (!hasTags(root)) return undefined;
    arrangeSections(root, problems);
    return root;
  };
  const rows = arranged(readRows(grid, reader));
  const shapes = arranged(drawn && reader.read(drawn, `a shape on ${place}`));
  return rows || shapes || name.length > 1 ? { index, name, rows, shapes } : undefined;
}
