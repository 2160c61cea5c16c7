export function loadXmldom(): typeof import("@xmldom/xmldom");
