// How scripts/fuzz.js damages text, XML, bytes and JSON.
import { random } from "../bench/data.js";

const NUMBERS = "1e309 -1 0 16384 1048577 4294967296 99999999999999999999".split(" ");
const COUNTS = ["XFD", ...NUMBERS];
const MARKUP = "<!-- --> <![CDATA[ ]]> &#0; &#x110000; <?x?> xmlns:a='' </text:p> <text:s/>".split(" ");
const PIECES = [..."<>/\"'&;=:![]$.#(){}\\ \0\n-09é😀", ...MARKUP, "__proto__", "constructor", "#REF!", ...COUNTS];
const JSON_NUMBERS = [-1, 0, 1, 2, 1.5, 16_385, 1e6, 2 ** 31, 1e300];
const JSON_STRINGS = ["", "__proto__", "../x", "A1", "XFD1048576", "<a>", "\ud800"];
const JSON_VALUES = [null, true, ...JSON_NUMBERS, ...JSON_STRINGS, [], [0], [1, 1], [1, 1, 1], {}];

const ATTRIBUTE_VALUE = /(?<=[^s]:[\w-]+=")[^"]*/g;
const ATTRIBUTE = / (?!xmlns)[\w:-]+="[^"]*"/g;
const LEAF_ELEMENT = /<([\w:-]+)[^<>]*(\/>|>[^<]*<\/\1>)/g;
const EMPTY_ELEMENT = /<[^<>]*\/>/g;
const SPACE_IN_TABLE_TAG = /(?<=<table:table-(?:row|cell|column)) /g;

/** Every place in a JSON value that holds another, as `[parent, key]`. */
function slotsIn(parent) {
  const slots = [];
  for (const [key, child] of Object.entries(parent)) {
    slots.push([parent, key]);
    if (child && typeof child === "object") slots.push(...slotsIn(child));
  }
  return slots;
}

/** Mutations that follow from a seed. Each makes one to three changes, and leaves its source as it was. */
export class Mutator {
  #next;

  constructor(seed) {
    this.#next = random(seed);
    // Neighbouring seeds start with nearly the same numbers.
    for (let count = 0; count < 4; count++) this.#next();
  }

  pick(list) {
    return list[this.#below(list.length)];
  }

  text(source) {
    return this.#repeat(source, (old) => {
      const at = this.#below(old.length + 1);
      const copyFrom = this.#below(old.length + 1);
      const inserted = this.pick([this.pick(PIECES), "", old.slice(copyFrom, copyFrom + this.#below(40))]);
      const removed = this.pick([0, 1, this.#below(12)]);
      return old.slice(0, at) + inserted + old.slice(at + removed);
    });
  }

  /** Mostly keeps the XML well-formed, so as to reach what lies behind the tokenizer. */
  xml(source) {
    const otherValue = (value) => this.pick([this.text(value), this.pick(PIECES)]).replace(/[<&"\0]/g, "");
    const otherElements = (element, old) =>
      this.pick(["", element + element, this.pick(old.match(EMPTY_ELEMENT) ?? [""])]);
    const changes = [
      (old) => this.text(old),
      (old) => this.#replaceOne(old, ATTRIBUTE_VALUE, otherValue),
      (old) => this.#replaceOne(old, ATTRIBUTE, () => ""),
      (old) => this.#replaceOne(old, LEAF_ELEMENT, (element) => otherElements(element, old)),
      (old) => this.#replaceOne(old, SPACE_IN_TABLE_TAG, () => ` ${this.#countAttribute()} `),
    ];
    return this.#repeat(source, (old) => this.pick(changes)(old));
  }

  bytes(source) {
    return this.#repeat(Buffer.from(source), (old) => {
      // Most of what a zip says is at its end.
      const fromEnd = this.#below(this.pick([old.length, 600]));
      const at = Math.max(old.length - 1 - fromEnd, 0);
      if (this.#below(10) === 0) return Buffer.concat([old.subarray(0, at), old.subarray(at + this.#below(50))]);

      const byte = this.pick([0, 255, this.#below(256)]);
      const end = Math.min(at + this.pick([1, 2, 4]), old.length);
      return old.fill(byte, at, end);
    });
  }

  json(source) {
    return this.#repeat(structuredClone(source), (root) => {
      const [parent, key] = this.pick(slotsIn(root)) ?? [root, "changes"];
      if (this.#below(6) === 0 && !Array.isArray(parent)) delete parent[key];
      else parent[key] = this.#otherJson(parent[key]);
      return root;
    });
  }

  /** Half of all strings and numbers stay near what they were. */
  #otherJson(old) {
    if (typeof old === "string" && this.#below(2) === 1) return this.xml(old);
    if (typeof old === "number" && this.#below(2) === 1) return old + this.#below(5) - 2;
    return structuredClone(this.pick(JSON_VALUES));
  }

  #countAttribute() {
    const name = `table:number-${this.pick(["rows", "columns"])}-${this.pick(["repeated", "spanned"])}`;
    return `${name}="${this.pick(COUNTS)}"`;
  }

  #below(limit) {
    return Math.floor(this.#next() * limit);
  }

  #repeat(start, change) {
    let value = start;
    for (let left = 1 + this.#below(3); left > 0; left--) value = change(value);
    return value;
  }

  #replaceOne(text, pattern, change) {
    const match = this.pick([...text.matchAll(pattern)]);
    if (!match) return text;
    return text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length);
  }
}
