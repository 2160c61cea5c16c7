/** XML's white space is these four characters, and not all that `trim` takes. */
export const isBlank = (text: string): boolean => !/[^ \t\n\r]/.test(text);

/** XSD's "replace": each tab and line end becomes a space. */
export const replaceSpace = (text: string): string => text.replace(/[\t\n\r]/g, " ");

/** XSD's "collapse": each run of white space becomes one space, and those at the ends go. */
export function collapse(text: string): string {
  return /[ \t\n\r]/.test(text) ? text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "") : text;
}

/** The items of a list. A blank text has none. */
export const wordsOf = (text: string): string[] => (isBlank(text) ? [] : collapse(text).split(" "));
