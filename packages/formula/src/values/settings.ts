/** What a document says about its calculation (part 4, section 3.4). */
export interface Settings {
  readonly caseSensitive: boolean;
  readonly precisionAsShown: boolean;
  /** Whether a criterion or a lookup must match all of a cell's text. */
  readonly matchWholeCell: boolean;
  readonly findLabels: boolean;
  /** What the text in a criterion, a lookup or SEARCH may hold. */
  readonly patterns: "wildcards" | "regular-expressions" | "none";
  /** The date of the number 0, in days from 1970-01-01. */
  readonly nullDay: number;
  /** The first of the hundred years that two digits can stand for. */
  readonly nullYear: number;
  /** Undefined if a circular reference is an error. */
  readonly iteration: { readonly steps: number; readonly minimumChange: number } | undefined;
  /** A BCP 47 tag that `Intl` accepts. It decides how text and numbers convert, and how texts sort. */
  readonly locale: string;
}
