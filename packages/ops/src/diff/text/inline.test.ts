import { openText } from "@odfsmith/doc";
import { expect, it } from "vitest";
import { contentXml, ODT, packageOf } from "#test/build";
import { changesBetween } from "#test/changes";
import { diff } from "../diff.js";
import { WORD } from "./inline.js";

const BOLD = `<style:style style:name="T1" style:family="text"><style:text-properties fo:font-weight="bold"/></style:style>`;
const bold = (content) => `<text:span text:style-name="T1">${content}</text:span>`;
const odt = (content) => packageOf(contentXml(`<text:p>${content}</text:p>`, BOLD, "text"), {}, ODT);
const between = (old, wanted) => changesBetween(odt(old), odt(wanted));

it("takes a number or a date for one word", () => {
  expect("4.50 by 2026-03-01, ok.😀".match(WORD)).toEqual([
    "4.50",
    " ",
    "by",
    " ",
    "2026-03-01",
    ",",
    " ",
    "ok",
    ".",
    "😀",
  ]);
});

it("replaces neighbouring words together", async () => {
  expect(await between("a red hot pot", "a big cold pot")).toEqual([
    { name: "addText", start: [1, 3], text: "big cold" },
    { name: "delete", start: [1, 11], end: [1, 17], was: "red hot" },
  ]);
});

it("counts later positions in the text as the earlier changes leave it", async () => {
  expect(await between("one two three four", "two three four five")).toEqual([
    { name: "delete", start: [1, 1], end: [1, 4], was: "one " },
    { name: "addText", start: [1, 15], text: " five" },
  ]);
});

it("gives new text its format at once, and takes away one that it would inherit", async () => {
  expect(await between("a", `a${bold(" b")}`)).toEqual([
    { name: "addText", start: [1, 2], text: " b", attrs: { character: { bold: true } } },
  ]);
  expect(await between(bold("a"), `${bold("a")} b`)).toEqual([
    { name: "addText", start: [1, 2], text: " b", attrs: { character: { bold: null } } },
  ]);
});

it("adds tabs and line breaks by operations of their own", async () => {
  expect(await between("a", "a<text:tab/>b<text:line-break/>")).toEqual([
    { name: "addTab", start: [1, 2] },
    { name: "addText", start: [1, 3], text: "b" },
    { name: "addLineBreak", start: [1, 4] },
  ]);
});

it("sees no difference in where equal spans are cut", async () => {
  const whole = await openText(odt(bold("ab")));
  const cut = await openText(odt(bold("a") + bold("b")));
  expect(diff(whole, cut).changes).toEqual([]);
});

it("puts a bookmark, which has no position, before the one that follows it", async () => {
  const bookmark = `<text:bookmark text:name="here"/>`;
  expect(await between("ab", `a${bookmark}b`)).toEqual([
    { name: "setMarks", start: [1, 2], marks: [{ mark: { kind: "text:bookmark", name: "here" } }] },
  ]);
});
