import { OdfError, shown } from "@odfsmith/xml";

/** The basic colours of CSS. */
const NAMED = new Map(
  Object.entries({
    black: "#000000",
    silver: "#c0c0c0",
    gray: "#808080",
    white: "#ffffff",
    maroon: "#800000",
    red: "#ff0000",
    purple: "#800080",
    fuchsia: "#ff00ff",
    green: "#008000",
    lime: "#00ff00",
    olive: "#808000",
    yellow: "#ffff00",
    navy: "#000080",
    blue: "#0000ff",
    teal: "#008080",
    aqua: "#00ffff",
    orange: "#ffa500",
  }),
);

/** "#rrggbb" from that, "#rgb" or a basic CSS name. `what` names the option in the error. */
export function checkColor(what: string, color: unknown): string {
  const text = typeof color === "string" ? color.toLowerCase() : "";
  const full = NAMED.get(text) ?? text.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  if (/^#[\da-f]{6}$/.test(full)) return full;
  throw new OdfError("invalid-value", `${what} must be a colour, such as "#ff8800" or "red", not ${shown(color)}`);
}
