import { type Limits, OdfError, resolveLimits, Token, utf8, Vocabulary, XmlInput } from "@odfsmith/xml";
import type { DatatypeLibraries } from "../datatypes/library.js";
import type { Grammar, Pattern } from "../grammar/patterns.js";
import { buildModel } from "../model/build.js";
import type { SchemaModel } from "../model/model.js";
import { Run, type SchemaProblem } from "../validator/run.js";
import { Validator } from "../validator/validator.js";

/** Options of `Schema.validate`. */
export interface XmlValidationOptions {
  /** Validation stops at this many problems; 1000 by default. */
  readonly maxProblems?: number;
  /** The names that count as declared for the type ENTITY, since no DTD is read. */
  readonly unparsedEntities?: readonly string[];
  readonly limits?: Partial<Limits>;
}

/** One fault of a document, with its place. The path is empty where the document is not well-formed. */
export interface XmlProblem extends Omit<SchemaProblem, "rule"> {
  /** "xml" if the document is not well-formed, which ends its validation. */
  readonly rule: SchemaProblem["rule"] | "xml";
}

/** A refusal of the tokenizer as a problem. Any other error is thrown again. */
export function malformed(error: unknown): XmlProblem {
  if (!(error instanceof OdfError) || (error.code !== "malformed-xml" && error.code !== "unsupported")) throw error;
  const [, line = 1, column = 1, message = ""] = /^(?:.*?:(\d+):(\d+): )?(.*)$/s.exec(error.message) ?? [];
  return { rule: "xml", line: Number(line), column: Number(column), path: "", message };
}

/** A RELAX NG or XSD schema. It can validate any number of documents, and gets faster as it does. */
export class Schema {
  /** What the schema has that is read but not checked, each with its file and line. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly grammar: Grammar;
  readonly #makeValidator: () => Validator;
  #validator: Validator | undefined;
  #model: SchemaModel | undefined;

  /** @internal `checked` gives what documents are held against, where that is more than the model shows. */
  constructor(
    grammar: Grammar,
    libraries?: DatatypeLibraries,
    warnings: readonly string[] = [],
    checked = (): Pattern => grammar.start,
  ) {
    this.grammar = grammar;
    this.warnings = warnings;
    this.#makeValidator = () => new Validator(checked(), libraries);
  }

  /** What it says of each element, attribute, value and type. */
  get model(): SchemaModel {
    this.#model ??= buildModel(this.grammar);
    return this.#model;
  }

  /** @internal */
  get validator(): Validator {
    this.#validator ??= this.#makeValidator();
    return this.#validator;
  }

  /** Validates XML that is given as text, as bytes, or as a stream of bytes, which is read in constant memory. */
  async validate(
    xml: string | Uint8Array | AsyncIterable<Uint8Array>,
    options: XmlValidationOptions = {},
  ): Promise<{ valid: boolean; problems: XmlProblem[] }> {
    const { maxProblems = 1000, unparsedEntities } = options;
    const problems: XmlProblem[] = [];
    const input = new XmlInput(new Vocabulary(), "the document", resolveLimits(options.limits));
    const run = new Run(this.validator, input.tokens, {
      unparsedEntities,
      report: (problem) => problems.push(problem),
    });
    const step = (): boolean => {
      const token = input.tokens.next();
      run.take(token);
      return token !== Token.End && problems.length < Math.max(maxProblems, 1);
    };
    try {
      // Text has been decoded already, whatever encoding it declares; a byte-order mark says so.
      if (typeof xml === "string") input.read([utf8(`\ufeff${xml.replace(/^\ufeff/, "")}`)], step);
      else if (xml instanceof Uint8Array) input.read([xml], step);
      else await input.readAsync(xml, step);
    } catch (error) {
      problems.push(malformed(error));
    }
    return { valid: problems.length === 0, problems: problems.slice(0, maxProblems) };
  }
}
