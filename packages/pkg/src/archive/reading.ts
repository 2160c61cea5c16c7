import type { Limits } from "@odfsmith/xml";

/** How a file is to be read. */
export interface Reading {
  /** Names it in errors; may be empty. */
  readonly name: string;
  readonly limits: Limits;
  readonly password?: string;
}

/** How errors name a file inside a package. */
export function placeIn(name: string, path: string): string {
  return name ? `${name}: ${path}` : path;
}
