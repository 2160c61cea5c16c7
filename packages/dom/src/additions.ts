/** Which version of ODF brought an element or attribute. */
import { ADDITIONS } from "./generated/additions.js";

let versions: Map<string, number> | undefined;

function decode(): Map<string, number> {
  const decoded = new Map<string, number>();
  for (const [version, list] of Object.entries(ADDITIONS)) {
    for (const entry of list.split(";")) {
      const [element = "", ...attributes] = entry.split(" ");
      if (attributes.length === 0) decoded.set(element, Number(version));
      for (const attribute of attributes) decoded.set(`${element} ${attribute}`, Number(version));
    }
  }
  return decoded;
}

/** The first version that has an element, or that attribute on it. It is 1 for what always was, and for foreign names. */
export function firstVersionOf(element: string, attribute?: string): number {
  versions ??= decode();
  return versions.get(attribute === undefined ? element : `${element} ${attribute}`) ?? 1;
}
