/** XSD 1.0's built-in types, without facets. Their white space has been dealt with. */
import { isNcName, shown } from "@odfsmith/xml";
import type { Primitive, ValueContext } from "./checker.js";
import { compareDecimals, decimalKey, parseDecimal } from "./decimal.js";
import { duration, moment } from "./time.js";
import { wordsOf } from "./white-space.js";

const matching =
  (pattern: RegExp, what: string) =>
  (text: string): string | undefined =>
    pattern.test(text) ? undefined : `it is not ${what}`;

const TEXT: Primitive = { refusal: () => undefined, length: (text) => [...text].length };

const DECIMAL: Primitive = {
  refusal: matching(/^[+-]?(\d+(\.\d*)?|\.\d+)$/, "a decimal number"),
  key: (text) => decimalKey(parseDecimal(text)),
  compare: (a, b) => compareDecimals(parseDecimal(a), parseDecimal(b)),
  isDecimal: true,
};

function integer(least?: bigint, most?: bigint): Primitive {
  return {
    ...DECIMAL,
    refusal(text) {
      if (!/^[+-]?\d+$/.test(text)) return "it is not a whole number";
      // Digits beyond these cannot bring a number back within any bound.
      const value = BigInt(text.replace(/^\+?(-?)0*(\d{1,30})\d*$/, "$1$2"));
      if (least !== undefined && value < least) return `it is less than ${least}`;
      if (most !== undefined && value > most) return `it is more than ${most}`;
      return undefined;
    },
  };
}

const signed = (bits: bigint): Primitive => integer(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint): Primitive => integer(0n, 2n ** bits - 1n);

function floating(round: (value: number) => number): Primitive {
  const read = (text: string): number => round(Number(text.replace("INF", "Infinity")));
  return {
    refusal: matching(/^([+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/, "a number"),
    key: (text) => String(read(text)),
    compare: (a, b) => (read(a) === read(b) ? 0 : Math.sign(read(a) - read(b))),
  };
}

const naming = (isValid: (text: string) => boolean, what: string): Primitive => ({
  ...TEXT,
  refusal: (text) => (isValid(text) ? undefined : `it is not ${what}`),
});
const NC_NAME = naming(isNcName, "an XML name without a colon");
const NMTOKEN = naming((text) => text !== "" && isNcName(`_${text.replaceAll(":", "_")}`), "an XML name token");
const ENTITY: Primitive = {
  ...TEXT,
  needsContext: true,
  refusal: (text, { unparsedEntities }) =>
    unparsedEntities?.includes(text) ? undefined : "it is not a declared entity",
};

function listOf(item: Primitive): Primitive {
  return {
    needsContext: item.needsContext,
    length: (text) => wordsOf(text).length,
    refusal(text, context) {
      if (text === "") return "it is empty";
      const faults = wordsOf(text).map((word) => item.refusal(word, context));
      return faults.find(Boolean);
    },
  };
}

function splitName(text: string): { prefix: string; local: string } {
  const colon = text.indexOf(":");
  return { prefix: colon < 0 ? "" : text.slice(0, colon), local: text.slice(colon + 1) };
}

const QNAME: Primitive = {
  needsContext: true,
  // The length facets hold for every such name.
  length: () => Number.NaN,
  refusal(text, context: ValueContext) {
    const { prefix, local } = splitName(text);
    if (!isNcName(local) || (text.includes(":") && !isNcName(prefix))) return "it is not a qualified name";
    return prefix && context.uriOf(prefix) === undefined ? `its prefix ${shown(prefix)} is not bound` : undefined;
  },
  key(text, context) {
    const { prefix, local } = splitName(text);
    return `{${context.uriOf(prefix) ?? ""}}${local}`;
  },
};

/** As XSD 1.0 has it: what must be escaped may stand as it is, but the structure must be that of a URI. */
export function faultInUri(text: string): string | undefined {
  if (/%(?![\da-f]{2})/i.test(text)) return 'a "%" in it is not followed by two hexadecimal digits';
  if (text.indexOf("#") !== text.lastIndexOf("#")) return 'it has more than one "#"';
  const [, scheme, rest] = /^([^/?#:]*):(.?)/s.exec(text) ?? [];
  if (scheme === undefined) return undefined;
  if (!/^[a-z][a-z\d+.-]*$/i.test(scheme)) return `${shown(scheme)} cannot be the scheme of a URI`;
  return rest === "" || rest === "#" ? "nothing follows its scheme" : undefined;
}

const withoutSpaces = (text: string): string => text.replaceAll(" ", "");
const BASE64: Primitive = {
  refusal(given) {
    const text = withoutSpaces(given);
    // Padding may follow only a digit whose unused bits are zero.
    const unpadded = text.replace(/([AEIMQUYcgkosw048]=|[AQgw]==)$/, "");
    const isValid = text.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(unpadded);
    return isValid ? undefined : "it is not Base64";
  },
  key: withoutSpaces,
  length: (text) => Math.floor((text.replace(/[ =]/g, "").length * 3) / 4),
};

const STRING: Primitive = { ...TEXT, whiteSpace: "preserve" };

/** By local name. The types that XSD derives from others, such as `int`, are here too. */
export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map(
  Object.entries<Primitive>({
    string: STRING,
    anySimpleType: STRING,
    anyAtomicType: STRING,
    untypedAtomic: STRING,
    normalizedString: { ...TEXT, whiteSpace: "replace" },
    token: TEXT,
    language: { ...TEXT, refusal: matching(/^[a-z]{1,8}(-[a-z\d]{1,8})*$/i, "a language tag such as en-GB") },
    Name: naming((text) => isNcName(text.replaceAll(":", "_")), "an XML name"),
    NCName: NC_NAME,
    ID: { ...NC_NAME, idKind: "ID" },
    IDREF: { ...NC_NAME, idKind: "IDREF" },
    IDREFS: { ...listOf(NC_NAME), idKind: "IDREFS" },
    NMTOKEN,
    NMTOKENS: listOf(NMTOKEN),
    ENTITY,
    ENTITIES: listOf(ENTITY),
    QName: QNAME,
    NOTATION: QNAME,
    anyURI: { ...TEXT, refusal: faultInUri },
    boolean: {
      refusal: matching(/^(true|false|1|0)$/, "true, false, 1 or 0"),
      key: (text) => String(text === "true" || text === "1"),
    },
    base64Binary: BASE64,
    hexBinary: {
      refusal: (text) =>
        text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? undefined : "it is not pairs of hexadecimal digits",
      key: (text) => text.toLowerCase(),
      length: (text) => text.length / 2,
    },
    float: floating(Math.fround),
    double: floating((value) => value),
    decimal: DECIMAL,
    integer: integer(),
    nonPositiveInteger: integer(undefined, 0n),
    negativeInteger: integer(undefined, -1n),
    nonNegativeInteger: integer(0n),
    positiveInteger: integer(1n),
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: unsigned(64n),
    unsignedInt: unsigned(32n),
    unsignedShort: unsigned(16n),
    unsignedByte: unsigned(8n),
    duration,
    dateTime: moment("Y-M-DTt", "2026-03-01T09:30:00"),
    date: moment("Y-M-D", "2026-03-01"),
    time: moment("t", "09:30:00"),
    gYearMonth: moment("Y-M", "2026-03"),
    gYear: moment("Y", "2026"),
    gMonthDay: moment("--M-D", "--03-01"),
    gMonth: moment("--M", "--03"),
    gDay: moment("---D", "---01"),
  }),
);

/** What the facets of an XSD list apply to. */
export const ANY_LIST: Primitive = { refusal: () => undefined, length: (text) => wordsOf(text).length };
