import { describe, expect, it } from "vitest";
import { contentXml, ods, packageOf, row, table, text } from "#test/build";
import { changesBetween, changesOf } from "#test/changes";

const list = ods(["a", "b", "c"].map((name) => row(text(name) + text("x") + text("y"))).join(""));

describe("changed cells in a row", () => {
  async function startsFor(address) {
    const changes = await changesOf(list, (book) => {
      book.sheet(0).cell("C2").value = 1;
      book.sheet(0).cell(address).value = 2;
    });
    return changes.filter(({ name }) => name === "setCells").map(({ start }) => start);
  }

  it("are one operation across eight unchanged ones, and two across nine", async () => {
    expect(await startsFor("L2")).toEqual(["C2"]);
    expect(await startsFor("M2")).toEqual(["C2", "M2"]);
  });
});

it("formats a rectangle with one operation", async () => {
  const changes = await changesOf(list, (book) => book.sheet(0).range("B1:C3").format({ bold: true }));
  expect(changes.filter(({ sheet }) => sheet)).toMatchObject([
    { name: "formatCells", range: "B1:C3", attrs: { character: { bold: true } } },
  ]);
});

describe("a sheet under another name", () => {
  const bookOf = (name, letters) => {
    const rows = [...letters].map((letter) => row(text(letter)));
    return packageOf(contentXml(table(row(text("kept")), "Kept") + table(rows.join(""), name)));
  };
  const onSheets = async (old, wanted) =>
    (await changesBetween(old, wanted)).map(({ name }) => name).filter((name) => name.endsWith("Sheet"));

  it("was renamed if it kept a third of its values", async () => {
    expect(await onSheets(bookOf("Old", "abc"), bookOf("New", "axy"))).toEqual(["renameSheet"]);
  });

  it("is another sheet if it kept a quarter", async () => {
    expect(await onSheets(bookOf("Old", "abcd"), bookOf("New", "axyz"))).toEqual(["deleteSheet", "addSheet"]);
  });
});
