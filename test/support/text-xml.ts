/** Small texts and decks, spelled out as flat XML. */
import { openText } from "odfsmith";
import { NAMESPACES } from "./build.js";

const MORE_NAMESPACES = [
  'xmlns:presentation="urn:oasis:names:tc:opendocument:xmlns:presentation:1.0"',
  'xmlns:form="urn:oasis:names:tc:opendocument:xmlns:form:1.0"',
  'xmlns:dc="http://purl.org/dc/elements/1.1/"',
].join(" ");

/** The bytes of a flat document of a kind. `head` holds its styles. */
export const flat = (kind, body, head = "", version = "1.3") =>
  Buffer.from(
    `<office:document ${NAMESPACES} ${MORE_NAMESPACES} office:version="${version}" office:mimetype="application/vnd.oasis.opendocument.${kind}">` +
      `${head}<office:body><office:${kind}>${body}</office:${kind}></office:body></office:document>`,
  );

/** Opens a text with this body. */
export const open = (body, head, version) => openText(flat("text", body, head, version));

/** A paragraph. */
export const p = (content, style) => `<text:p${style ? ` text:style-name="${style}"` : ""}>${content}</text:p>`;

/** Some text in a style. */
export const span = (style, content) => `<text:span text:style-name="${style}">${content}</text:span>`;

/** An item of a list. */
export const item = (content, attributes = "") => `<text:list-item ${attributes}>${content}</text:list-item>`;

/** A list with an item for each text. */
export const list = (attributes, ...texts) =>
  `<text:list ${attributes}>${texts.map((text) => item(p(text))).join("")}</text:list>`;

/** A cell of a table. */
export const cell = (content, attributes = "") => `<table:table-cell ${attributes}>${content}</table:table-cell>`;

/** A table, from the cells of each row. */
export const table = (...rows) =>
  `<table:table><table:table-column table:number-columns-repeated="${rows[0].length}"/>` +
  `${rows.map((cells) => `<table:table-row>${cells.join("")}</table:table-row>`).join("")}</table:table>`;

/** A style with some properties of text. */
export const style = (name, family, properties, attributes = "") =>
  `<style:style style:name="${name}" style:family="${family}" ${attributes}><style:text-properties ${properties}/></style:style>`;

/** A list style, from the attributes of each level. */
export const numbering = (name, ...levels) =>
  `<text:list-style style:name="${name}">` +
  `${levels.map((attributes, index) => `<text:list-level-style-number text:level="${index + 1}" ${attributes}/>`).join("")}</text:list-style>`;

/** The automatic styles of a document. */
export const automatic = (...styles) => `<office:automatic-styles>${styles.join("")}</office:automatic-styles>`;

/** The named styles of a document. */
export const named = (...styles) => `<office:styles>${styles.join("")}</office:styles>`;

/** The record of a tracked change. */
export const region = (id, kind) =>
  `<text:changed-region xml:id="${id}" text:id="${id}"><text:${kind}><office:change-info>` +
  `<dc:creator>Editor</dc:creator><dc:date>2020-01-01T00:00:00</dc:date></office:change-info></text:${kind}></text:changed-region>`;

/** The records of a story. */
export const tracked = (...regions) => `<text:tracked-changes>${regions.join("")}</text:tracked-changes>`;

/** The mark at which a change starts. */
export const changeStart = (id) => `<text:change-start text:change-id="${id}"/>`;

/** The mark at which a change ends. */
export const changeEnd = (id) => `<text:change-end text:change-id="${id}"/>`;

/** Text with its reading. */
export const ruby = (base, reading) =>
  `<text:ruby><text:ruby-base>${base}</text:ruby-base><text:ruby-text>${reading}</text:ruby-text></text:ruby>`;

/** The attributes of a level that counts "1.", "2." and so on. */
export const DIGITS = 'style:num-format="1" style:num-suffix="."';
/** Declares a font of fixed width. */
export const FIXED_FONT =
  `<office:font-face-decls><style:font-face style:name="Liberation Mono" svg:font-family="'Liberation Mono'" ` +
  `style:font-family-generic="modern" style:font-pitch="fixed"/></office:font-face-decls>`;
