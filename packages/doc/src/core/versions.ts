/** Spells what comes from a document of one version of ODF as one of another version needs it. */
import { firstVersionOf, ruleOf } from "@odfsmith/dom";
import { type Markup, withAttributes } from "@odfsmith/xml";

type Changes = Record<string, string | undefined>;

/** What LibreOffice writes in its own namespace in ODF 1.2, and reads there. */
const EXTENDED =
  /^(style:(contextual-spacing|scale-to-[XY]|margin-gutter|(header|footer)-first)|number:(min-decimal-places|max-denominator-value|exponent-interval|forced-exponent-sign|fill-character)|table:tab-color|draw:(allow-overlap|decorative))$/;
/** What an older document looks the same without. */
const DISPENSABLE =
  /^(xml:id|draw:(mime-type|escape-direction)|svg:(d|viewBox)|style:display-name|text:list-id|form:input-required)$/;

const extended = (name: string): string => name.replace(/^\w+/, "loext");

/** What ODF 1.2 began to ask for. */
function fromBefore12({ name, attributes }: Markup): Changes {
  const id = attributes["draw:id"] ?? attributes["text:id"] ?? attributes["form:id"];
  const rules = ruleOf(name)?.attributes;
  const changes: Changes = {};
  if (id !== undefined && rules?.has("xml:id")) changes["xml:id"] = attributes["xml:id"] ?? id;
  if (attributes["xlink:href"] !== undefined && rules?.has("xlink:type")) changes["xlink:type"] = "simple";
  if (name === "draw:glue-point") changes["draw:escape-direction"] = attributes["draw:escape-direction"] ?? "auto";
  if (attributes["fo:clip"]) changes["fo:clip"] = attributes["fo:clip"].replace(/(?<=\w)[ ,]+(?=[\w.-])/g, ", ");
  return changes;
}

function toOlder({ name, attributes }: Markup, version: number, onMisfit: (name: string) => void): Changes {
  const changes: Changes = {};
  // Before ODF 1.2, the properties of a style may be any.
  if (version < 1.2 && name.endsWith("-properties")) return changes;
  for (const [key, value] of Object.entries(attributes)) {
    if (firstVersionOf(name, key) <= version) continue;
    const isUsual =
      key === "number:min-decimal-places"
        ? value === attributes["number:decimal-places"]
        : value === String(key === "draw:allow-overlap");
    if (key === "text:continue-list") changes["text:continue-numbering"] = "true";
    else if (EXTENDED.test(key) && !isUsual) changes[extended(key)] = value;
    else if (!isUsual && !DISPENSABLE.test(key)) {
      onMisfit(key);
      continue;
    }
    changes[key] = undefined;
  }
  return changes;
}

/** For one element. What has no spelling in an older version stays as it is, and `onMisfit` hears its name. */
export function inVersion(element: Markup, from: number, to: number, onMisfit: (name: string) => void): Markup {
  if (from < 1.2 && to >= 1.2) return withAttributes(element, fromBefore12(element));
  if (from <= to) return element;
  const fitted = withAttributes(element, toOlder(element, to, onMisfit));
  if (firstVersionOf(element.name) <= to || element.name === "style:list-level-label-alignment") return fitted;
  if (EXTENDED.test(element.name)) return { ...fitted, name: extended(element.name) };
  onMisfit(element.name);
  return fitted;
}
