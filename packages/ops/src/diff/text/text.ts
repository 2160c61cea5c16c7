/** Compares two text documents. What this leaves in styles.xml is then compared as XML. */
import type { OdfDocument } from "@odfsmith/doc";
import { type AutomaticStyles, type Item, Parts } from "@odfsmith/doc/inside";
import { findHeader, HEADER_TYPES, TextSession } from "../../operations/text/session.js";
import type { Recorder } from "../recorder.js";
import { compareBlocks } from "./blocks.js";
import { diffFonts, diffLayout, diffNamedStyles } from "./definitions.js";
import { compareInline } from "./inline.js";
import { PartDiff, type Path, StoryDiff } from "./story.js";

/** The context of the body, as against that of a header, a footer or a comment. */
const BODY = "";

/** Compares what is in a container of any kind. */
export function compareChildren(story: StoryDiff, path: Path, wanted: Item): void {
  if (wanted.kind === "paragraph") compareInline(story, path, wanted);
  else compareBlocks(story, path, wanted);
}

/** Records the definitions, then the headers and footers, and then the body, which the working copy does not keep. */
export function diffText(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  diffFonts(recorder, ours, theirs);
  diffNamedStyles(recorder, ours, theirs);
  diffLayout(recorder, ours, theirs);

  const work = recorder.text();
  const target = new TextSession(theirs);
  const parts = new Map<AutomaticStyles, PartDiff>();
  const compareStory = (context: string): void => {
    const { styles } = work.story(context);
    const wanted = target.story(context);
    const part = parts.get(styles) ?? new PartDiff(recorder, styles, wanted.styles);
    parts.set(styles, part);

    const story = new StoryDiff(part, context, () => work.story(context).root, compareChildren);
    story.compareChildren([], wanted.root);
  };

  try {
    diffHeaders(recorder, ours, theirs, compareStory);
    compareStory(BODY);
    work.dropBody();
  } finally {
    target.flush();
  }
}

function diffHeaders(
  recorder: Recorder,
  ours: OdfDocument,
  theirs: OdfDocument,
  compareStory: (context: string) => void,
): void {
  for (const master of Parts.mastersOf(theirs)) {
    for (const { type, element } of HEADER_TYPES) {
      const id = `${type}_${master.getRaw("style:name")}`;
      const isThere = Boolean(findHeader(ours, id));
      if (master.child(element)) {
        if (!isThere) recorder.make({ name: "addHeaderFooter", id, type });
        compareStory(id);
      } else if (isThere) {
        recorder.make({ name: "deleteHeaderFooterContent", id });
      }
    }
  }
}
