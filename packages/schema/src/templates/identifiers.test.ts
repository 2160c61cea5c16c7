import { describe, expect, it } from "vitest";
import { identifiers } from "./identifiers.js";

describe("identifiers", () => {
  it.each([
    ["text:list-item", "TextListItem", "text_list_item"],
    ["@xlink:href", "XlinkHref", "xlink_href"],
    ["maxOccurs", "MaxOccurs", "max_occurs"],
    ["a.b_c·d", "ABCD", "a_b_c_d"],
    ["größe", "Größe", "größe"],
    ["3d", "N3d", "n_3d"],
    ["_", "Unnamed", "unnamed"],
  ])("makes %s into %s and %s", (name, pascal, snake) => {
    expect(identifiers("PascalCase")(name)).toBe(pascal);
    expect(identifiers("snake_case")(name)).toBe(snake);
  });

  it("never gives one twice, not even in another case", () => {
    const identify = identifiers("PascalCase");
    expect(["a-b", "a.b", "ab"].map(identify)).toEqual(["AB", "AB_2", "Ab_3"]);
  });

  it("steps around reserved words, numbered ones included", () => {
    const identify = identifiers("snake_case", ["class", "class_2"]);
    expect(["class", "Class"].map(identify)).toEqual(["class_", "class_3"]);
  });

  it("keeps apart names that Python, which normalizes identifiers, would take for one", () => {
    expect(["ﬁle", "file"].map(identifiers("snake_case"))).toEqual(["file", "file_2"]);
  });
});
