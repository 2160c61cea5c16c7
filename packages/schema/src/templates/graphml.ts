import { escapeAttribute, escapeText, XML_DECLARATION } from "@odfsmith/xml";
import type { AttributeModel, ElementModel } from "../model/model.js";
import type { Template } from "./template.js";

const KEYS = [
  ["label", "node", "string"],
  ["kind", "node", "string"],
  ["required", "edge", "boolean"],
  ["repeats", "edge", "boolean"],
];

const data = (values: object): string =>
  Object.entries(values)
    .map(([key, value]) => `<data key="${key}">${escapeText(String(value))}</data>`)
    .join("");

/** A node for each name, and an edge from each element to its attributes and children. */
export const graphml: Template = ({ elements, attributes }) => {
  const idOf = ({ kind, name }: ElementModel | AttributeModel): string => escapeAttribute(`${kind}.${name}`);
  const edge = (from: ElementModel, to: ElementModel | AttributeModel, required: boolean, repeats = false): string =>
    `<edge source="${idOf(from)}" target="${idOf(to)}">${data({ required, repeats })}</edge>`;
  const lines = [
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...KEYS.map(([id, scope, type]) => `<key id="${id}" for="${scope}" attr.name="${id}" attr.type="${type}"/>`),
    '<graph edgedefault="directed">',
    ...[...elements, ...attributes].map(
      (own) => `<node id="${idOf(own)}">${data({ label: own.name, kind: own.kind })}</node>`,
    ),
    ...elements.flatMap((from) => [
      ...from.attributes.map(({ attribute, isRequired }) => edge(from, attribute, isRequired)),
      ...from.children.map(({ element, isRequired, mayRepeat }) => edge(from, element, isRequired, mayRepeat)),
    ]),
    "</graph>",
    "</graphml>",
  ];
  return [{ path: "schema.graphml", text: `${XML_DECLARATION}${lines.join("\n")}\n` }];
};
