/** What points to a shape on its page: connectors, animations and the order of reading. */
import type { OdfElement } from "@odfsmith/dom";
import { elementsIn } from "@odfsmith/xml";

const ENDS = ["start", "end"];

function idsIn(shape: OdfElement): Set<string | undefined> {
  const attributes = [...elementsIn(shape.toMarkup())].map((element) => element.attributes);
  return new Set(attributes.flatMap((each) => each["xml:id"] ?? each["draw:id"] ?? each["text:id"] ?? []));
}

/** Call when a shape has moved. Its connectors lose their stored routes, so that an office suite finds them anew. */
export function reroute(shape: OdfElement, page: OdfElement): void {
  const ids = idsIn(shape);
  if (ids.size === 0) return;
  for (const connector of page.descendants("draw:connector")) {
    if (ENDS.some((end) => ids.has(connector.getRaw(`draw:${end}-shape`)))) connector.setRaw("svg:d", undefined);
  }
}

/** Call before a shape is removed. Its connectors stay where they are, and its animations go. */
export function disconnect(shape: OdfElement, page: OdfElement): void {
  const ids = idsIn(shape);
  if (ids.size === 0) return;
  for (const connector of page.descendants("draw:connector")) {
    for (const end of ENDS.filter((each) => ids.has(connector.getRaw(`draw:${each}-shape`)))) {
      connector.setRaw(`draw:${end}-shape`, undefined).setRaw(`draw:${end}-glue-point`, undefined);
    }
  }
  const prune = (parent: OdfElement): void => {
    for (const child of parent
      .children()
      .filter(({ name }) => /^(anim:|presentation:(animation|show-|hide-|dim|play))/.test(name))) {
      const hadSteps = child.children().length > 0;
      prune(child);
      const isAimed = ids.has(child.getRaw("smil:targetElement") ?? child.getRaw("draw:shape-id"));
      if (isAimed || (hadSteps && child.children().length === 0)) child.remove();
    }
  };
  prune(page);
  const order = page
    .getRaw("draw:nav-order")
    ?.split(" ")
    .filter((id) => !ids.has(id));
  page.setRaw("draw:nav-order", order?.join(" ") || undefined);
}
