import {
  type FileData,
  isSignatureFile,
  kindOf,
  MANIFEST,
  Meter,
  ODF,
  type OdfPackage,
  type OpenOptions,
  openPackageInPlace,
  type Source,
} from "@odfsmith/pkg";
import { malformed, type Name, Run, type Schema } from "@odfsmith/schema";
import { type Markup, OdfError, readTag, Token, XmlInput } from "@odfsmith/xml";
import { blamingDamage } from "../open-part.js";
import { ruleOf } from "../rules.js";
import { ContentRules, type Surroundings } from "./content-rules.js";
import { odfSchema, type Purpose } from "./grammars.js";
import { checkPackage } from "./package-rules.js";
import { type Problem, type Report, RULES } from "./rules.js";

/** Foreign markup may use any namespace but ODF's own (part 3, section 3.17). */
const isForeign = ({ uri }: Name): boolean => !uri.startsWith("urn:oasis:names:tc:opendocument:xmlns:");

/** In running text, the content of a foreign element counts (part 3, section 3.17). */
function keepsForeignContent({ names, depth }: Run["position"]): boolean {
  const outer = names
    .slice(0, depth)
    .findLast((name) => /^text:(p|h|ruby-base)$/.test(name) || ruleOf(name)?.allowsText === false);
  return outer !== undefined && ruleOf(outer)?.allowsText === true;
}

const VERSION_ATTRIBUTES: Record<Purpose, string> = {
  document: "office:version",
  manifest: "manifest:version",
  dsig: "dsig:version",
};

/** What one part is validated against. */
interface Grammar {
  readonly validator: Schema["validator"];
  readonly purpose: Purpose;
  /** The content of a formula document is MathML. */
  readonly isMath: boolean;
}

/** Ends a validation that has found as many errors as were asked for. */
class Enough {}

/** One validation of one file, and the problems found so far. */
class Check {
  readonly problems: Problem[] = [];
  errorCount = 0;
  readonly #strict: boolean;
  readonly #maxProblems: number;
  readonly #work: OpenOptions;

  constructor(strict: boolean, maxProblems: number, work: OpenOptions) {
    this.#strict = strict;
    this.#maxProblems = maxProblems;
    this.#work = work;
  }

  readonly report: Report = (rule, where, message) => {
    const [severity, section] = RULES[rule];
    const { part, line = 0, column = 0, path = "" } = where;
    const problem = { rule, severity, part, line, column, path, message, section };
    if (severity === "error") this.#makeRoom();
    if (this.problems.length < this.#maxProblems) this.problems.push(problem);
    if (severity !== "error") return;
    this.errorCount++;
    if (this.errorCount >= this.#maxProblems) throw new Enough();
  };

  /** Warnings must not crowd out the errors that make a file invalid. */
  #makeRoom(): void {
    if (this.problems.length < this.#maxProblems) return;
    const lastWarning = this.problems.findLastIndex(({ severity }) => severity === "warning");
    if (lastWarning >= 0) this.problems.splice(lastWarning, 1);
  }

  /** Reports what `action` refuses because of the file, and passes on other errors. */
  async guarded(part: string, action: () => Promise<void> | void): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.#reportRefusal(part, error);
    }
  }

  #reportRefusal(part: string, error: unknown): void {
    if (error instanceof OdfError && (error.code === "damaged-package" || error.code === "not-odf")) {
      this.report("package", { part }, error.message);
      return;
    }

