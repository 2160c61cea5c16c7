export function loadNumfmt(): typeof import("numfmt");
export function loadRbush(): typeof import("rbush");
export function loadImageSize(): typeof import("image-size");
