import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { FAMILIES } from "./families.js";

const PAGE = path.join(import.meta.dirname, "../../../../docs/calculation.md");
const namesIn = (files) => files.flat().map(({ name }) => name);

it("defines no function twice", () => {
  const names = Object.values(FAMILIES).flatMap(namesIn);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

it("has every function in the manual", async () => {
  const [written] = /^.*<!-- The rest is generated.*?-->\n/s.exec(fs.readFileSync(PAGE, "utf8"));
  const sections = Object.entries(FAMILIES).map(([family, files]) => {
    const spelled = namesIn(files).map((name) => `\`${name}\``);
    const list = spelled
      .sort()
      .join(", ")
      .replace(/(.{1,119})(?: |$)/g, "$1\n");
    return `\n### ${family}\n\n${list}`;
  });
  await expect(written + sections.join("")).toMatchFileSnapshot(PAGE);
});
