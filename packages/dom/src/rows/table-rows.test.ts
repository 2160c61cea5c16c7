import { openPackage } from "@odfsmith/pkg";
import { expect, it } from "vitest";
import { down, number, ods, row } from "#test/build";
import { openPart } from "../open-part.js";

it("finds the runs that have a row in a range, and not their neighbours", async () => {
  const files = await openPackage(ods(row(number(1)) + row(number(2), down(3)) + row(number(3))));
  const part = openPart(files, "content.xml");
  const [table] = part.root.descendants("table:table");
  const rows = part.deferred.of(table.node);
  const startsWithin = (first, count) => rows.within(first, count).map((run) => run.first);

  expect(startsWithin(0, 1)).toEqual([0]);
  expect(startsWithin(1, 3)).toEqual([1]);
  expect(startsWithin(3, 2)).toEqual([1, 4]);
  expect(startsWithin(2, 0)).toEqual([]);
  expect(startsWithin(5, 1)).toEqual([]);
});
