/** A flow as one page of HTML, which runs nothing and loads nothing. */
import { asBytes, isMarkup, type Markup } from "@odfsmith/xml";
import { mediaTypeOfPicture } from "../content/pictures.js";
import { millimetres } from "../core/length.js";
import type { Block, Flow, FlowCell, FlowItem, FlowParagraph, FlowPicture, FlowTable, Inline, Look } from "./flow.js";
import { styleOfCell } from "./html-styles.js";

type Attributes = Readonly<Record<string, string | number | false | null | undefined>>;

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const STYLE = `
body { font: 1rem/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 50rem; padding: 0 1rem; }
p, h1, h2, h3, h4, h5, h6 { white-space: pre-wrap; }
li > p, td > p, th > p { margin: 0; }
table { border-collapse: collapse; margin: 1rem 0; }
td, th { border: 1px solid #ccc; padding: 0.2rem 0.5rem; vertical-align: top; }
img { max-width: 100%; }
blockquote, aside { border-left: 0.2rem solid #ccc; margin: 1rem 0; padding-left: 1rem; }
section + section, footer { border-top: 1px solid #ccc; margin-top: 2rem; }
.plain { list-style: none; }
`;
const MATH =
  /^math:(math|semantics|m(i|n|o|s|text|space|row|frac|sqrt|root|style|padded|phantom|sub|sup|subsup|under|over|underover|multiscripts|prescripts|table|tr|td)|none)$/;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&${{ "&": "amp", "<": "lt", ">": "gt" }[sign] ?? "quot"};`);

function startTag(name: string, attributes: Attributes = {}): string {
  const given = Object.entries(attributes).filter(
    ([key, value]) => value || value === 0 || (key === "alt" && value === ""),
  );
  return `<${name}${given.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("")}>`;
}

const element = (name: string, content: string, attributes?: Attributes): string =>
  `${startTag(name, attributes)}${content}</${name}>`;

function math({ name, children }: Markup): string {
  const content = children.map((child) =>
    isMarkup(child) ? math(child) : escaped(typeof child === "string" ? child.trim() : ""),
  );
  if (name.startsWith("math:annotation")) return "";
  return element(MATH.test(name) ? name.slice("math:".length) : "mrow", content.join(""));
}

/** A picture that the page cannot hold is given by its description, with a link if it lies elsewhere. */
function picture({ source, description, width, read }: FlowPicture): string {
  const bytes = read?.();
  const type = bytes && mediaTypeOfPicture(bytes);
  if (!bytes) return element("a", escaped(description || source), { href: source });
  if (!type) return escaped(description);
  const pixels = Math.round((millimetres(width) * 96) / 25.4);
  return startTag("img", {
    alt: description,
    width: pixels,
    src: `data:${type};base64,${asBytes(bytes).toString("base64")}`,
  });
}

function marked(html: string, look: Look): string {
  const tags = [
    look.isCode && "code",
    look.position === "superscript" && "sup",
    look.position === "subscript" && "sub",
    look.strikethrough && "s",
    look.underline && !look.link && "u",
    look.italic && "em",
    look.bold && "strong",
  ];
  let result = tags.reduce<string>((inner, tag) => (tag ? element(tag, inner) : inner), html);
  // The page has no backgrounds, so black needs no saying, and white would hide the text.
  if (/^#(?!0{6}|f{6})[\da-f]{6}$/.test(look.color ?? ""))
    result = element("span", result, { style: `color: ${look.color}` });
  return look.link ? element("a", result, { href: look.link }) : result;
}

function piece(inline: Inline): string {
  if (inline.kind === "anchor") return element("span", "", { id: inline.name });
  if (inline.kind === "note")
    return element("sup", element("a", String(inline.number), { href: `#note-${inline.number}` }));
  if (inline.kind === "picture") return picture(inline);
  if (inline.kind === "formula") return math(inline.math);
  const text = escaped(inline.text).replaceAll("\n", "<br>");
  return inline.reading ? element("ruby", text + element("rt", escaped(inline.reading))) : text;
}

