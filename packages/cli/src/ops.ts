/** What the commands that work with changes share. */
import type { Changes } from "@odfsmith/ops";
import { toJson } from "./terminal.js";

/** Loaded on use, so that other commands start sooner. */
export const loadOps = () => import("@odfsmith/ops");

/** A change file with one operation to a line, which reads well and suits line-based tools. */
export function formatChanges({ changes, ...envelope }: Changes): string {
  const opening = toJson(envelope).slice(0, -1);
  const lines = changes.map((change) => `\n  ${toJson(change)}`);
  const list = lines.length > 0 ? `[${lines.join(",")}\n]` : "[]";
  return `${opening},"changes":${list}}\n`;
}
