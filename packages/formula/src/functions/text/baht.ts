/** Amounts of money in Thai words. */
import { fixedDigits } from "../../values/number-to-text.js";

const DIGITS = ["ศูนย์", "หนึ่ง", "สอง", "สาม", "สี่", "ห้า", "หก", "เจ็ด", "แปด", "เก้า"];
/** From the units to the hundred thousands. */
const PLACES = ["", "สิบ", "ร้อย", "พัน", "หมื่น", "แสน"];
const MILLION = "ล้าน";

/** Ten is not "one ten", twenty has a word of its own for two, and so has one after the tens. */
function digitInWords(digit: number, place: number, followsTens: boolean): string {
  if (place === 1 && digit <= 2) return digit === 1 ? "" : "ยี่";
  return place === 0 && digit === 1 && followsTens ? "เอ็ด" : (DIGITS[digit] ?? "");
}

/** Nothing for 0. */
function inWords(digits: string): string {
  if (digits.length > PLACES.length)
    return inWords(digits.slice(0, -PLACES.length)) + MILLION + inWords(digits.slice(-PLACES.length));
  const followsTens = Number(digits.at(-2)) > 0;
  const words = [...digits].map((digit, index) => {
    const place = digits.length - 1 - index;
    return digit === "0" ? "" : digitInWords(Number(digit), place, followsTens) + PLACES[place];
  });
  return words.join("");
}

/** In baht and satang, of which a hundred make a baht. */
export function bahtText(value: number): string {
  const [baht = "", satang = ""] = fixedDigits(Math.abs(value), 2).split(".").map(inWords);
  const sign = value < 0 ? "ลบ" : "";
  if (satang === "") return `${sign}${baht || DIGITS[0]}บาทถ้วน`;
  return `${sign}${baht && `${baht}บาท`}${satang}สตางค์`;
}
