/** A number as lists, notes and captions show it. */
import type { Markup } from "@odfsmith/xml";

const ROMAN = { m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1 };
/** Beyond this, Roman numerals and repeated letters would grow without use. */
const LARGEST = 32_767;

/** By the first letter, which is how a format names its alphabet. */
const ALPHABETS = [
  "abcdefghijklmnopqrstuvwxyz",
  "абвгдежзиклмнопрстуфхцчшщыэюя",
  "αβγδεζηθικλμνξοπρστυφχψω",
  "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳",
  "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン",
  "甲乙丙丁戊己庚辛壬癸",
];
/** The digit one of other scripts, whose ten digits follow each other in Unicode. */
const ONES = "１١۱१๑";

function roman(number: number): string {
  let rest = number;
  let text = "";
  for (const [letters, value] of Object.entries(ROMAN)) {
    text += letters.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return text;
}

/** After "z" comes "aa", and then "ab", or "bb" if the letters are in step. */
function lettered(number: number, alphabet: string, isInStep: boolean): string {
  const letter = alphabet.charAt((number - 1) % alphabet.length);
  const rounds = Math.floor((number - 1) / alphabet.length);
  if (isInStep) return letter.repeat(rounds + 1);
  return rounds > 0 ? lettered(rounds, alphabet, false) + letter : letter;
}

function chinese(number: number): string {
  const digit = (value: number): string => " 一二三四五六七八九".charAt(value).trim();
  const tens = Math.floor(number / 10);
  return (tens > 1 ? digit(tens) : "") + (tens > 0 ? "十" : "") + digit(number % 10);
}

/** `attributes` are those with `style:num-format`. An empty format gives nothing, and an unknown one digits. */
export function numberLabel(number: number, attributes: Markup["attributes"]): string {
  const format = attributes["style:num-format"] ?? "1";
  if (format === "") return "";
  const first = format.charAt(0);
  if (/^0+1/.test(format)) return String(number).padStart(format.indexOf("1") + 1, "0");
  if (number < 1 || number > LARGEST) return String(number);
  if (ONES.includes(first))
    return String(number).replace(/\d/g, (digit) => String.fromCharCode(first.charCodeAt(0) - 1 + Number(digit)));
  if (first === "一" && number < 100) return chinese(number);

  const lower = first.toLowerCase();
  const alphabet = ALPHABETS.find((each) => each.startsWith(lower));
  if (lower !== "i" && !alphabet) return String(number);
  const text = alphabet ? lettered(number, alphabet, attributes["style:num-letter-sync"] === "true") : roman(number);
  return first === lower ? text : text.toUpperCase();
}
