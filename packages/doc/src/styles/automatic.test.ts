import { markup } from "@odfsmith/xml";
import { expect, it } from "vitest";
import { blankPackage } from "../core/blank.js";
import { ensurePart, writePart } from "../core/parts.js";
import { AutomaticStyles } from "./automatic.js";

const style = (weight) =>
  markup("style:style", { "style:name": "P1", "style:family": "paragraph" }, [
    markup("style:text-properties", { "fo:font-weight": weight }),
  ]);

it("gives a displaced style a name that hides no named style in use", () => {
  const files = blankPackage("text", {});
  const paragraphs = ["P1", "P1_1"].map((name) => markup("text:p", { "text:style-name": name }));
  const body = markup("office:body", {}, [markup("office:text", {}, paragraphs)]);
  writePart(
    files,
    "content.xml",
    [markup("office:automatic-styles", {}, [style("bold")]), body],
    ["style", "text", "fo"],
  );
  const content = ensurePart(files, "content.xml");

  const styles = AutomaticStyles.of(content);
  styles.replaceAll([style("normal")]);
  expect([...styles.names]).toEqual(["P1", "P1_2"]);
  expect(content.root.descendants("text:p").map((each) => each.getRaw("text:style-name"))).toEqual(["P1_2", "P1_1"]);
});
