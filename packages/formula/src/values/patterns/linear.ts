/** Runs a regular expression on re2js, whose time is linear in the length of the text. */
import { loadRe2js } from "../../lazy.cjs";
import type { Parsed } from "./parser.js";
import { type Anchor, lengthsOf, type Node, type Spans } from "./tree.js";

/** These mean in RE2 what they mean in ICU only for some texts: see `misreadTexts`. */
const ANCHORS: Readonly<Record<Anchor, string>> = {
  textStart: "\\A",
  textEnd: "\\z",
  end: "\\z",
  lineStart: "\\A",
  lineEnd: "\\z",
  wordEdge: "\\b",
  noWordEdge: "\\B",
};

/** A regular expression that re2js has compiled. */
export interface Linear {
  /** Whether it gives for this text what ICU gives. */
  suits(text: string): boolean;
  /** The first match from a place on. */
  find(text: string, from: number): Spans | undefined;
  /** The most steps that it takes for each character of a text. */
  readonly size: number;
}

/** Undefined if RE2 has no such thing. It notes the anchors that it meets. */
function translate(node: Node, anchors: Set<Anchor>): string | undefined {
  switch (node.kind) {
    case "set":
      if (node.source.includes("[", 1)) return undefined;
      return `(?${node.ignoresCase ? "i" : ""}:${node.source.replaceAll("\\u{", "\\x{")})`;
    case "anchor":
      anchors.add(node.anchor);
      return ANCHORS[node.anchor];
    case "sequence":
    case "choice": {
      const items = node.items.map((item) => translate(item, anchors));
      return items.includes(undefined) ? undefined : `(?:${items.join(node.kind === "choice" ? "|" : "")})`;
    }
    case "group": {
      const body = translate(node.body, anchors);
      return body && `(${body})`;
    }
    case "repeat": {
      // The engines differ over a loop whose body can be empty.
      const body = node.most > 1 && lengthsOf(node.body).least === 0 ? undefined : translate(node.body, anchors);
      const most = Number.isFinite(node.most) ? node.most : "";
      return body && `(?:${body}){${node.least},${most}}${node.isLazy ? "?" : ""}`;
    }
    default:
      return undefined;
  }
}

/** RE2 knows only the words of ASCII, and has other line breaks. */
function misreadTexts(anchors: ReadonlySet<Anchor>): RegExp[] {
  const tests: RegExp[] = [];
  if (anchors.has("wordEdge") || anchors.has("noWordEdge")) tests.push(/\P{ASCII}/u);
  if (anchors.has("lineStart") || anchors.has("lineEnd")) tests.push(/[\n\v\f\r\x85\u2028\u2029]/);
  if (anchors.has("end")) tests.push(/[\n\v\f\r\x85\u2028\u2029]$/);
  return tests;
}

/** Undefined for an expression that re2js cannot run. */
export function compileLinear({ root, groupCount }: Parsed): Linear | undefined {
  const anchors = new Set<Anchor>();
  const source = translate(root, anchors);
  if (source === undefined) return undefined;
  const { RE2JS, RE2JSException } = loadRe2js();
  try {
    const expression = RE2JS.compile(source);
    const misread = misreadTexts(anchors);
    return {
      size: expression.programSize(),
      suits: (text) => !misread.some((test) => test.test(text)),
      find(text, from) {
        const matcher = expression.matcher(text);
        if (!matcher.find(from)) return undefined;
        const spans: number[] = [];
        for (let group = 0; group <= groupCount; group++) spans.push(matcher.start(group), matcher.end(group));
        return spans;
      },
    };
  } catch (thrown) {
    // It lacks some properties, and counts no further than 1000.
    if (thrown instanceof RE2JSException) return undefined;
    throw thrown;
  }
}
