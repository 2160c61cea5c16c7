import { createSpreadsheetWriter, openSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { refusal, scratchFolder } from "#test/build";
import { b2, LOGO, reopened, salesBook, sheet } from "#test/sales";

const scratch = scratchFolder();

it("places a picture within its cell, and a comment on the sheet", async () => {
  const book = salesBook();
  sheet(book).addPicture(LOGO, { at: "B2", x: "3mm", y: "1mm" }).update({ y: "2mm" });
  b2(book).comment = { text: "here", visible: true, x: "10cm", y: "4cm" };
  const saved = await reopened(book);
  expect(sheet(saved).drawings[0].options).toMatchObject({ at: "B2", x: "3mm", y: "2mm" });
  expect(b2(saved).element.child("office:annotation").attributes).toMatchObject({ "svg:x": "10cm", "svg:y": "4cm" });
  expect(() => sheet(book).addPicture(LOGO, { x: "near" })).toThrow(refusal("invalid-value", /^x must be/));
});

it("gives a header and a footer their height and margins", async () => {
  const book = salesBook();
  const headerLayout = { height: "2cm", spacing: "1cm", left: "0cm", right: "3cm" };
  sheet(book).setPage({ header: "Top", headerLayout, footerLayout: { height: "1cm" } });
  sheet(book).setPage({ header: "Other" });
  expect(sheet(await reopened(book)).page).toMatchObject({ headerLayout, footerLayout: { height: "1cm" } });
});

it("streams rich text, comments, pages, frozen panes and default formats into an encrypted file", async () => {
  const richText = ["plain ", { text: "bold", bold: true }];
  const writer = createSpreadsheetWriter(scratch("all.ods"), {
    password: "secret",
    defaultFormats: { number: "0.00" },
  });
  await writer.addSheet("S", { page: { orientation: "landscape" }, view: { frozenRows: 1 } });
  await writer.write([{ richText }, { value: 1, comment: { text: "Noted", author: "Office" } }]);
  await writer.close();

  await expect(openSpreadsheet(scratch("all.ods"))).rejects.toThrow(/password/);
  const saved = sheet(await openSpreadsheet(scratch("all.ods"), { password: "secret" }));
  expect([saved.cell("A1").richText, saved.cell("B1").text, saved.cell("B1").comment.text]).toEqual([
    richText,
    "1.00",
    "Noted",
  ]);
  expect([saved.page.orientation, saved.view.frozenRows]).toEqual(["landscape", 1]);
});