function line(inlines: readonly Inline[]): string {
  let html = "";
  let run = "";
  for (const [index, inline] of inlines.entries()) {
    run += piece(inline);
    if (JSON.stringify(inlines[index + 1]?.look) === JSON.stringify(inline.look)) continue;
    html += marked(run, inline.look);
    run = "";
  }
  return html;
}

function paragraph({ inlines, level, label, role, align }: FlowParagraph): string {
  const content = (label ? `${escaped(label.trim())} ` : "") + line(inlines);
  if (!content) return role === "rule" ? "<hr>" : "";
  const style = (align === "center" || align === "right") && `text-align: ${align}`;
  return element(level ? `h${Math.min(Math.max(Math.trunc(level), 1), 6)}` : "p", content, { style });
}

function list(items: readonly FlowItem[]): string {
  const isNumbered = items.some(({ label }) => label?.isBullet === false);
  const entries = items.map(({ label, blocks }) => {
    if (!label || label.isBullet)
      return element("li", blocksOf(blocks), {
        class: !label && "plain",
        style: label && isNumbered && "list-style: disc",
      });
    const text = [...`${label.text.trim()} `].map((sign) =>
      /[\p{L}\p{N} .()-]/u.test(sign) ? sign : `\\${sign.codePointAt(0)?.toString(16)} `,
    );
    const style = label.text !== `${label.number}.` && `list-style-type: '${text.join("")}'`;
    return element("li", blocksOf(blocks), { value: label.number, style });
  });
  return element(isNumbered ? "ol" : "ul", `\n${entries.join("\n")}\n`);
}

function table({ rows, headerRows }: FlowTable): string {
  const cellOf = ({ blocks, rowCount, columnCount, format }: FlowCell, name: string): string =>
    element(name, blocksOf(blocks), {
      rowspan: rowCount > 1 && rowCount,
      colspan: columnCount > 1 && columnCount,
      style: format && styleOfCell(format),
    });
  const lines = rows.map((row, index) =>
    element("tr", row.map((cell) => (cell ? cellOf(cell, index < headerRows ? "th" : "td") : "")).join("")),
  );
  return element("table", `\n${lines.join("\n")}\n`);
}

function blockOf(block: Block): string {
  if (block.kind === "paragraph") return block.role === "code" ? line(block.inlines) : paragraph(block);
  if (block.kind === "list") return list(block.items);
  if (block.kind === "table") return table(block);
  return element(block.kind, `\n${blocksOf(block.blocks)}\n`, {
    id: block.kind === "section" && block.name,
    "aria-label": block.name,
  });
}

function blocksOf(blocks: readonly Block[]): string {
  const wrapperOf = (block: Block | undefined): string | undefined =>
    block?.kind === "paragraph"
      ? { code: "pre", quote: "blockquote", rule: undefined }[block.role ?? "rule"]
      : undefined;
  const parts = blocks.flatMap((block, index) => {
    const wrapper = wrapperOf(block);
    const start = wrapper && wrapper !== wrapperOf(blocks[index - 1]) ? `<${wrapper}>` : "";
    const end = wrapper && wrapper !== wrapperOf(blocks[index + 1]) ? `</${wrapper}>` : "";
    const html = start + blockOf(block) + end;
    return html || wrapper === "pre" ? html : [];
  });
  return parts.join("\n");
}

/** Pictures are in the page, as data. */
export function toHtml({ blocks, notes }: Flow, title: string, language: string | undefined): string {
  const listed = notes.map((note, index) => element("li", blocksOf(note), { id: `note-${index + 1}` }));
  const lines = [
    "<!doctype html>",
    startTag("html", { lang: language }),
    startTag("meta", { charset: "utf-8" }),
    startTag("meta", { name: "viewport", content: "width=device-width" }),
    startTag("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    element("title", escaped(title)),
    element("style", STYLE),
    blocksOf(blocks),
    ...(listed.length > 0 ? [element("footer", element("ol", `\n${listed.join("\n")}\n`))] : []),
    "</html>",
  ];
  return `${lines.join("\n")}\n`;
}
