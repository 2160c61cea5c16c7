import fc from "fast-check";
import { createText, openText } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import { randomEdits, startingText } from "#test/tracked-edits";

const EDITOR = { author: "Editor", date: "2024-05-01T10:00:00" };

describe("tracked changes", () => {
  it("are listed, and settled one by one", async () => {
    const written = createText();
    written.body.addParagraph("Pay in May");
    written.tracking = EDITOR;
    written.replace("May", "June");
    const document = await openText(await written.toBytes());
    const [deletion, insertion] = document.changes;
    expect(document.changes.map(({ type, text, author, date }) => ({ type, text, author, date }))).toEqual([
      { type: "deletion", text: "May", ...EDITOR },
      { type: "insertion", text: "June", ...EDITOR },
    ]);
    deletion.reject();
    expect(document.body.text).toBe("Pay in MayJune");
    insertion.reject();
    expect([document.body.text, document.changes]).toEqual(["Pay in May", []]);
    expect(() => insertion.accept()).toThrow(refusal("not-found", /settled/));
  });

  it("give the old text when rejected, and that of the same edits untracked when accepted", async () => {
    const check = async (edits) => {
      const plain = startingText();
      const old = plain.toText();
      const tracked = startingText();
      tracked.tracking = EDITOR;
      for (const edit of edits) for (const document of [plain, tracked]) edit.apply(document);
      expect(tracked.toText()).toBe(plain.toText());
      const saved = await tracked.toBytes();
      tracked.acceptChanges();
      expect([tracked.toText(), tracked.changes]).toEqual([plain.toText(), []]);
      const reopened = await openText(saved);
      reopened.rejectChanges();
      expect([reopened.toText(), reopened.changes]).toEqual([old, []]);
    };
    await fc.assert(fc.asyncProperty(randomEdits, check), { ...SEEDED, numRuns: 80 });
  });

  it("leave no trace of what their own author takes back", () => {
    const document = createText();
    const paragraph = document.body.addParagraph("Pay now");
    document.tracking = EDITOR;
    paragraph.text = "Pay right now";
    paragraph.text = "Pay now";
    expect([document.changes, paragraph.text]).toEqual([[], "Pay now"]);
  });

  it("refuse what the standard cannot track", () => {
    const document = createText();
    const table = document.body.addTable([["a"]]);
    document.tracking = EDITOR;
    expect(() => table.insertRows(0)).toThrow(refusal("unsupported", /cannot be tracked/));
  });
});

it("lists comments with what they are about, and removes them", () => {
  const document = createText();
  document.body.addParagraph("one two three");
  document.body.findAll("two")[0].addComment({ text: "Why?", ...EDITOR });
  const [comment] = document.comments;
  expect({ text: comment.text, quote: comment.quote, author: comment.author, date: comment.date }).toEqual({
    text: "Why?",
    quote: "two",
    ...EDITOR,
  });
  comment.remove();
  expect(document.content.toString()).not.toContain("annotation");
  expect(document.body.text).toBe("one two three");
});
