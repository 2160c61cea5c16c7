export function loadDiff(): typeof import("diff");
