export function loadNumfmt(): typeof import("numfmt");
export function loadRbush(): typeof import("rbush");
export function loadImageSize(): typeof import("image-size");
export function loadColorNames(): Readonly<Record<string, readonly number[]>>;
export function loadDiff(): typeof import("diff");
export function loadMarkdown(): Pick<import("markdown-it").MarkdownIt, "parse" | "parseInline">;
