export function loadRe2js(): typeof import("re2js");
