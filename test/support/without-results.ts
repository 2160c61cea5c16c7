/** Takes the results out of content.xml with regular expressions, so that the product has no part in it. */

const TAG =
  /<table:table [^>]*>|<table:table-row(?=[ >/])[^>]*>|<(table:(?:covered-)?table-cell)\b([^>]*?)(?:\/>|>(.*?)<\/\1>)/gs;
const RESULT =
  / (?:office:(?:value-type|value|(?:date|time|boolean|string)-value|currency)|calcext:value-type)="[^"]*"/g;
/** It is an input, and no result. */
const ERROR_CONSTANT = /^of:=?(#[\w/]+[!?]?|Err:\d+)$/;
const ENTITIES = { quot: '"', apos: "'", lt: "<", gt: ">", amp: "&" };

function attribute(tag, name) {
  return new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1].replace(/&(quot|apos|lt|gt|amp);/g, (_, key) => ENTITIES[key]);
}

const count = (tag, name) => Number(attribute(tag, `table:number-${name}`) ?? 1);

/** Whether a cell lies in an area, whose last row and column belong to it. */
export function isInside({ sheet, top, left, bottom, right }, cell) {
  return sheet === cell.sheet && cell.row >= top && cell.row <= bottom && cell.column >= left && cell.column <= right;
}

function matrixAt({ sheet, row, column }, formula, attributes) {
  const bottom = row + count(attributes, "matrix-rows-spanned") - 1;
  const right = column + count(attributes, "matrix-columns-spanned") - 1;
  return { sheet, formula, top: row, left: column, bottom, right };
}

/** Gives the XML, and the cells that lost a result. Each has `isUnderVerdicts` if its column is headed "Correct". */
export function withoutResults(xml) {
  const cells = [];
  const matrices = [];
  const verdictColumns = new Set();
  const place = { sheet: "", row: 0, column: 0 };
  let nextRow = 0;

  const stripCell = (tag, name, attributes, body) => {
    const cell = { ...place };
    place.column += count(attributes, "columns-repeated");
    const column = `${cell.sheet} ${cell.column}`;
    if (/^\s*<text:p>Correct<\/text:p>\s*$/i.test(body)) verdictColumns.add(column);
    const formula = attribute(attributes, "table:formula") ?? matrices.find((area) => isInside(area, cell))?.formula;
    if (!formula || ERROR_CONSTANT.test(formula)) return tag;

    if (attributes.includes("matrix-rows")) matrices.push(matrixAt(cell, formula, attributes));
    cells.push({ ...cell, formula, isUnderVerdicts: verdictColumns.has(column) });
    return `<${name}${attributes.replace(RESULT, "")}/>`;
  };

  const stripped = xml.replace(TAG, (tag, name, attributes, body = "") => {
    if (name) return stripCell(tag, name, attributes, body);
    if (tag.startsWith("<table:table ")) {
      place.sheet = attribute(tag, "table:name");
      nextRow = 0;
    } else {
      Object.assign(place, { row: nextRow, column: 0 });
      nextRow += count(tag, "rows-repeated");
    }
    return tag;
  });
  return { cells, stripped };
}
