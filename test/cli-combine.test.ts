import fs from "node:fs";
import { createPresentation, createText, openSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { odf } from "#test/cli";
import { LOGO } from "#test/sales";

const scratch = scratchFolder();

it("combines and prints decks", async () => {
  const deck = createPresentation();
  deck.addSlide({ title: "Plan", outline: ["one"], notes: "Smile" });
  await deck.save(scratch("a.odp"));
  expect(odf(["combine", scratch("a.odp"), scratch("a.odp"), "-o", scratch("b.odp")]).err).toBe("");
  expect(odf(["cat", scratch("b.odp")]).out).toContain("--- Slide 2 ---\nPlan\n- one\n\nNotes:\nSmile\n");
  expect(odf(["cat", "--markdown", scratch("a.odp")]).out).toBe("# Plan\n\n- one\n\n> Notes:\n>\n> Smile\n");
  expect(odf(["combine", scratch("a.odp"), PRICES, "--in-place"])).toMatchObject({
    status: 2,
    err: expect.stringContaining("cannot be added"),
  });
});

it("combines spreadsheets, and writes one as HTML", async () => {
  expect(odf(["combine", PRICES, PRICES, "-o", scratch("b.ods")]).err).toBe("");
  expect((await openSpreadsheet(scratch("b.ods"))).sheets).toHaveLength(4);
  expect(odf(["convert", PRICES, "--to", "html", "-o", "-"]).out).toContain("€10.00");
});

it("makes a text from Markdown, combines it, and writes it out again", async () => {
  fs.writeFileSync(scratch("logo.png"), LOGO);
  fs.writeFileSync(scratch("in.md"), "\ufeff# Report\r\n\r\n![Logo](logo.png)\r\n");
  const house = createText();
  house.body.addParagraph("Letterhead");
  await house.save(scratch("house.odt"));
  expect(odf(["convert", scratch("in.md"), "--into", scratch("house.odt"), "-o", scratch("a.odt")]).err).toBe("");
  expect(odf(["combine", scratch("a.odt"), scratch("house.odt"), "--in-place"]).err).toBe("");
  odf(["convert", scratch("a.odt"), "-o", scratch("a.html")]);
  expect(fs.readFileSync(scratch("a.html"), "utf8")).toMatch(/Letterhead.*<h1>Report.*data:image\/png.*Letterhead/s);
});
