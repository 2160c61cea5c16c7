/** XML's white space is these four characters, and not all that `trim` takes. */
export const isBlank = (text: string): boolean => !/[^ \t\n\r]/.test(text);

export const replaceSpace = (text: string): string => text.replace(/[\t\n\r]/g, " ");

export function collapse(text: string): string {
  return /[ \t\n\r]/.test(text) ? text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "") : text;
}

export const wordsOf = (text: string): string[] => (isBlank(text) ? [] : collapse(text).split(" "));
