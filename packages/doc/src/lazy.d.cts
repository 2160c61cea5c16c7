export function loadNumfmt(): typeof import("numfmt");
