/** Compares two presentations or drawings: which slides they have, which shapes those have, and their text. */
import type { OdfDocument } from "@odfsmith/doc";
import { AutomaticStyles, type Item, Meaning, Runs } from "@odfsmith/doc/inside";
import type { OdfElement } from "@odfsmith/dom";
import { elementsIn, type Markup } from "@odfsmith/xml";
import { matchBlocks } from "../align/blocks.js";
import { type Matching, movesOf, NONE } from "../align/matching.js";
import { formatsFor } from "../basics/formats.js";
import { pagesOf, shapesOf } from "../basics/pages.js";
import { toThing } from "../basics/things.js";
import { blockOf } from "../derived/blocks.js";
import { View } from "../derived/view.js";
import type { Change } from "../operations/change.js";
import { TextSession } from "../operations/text/session.js";
import { checksumOfHeld } from "../operations/things.js";
import { visibleMeaning } from "../operations/xml/outline.js";
import type { Recorder } from "./recorder.js";
import { PartDiff, StoryDiff } from "./text/story.js";
import { compareChildren } from "./text/text.js";

/** The operations for the things of one list. All places count from 1. */
interface Verbs {
  remove(at: number): Change;
  move(at: number, to: number): Change;
  add(at: number, element: OdfElement): Change;
}

function match(old: readonly OdfElement[], now: readonly OdfElement[]): Matching {
  const blocksOf = (list: readonly OdfElement[]) => {
    const view = new View(list[0]?.part);
    return list.map((element) => element.toMarkup()).map((element) => blockOf(element, view.key(element)));
  };
  const matching = matchBlocks({ old: blocksOf(old), now: blocksOf(now) });
  for (const from of matching.unsure) if (old[from]?.name === "draw:page" && now.length > 1) matching.release(from);
  return matching;
}

/** Moves, removes and adds, until the list has the wanted things in their order. */
function alignList(recorder: Recorder, old: readonly OdfElement[], now: readonly OdfElement[], verbs: Verbs): void {
  const matching = match(old, now);
  const order = [...old.keys()];
  for (const { at, count, to } of movesOf(matching)) {
    for (let step = 0; step < count; step++)
      recorder.make(to > at ? verbs.move(at + 1, to + count) : verbs.move(at + step + 1, to + step + 1));
    order.splice(to, 0, ...order.splice(at, count));
  }
  for (let index = order.length - 1; index >= 0; index--)
    if (matching.partners[order[index] as number] === NONE) recorder.make(verbs.remove(index + 1));
  for (const [index, element] of now.entries())
    if (matching.sources[index] === NONE) recorder.make(verbs.add(index + 1, element));
}

const carried = ({ part }: OdfElement, element: Markup) => ({
  content: toThing(element),
  ...formatsFor(part, [element]),
});

/** Gives the working copy the slides of the wanted document, in their order. */
export function alignSlides(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  alignList(recorder, pagesOf(ours).all, pagesOf(theirs).all, {
    remove: (slide) => ({ name: "removeSlide", slide }),
    move: (slide, to) => ({ name: "moveSlide", slide, to }),
    add: (slide, page) => ({ name: "addSlide", slide, ...carried(page, page.toMarkup()) }),
  });
}

/** The fields that give an element the start tag of another, if it differs. */
function tagFields(old: OdfElement, wanted: OdfElement) {
  const tag = wanted.tag();
  const isSame =
    checksumOfHeld({ part: old.part, elements: [old.tag()] }) ===
    checksumOfHeld({ part: wanted.part, elements: [tag] });
  return isSame ? undefined : { properties: toThing(tag), ...formatsFor(wanted.part, [tag]) };
}

/** All that a shape holds besides text, such as its geometry or its picture. */
function furnitureOf(shape: OdfElement): string {
  const isFurniture = ({ name }: Markup): boolean => /^(draw|dr3d|svg):/.test(name);
  const { meaning } = AutomaticStyles.of(shape.part);
  return [...elementsIn(shape.toMarkup())]
    .slice(1)
    .filter(isFurniture)
    .map((each) => Meaning.meaningOfTag(each, meaning) + Number(each.children.length > 0))
    .join("");
}

function alignShapes(
  recorder: Recorder,
  where: { slide: number; inNotes?: boolean },
  old: OdfElement,
  wanted: OdfElement,
): void {
  const shapes = shapesOf(wanted);
  const verbs: Verbs = {
    remove: (shape) => ({ name: "removeShape", ...where, shape }),
    move: (shape, to) => ({ name: "moveShape", ...where, shape, to }),
    add: (shape, element) => ({ name: "addShape", ...where, shape, ...carried(element, element.toMarkup()) }),
  };
  alignList(recorder, shapesOf(old), shapes, verbs);
  for (const [index, own] of shapesOf(old).entries()) {
    const other = shapes[index] as OdfElement;
    const fields = tagFields(own, other);
    if (furnitureOf(own) !== furnitureOf(other))
      for (const change of [verbs.remove(index + 1), verbs.add(index + 1, other)]) recorder.make(change);
    else if (fields) recorder.make({ name: "formatShape", ...where, shape: index + 1, ...fields });
  }
}

/** Compares the text of the shapes in a story, if both versions have the same ones. */
function diffStory(part: PartDiff, context: string, wanted: Item): void {
  const root = (): Item => part.recorder.text().story(context).root;
  const shapes = wanted.children.counted;
  if (root().children.length !== shapes.length) return;
  const story = new StoryDiff(part, context, root, compareChildren);
  for (const [index, shape] of shapes.entries()) {
    const own = story.at([index + 1]);
    const isSame =
      Meaning.meaningOf(own.toMarkup(), part.ours.meaning) === Meaning.meaningOf(shape.tag, part.theirs.meaning);
    if (!isSame && own.tag.name === shape.tag.name && Runs.plainText(own) + Runs.plainText(shape) !== "")
      story.compareChildren([index + 1], shape);
  }
}

/** Compares slides that line up. */
export function diffShapes(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const wanted = pagesOf(theirs).all;
  const target = new TextSession(theirs);
  const part = new PartDiff(recorder, AutomaticStyles.of(ours.content), AutomaticStyles.of(theirs.content));
  for (const [index, page] of pagesOf(ours).all.entries()) {
    const other = wanted[index];
    if (!other || visibleMeaning(page) === visibleMeaning(other)) continue;
    const slide = index + 1;
    const fields = tagFields(page, other);
    if (fields) recorder.make({ name: "formatSlide", slide, ...fields });
    alignShapes(recorder, { slide }, page, other);

    const notes = { old: page.child("presentation:notes"), now: other.child("presentation:notes") };
    const hasNotes = notes.old && notes.now;
    if (notes.old && notes.now) alignShapes(recorder, { slide, inNotes: true }, notes.old, notes.now);
    const contexts = [`slide ${slide}`];
    if (hasNotes) contexts.push(`notes ${slide}`);
    for (const context of contexts) {
      diffStory(part, context, target.story(context).root);
      recorder.flush();
      target.flush();
    }
  }
}
