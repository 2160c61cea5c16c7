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
import { malformed, type Name, Run } from "@odfsmith/schema";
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

/** Ends a validation that has found as many errors as were asked for. */
class Enough {}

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
    // Warnings must not crowd out the errors that make a file invalid.
    const spare =
      this.problems.length < this.#maxProblems || severity === "warning"
        ? -1
        : this.problems.findLastIndex((other) => other.severity === "warning");
    if (spare >= 0) this.problems.splice(spare, 1);
    if (this.problems.length < this.#maxProblems) this.problems.push(problem);
    if (severity === "error" && ++this.errorCount >= this.#maxProblems) throw new Enough();
  };

  /** Reports what `action` refuses because of the file, and passes on other errors. */
  async guarded(part: string, action: () => Promise<void> | void): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (error instanceof OdfError && (error.code === "damaged-package" || error.code === "not-odf"))
        this.report("package", { part }, error.message);
      else {
        const { message, ...place } = malformed(error);
        const isInXml = /:\d+:\d+: /.test((error as Error).message) || (error as OdfError).code === "malformed-xml";
        const own = part || ((error as Error).message.includes(MANIFEST) ? MANIFEST : "");
        this.report(isInXml ? "xml" : "package", { ...(isInXml && place), part: own }, message);
      }
    }
  }

  async file(files: OdfPackage): Promise<void> {
    const { stored } = files;
    if (!stored)
      return this.#part(files.data("content.xml"), "office:document", this.#around(files, files, "", new Set()));
    await this.guarded("", () => checkPackage(files, stored, this.#strict, this.report));
    if (stored.manifest?.size)
      await this.#part(stored.manifest, "manifest:manifest", this.#around(files, files, MANIFEST));
    for (const path of files.paths().filter(isSignatureFile))
      await this.#part(files.data(path), "dsig:document-signatures", this.#around(files, files, path));
    const documents = [files];
    for (const document of documents) {
      const [styles, versions] = [new Set<string>(), new Map<string, string>()];
      for (const name of ["styles", "content", "meta", "settings"].filter((each) => document.has(`${each}.xml`))) {
        const part = `${document.path && `${document.path}/`}${name}.xml`;
        await this.#part(
          files.data(part),
          `office:document-${name}`,
          this.#around(files, document, part, styles),
          versions,
        );
      }
      documents.push(...document.subDocuments);
    }
  }

  #around(files: OdfPackage, document: OdfPackage, part: string, sharedStyles = new Set<string>()): Surroundings {
    return { files, part, kind: kindOf(document.mediaType), sharedStyles, report: this.report };
  }

  /** `versions` has the first part of the same document for each version. */
  #part(data: FileData, wanted: string, around: Surroundings, versions = new Map<string, string>()): Promise<void> {
    const { files, part } = around;
    return this.guarded(part, async () => {
      const root = await rootOf(data, files, part);
      const isMath = root.name === "math:math" && wanted === "office:document-content";
      const purpose: Purpose = wanted.startsWith("manifest")
        ? "manifest"
        : wanted.startsWith("dsig")
          ? "dsig"
          : "document";
      const declared = root.attributes[`${purpose === "document" ? "office" : purpose}:version`]?.trim();
      if (root.name !== wanted && !isMath)
        this.report(
          "root-element",
          { part, line: 1, column: 1, path: `/${root.name}` },
          `the root must be <${wanted}>, not <${root.name}>`,
        );
      const [other] = versions;
      if (declared && other && !versions.has(declared))
        this.report("version-mismatch", { part }, `it is of version ${declared}, but ${other[1]} is of ${other[0]}`);
      if (declared) versions.set(declared, versions.get(declared) ?? part);
      if (root.name !== wanted && !isMath && !root.name.startsWith("office:document")) return;

      // A version has been required since 1.2.
      const { validator } = await odfSchema(
        isMath ? "mathml" : (declared ?? (purpose === "dsig" ? "1.2" : "1.1")),
        purpose,
      );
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
      await input
        .readAsync(data.stream(new Meter(this.#work, "read", data.size)), step)
        .catch(async (error) => Promise.reject(await blamingDamage(error, data)));
      rules?.finish();
    });
  }
}

async function rootOf(data: FileData, { limits }: OdfPackage, part: string): Promise<Markup> {
  const input = new XmlInput(ODF, part, limits);
  await input.readAsync(data.stream(), () => input.tokens.next() !== Token.Open);
  return readTag(input.tokens);
}

export async function check(
  source: Source,
  strict: boolean,
  maxProblems: number,
  options: OpenOptions,
): Promise<{ valid: boolean; problems: Problem[] }> {
  const own = new Check(strict, maxProblems, options);
  try {
    await own.guarded("", async () => {
      const { files, close } = await openPackageInPlace(source, options);
      await own.file(files).finally(close);
    });
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
  return { valid: own.errorCount === 0, problems: own.problems };
}
