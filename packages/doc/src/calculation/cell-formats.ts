/** What the styles of cells mean to a calculation. */
import type { Format, FormatKind } from "@odfsmith/formula/engine";
import { childOf, childrenOf, type Markup, textOf } from "@odfsmith/xml";
import type { StyleSheet } from "../styles/style-sheet.js";

/** The format of the cells that have one style. There is one object for each, so results can be sorted by it. */
export interface StyleFormat extends Format {
  readonly style: string | undefined;
  /** Whether the cells name the style themselves, and do not take it from their row or column. */
  readonly isOwn: boolean;
  /** An ISO 4217 code, where the cells' stored values give one. */
  readonly currency: string | undefined;
}

function kindOf(style: Markup | undefined): FormatKind {
  switch (style?.name) {
    case "number:date-style":
      return childOf(style, "number:hours") ? "dateTime" : "date";
    case "number:time-style":
      return style.attributes["number:truncate-on-overflow"] === "false" ? "duration" : "time";
    case "number:percentage-style":
      return "percentage";
    case "number:currency-style":
      return "currency";
    case "number:boolean-style":
      return "logical";
    case "number:number-style":
      return isGeneral(style) ? "general" : "number";
    default:
      return "general";
  }
}

/** Office suites spell "General" as a number that does not say how many decimals it has. */
function isGeneral(style: Markup): boolean {
  const [only, ...others] = childrenOf(style);
  return (
    others.length === 0 && only?.name === "number:number" && only.attributes["number:decimal-places"] === undefined
  );
}

function decimalsOf(style: Markup | undefined): number | undefined {
  const stated = childOf(style, "number:number")?.attributes["number:decimal-places"];
  if (stated === undefined) return undefined;
  return Number(stated) + (style?.name === "number:percentage-style" ? 2 : 0);
}

/** The codes of the signs that stand for one currency, or for one far more often than for others. */
const CODES: Readonly<Record<string, string>> = {
  "€": "EUR",
  "£": "GBP",
  "₹": "INR",
  "₩": "KRW",
  "₪": "ILS",
  zł: "PLN",
  Kč: "CZK",
  R$: "BRL",
};
const DOLLARS: Readonly<Record<string, string>> = { US: "USD", CA: "CAD", AU: "AUD", NZ: "NZD", MX: "MXN" };

/** Undefined unless the style's symbol leaves no doubt. */
function currencyOf(style: Markup | undefined): string | undefined {
  const element = childOf(style, "number:currency-symbol");
  const symbol = textOf(element).trim();
  if (/^[A-Z]{3}$/.test(symbol)) return symbol;
  const table = symbol === "$" ? DOLLARS : CODES;
  const key = symbol === "$" ? (element?.attributes["number:country"] ?? "") : symbol;
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Makes the formats of one workbook, each once. */
export class CellFormats {
  readonly #styles: StyleSheet;
  readonly #own = new Map<string | undefined, StyleFormat>();
  readonly #inherited = new Map<string | undefined, StyleFormat>();
  readonly #currencies = new Map<string, StyleFormat>();

  constructor(styles: StyleSheet) {
    this.#styles = styles;
  }

  /** The format of the cells that have a style. */
  of(style: string | undefined, isOwn: boolean): StyleFormat {
    const known = isOwn ? this.#own : this.#inherited;
    let format = known.get(style);
    if (!format) {
      const dataStyle = this.#dataStyleOf(style);
      format = {
        kind: kindOf(dataStyle),
        decimals: decimalsOf(dataStyle),
        style,
        isOwn,
        currency: currencyOf(dataStyle),
      };
      known.set(style, format);
    }
    return format;
  }

  /** A format for amounts in the currency that a stored value names. It is `base`, if that agrees or is no currency's. */
  withCurrency(base: StyleFormat, currency: string | undefined): StyleFormat {
    if (base.kind === "currency" && (base.currency !== undefined || currency === undefined)) return base;
    const key = `${base.style} ${base.isOwn} ${currency}`;
    const format = this.#currencies.get(key) ?? { ...base, kind: "currency", currency };
    this.#currencies.set(key, format);
    return format;
  }

  /** A format with sections ends in the one for text, and maps the numbers to others. */
  #dataStyleOf(cellStyle: string | undefined): Markup | undefined {
    const found = this.#styles.dataStyleOf(cellStyle);
    const first = found?.find(childOf(found.style, "style:map")?.attributes["style:apply-style-name"]);
    const hasNoDigits = found?.style.name === "number:text-style" || found?.style.name === "number:number-style";
    return first && hasNoDigits ? first : found?.style;
  }
}
