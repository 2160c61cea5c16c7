import fs from "node:fs";
import path from "node:path";
import { apply, fromChanges, openText, toChanges } from "odfsmith";
import { expect, it } from "vitest";
import { describeWith, SHARED } from "#test/external";
import { outlineOf, placesOf, readJson, recordedEdits, sharedAttributes } from "#test/toolkit";
import { writesInvalidFiles } from "#test/validate-saves";

const FOLDER = path.join(SHARED, "odftoolkit-changes");
const source = (name) => path.join(SHARED, "corpus/odftoolkit", name);

/** Where we differ from what the Toolkit recorded, and why. Sections are those of ODF 1.4, part 3. */
const because = (reason, ...names) => Object.fromEntries(names.map((name) => [name, reason]));
const EDITS = {
  ...because(
    "the Toolkit copies a footnote into both halves of a split paragraph",
    "DUMMY.odt-markOverUnknownContentPlusSpaceElement",
    "footnote.odt-MergeSplitOverUnknownContent",
    "footnote.odt-deleteOverUnknownContent",
    "footnote.odt-markOverUnknownContent",
    "footnote.odt-mergeOverUnknownContent",
    "footnote.odt-splitBeforeBoilerplateContent",
  ),
  ...because(
    "the Toolkit counts indentation, which 6.1.2 collapses",
    "boilerplate.odt-insertToBoilerplateElementsOnly",
    "foreignElementSplit.odt-foreignElementSplitTest",
  ),
  ...because(
    "the recorded result is changed outside the edited range",
    "_multipleSpansNested.odt-newHyperlinkOnNestedSpansAndAnchor",
    "hyperlinkSpaces.odt-hyperlinkUnderscoreRemovalTest",
  ),
  "Tabelle1.odt-borderImportTest": "the Toolkit counts text inside text:s, which 6.1.3 gives no content",
  "empty.odt-listMixedFirstLevelFullTest: invalid-address": "it splits an empty paragraph at position 3",
  "empty_as_can_be.odt-columnDelete": "the Toolkit passes over the older name columnSpan",
  "image-attributes.odt-insertLargeImageTest": "no result is recorded",
  "odf-fields.odt-deleteUndoTest": "the Toolkit drops a field that is given without a type",
};
const REFUSED = {
  "NestedParagraphs.odt": "it puts paragraphs in paragraphs, which 5.1.3 does not allow",
  "Tabelle1.odt": "its positions count text inside text:s",
};
const POSITIONS = {
  ...REFUSED,
  ...because(
    "the Toolkit expands repeated rows and cells, which we keep as runs",
    "OOStyledTable.odt",
    "feature_attributes_tables-backgroundTableOnly-AO341.odt",
  ),
  ...because(
    "the Toolkit does not collapse white space as 6.1.2 says",
    "WhitespaceTest.odt",
    "foreignElementSplit.odt",
    "bulletListTest.odt",
    "compdocfileformat.odt",
    "compdocfileformat_shortened.odt",
    "test1.odt",
  ),
  "bookmark.odt": "the Toolkit counts text inside text:bookmark, which 6.2.1.2 gives no content",
  "groupshape.odt": "the Toolkit counts the paragraphs inside draw:image",
  "not-only-odf.odt": "the Toolkit counts text inside a foreign element",
};
const ATTRIBUTES = {
  ...because(
    "the Toolkit passes over inner spans and links that have other styles",
    "brokenList.odt character.url",
    "brokenList.odt styleId",
    "feature_images.odt styleId",
    "images.odt styleId",
  ),
  ...because(
    "the Toolkit follows the setting TabsRelativeToIndent",
    "Lebenslauf_DOC_LO4.0.5.1.odt paragraph.tabStops.pos",
    "sample.odt paragraph.tabStops.pos",
    "table-within-textBox-within-frame.odt paragraph.tabStops.pos",
  ),
  ...because(
    "the Toolkit says solid wherever there is a colour, even with draw:fill none",
    "sample.odt fill.type",
    "table-within-textBox-within-frame.odt fill.type",
    "text-extract.odt fill.type",
  ),
  ...because(
    "the Toolkit maps this anchor otherwise; the qualified name travels with ours",
    "FruitDepot-SeasonalFruits4.odt drawing.anchorHorBase",
    "FruitDepot-SeasonalFruits4.odt drawing.anchorVertBase",
    "FruitDepot-SeasonalFruits5.odt drawing.anchorHorBase",
    "FruitDepot-SeasonalFruits5.odt drawing.anchorVertBase",
  ),
  "ContinueListTest.odt paragraph.listId": "the Toolkit follows a chain of text:continue-list to its start",
  "ListStyleResolution.odt paragraph.listStyleId": "the Toolkit gives an item's text:style-override; ours is in wrap",
  "TestTextTable.odt table.tableGrid": "the Toolkit scales relative widths otherwise",
};

describeWith(["corpus", "recordings"], "the ODF Toolkit's recordings", () => {
  it("gives each edit the recorded text, tables and formatting", async () => {
    // The recordings name styles and pictures that they never add, and give one id to two lists.
    writesInvalidFiles(/^undefined-style/, /^missing-file/, /^id: another element has the ID "list/);
    const edits = recordedEdits(path.join(FOLDER, "edits"));
    const different = [];
    for (const { name, changes, result, ...edit } of edits) {
      const document = await openText(source(edit.source));
      try {
        apply(document, changes);
      } catch (error) {
        different.push(`${name}: ${error.code}`);
        continue;
      }
      const ours = outlineOf(await document.toBytes());
      if (!fs.existsSync(result) || ours.join("\n") !== outlineOf(fs.readFileSync(result)).join("\n"))
        different.push(name);
    }
    expect(different.sort()).toEqual(Object.keys(EDITS).sort());
    expect(edits.length).toBe(97);
  });

  const produced = () =>
    fs.readdirSync(path.join(FOLDER, "produced")).map((file) => ({
      name: file.slice(0, file.indexOf(".odt") + 4),
      theirs: readJson(path.join(FOLDER, "produced", file)),
    }));

  it("loads what the Toolkit produced", () => {
    const refused = produced().filter(({ theirs }) => {
      try {
        fromChanges(theirs);
        return false;
      } catch (error) {
        expect(error.name).toBe("OdfError");
        return true;
      }
    });
    expect(refused.map(({ name }) => name).sort()).toEqual(Object.keys(REFUSED).sort());
  });

  it("produces the same text at the same positions, with the same attributes", async () => {
    const moved = [];
    const unequal = new Set();
    let shared = 0;
    let equal = 0;
    for (const { name, theirs } of produced()) {
      const { changes } = toChanges(await openText(source(name)));
      const ours = placesOf(changes);
      const isSame = [...placesOf(theirs.changes)].every(([place, { what }]) => ours.get(place)?.what === what);
      if (!isSame) {
        moved.push(name);
        continue;
      }

      for (const each of sharedAttributes(changes, theirs.changes)) {
        shared++;
        if (String(each.ours).toLowerCase() === String(each.theirs).toLowerCase()) equal++;
        else unequal.add(`${name} ${each.name}`);
      }
    }
    console.log(
      `${produced().length - moved.length} of ${produced().length} files agree in positions, and ${equal} of ${shared} attributes`,
    );
    expect([moved.sort(), [...unequal].sort()]).toEqual([
      Object.keys(POSITIONS).sort(),
      Object.keys(ATTRIBUTES).sort(),
    ]);
  });
});
