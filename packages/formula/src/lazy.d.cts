export function loadRe2js(): typeof import("re2js");
export function loadNumfmt(): typeof import("numfmt");
