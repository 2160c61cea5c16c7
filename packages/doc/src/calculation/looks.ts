/** How results are shown: the style that a cell needs for its result, and the text that it then shows. */
import type { Format } from "@odfsmith/formula/engine";
import { withAttributes } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import { defaultText, kindOfFormat } from "../styles/default-formats.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import type { Appearance } from "../styles/value-formats.js";
import type { StyleFormat } from "./cell-formats.js";

const AS_IT_IS: Appearance = { style: undefined, text: defaultText };

/** Decides once for each style, format and kind of result. */
export class Looks {
  readonly #styles: StyleSheet;
  readonly #known = new Map<StyleFormat, Map<Format, Map<string, Appearance>>>();
  /** The look of a plain number depends on its cell's style alone. */
  #lastNumber: { readonly own: StyleFormat; readonly appearance: Appearance } | undefined;

  constructor(styles: StyleSheet) {
    this.#styles = styles;
  }

  /** For a cell whose style gives it `own`, and whose result has `format`. It may add styles to the document. */
  of(own: StyleFormat, format: Format, value: NonNullable<CellValue>): Appearance {
    const isNumber = typeof value === "number";
    if (isNumber && this.#lastNumber?.own === own) return this.#lastNumber.appearance;
    const byFormat = this.#known.get(own) ?? new Map<Format, Map<string, Appearance>>();
    const byKind = byFormat.get(format) ?? new Map<string, Appearance>();
    const kind = kindOfFormat(value);
    let appearance = byKind.get(kind);
    if (!appearance) {
      appearance = this.#decide(own, format, value);
      this.#known.set(own, byFormat.set(format, byKind.set(kind, appearance)));
    }
    if (isNumber) this.#lastNumber = { own, appearance };
    return appearance;
  }

  #decide(own: StyleFormat, format: Format, value: NonNullable<CellValue>): Appearance {
    const { values } = this.#styles;
    if (typeof value === "object" && value.type === "error") return AS_IT_IS;
    if (own.kind !== "general") return values.appearance(own.style, value, true);
    // A style for TRUE would stay with the cell, and misname a number that its formula gives later.
    if (typeof value === "boolean") return AS_IT_IS;
    if (typeof value !== "object") return values.appearance(own.style, value, false);

    const style = this.#withFormatOf(own.style, (format as Partial<StyleFormat>).style);
    return style === undefined
      ? values.appearance(own.style, value, false)
      : { ...values.appearance(style, value, true), style };
  }

  /** A style like `base`, with the number format of the cells that a result follows from. */
  #withFormatOf(base: string | undefined, source: string | undefined): string | undefined {
    const name = source === undefined ? undefined : this.#styles.dataStyleOf(source)?.style.attributes["style:name"];
    if (name === undefined || !this.#styles.find("data", name)) return undefined;
    return this.#styles.derive("table-cell", base, (style) => withAttributes(style, { "style:data-style-name": name }));
  }
}
