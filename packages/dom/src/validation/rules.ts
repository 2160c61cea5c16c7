/** Only an error makes a file invalid. */
type Severity = "error" | "warning";

/** Every rule, with its severity and its section in ODF 1.4: part 2 is on packages, and part 3 on documents. */
export const RULES = {
  package: ["error", "part 2, 2.2.1 A"],
  xml: ["error", "part 3, 2.2.1 B.1"],
  schema: ["error", "part 3, 2.2.1 B.3"],
  id: ["error", "part 3, 2.2.1 D.2"],
  "root-element": ["error", "part 3, 2.2.1 B.2"],
  "content-missing": ["error", "part 3, 2.2.1 A.2"],
  "body-kind": ["error", "part 3, 2.2.3 to 2.2.10"],
  "mimetype-missing": ["error", "part 2, 3.3"],
  "mimetype-entry": ["error", "part 2, 3.3"],
  "mimetype-mismatch": ["error", "part 2, 3.3"],
  "manifest-missing": ["error", "part 2, 2.2.1 B"],
  "manifest-root": ["error", "part 2, 3.2"],
  "manifest-unlisted": ["error", "part 2, 3.2"],
  "manifest-duplicate": ["error", "part 2, 3.2"],
  "manifest-self": ["error", "part 2, 3.2"],
  "manifest-dangling": ["warning", "part 2, 3.2"],
  "meta-inf-extra": ["error", "part 2, 2.2.1 E"],
  "media-type": ["warning", "part 2, 4.16.10"],
  "version-mismatch": ["warning", "part 2, 4.16.14; part 3, 19.390"],
  "undefined-style": ["warning", "part 3, 16.2"],
  "missing-file": ["warning", "part 2, 3.7"],
  "merge-overlap": ["error", "part 3, 9.1.5 and 19.680"],
} as const satisfies Record<string, readonly [Severity, string]>;

/** The name of a rule, by which programs can tell problems apart. */
export type Rule = keyof typeof RULES;

/** One thing that is wrong with a file, and where. */
export interface Problem {
  /** "schema" for a fault against the grammar. Later releases may add rules. */
  readonly rule: Rule;
  /** A file is valid if it has no errors. */
  readonly severity: Severity;
  /** The file in the package; empty for the package itself, and in a flat file. */
  readonly part: string;
  /** Counted from 1; 0 where the problem is not at a place in XML. */
  readonly line: number;
  readonly column: number;
  /** Of the element, such as "/office:document-content/office:body/office:text/text:p[3]". */
  readonly path: string;
  readonly message: string;
  /** Where ODF 1.4 has the rule. */
  readonly section: string;
}

/** The place of a problem, as far as it is known. */
type Where = Pick<Problem, "part"> & Partial<Pick<Problem, "line" | "column" | "path">>;
/** Notes a problem. It throws once there are as many errors as were asked for, to end the validation. */
export type Report = (rule: Rule, where: Where, message: string) => void;
