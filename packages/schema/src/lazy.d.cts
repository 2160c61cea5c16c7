export function loadXspattern(): typeof import("xspattern");
