/** Seeded random documents for an XSD schema: as its grammar has them, and with one mutation. */

import { pathToFileURL } from "node:url";
import { checkerMaker } from "../../packages/schema/src/datatypes/library.js";
import { namesIn } from "../../packages/schema/src/grammar/patterns.js";
import { localFiles } from "../../packages/schema/src/loading/load.js";
import { Components } from "../../packages/schema/src/xsd/components.js";
import { Lowering } from "../../packages/schema/src/xsd/lower.js";

const TEXTS =
  `|0|1|3|12|-1|1.5|0.25|12345678|true|AB|en|none|x|two words|2em|50%|a@b.co|http://a.b/c|2026|2026-03|2026-03-01|09:30:00|2026-03-01T09:30:00|PT1H|0A|${"long".repeat(600)}`.split(
    "|",
  );
const MAX_DEPTH = 3;

export function randomXml(file, seed) {
  const checkerOf = checkerMaker();
  const { start } = new Lowering(
    new Components(pathToFileURL(file).href, localFiles({})),
    checkerOf,
    "validation",
  ).grammar();
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  const prefixes = new Map();
  const spell = ({ uri, local }) =>
    uri ? `${prefixes.get(uri) ?? prefixes.set(uri, `p${prefixes.size}`).get(uri)}:${local}` : local;
  const [names, attributeNames] = [["stray"], ["stray"]];

  /** Adds what a pattern asks for to an element. */
  function fill(element, pattern, depth) {
    const inner = (own) => fill(element, own, depth);
    const textOf = (own) => fill({ attributes: {}, children: [] }, own, 0).children;
    const name = pattern.name && spell(namesIn(pattern.name)[0] ?? { uri: "urn:stray", local: "stray" });
    const mayStop = pattern.members?.some(({ kind }) => kind === "empty");
    const isSkipped =
      pattern.kind === "choice" && mayStop && (depth > MAX_DEPTH || random() < (depth > 1 ? 0.85 : 0.6));
    if (isSkipped || depth > 4 * MAX_DEPTH) return element;
    if (pattern.kind === "element") {
      names.push(name);
      element.children.push(fill({ name, attributes: {}, children: [] }, pattern.content, depth + 1));
    } else if (pattern.kind === "attribute") {
      attributeNames.push(name);
      element.attributes[name] = textOf(pattern.content).join("");
    } else if (pattern.kind === "choice") inner(pick(pattern.members) ?? { kind: "empty" });
    else if (pattern.members) pattern.members.forEach(inner);
    else if (pattern.kind === "oneOrMore") for (const _ of random() < 0.3 ? [1, 2] : [1]) inner(pattern.content);
    else if (pattern.kind === "list") element.children.push(textOf(pattern.content).join(" "));
    else if (pattern.also) inner(pattern.also);
    else if (pattern.kind === "data") {
      const fitting = TEXTS.filter((text) => !checkerOf(pattern.datatype).refusal(text, { uriOf: () => undefined }));
      element.children.push(pick(fitting) ?? "");
    } else if (pattern.kind === "value")
      element.children.push(
        pattern.bindings
          ? spell({ uri: Object.values(pattern.bindings)[0], local: pattern.value.replace(/.*:/, "") })
          : pattern.value,
      );
    return element;
  }

  const elementsIn = (element) => [element, ...element.children.filter((child) => child.name).flatMap(elementsIn)];
  const MUTATIONS = [
    ({ children }) => children.splice(Math.floor(random() * children.length), 1),
    ({ children }) => children.push(pick(children) ?? "x"),
    ({ children }) => children.reverse(),
    ({ children }) => children.splice(0, children.length, pick(TEXTS)),
    (element) => Object.assign(element, { name: pick(names) }),
    ({ attributes }) => delete attributes[pick(Object.keys(attributes))],
    ({ attributes }) => Object.assign(attributes, { [pick(Object.keys(attributes)) ?? "stray"]: pick(TEXTS) }),
    ({ attributes }) => Object.assign(attributes, { [pick(attributeNames)]: pick(TEXTS) }),
  ];
  const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const write = (node) =>
    node.name
      ? `<${node.name}${Object.entries(node.attributes)
          .map(([name, value]) => ` ${name}="${escaped(value)}"`)
          .join("")}>${node.children.map(write).join("")}</${node.name}>`
      : escaped(node);

  return (isMutated) => {
    const [root] = fill({ attributes: {}, children: [] }, start, 0).children;
    if (isMutated) pick(MUTATIONS)(pick(elementsIn(root)));
    for (const [uri, prefix] of prefixes) root.attributes[`xmlns:${prefix}`] = uri;
    return write(root);
  };
}
