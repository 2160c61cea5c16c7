// Compiled, not run, by types.test.ts. Each expected error must occur, or the compiler fails.
import { expectTypeOf } from "vitest";
import type { OdfElement, XmlPart } from "./index.js";

declare const cell: OdfElement<"table:table-cell">;
declare const part: XmlPart;

expectTypeOf(cell.get("table:number-columns-spanned")).toEqualTypeOf<number | undefined>();
expectTypeOf(cell.get("table:protect")).toEqualTypeOf<boolean | undefined>();
expectTypeOf(cell.append("text:p")).toEqualTypeOf<OdfElement<"text:p">>();
cell.set("office:value-type", "float").set("table:formula", undefined);
cell.append("text:h", { "text:outline-level": 1 }).appendText("Title");

// @ts-expect-error not one of the allowed words
cell.set("office:value-type", "flaot");
// @ts-expect-error not a number
cell.set("office:value", "1");
// @ts-expect-error not an attribute of this element
cell.get("text:outline-level");
// @ts-expect-error not a child of this element
cell.append("table:table-row");
// @ts-expect-error a required attribute is missing
cell.append("text:h");
// @ts-expect-error a required attribute cannot be removed
cell.append("text:h", { "text:outline-level": 1 }).set("text:outline-level", undefined);
// @ts-expect-error a cell holds no text of its own
cell.appendText("x");

expectTypeOf(part.query("//draw:frame")).toEqualTypeOf<OdfElement<"draw:frame">[]>();
expectTypeOf(part.query("//table:table[@table:name='a/b']/table:table-row[2]")).toEqualTypeOf<
  OdfElement<"table:table-row">[]
>();
expectTypeOf(cell.query("ancestor::table:table")).toEqualTypeOf<OdfElement<"table:table">[]>();
expectTypeOf(part.query("//text:p | //text:h")).toEqualTypeOf<OdfElement[]>();
expectTypeOf(part.query("//manifest:file-entry")[0]?.get("manifest:size")).toEqualTypeOf<number | undefined>();

const untyped: OdfElement = cell;
if (untyped.is("text:h")) expectTypeOf(untyped.get("text:outline-level")).toEqualTypeOf<number | undefined>();
