import { OdfError, shown, storableText } from "@odfsmith/xml";

/** Office suites keep the cells of other files that formulas use in tables named 'url'#sheet. */
export function isLinkCache(name: string | undefined): boolean {
  return name !== undefined && /^'.*'#/s.test(name);
}

/** Gives each sheet of a file a name of its own, as LibreOffice does where one is missing or repeated. */
export class SheetNames {
  readonly all: string[] = [];
  readonly #taken = new Set<string>();

  /** The name of the next sheet in the file, which is also added to `all`. */
  next(stored: string | undefined): string {
    const stem = stored || `Sheet${this.all.length + 1}`;
    let name = stem;
    for (let count = 2; this.#taken.has(name.toUpperCase()); count++) name = `${stem}_${count}`;
    this.#taken.add(name.toUpperCase());
    this.all.push(name);
    return name;
  }
}

/** The error for a name or index that no sheet has. It lists the sheets that there are. */
export function unknownSheet(wanted: unknown, names: readonly string[]): OdfError {
  const known = names.length > 0 ? `the sheets are ${names.map(shown).join(", ")}` : "there are no sheets yet";
  return new OdfError(
    "not-found",
    `there is no sheet ${typeof wanted === "number" ? "at index " : ""}${shown(wanted)}; ${known}`,
  );
}

/** Refuses a name that LibreOffice or Excel would change or reject. */
export function checkSheetName(name: string): string {
  if (typeof name === "string" && !/^$|^'|'$|[[\]*?:/\\\t\n\r]/.test(name)) return storableText(name);
  throw new OdfError(
    "invalid-argument",
    `${shown(name)} cannot name a sheet: a name is not empty, has none of [ ] * ? : / \\, and has no apostrophe at either end`,
  );
}
