import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { FORMAT_SAMPLES } from "#test/formats";
import { createSpreadsheet } from "../index.js";
import { display } from "./display.js";

function stored(code, version) {
  const { styles } = createSpreadsheet({ version }).workbook;
  const name = styles.values.prepare(code, undefined)();
  return styles.values.of(
    styles.derive("table-cell", undefined, (style) => ({
      ...style,
      attributes: { ...style.attributes, "style:data-style-name": name },
    })),
  );
}

describe("number formats", () => {
  it.each(FORMAT_SAMPLES)("%s shows %j as %s, and reads back", (code, value, text, readBack = code) => {
    const format = stored(code);
    expect(format.code).toBe(readBack);
    expect(display(value, format)).toBe(text);
  });

  it("say in older versions what they can", () => {
    expect(["0.##", "0.0#", "0* "].map((code) => stored(code, "1.2").code)).toEqual(["0.##", "0.##", "0"]);
  });

  it.each(["", "0 kg", "[Pink]0", "0;0;0;0;0", '0.0"x"0', "[$-9999]d", 5])("refuse %j", (code) => {
    expect(() => stored(code)).toThrow(refusal("invalid-value", "number format"));
  });
});
