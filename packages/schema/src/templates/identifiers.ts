const CASES = {
  PascalCase: (words: string[]) => words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join(""),
  snake_case: (words: string[]) => words.join("_").toLowerCase(),
};

/**
 * Gives a function that turns XML names into identifiers. Each call gives another one: one that is reserved gets a "_",
 * and one that is taken a number. So that they can name files too, those that differ only in case count as taken.
 */
export function identifiers(
  style: "PascalCase" | "snake_case",
  reserved: Iterable<string> = [],
): (name: string) => string {
  const forbidden = new Set(reserved);
  const taken = new Set<string>();
  return (name) => {
    const stem = CASES[style](wordsIn(name));
    let identifier = forbidden.has(stem) ? `${stem}_` : stem;
    for (let count = 2; taken.has(identifier.toLowerCase()) || forbidden.has(identifier); count++)
      identifier = `${stem}_${count}`;
    taken.add(identifier.toLowerCase());
    return identifier;
  };
}

/** Splits at punctuation and before capitals. There is at least one word, and the first can begin an identifier. */
function wordsIn(name: string): string[] {
  const spaced = name.normalize("NFKC").replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2");
  const words = spaced.match(/(?:(?![_·])\p{XID_Continue})+/gu) ?? ["unnamed"];
  return /^\p{XID_Start}/u.test(words[0] ?? "") ? words : ["n", ...words];
}
