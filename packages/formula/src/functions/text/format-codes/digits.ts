/** The sections of a format code that lay out digits. numfmt does that, on a code without any text or locale. */
import { loadNumfmt } from "../../../lazy.cjs";
import type { Conventions } from "../../../values/locales.js";
import { type Token, unknownCode } from "./scanner.js";

/** Each literal is replaced by a character of Unicode's private use area, counted from this one. */
const FIRST_STAND_IN = 0xe000;

/** The arrangements in which numfmt and LibreOffice agree. "_" stands for literals. */
const PLAIN = /^[_%]*(?:[#?0]+(?:(?:,[#?0]+)+|(?:_[#?0]+)*))?(?:\.[#?0]*)?,*[_%]*$/;
const SCIENTIFIC = /^_?#*0(?:\.0*#*)?E[-+]0+_?$/;
const FRACTION = /^_?(?:[#0,]+_)?[#?0]+\/(?:[#?0]{1,4}|[1-9]\d*)_?$/;

/** Which of the symbols are no more than text where they stand. */
function isText({ kind, name }: Token, index: number, tokens: readonly Token[], isFraction: boolean): boolean {
  if (kind !== "symbol") return true;
  if (/[1-9]/.test(name)) return !isFraction;
  const before = tokens[index - 1];
  if (name === ",") return before?.kind !== "symbol" || !/[#?0,]/.test(before.name);
  return name === "." && !/[#?0]/.test(`${before?.name}${tokens[index + 1]?.name}`);
}

/** Shows a number that is not negative. */
export function compileDigits(tokens: readonly Token[], conventions: Conventions): (value: number) => string {
  const isFraction = tokens.some(({ name }) => name === "/");
  const literals: string[] = [];
  let code = "";
  let shape = "";
  for (const [index, token] of tokens.entries()) {
    if (!isText(token, index, tokens, isFraction)) {
      // LibreOffice multiplies by 100 only once.
      if (token.name === "%" && shape.includes("%")) throw unknownCode("two percent signs");
      code += token.name;
      shape += token.name;
    } else if (shape.endsWith("_")) literals[literals.length - 1] += token.text;
    else {
      code += `"${String.fromCharCode(FIRST_STAND_IN + literals.length)}"`;
      shape += "_";
      literals.push(token.text);
    }
  }
  if (![PLAIN, SCIENTIFIC, FRACTION].some((arrangement) => arrangement.test(shape)))
    throw unknownCode(`the digits "${tokens.map(({ text }) => text).join("")}"`);

  const exponent = tokens.find(({ name }) => name.startsWith("E"))?.text.charAt(0) ?? "E";
  const restored = (character: string): string => {
    if (character === "E") return exponent;
    if (character === ".") return conventions.decimal;
    return character === "," ? conventions.group : (literals[character.charCodeAt(0) - FIRST_STAND_IN] ?? "");
  };
  return (value) => {
    const digits = loadNumfmt().format(code, value, { nbsp: false, throws: true });
    // LibreOffice shows no decimal separator that no digit follows.
    return digits.replace(/\.(?![\d ])/, "").replace(/[.,E\ue000-\uf8ff]/g, restored);
  };
}
