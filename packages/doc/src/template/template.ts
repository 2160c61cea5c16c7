/** A template that has been read, and that fills the document it was read from, or copies of that. */

import { OdfError, shown } from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { Binder, type Unknown } from "./binding.js";
import { exampleFor } from "./example.js";
import { type Fillable, prepareFilling, storyIn } from "./filling.js";
import { rowsIn } from "./layout.js";
import { Mould } from "./mould.js";
import { type DocumentPlan, hasTags, type Needs, needsOf, type Part, partsIn } from "./plan.js";
import { Problems } from "./problems.js";
import { Reader, type Reading } from "./reader.js";
import { arrangeSections } from "./sections.js";
import { readSheet } from "./sheet-plan.js";

/** Options of filling a template. */
export interface FillOptions {
  /** What becomes of a tag whose key the data lacks: it is an error, which is the default, stays as it is, or goes. */
  readonly unknown?: Unknown;
  /** The folder from which the data may name the files of pictures. Without it, none is read. */
  readonly pictures?: string | URL;
}

/** A chart's ranges would not follow the rows of its own table, and it would show only some of them. */
function refuseRepeatedData(root: Part, problems: Problems): void {
  for (const part of partsIn(root)) {
    if (part.kind === "section" && rowsIn(part.parts).length > 0)
      problems.add(part.tag, "the rows of a chart's own data cannot be repeated or omitted", "unsupported");
  }
}

function readDocument(
  document: Fillable,
  reading: Reading & { readonly isPrepared: boolean },
  place: string,
  isInSheet = false,
): DocumentPlan {
  const { package: files, kind, workbook } = document;
  const planOf = (path: string, at: string): DocumentPlan | undefined => {
    const child = files.has(`${path}/content.xml`) ? document.subDocument(path) : undefined;
    // Braces have a meaning of their own in a formula.
    if (!child || child.kind === "formula") return undefined;
    const plan = readDocument(child, reading, `${at}, ${path}`, kind === "spreadsheet");
    return { ...plan, isChartOfSheet: kind === "spreadsheet" && child.kind === "chart" };
  };
  const reader = new Reader(reading, { kind, locale: document.textStyles().locale }, planOf);
  reader.readsTables = !(isInSheet && kind === "chart");
  const sheets = workbook?.grids.flatMap((grid, index) => readSheet(grid, index, reader, reading.problems) ?? []) ?? [];

  const stories = (workbook ? ["styles.xml", "meta.xml"] : ["content.xml", "styles.xml", "meta.xml"]).flatMap(
    (file) => {
      const story = storyIn(document, file);
      if (!story) return [];
      if (kind !== "text") story.part.expand(story.node);
      const root = reader.read(story.checkOut().markup, file === "meta.xml" ? `${place} metadata`.trim() : place);
      if (!hasTags(root)) return [];
      arrangeSections(root, reading.problems, file === "content.xml" ? document.textStyles() : undefined);
      if (kind === "chart") refuseRepeatedData(root, reading.problems);
      return { file, root, mould: reading.isPrepared ? Mould.of(story) : undefined };
    },
  );
  const fields = document.userFields?.().map(({ name }) => name) ?? [];
  return { name: files.name, stories, fields, sheets, hasTaggedIndex: reader.hasTaggedIndex };
}

/** The tags of a document, read once. */
export class TemplatePlan {
  readonly #source: Fillable;
  readonly #isPrepared: boolean;
  /** By the tags that are taken for text. */
  readonly #readings = new Map<string, { plan: DocumentPlan; needs: Needs; problems: Problems }>();

  /** `source` must stay as it is while this is in use. `isPrepared` says that only copies of it will be filled. */
  constructor(source: Fillable, { isPrepared = false } = {}) {
    this.#isPrepared = isPrepared;
    this.#source = source;
  }

  /** Data of the shape that the tags ask for. Throws if the template has faults. */
  get example(): Record<string, unknown> {
    const { plan, needs, problems } = this.#read(false, []);
    problems.check();
    return exampleFor(needs, plan.fields);
  }

  #read(isLenient: boolean, ignored: readonly number[]): { plan: DocumentPlan; needs: Needs; problems: Problems } {
    const key = `${isLenient} ${ignored}`;
    const known = this.#readings.get(key);
    if (known) return known;
    const problems = new Problems();
    const plan = readDocument(
      this.#source,
      { problems, isLenient, isPrepared: this.#isPrepared, ignored: new Set(ignored), tagCount: 0 },
      "",
    );
    const read = { plan, needs: needsOf(plan), problems };
    this.#readings.set(key, read);
    return read;
  }

  /** `target` is the source, or a copy of it. If this rejects, the target is as it was. */
  async fill(target: Fillable, data: unknown, options: FillOptions): Promise<void> {
    const { unknown = "error", pictures } = checkOptions("filling", options, ["unknown", "pictures"]);
    checkWord("unknown", unknown, ["error", "keep", "blank"]);
    if (typeof data !== "object" || data === null || data instanceof Promise)
      throw new OdfError(
        "invalid-value",
        `the data must be an object or a list, not ${data instanceof Promise ? "a promise; is an await missing?" : shown(data)}`,
      );

    const ignored: number[] = [];
    for (;;) {
      const { plan, needs, problems: faults } = this.#read(unknown !== "error", ignored);
      const problems = faults.copy();
      const binder = new Binder(problems, unknown, { ...target.context.options, pictures });
      const filling = await binder.bind(needs, data);
      // A section that is to stay is read again as text, which may bring further ones to light.
      const staying = unknown === "keep" ? binder.unknownSections : [];
      ignored.push(...staying.flatMap(({ tag, closingId }) => [tag.id, closingId]));
      if (staying.length > 0) continue;

      problems.check();
      const fill = prepareFilling(target, plan, filling, problems, data);
      problems.check();
      return fill();
    }
  }
}
