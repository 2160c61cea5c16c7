/** Where an operation that has a meaning of its own would carry pieces of XML, a diff of edits gives them as things. */
import { fromXml } from "../basics/carried.js";
import { type Thing, toThing } from "../basics/things.js";
import type { Change } from "../operations/change.js";
import { operationOf } from "../operations/registry.js";
import type { Wrap } from "../operations/text/shapes.js";

const thingOf = (xml: string | Thing): Thing => (typeof xml === "string" ? toThing(fromXml(xml)) : xml);
const wrapOf = (wrap: Wrap | undefined): { wrap?: Wrap } =>
  wrap ? { wrap: { ...wrap, ...(wrap.open && { open: wrap.open.map(thingOf) }) } } : {};

function withFormats(change: Change): Change {
  if (!("styles" in change) || !change.styles) return change;
  const { styles, ...rest } = change;
  return { ...rest, formats: styles.map(thingOf) } as Change;
}

/** An operation whose very content is XML stays as it is. */
export function withoutXml(change: Change): Change {
  if (change.name === "setXml") {
    const { name: _, elements, ...rest } = change;
    return withFormats({
      name: "setMarks",
      ...rest,
      marks: elements.map(({ xml, wrap }) => ({ mark: thingOf(xml), ...wrapOf(wrap) })),
    });
  }
  if (change.name === "addListStyle" && change.xml !== undefined) {
    const { xml, ...rest } = change;
    return withFormats({ ...rest, definition: thingOf(xml) });
  }
  if ("wrap" in change) return withFormats({ ...change, ...wrapOf(change.wrap) });
  const takesFormats = "attrs" in change && ["story", "sheet"].includes(operationOf(change).appliesTo);
  return takesFormats ? withFormats(change) : change;
}
