export function loadNumfmt(): typeof import("numfmt");
export function loadRbush(): typeof import("rbush");
