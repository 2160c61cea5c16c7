import { markup } from "@odfsmith/xml";
import { expect, it } from "vitest";
import { Item } from "./item.js";
import { replaceInParagraph } from "./runs.js";

it("formats a replacement that only adds to its match like the match, and not like what follows", () => {
  const bold = (text) => markup("text:span", { "text:style-name": "T1" }, [text]);
  const paragraph = new Item("paragraph", markup("text:p", {}, [bold("cat"), ", dog"]));
  replaceInParagraph(paragraph, /cat/g, () => "cats");
  expect(paragraph.toMarkup().children).toEqual([bold("cats"), ", dog"]);
});
