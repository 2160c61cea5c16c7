/** Brings the master of a slide into another deck, with the styles that belong to it by their names. */
import type { OdfPackage } from "@odfsmith/pkg";
import { childOf, childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import type { Carrier, CarrierOptions } from "../embedding/carrier.js";
import { numbered } from "../styles/importer.js";
import { MASTERS, onShelf, STYLES, shelve } from "../styles/shelves.js";
import { displayNameOf } from "../styles/style-sheet.js";

type Settled = NonNullable<CarrierOptions["settled"]>;

const ROLES = [
  "title",
  "subtitle",
  "background",
  "backgroundobjects",
  "notes",
  ...Array.from({ length: 9 }, (_, index) => `outline${index + 1}`),
];

function styleOf(files: OdfPackage, master: string, role: string): Markup | undefined {
  return onShelf(files, STYLES, `${master}-${role}`).find(
    ({ attributes }) => attributes["style:family"] === "presentation",
  );
}

/** A master's styles go by its name, so they are renamed with it. */
export function namesFor(from: string, to: string): Settled {
  return { masters: new Map([[from, to]]), styles: new Map(ROLES.map((role) => [`${from}-${role}`, `${to}-${role}`])) };
}

/** The list style inside a style repeats its name. */
function renamedStyle(style: Markup, name: string, shownAs: string): Markup {
  const names = { "style:name": name, "style:display-name": shownAs === name ? undefined : shownAs };
  const children = childrenOf(style).map((set) => {
    const list = childOf(set, "text:list-style");
    return list ? { ...set, children: [withAttributes(list, names)] } : set;
  });
  return withAttributes({ ...style, children }, names);
}

/**
 * Takes the first of "Name", "Name 2" and so on that is free in the other deck or has the same master, and adds the
 * master there if need be. Returns the carrier that knows that name.
 */
export function bringMaster(
  master: Markup,
  from: OdfPackage,
  to: OdfPackage,
  carrierFor: (settled: Settled) => Carrier,
  finish: (adopted: Markup) => Markup,
): Carrier {
  const name = master.attributes["style:name"] ?? "";
  const roles = ROLES.filter((role) => styleOf(from, name, role));
  for (let count = 1; ; count++) {
    const candidate = numbered(master, MASTERS, count);
    const stored = candidate.attributes["style:name"] ?? name;
    const carrier = carrierFor(namesFor(name, stored));
    const { styles } = carrier;
    const styleFor = (role: string): Markup =>
      renamedStyle(
        styles.restyle(styleOf(from, name, role) as Markup, "named"),
        `${stored}-${role}`,
        `${displayNameOf(candidate)}-${role}`,
      );
    const isThere = (role: string): boolean => {
      const present = styleOf(to, stored, role);
      return present !== undefined && styles.isLike(styleFor(role), present, STYLES);
    };

    const [present] = onShelf(to, MASTERS, stored);
    if (
      present &&
      roles.every(isThere) &&
      styles.isLike(finish(styles.restyle(candidate, "styles.xml")), present, MASTERS)
    )
      return carrier;
    if (present || ROLES.some((role) => styleOf(to, stored, role))) continue;
    for (const role of roles) shelve(to, STYLES, styles.separated(styleFor(role)));
    shelve(to, MASTERS, finish(styles.adopt(candidate, "styles.xml")));
    return carrier;
  }
}
