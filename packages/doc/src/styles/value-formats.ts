import { childOf, type Markup, textOf, withAttributes } from "@odfsmith/xml";
import type { CellValue } from "../value.js";
import { defaultDataStyle, defaultText } from "./default-formats.js";
import type { StyleSheet } from "./style-sheet.js";

/** How a value is to appear in a cell. */
export interface Appearance {
  /** The cell style that it needs, if the present one will not do. */
  readonly style?: string;
  readonly text: string;
}

/** `oldCurrency` is the currency of the value that it replaces. */
export function appearanceOf(
  styles: StyleSheet,
  cellStyle: string | undefined,
  value: CellValue,
  { oldCurrency, keepsStyle }: { oldCurrency?: string; keepsStyle: boolean },
): Appearance {
  const text = defaultText(value);
  const wanted = defaultDataStyle(value);
  if (!wanted || keepsStyle) return { text };
  const present = styles.dataStyleOf(cellStyle);
  const currency = typeof value === "object" && value?.type === "currency" ? value.currency : undefined;
  if (present?.name === wanted.name && (!currency || currency === oldCurrency || showsCurrency(present, currency)))
    return { text };
  const dataStyle = styles.automatic.share(wanted, "N");
  return {
    text,
    style: styles.derive("table-cell", cellStyle, (style) =>
      withAttributes(style, { "style:data-style-name": dataStyle }),
    ),
  };
}

function showsCurrency(dataStyle: Markup, currency: string): boolean {
  const symbol = textOf(childOf(dataStyle, "number:currency-symbol"));
  if (symbol === currency || !/^[A-Za-z]{3}$/.test(currency)) return symbol === currency;
  const parts = new Intl.NumberFormat("en", {
    style: "currency",
    currency,
    currencyDisplay: "narrowSymbol",
  }).formatToParts(0);
  return parts.some((part) => part.type === "currency" && part.value === symbol);
}
