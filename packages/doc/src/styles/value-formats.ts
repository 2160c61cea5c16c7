import type { XmlPart } from "@odfsmith/dom";
import { childOf, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { localeIn } from "../core/locale.js";
import { checkOptions } from "../core/options.js";
import { type CellValue, parseDate } from "../core/value.js";
import type { AutomaticStyles } from "./automatic.js";
import { DEFAULT_CODES, type DefaultFormats, defaultCode, defaultText, kindOfFormat } from "./default-formats.js";
import { display, type NumberFormat, USUAL_NULL_DATE } from "./number-format/display.js";
import { symbolOfLocale, toCode } from "./number-format/to-code.js";
import { toDataStyles } from "./number-format/to-style.js";

/** What number formats need of the style sheet that holds them. */
interface Styles {
  readonly automatic: AutomaticStyles;
  readonly content: XmlPart;
  readonly revision: number;
  readonly version: string;
  readonly locale: string | undefined;
  dataStyleOf(cellStyle: string | undefined): DataStyle | undefined;
  derive(family: string, name: string | undefined, change: (style: Markup) => Markup): string;
}

/** A data style, and how to find those that it maps to. */
export interface DataStyle {
  readonly style: Markup;
  find(name: string | undefined): Markup | undefined;
}

/** How values of one kind appear in cells of one style. */
export interface Appearance {
  /** The cell style that they need, if the present one will not do. */
  readonly style: string | undefined;
  text(value: CellValue): string;
}

const PLAIN: Appearance = { style: undefined, text: defaultText };

/** The number formats of a spreadsheet: the ones that its styles have, and the ones that values get by default. */
export class ValueFormats {
  readonly #styles: Styles;
  #defaults: DefaultFormats = {};
  #appearances = new Map<string, Appearance>();
  #revision = -1;

  constructor(styles: Styles) {
    this.#styles = styles;
  }

  /** A copy, so that changes go through the setter, which checks them. */
  get defaults(): DefaultFormats {
    return { ...this.#defaults };
  }

  set defaults(formats: DefaultFormats) {
    const { locale, ...codes } = checkOptions("the default formats", formats, [
      "locale",
      "number",
      "boolean",
      ...(Object.keys(DEFAULT_CODES) as (keyof typeof DEFAULT_CODES)[]),
    ]);
    // Converting a code checks it. The plain one checks a locale that comes without codes.
    if (locale !== undefined) toDataStyles("0", locale, undefined);
    for (const code of Object.values(codes)) {
      if (code !== undefined) toDataStyles(String(code).replace("¤", "[$$EUR]"), locale, undefined);
    }
    this.#defaults = { ...formats };
    this.#appearances.clear();
  }

  /** The moment that dates count from when they are numbers. */
  get nullDate(): number {
    const body = this.#styles.content.root.child("office:body")?.child("office:spreadsheet");
    const stated = parseDate(
      body?.child("table:calculation-settings")?.child("table:null-date")?.getRaw("table:date-value") ?? "",
    );
    return Number.isNaN(stated) ? USUAL_NULL_DATE : stated;
  }

  /** Checks a code, and gives the function that stores it and returns its name. `add` stores one data style. */
  prepare(code: string, locale: string | undefined): (add?: (style: Markup) => string) => string {
    const { main, others } = toDataStyles(code, locale ?? this.#defaults.locale, this.#styles.version);
    return (add = (style) => this.#styles.automatic.share(style, "N")) => {
      const maps = others.map(({ condition, style }) =>
        markup("style:map", {
          "style:condition": condition,
          "style:apply-style-name": add(withAttributes(style, { "style:volatile": true })),
        }),
      );
      return add({ ...main, children: [...main.children, ...maps] });
    };
  }

  /** The format of a cell style, its own or inherited. The locale is there only if the format sets one. */
  of(cellStyle: string | undefined): NumberFormat | undefined {
    const found = this.#styles.dataStyleOf(cellStyle);
    return found && { code: toCode(found.style, found.find), locale: localeIn(found.style.attributes, "number") };
  }

  /** With `keepsStyle`, the cell's format is used even if it does not suit the value. */
  appearance(cellStyle: string | undefined, value: CellValue, keepsStyle: boolean): Appearance {
    if (value === null) return PLAIN;
    if (this.#revision !== this.#styles.revision) this.#appearances.clear();
    const key = `${cellStyle} ${keepsStyle || kindOfFormat(value)}`;
    const appearance = this.#appearances.get(key) ?? this.#decide(cellStyle, value, keepsStyle);
    this.#appearances.set(key, appearance);
    this.#revision = this.#styles.revision;
    return appearance;
  }

  #decide(cellStyle: string | undefined, value: CellValue, keepsStyle: boolean): Appearance {
    const styles = this.#styles;
    const wanted = keepsStyle ? undefined : defaultCode(value, this.#defaults);
    let style: string | undefined;
    if (wanted !== undefined && !suits(styles.dataStyleOf(cellStyle), value)) {
      const name = this.prepare(wanted, undefined)();
      style = styles.derive("table-cell", cellStyle, (base) => withAttributes(base, { "style:data-style-name": name }));
    }

    const own = this.of(style ?? cellStyle);
    const format = { code: own?.code ?? "General", locale: own?.locale ?? styles.locale };
    const isEnglish = /^en\b/.test(format.locale ?? "en");
    // The formatting library is slow to load and to run, and the commonest formats do not need it.
    const isDefault = !keepsStyle && format.code === (defaultCode(value, {}) ?? "General");
    if (isEnglish && isDefault) return { style, text: defaultText };
    const { nullDate } = this;
    return { style, text: (each) => display(each, format, nullDate) };
  }
}

/** Whether a data style shows a value as the kind of thing that it is. */
function suits(found: DataStyle | undefined, value: CellValue): boolean {
  // A format that ends in a section for text has those for numbers in the styles that it maps to.
  const mapped = found?.find(childOf(found.style, "style:map")?.attributes["style:apply-style-name"]);
  const style = found?.style.name === "number:text-style" ? mapped : found?.style;
  if (typeof value === "number") return found !== undefined;
  const kind = typeof value === "object" ? value?.type : typeof value;
  if (style?.name !== `number:${kind}-style`) return kind === "date" && style?.name === "number:time-style";
  const currency = typeof value === "object" && value?.type === "currency" ? value.currency : undefined;
  const element = childOf(style, "number:currency-symbol");
  const symbol = element ? textOf(element).trim() || symbolOfLocale(element, style) : "";
  if (currency === undefined || symbol === currency) return true;
  if (!/^[A-Za-z]{3}$/.test(currency)) return false;

  // The style may have the sign, such as "€", for the value's code.
  const parts = new Intl.NumberFormat("en", {
    style: "currency",
    currency,
    currencyDisplay: "narrowSymbol",
  }).formatToParts(0);
  return parts.some((part) => part.type === "currency" && part.value === symbol);
}
