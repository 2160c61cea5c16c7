import { escapeAttribute, escapeText, XML_DECLARATION } from "@odfsmith/xml";
import type { AttributeModel, ElementModel } from "../model/model.js";
import type { Template } from "./template.js";

const KEYS = [
  { id: "label", scope: "node", type: "string" },
  { id: "kind", scope: "node", type: "string" },
  { id: "required", scope: "edge", type: "boolean" },
  { id: "repeats", scope: "edge", type: "boolean" },
];

const data = (values: object): string =>
  Object.entries(values)
    .map(([key, value]) => `<data key="${key}">${escapeText(String(value))}</data>`)
    .join("");

type Vertex = ElementModel | AttributeModel;

const idOf = ({ kind, name }: Vertex): string => escapeAttribute(`${kind}.${name}`);

function node(vertex: Vertex): string {
  return `<node id="${idOf(vertex)}">${data({ label: vertex.name, kind: vertex.kind })}</node>`;
}

function edgesFrom(element: ElementModel): string[] {
  const edge = (to: Vertex, facts: { required: boolean; repeats: boolean }): string =>
    `<edge source="${idOf(element)}" target="${idOf(to)}">${data(facts)}</edge>`;
  return [
    ...element.attributes.map((use) => edge(use.attribute, { required: use.isRequired, repeats: false })),
    ...element.children.map((use) => edge(use.element, { required: use.isRequired, repeats: use.mayRepeat })),
  ];
}

/** A node for each name, and an edge from each element to its attributes and children. */
export const graphml: Template = ({ elements, attributes }) => {
  const lines = [
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...KEYS.map(({ id, scope, type }) => `<key id="${id}" for="${scope}" attr.name="${id}" attr.type="${type}"/>`),
    '<graph edgedefault="directed">',
    ...elements.map(node),
    ...attributes.map(node),
    ...elements.flatMap(edgesFrom),
    "</graph>",
    "</graphml>",
  ];
  return [{ path: "schema.graphml", text: `${XML_DECLARATION}${lines.join("\n")}\n` }];
};
