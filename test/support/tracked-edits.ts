/** Random edits of a text, of the kinds that can be tracked. */
import fc from "fast-check";
import { createText } from "odfsmith";

/** The text that the edits start from. */
export function startingText() {
  const document = createText();
  const { body } = document;
  body.addHeading("Terms of sale");
  body.addParagraph(["Pay ", { text: "in cash", bold: true }, " by May."]);
  body.addList(["first point", "second point", "third point"]);
  body.addParagraph("Goods stay ours until paid.");
  body.addParagraph("Signed in town.");
  return document;
}

const EDITS = {
  write: (paragraph) => (paragraph.text = "new words in town"),
  append: (paragraph) => paragraph.append(" and more"),
  cut: (paragraph, at) => (paragraph.range(at, Math.min(at + 4, paragraph.text.length)).text = ""),
  insert: (paragraph, at) => (paragraph.range(at, at).text = "x y"),
  split: (paragraph, at) => paragraph.split(at),
  remove: (paragraph, _, body) => body.paragraphs.length > 2 && paragraph.remove(),
  addBefore: (paragraph, _, body) => body.addParagraph("before", { before: paragraph }),
  addAfter: (paragraph, _, body) => body.addParagraph("after", { after: paragraph }),
};

/** Some edits, each with `apply(document)`. */
export const randomEdits = fc.array(
  fc.record({ kind: fc.constantFrom(...Object.keys(EDITS)), index: fc.nat(9), position: fc.nat(20) }).map((edit) => ({
    ...edit,
    apply({ body }) {
      const paragraph = body.paragraphs[edit.index % body.paragraphs.length];
      EDITS[edit.kind](paragraph, edit.position % (paragraph.text.length + 1), body);
    },
  })),
  { minLength: 1, maxLength: 4 },
);
