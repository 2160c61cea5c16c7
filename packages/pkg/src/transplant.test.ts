import { expect, it } from "vitest";
import { contentXml, ODT } from "#test/build";
import { createPackage } from "./index.js";

const picture = (href) => `<draw:frame><draw:image xlink:type="simple" xlink:href="${href}"/></draw:frame>`;

it("gives a picture of the outer document a new name, if the moving one has its own of that name", () => {
  const outer = createPackage(ODT);
  outer.write("Pictures/a.png", "outer");
  const blank = createPackage(ODT);
  blank.write("content.xml", contentXml("", "", "text"));
  const child = outer.insert(blank);
  const pictures = ["Pictures/a.png", "../Pictures/a.png", "../Pictures/a.png"].map(picture).join("");
  child.write("content.xml", contentXml(`<text:p>${pictures}</text:p>`, "", "text"));
  child.write("Pictures/a.png", "own");

  const moved = createPackage(ODT).insert(child);
  const textOf = (path) => Buffer.from(moved.read(path)).toString();
  const links = textOf("content.xml").match(/(?<=href=")[^"]*/g);
  expect(links).toEqual(["Pictures/a.png", "Pictures/a-2.png", "Pictures/a-2.png"]);
  expect(links.map(textOf)).toEqual(["own", "outer", "outer"]);
});
