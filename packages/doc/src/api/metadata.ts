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
  const [type, { text }] = [element.getRaw("meta:value-type"), element];
  if (type === "date" || type === "time") return { type, value: text };
  if (type === "boolean") return text === "true" || text === "1";
  return type === "float" && text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
}

function writeProperty([name, input]: [string, CellInput]): Markup {
  const value = toValue(input, {});
  const type = typeof value === "object" ? value?.type : typeof value === "number" ? "float" : typeof value;
  if (value === null || (typeof value === "object" && type !== "date" && type !== "time")) {
    throw new OdfError("invalid-value", `the property ${shown(name)} must be a string, number, boolean, date or time`);
  }
  const text = String(typeof value === "object" ? value.value : value);
  return markup("meta:user-defined", { "meta:name": checkText(name, {}), "meta:value-type": type }, [text]);
}

/** An object of accessors, so that it prints and turns into JSON like a plain one. */
export function metadataOf(files: OdfPackage): Metadata {
  const find = (): OdfElement | undefined => findPart(files, "meta.xml")?.root.child("office:meta");
  const all = (name: string): OdfElement[] => find()?.children(name) ?? [];
  const replace = (name: string, elements: readonly Markup[]): void => {
    const old = all(name);
    const meta = elements.length > 0 ? ensurePart(files, "meta.xml").root.ensure("office:meta") : undefined;
    for (const element of elements) meta?.add(element, old[0]?.node ?? null);
    for (const element of old) element.remove();
  };
  const accessors: PropertyDescriptorMap = {};
  for (const [key, name] of Object.entries(ELEMENTS)) {
    accessors[key] = {
      get: () => all(name)[0]?.text,
      set: (value?: string | Date) =>
        replace(name, value === undefined ? [] : [markup(name, {}, [asStored(key, value)])]),
    };
  }
  accessors.keywords = {
    get: () => Object.freeze(all("meta:keyword").map(({ text }) => text)),
    set(words: readonly string[] = []) {
      if (!Array.isArray(words)) throw new OdfError("invalid-value", `keywords must be an array, not ${shown(words)}`);
      replace(
        "meta:keyword",
        words.map((word) => markup("meta:keyword", {}, [checkText(word, {})])),
      );
    },
  };
  accessors.custom = {
    get: () =>
      Object.freeze(
        Object.fromEntries(all("meta:user-defined").map((each) => [each.getRaw("meta:name"), readProperty(each)])),
      ),
    set: (properties: Record<string, CellInput> = {}) =>
      replace("meta:user-defined", Object.entries(properties).map(writeProperty)),
  };
  for (const accessor of Object.values(accessors)) accessor.enumerable = true;
  const metadata = Object.defineProperties({}, accessors);
  Object.defineProperty(metadata, Symbol.for("nodejs.util.inspect.custom"), { value: () => ({ ...metadata }) });
  return Object.seal(metadata) as Metadata;
}
