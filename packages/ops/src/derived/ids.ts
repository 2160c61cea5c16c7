/** An office suite numbers tracked changes, notes, comments and shapes anew with each save. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import {
  type Content,
  childrenOf,
  elementsIn,
  isMarkup,
  type Markup,
  mapElements,
  textOf,
  withAttributes,
} from "@odfsmith/xml";
import { Matching } from "../align/matching.js";

const OWN_IDS = ["xml:id", "text:id", "draw:id"];
const REFERENCES =
  /^(text:(change-id|continue-list)|draw:(start-shape|end-shape|caption-id|shape-id)|smil:targetElement)$/;

/** The attributes of an element that hold its own id. */
function idKeysOf({ name }: Markup): readonly string[] {
  return name === "office:annotation" ? ["office:name"] : OWN_IDS;
}

const idOf = (element: Markup): string | undefined =>
  idKeysOf(element)
    .map((key) => element.attributes[key])
    .find((id) => id !== undefined);

/** Whether an attribute holds an id, be it its element's own or that of another. */
function holdsId(element: Markup, key: string): boolean {
  if (element.name === "office:annotation-end") return key === "office:name";
  if (element.name === "text:note-ref") return key === "text:ref-name";
  return idKeysOf(element).includes(key) || REFERENCES.test(key);
}

/** Something that has an id, with what it is known by. */
interface Holder {
  readonly id: string;
  /** From the surest to the least sure. */
  readonly keys: readonly string[];
}

/** By the id of each tracked change, the text between its marks. */
function markedTexts(body: Markup): Map<string, string> {
  const texts = new Map<string, string>();
  const open = new Set<string>();
  const visit = (content: Content): void => {
    if (typeof content === "string") for (const id of open) texts.set(id, (texts.get(id) ?? "") + content);
    else if (isMarkup(content)) {
      const id = content.attributes["text:change-id"];
      if (id !== undefined && content.name === "text:change-start") open.add(id);
      else if (id !== undefined) open.delete(id);
      content.children.forEach(visit);
    }
  };
  visit(body);
  return texts;
}

function holdersIn(body: Markup): Holder[] {
  const marked = markedTexts(body);
  return [...elementsIn(body)].flatMap((element) => {
    const id = idOf(element);
    if (id === undefined || element.name.endsWith("-mark-start") || element.name.endsWith("-mark-end")) return [];
    const { name, attributes } = element;
    const content = name === "text:note" ? childrenOf(element, "text:note-body") : [element];
    const text = `${name} ${childrenOf(element)[0]?.name} ${content.map(textOf).join("")}`;
    const place = `${name} ${attributes["svg:x"]} ${attributes["svg:y"]} ${attributes["draw:name"]}`;
    const start = name === "text:list" ? text.slice(0, 60) : text;
    const isPlaced = "svg:x" in attributes;
    return {
      id,
      keys: [
        `${text} ${place} ${marked.get(id)}`,
        start,
        isPlaced ? place : text,
        name === "text:changed-region" ? text : `${name} ${id}`,
      ],
    };
  });
}

/** By each of some ids, the one that the same thing has among others. */
function twinsOf(own: readonly Holder[], model: readonly Holder[], steps: number): Map<string, string> {
  const matching = new Matching(own.length, model.length);
  for (let step = 0; step < steps; step++) {
    const keys = { old: (index: number) => own[index]?.keys[step], now: (index: number) => model[index]?.keys[step] };
    matching.matchUnique(keys);
    matching.matchEqual(keys);
  }
  return new Map([...matching.pairs()].map(([from, to]) => [own[from]?.id ?? "", model[to]?.id ?? ""]));
}

const hasIds = ({ kind }: OdfDocument): boolean => kind === "text" || kind === "presentation" || kind === "drawing";
const bodyOf = (document: OdfDocument) => Parts.bodyOf(document.content, document.kind).checkOut();

/**
 * Gives the things in a document the ids that they have in a model. What the model lacks gets an id that no thing of
 * the model or of `other` has, unless `other` has just the same thing under it.
 */
export function nameIdsAlike(document: OdfDocument, model: OdfDocument, other?: OdfDocument): void {
  if (!hasIds(document)) return;
  const { markup: body, checkIn } = bodyOf(document);
  const own = holdersIn(body);
  if (own.length === 0) return;
  const known = holdersIn(bodyOf(model).markup);
  const names = twinsOf(own, known, own[0]?.keys.length ?? 0);
  const knownIds = new Set(known.map(({ id }) => id));
  const others = other ? holdersIn(bodyOf(other).markup).filter(({ id }) => !knownIds.has(id)) : [];
  for (const [id, twin] of twinsOf(
    own.filter((each) => !names.has(each.id)),
    others,
    1,
  ))
    names.set(id, twin);

  const taken = new Set([...knownIds, ...others.map(({ id }) => id)]);
  for (const { id } of own.filter((each) => !names.has(each.id))) {
    let free = id;
    for (let count = 2; taken.has(free); count++) free = `${id}_${count}`;
    names.set(id, free);
    taken.add(free);
  }
  if ([...names].every(([id, name]) => id === name)) return;
  checkIn(
    mapElements(body, (element) => {
      const ids = Object.entries(element.attributes).filter(([key, id]) => names.has(id) && holdsId(element, key));
      return ids.length > 0
        ? withAttributes(element, Object.fromEntries(ids.map(([key, id]) => [key, names.get(id)])))
        : element;
    }),
  );
}
