/** List styles to and from the Toolkit's list definitions. */
import { childOf, childrenOf, type Markup, markup, storableText } from "@odfsmith/xml";
import { LENGTH } from "../../attrs/codecs.js";

const FORMATS: Readonly<Record<string, string>> = {
  decimal: "1",
  lowerRoman: "i",
  upperRoman: "I",
  lowerLetter: "a",
  upperLetter: "A",
  none: "",
};
const ALIGNMENT = "style:list-level-label-alignment";
const LENGTHS = {
  indentLeft: "fo:margin-left",
  indentFirstLine: "fo:text-indent",
  tabStopPosition: "text:list-tab-stop-position",
};

export function definitionOf(style: Markup): Record<string, unknown> {
  const levels = childrenOf(style).map((element) => {
    const { name, attributes } = element;
    const level = Math.min(Number(attributes["text:level"]) || 1, 50);
    const alignment = childOf(childOf(element, "style:list-level-properties"), ALIGNMENT)?.attributes ?? {};
    const shownLevels = Array.from(
      { length: Math.min(Number(attributes["text:display-levels"]) || 1, level) },
      (_, back) => `%${level - back}`,
    ).reverse();
    const isNumber = name === "text:list-level-style-number";
    const all = {
      numberFormat: isNumber
        ? (Object.keys(FORMATS).find((key) => FORMATS[key] === attributes["style:num-format"]) ?? "none")
        : "bullet",
      levelText: isNumber
        ? `${attributes["style:num-prefix"] ?? ""}${shownLevels.join(".")}${attributes["style:num-suffix"] ?? ""}`
        : attributes["text:bullet-char"],
      listStartValue: Number(attributes["text:start-value"]) || undefined,
      styleId: attributes["text:style-name"],
      levelPicBulletUri: attributes["xlink:href"],
      ...Object.fromEntries(
        Object.entries(LENGTHS).map(([key, attribute]) => [key, LENGTH.read(alignment[attribute] ?? "")]),
      ),
    };
    return [
      `listLevel${level - 1}`,
      Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)),
    ];
  });
  return Object.fromEntries(levels);
}

export function listStyleOf(definition: Readonly<Record<string, unknown>>): Markup {
  const levels = Object.entries(definition).flatMap(([key, value]) => {
    const level = Number(/^listLevel(\d)$/.exec(key)?.[1]) + 1;
    if (!level || typeof value !== "object" || value === null) return [];
    const given: Record<string, unknown> = { ...value };
    const text = (name: string): string | undefined =>
      typeof given[name] === "string" ? storableText(given[name]) : undefined;
    const lengths = Object.entries(LENGTHS).map(([name, attribute]) => [
      attribute,
      typeof given[name] === "number" ? LENGTH.write(given[name]) : undefined,
    ]);
    const properties = markup(
      "style:list-level-properties",
      { "text:list-level-position-and-space-mode": "label-alignment" },
      [
        markup(ALIGNMENT, {
          "text:label-followed-by": text("labelFollowedBy") ?? "listtab",
          ...Object.fromEntries(lengths),
        }),
      ],
    );
    const [label = "", picture] = [text("levelText"), text("levelPicBulletUri")];
    if (picture)
      return [
        markup("text:list-level-style-image", { "text:level": level, "xlink:href": picture, "xlink:type": "simple" }, [
          properties,
        ]),
      ];
    const common = { "text:level": level, "text:style-name": text("styleId") };
    if (given.numberFormat === "bullet")
      return [
        markup("text:list-level-style-bullet", { ...common, "text:bullet-char": [...label][0] ?? "•" }, [properties]),
      ];
    const parts = label.split(/%\d+/);
    const start = given.listStartValue ?? given.levelStart;
    const number = {
      "style:num-format": FORMATS[String(given.numberFormat)] ?? "",
      "style:num-prefix": parts[0] || undefined,
      "style:num-suffix": (parts.length > 1 && parts.at(-1)) || undefined,
      "text:display-levels": parts.length > 2 ? parts.length - 1 : undefined,
      "text:start-value": typeof start === "number" && start > 1 ? start : undefined,
    };
    return [markup("text:list-level-style-number", { ...common, ...number }, [properties])];
  });
  return markup(
    "text:list-style",
    {},
    levels.sort((a, b) => Number(a.attributes["text:level"]) - Number(b.attributes["text:level"])),
  );
}
