/** Slides and the pages of a drawing as a flow. */
import { childOf, childrenOf, type Markup, markup } from "@odfsmith/xml";
import { isHiddenPage } from "../slides/page-style.js";
import type { TextStyles } from "../text/text-styles.js";
import { type Block, type Flow, plainParagraph } from "./flow.js";
import { textOfInlines } from "./plain-text.js";
import { FlowReader } from "./read-flow.js";

const CLASS = "presentation:class";
/** They are the same on every slide, or only a picture of it. */
const FURNITURE = /^(header|footer|date-time|page-number|page|handout)$/;

const isShown = ({ attributes }: Markup): boolean =>
  attributes["presentation:placeholder"] !== "true" &&
  !FURNITURE.test(attributes[CLASS] ?? "") &&
  attributes["draw:display"] !== "none";

function sectionOf(page: Markup, name: string, reader: FlowReader): Block {
  const read = (shapes: readonly Markup[]): Block[] =>
    shapes.flatMap((shape) => reader.read(markup("draw:g", {}, [shape])));
  const shapes = childrenOf(page).filter(isShown);
  const title = shapes.find(({ attributes }) => attributes[CLASS] === "title");
  const lines = (blocks: readonly Block[]): string[] =>
    blocks.flatMap((block) => {
      if (block.kind === "list") return block.items.flatMap((item) => lines(item.blocks));
      return block.kind === "paragraph" ? textOfInlines(block.inlines) : [];
    });
  const heading = lines(read(title ? [title] : []))
    .join("\n")
    .trim();

  const notes = read(childrenOf(childOf(page, "presentation:notes")).filter(isShown));
  const aside: Block[] = notes.length > 0 ? [{ kind: "aside", name: "Notes", blocks: notes }] : [];
  const blocks = [
    ...(heading ? [plainParagraph(heading, 1)] : []),
    ...read(shapes.filter((shape) => shape !== title)),
    ...aside,
  ];
  return { kind: "section", name, blocks };
}

/** Each page that is not hidden, with its title first and its notes last. `noun` is what a page is called. */
export function flowOfPages(body: Markup, styles: TextStyles, noun: string): Flow {
  const reader = new FlowReader(styles);
  const pages = childrenOf(body, "draw:page");
  const blocks = pages.flatMap((page, index) =>
    isHiddenPage(page, styles) ? [] : sectionOf(page, `${noun} ${index + 1}`, reader),
  );
  return { blocks, notes: reader.notes };
}
