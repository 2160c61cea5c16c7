/** A regular expression, once it is parsed. */

/** "end" is also before a line break that ends the text, and "textEnd" is not. */
export type Anchor = "textStart" | "textEnd" | "end" | "lineStart" | "lineEnd" | "wordEdge" | "noWordEdge";

/** Matches `body` from `least` to `most` times. */
export interface Repeat {
  readonly kind: "repeat";
  readonly body: Node;
  readonly least: number;
  readonly most: number;
  readonly isLazy: boolean;
}

/** One character of a set, which `source` spells as JavaScript does under the flag "v". */
export interface CharacterSet {
  readonly kind: "set";
  readonly source: string;
  readonly ignoresCase: boolean;
}

/** Looks ahead, or up to `reach` characters behind. */
export interface Look {
  readonly kind: "look";
  readonly body: Node;
  readonly isNegated: boolean;
  readonly reach: number | undefined;
}

/** A part of a regular expression. Groups count from 1. */
export type Node =
  | CharacterSet
  | Repeat
  | Look
  | { readonly kind: "sequence" | "choice"; readonly items: readonly Node[] }
  | { readonly kind: "group"; readonly body: Node; readonly index: number }
  | { readonly kind: "atomic"; readonly body: Node }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "backreference"; readonly index: number; readonly ignoresCase: boolean };

/** The start and end of a match, and then of each group, with -1 for one that took no part. */
export type Spans = readonly number[];

/** The fewest and the most characters that a node can match. */
export function lengthsOf(node: Node): { least: number; most: number } {
  switch (node.kind) {
    case "set":
      return { least: 1, most: 1 };
    case "anchor":
    case "look":
      return { least: 0, most: 0 };
    case "backreference":
      return { least: 0, most: Number.POSITIVE_INFINITY };
    case "group":
    case "atomic":
      return lengthsOf(node.body);
    case "repeat": {
      const { least, most } = lengthsOf(node.body);
      return { least: least * node.least, most: most === 0 || node.most === 0 ? 0 : most * node.most };
    }
    case "sequence":
      return node.items
        .map(lengthsOf)
        .reduce((a, b) => ({ least: a.least + b.least, most: a.most + b.most }), { least: 0, most: 0 });
    case "choice":
      return node.items
        .map(lengthsOf)
        .reduce((a, b) => ({ least: Math.min(a.least, b.least), most: Math.max(a.most, b.most) }));
  }
}
