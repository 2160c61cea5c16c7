export function loadXpath(): typeof import("xpath");
