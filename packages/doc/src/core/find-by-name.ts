import { OdfError, shown } from "@odfsmith/xml";

const MOST_LISTED = 20;

/** The first thing of a name. If there is none, the error lists the names that there are. */
export function findByName<T extends { readonly name: string | undefined }>(
  noun: string,
  things: readonly T[],
  name: string,
): T {
  const found = things.find((thing) => thing.name === name);
  if (found && name !== undefined) return found;
  const names = [...new Set(things.flatMap((thing) => thing.name || []))];
  const listed = names.slice(0, MOST_LISTED).map(shown).join(", ") || "none";
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  throw new OdfError("not-found", `there is no ${noun} ${shown(name)}; there are: ${listed}${rest}`);
}