    // This throws any error that is not the file's fault.
    const { message, ...place } = malformed(error);
    const { message: whole, code } = error as OdfError;
    const blamed = part || (whole.includes(MANIFEST) ? MANIFEST : "");
    const isInXml = /:\d+:\d+: /.test(whole) || code === "malformed-xml";
    if (isInXml) this.report("xml", { ...place, part: blamed }, message);
    else this.report("package", { part: blamed }, message);
  }

  /** Checks a whole package, or a flat file, which is opened as a content.xml. */
  async file(files: OdfPackage): Promise<void> {
    const { stored } = files;
    if (!stored) return this.#part(files.data("content.xml"), "office:document", this.#around(files, files, ""));

    await this.guarded("", () => checkPackage(files, stored, this.#strict, this.report));
    if (stored.manifest?.size) {
      await this.#part(stored.manifest, "manifest:manifest", this.#around(files, files, MANIFEST));
    }
    for (const path of files.paths().filter(isSignatureFile)) {
      await this.#part(files.data(path), "dsig:document-signatures", this.#around(files, files, path));
    }

    // The list grows as it is walked, so the outer documents come first.
    const documents = [files];
    for (const document of documents) {
      await this.#document(files, document);
      documents.push(...document.subDocuments);
    }
  }

  async #document(files: OdfPackage, document: OdfPackage): Promise<void> {
    const folder = document.path && `${document.path}/`;
    const styles = new Set<string>();
    const versions = new Map<string, string>();
    // The styles come first, since the other parts use their names.
    for (const name of ["styles", "content", "meta", "settings"]) {
      if (!document.has(`${name}.xml`)) continue;
      const part = `${folder}${name}.xml`;
      const around = this.#around(files, document, part, styles);
      await this.#part(files.data(part), `office:document-${name}`, around, versions);
    }
  }

  #around(files: OdfPackage, document: OdfPackage, part: string, sharedStyles = new Set<string>()): Surroundings {
    return { files, part, kind: kindOf(document.mediaType), sharedStyles, report: this.report };
  }

  /** `wanted` is the name that the root should have. */
  #part(data: FileData, wanted: string, around: Surroundings, versions = new Map<string, string>()): Promise<void> {
    const { files, part } = around;
    return this.guarded(part, async () => {
      const root = await rootOf(data, files, part);
      const isMath = root.name === "math:math" && wanted === "office:document-content";
      const isWrongRoot = root.name !== wanted && !isMath;
      if (isWrongRoot) {
        const where = { part, line: 1, column: 1, path: `/${root.name}` };
        this.report("root-element", where, `the root must be <${wanted}>, not <${root.name}>`);
      }

      const purpose = purposeOf(wanted);
      const declared = root.attributes[VERSION_ATTRIBUTES[purpose]]?.trim();
      if (declared) this.#noteVersion(part, declared, versions);
      if (isWrongRoot && !root.name.startsWith("office:document")) return;

      // A version has been required since 1.2, which also brought signatures.
      const assumed = purpose === "dsig" ? "1.2" : "1.1";
      const { validator } = await odfSchema(isMath ? "mathml" : (declared ?? assumed), purpose);
      await this.#content(data, around, { validator, purpose, isMath });
    });
  }

  /** `versions` has the first part of the same document for each version. */
  #noteVersion(part: string, version: string, versions: Map<string, string>): void {
    if (versions.has(version)) return;
    const [first] = versions;
    if (first) {
      const [otherVersion, otherPart] = first;
      this.report("version-mismatch", { part }, `it is of version ${version}, but ${otherPart} is of ${otherVersion}`);
    }
    versions.set(version, part);
  }

  /** Streams a part once, past the grammar and the rules that no grammar can hold. */
  async #content(data: FileData, around: Surroundings, { validator, purpose, isMath }: Grammar): Promise<void> {
    const { files, part } = around;
    const input = new XmlInput(ODF, part, files.limits);
    const { tokens } = input;
    const isExtended = !this.#strict && !isMath;
    const run = new Run(validator, tokens, {
      report: ({ rule, message, ...place }) => this.report(rule, { part, ...place }, message),
      ...(isExtended && { isForeign, keepsForeignContent }),
    });
    const rules = purpose === "document" && !isMath ? new ContentRules(tokens, run, around) : undefined;

    const step = (): boolean => {
      const token = tokens.next();
      run.take(token);
      if (token === Token.Open && !run.isSkipping) rules?.open();
      return token !== Token.End;
    };
    const meter = new Meter(this.#work, "read", data.size);
    try {
      await input.readAsync(data.stream(meter), step);
    } catch (error) {
      throw await blamingDamage(error, data);
    }
    rules?.finish();
  }
}

function purposeOf(root: string): Purpose {
  if (root.startsWith("manifest:")) return "manifest";
  return root.startsWith("dsig:") ? "dsig" : "document";
}

async function rootOf(data: FileData, { limits }: OdfPackage, part: string): Promise<Markup> {
  const input = new XmlInput(ODF, part, limits);
  await input.readAsync(data.stream(), () => input.tokens.next() !== Token.Open);
  return readTag(input.tokens);
}

/** The work of `validate`, for options that have been checked. A file stays on disk, and its parts are streamed. */
export async function check(
  source: Source,
  strict: boolean,
  maxProblems: number,
  options: OpenOptions,
): Promise<{ valid: boolean; problems: Problem[] }> {
  const validation = new Check(strict, maxProblems, options);
  try {
    await validation.guarded("", async () => {
      const { files, close } = await openPackageInPlace(source, options);
      await validation.file(files).finally(close);
    });
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
  return { valid: validation.errorCount === 0, problems: validation.problems };
}
