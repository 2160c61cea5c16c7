import { localeIn } from "../core/locale.js";
import type { Flow } from "../export/flow.js";
import { toHtml } from "../export/html.js";
import { propertySetsOf } from "../styles/properties.js";
import type { OdfDocument } from "./document.js";

/** A flow as a page with the title and the language of its document. */
export function pageOf(document: OdfDocument, flow: Flow): string {
  const styles = document.textStyles();
  const bases = [...styles.lineage("paragraph", "Standard"), ...styles.lineage("graphic", "standard")];
  const language = styles.locale ?? bases.map((style) => localeIn(propertySetsOf(style).text, "fo")).find(Boolean);
  return toHtml(flow, document.metadata.title || "Untitled", language);
}
