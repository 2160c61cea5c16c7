import { findPart, type OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import { ensurePart } from "../core/parts.js";
import { type CellInput, type CellValue, checkText, dateTimeText, toValue } from "../core/value.js";

/** What a custom property can hold. */
export type PropertyValue = string | number | boolean | Extract<CellValue, { type: "date" | "time" }>;

/** The properties of a document. They are live, and assigning `undefined` removes one. Saving changes none. */
export interface Metadata {
  title: string | undefined;
  subject: string | undefined;
  description: string | undefined;
  /** Who made the document. */
  author: string | undefined;
  /** Who changed it last. */
  modifiedBy: string | undefined;
  /** A language tag, such as "en-GB". */
  language: string | undefined;
  /** The program that wrote it. LibreOffice chooses compatibility settings by this, so change it with care. */
  generator: string | undefined;
  /** ISO text, as stored. */
  get created(): string | undefined;
  set created(date: string | Date | undefined);
  get modified(): string | undefined;
  set modified(date: string | Date | undefined);
  /** To change them, assign the whole list. */
  keywords: readonly string[];
  /** To change them, assign the whole object. */
  get custom(): Readonly<Record<string, PropertyValue>>;
  set custom(properties: Readonly<Record<string, PropertyValue | Date>>);
}

const ELEMENTS = {
  title: "dc:title",
  subject: "dc:subject",
  description: "dc:description",
  author: "meta:initial-creator",
  modifiedBy: "dc:creator",
  language: "dc:language",
  generator: "meta:generator",
  created: "meta:creation-date",
  modified: "dc:date",
};

function asStored(key: string, value: string | Date): string {
  if (key === "language" && !/^[A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*$/.test(String(value))) {
    throw new OdfError("invalid-value", `${shown(value)} is not a language tag, such as "en-GB"`);
  }
  return key === "created" || key === "modified" ? dateTimeText(value) : checkText(value as string, {});
}

function readProperty(element: OdfElement): PropertyValue {
  const type = element.getRaw("meta:value-type");
  const { text } = element;
  if (type === "date" || type === "time") return { type, value: text };
  if (type === "boolean") return text === "true" || text === "1";
  const isNumber = type === "float" && text.trim() !== "" && Number.isFinite(Number(text));
  return isNumber ? Number(text) : text;
}

function storedProperty(name: string, value: CellValue): { type: string; text: string } {
  if (typeof value === "number") return { type: "float", text: String(value) };
  if (typeof value !== "object") return { type: typeof value, text: String(value) };
  if (value?.type === "date" || value?.type === "time") return { type: value.type, text: value.value };
  throw new OdfError("invalid-value", `the property ${shown(name)} must be a string, number, boolean, date or time`);
}

function writeProperty(name: string, input: CellInput): Markup {
  const { type, text } = storedProperty(name, toValue(input, {}));
  return markup("meta:user-defined", { "meta:name": checkText(name, {}), "meta:value-type": type }, [text]);
}

function elementsOf(files: OdfPackage, name: string): OdfElement[] {
  const meta: OdfElement | undefined = findPart(files, "meta.xml")?.root.child("office:meta");
  return meta?.children(name) ?? [];
}

/** The new elements take the place of the first old one. meta.xml is added only when there is something to hold. */
function replaceElements(files: OdfPackage, name: string, elements: readonly Markup[]): void {
  const old = elementsOf(files, name);
  if (elements.length > 0) {
    const meta = ensurePart(files, "meta.xml").root.ensure("office:meta");
    for (const element of elements) meta.add(element, old[0]?.node ?? null);
  }
  for (const element of old) element.remove();
}

/** An object of accessors, so that it prints and turns into JSON like a plain one. */
export function metadataOf(files: OdfPackage): Metadata {
  const accessors: PropertyDescriptorMap = {};
  for (const [key, name] of Object.entries(ELEMENTS)) {
    accessors[key] = {
      get: () => elementsOf(files, name)[0]?.text,
      set(value?: string | Date) {
        replaceElements(files, name, value === undefined ? [] : [markup(name, {}, [asStored(key, value)])]);
      },
    };
  }

  accessors.keywords = {
    get: () => Object.freeze(elementsOf(files, "meta:keyword").map(({ text }) => text)),
    set(words: readonly string[] = []) {
      if (!Array.isArray(words)) throw new OdfError("invalid-value", `keywords must be an array, not ${shown(words)}`);
      const elements = words.map((word) => markup("meta:keyword", {}, [checkText(word, {})]));
      replaceElements(files, "meta:keyword", elements);
    },
  };

  accessors.custom = {
    get() {
      const elements = elementsOf(files, "meta:user-defined");
      const entries = elements.map((element) => [element.getRaw("meta:name"), readProperty(element)]);
      return Object.freeze(Object.fromEntries(entries));
    },
    set(properties: Record<string, CellInput> = {}) {
      const elements = Object.entries(properties).map(([name, input]) => writeProperty(name, input));
      replaceElements(files, "meta:user-defined", elements);
    },
  };

  for (const accessor of Object.values(accessors)) accessor.enumerable = true;
  const metadata = Object.defineProperties({}, accessors);
  Object.defineProperty(metadata, Symbol.for("nodejs.util.inspect.custom"), { value: () => ({ ...metadata }) });
  return Object.seal(metadata) as Metadata;
}
