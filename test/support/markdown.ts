/** What markdown-it, a CommonMark reader, makes of our Markdown. */
import MarkdownIt from "markdown-it";

const reader = new MarkdownIt({ html: true });
const MARKS = { strong: "b", em: "i", del: "s" };

/** Each character that one paragraph shows, with its marks: "b", "i", "s", "code", "sup" or "sub". */
export function shownCharacters(markdown) {
  const open = [];
  const tokens = reader.parse(markdown, {}).flatMap(({ children }) => children ?? []);
  return tokens.flatMap(({ type, tag, nesting, content }) => {
    const [, slash, name] = (type === "html_inline" && /^<(\/?)(\w+)/.exec(content)) || [];
    if (nesting > 0 || slash === "") open.push(MARKS[name ?? tag] ?? name ?? tag);
    if (nesting < 0 || slash) open.pop();
    if (type !== "text" && type !== "code_inline") return [];
    return [...content].map((text) => ({ text, marks: type === "text" ? [...open] : [...open, "code"] }));
  });
}

/** The text that a paragraph shows, and for each of some marks, the letters and digits that have it. */
export function shownText(markdown, marks) {
  const characters = shownCharacters(markdown);
  const joined = (list) => list.map(({ text }) => text).join("");
  const having = (mark) => characters.filter((each) => each.marks.includes(mark) && /[\p{L}\p{N}]/u.test(each.text));
  return { text: joined(characters), ...Object.fromEntries(marks.map((mark) => [mark, joined(having(mark))])) };
}

/** The number that is shown before each item of the numbered lists, by its text. */
export function shownNumbers(markdown) {
  const numbers = {};
  let next = null;
  for (const token of reader.parse(markdown, {})) {
    if (token.type === "ordered_list_open") next = Number(token.attrGet("start") ?? 1);
    if (token.type === "ordered_list_close") next = null;
    if (token.type === "inline" && next !== null) numbers[token.content] = next++;
  }
  return numbers;
}
