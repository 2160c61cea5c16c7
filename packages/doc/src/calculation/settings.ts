import type { Settings } from "@odfsmith/formula/engine";
import { readSettings } from "../sheet/calculation-settings.js";
import type { Workbook } from "../sheet/workbook.js";

const MILLISECONDS_IN_DAY = 86_400_000;

/** The calculation settings of a document, as the engine takes them. */
export function settingsOf(book: Workbook): Settings {
  const { nullDate: _, iteration, ...others } = readSettings(book.body);
  return {
    ...others,
    nullDay: Math.floor(book.styles.values.nullDate / MILLISECONDS_IN_DAY),
    iteration: iteration ?? undefined,
    locale: book.styles.locale ?? "en-US",
  };
}
