/** A review as one page that needs no other file and runs no script. */
import type { Excerpt, Line, Note, Piece, Section } from "@odfsmith/ops";
import { escapeText, storableText } from "@odfsmith/xml";

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --faint: #8881; --added: #2da44e38; --removed: #e5534b38; --moved: #d4a72c48 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.3rem; overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin: 2rem 0 .6rem; border-bottom: 1px solid var(--line) }
h2 small { font-weight: normal; font-size: .85rem; opacity: .75; margin-left: .6rem }
dl { display: grid; grid-template-columns: fit-content(30%) minmax(0, 1fr); gap: .3rem 1rem }
dt { opacity: .75 }
dd { margin: 0 }
dt, dd, td { white-space: pre-wrap; overflow-wrap: break-word; unicode-bidi: plaintext }
.grid { overflow-x: auto }
table { border-collapse: collapse; font-size: .9rem }
th, td { border: 1px solid var(--line); padding: .15rem .5rem; max-width: 22rem }
th { background: var(--faint); font-weight: normal }
.gap { text-align: center; opacity: .6; padding: 0 .3rem }
ins, .added { background: var(--added) }
del, .removed { background: var(--removed) }
.moved { background: var(--moved) }
th.removed { text-decoration: line-through }
td del + ins { margin-left: .4em }
`;

const text = (given: string): string => escapeText(storableText(given, "\ufffd"));

const TAGS = { added: "ins", removed: "del" };
const GAP_CELL = '<td class="gap">…</td>';
const CUT_NOTICE = "<p>More has changed than this grid shows. <code>odf diff --text</code> lists all.</p>\n";

function marked(piece: Piece): string {
  if (piece.state === "same") return text(piece.text);
  const tag = TAGS[piece.state];
  return `<${tag}>${text(piece.text)}</${tag}>`;
}

const redline = (pieces: readonly Piece[]): string => pieces.map(marked).join("");

function header({ label, state, from }: Line, scope: "row" | "col"): string {
  return `<th scope="${scope}" class="${state}">${label}${from ? ` <small>from ${from}</small>` : ""}</th>`;
}

function grid({ columns, rows, isCut }: Excerpt): string {
  if (rows.length === 0) return "";
  const across = (cell: (column: Line, index: number) => string): string =>
    columns.map((column, index) => (column.followsGap ? GAP_CELL : "") + cell(column, index)).join("");
  const width = columns.length + columns.filter(({ followsGap }) => followsGap).length + 1;

  let table = `<tr><th></th>${across((column) => header(column, "col"))}</tr>\n`;
  for (const row of rows) {
    if (row.followsGap) table += `<tr><td class="gap" colspan="${width}">…</td></tr>\n`;
    const cells = across((_, index) => `<td>${redline(row.cells[index] ?? [])}</td>`);
    table += `<tr>${header(row, "row")}${cells}</tr>\n`;
  }
  return `<div class="grid"><table>\n${table}</table></div>\n${isCut ? CUT_NOTICE : ""}`;
}

/** The text of each entry is HTML already. */
function list(entries: readonly Note[]): string {
  const items = entries.map(({ place, text: html }) => `<dt>${text(place)}</dt><dd>${html}</dd>\n`);
  return items.length > 0 ? `<dl>\n${items.join("")}</dl>\n` : "";
}

function section({ title, counts, notes, redlines, excerpt }: Section): string {
  const entries = [
    ...redlines.map(({ place, pieces, from }) => ({
      place,
      text: (from ? `<small class="moved">moved from ${text(from)}</small> ` : "") + redline(pieces),
    })),
    ...notes.map((note) => ({ ...note, text: text(note.text) })),
  ];
  const heading = `<h2>${text(title)} <small>${text(counts.join(", "))}</small></h2>`;
  return `<section>\n${heading}\n${excerpt ? grid(excerpt()) : ""}${list(entries)}</section>\n`;
}

/** The whole page. The title and the documents' text are escaped. */
export function asHtml(sections: readonly Section[], title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${text(title)}</title>
<style>${STYLE}</style>
<h1>${text(title)}</h1>
${sections.map(section).join("") || "<p>No differences.</p>\n"}</html>
`;
}
