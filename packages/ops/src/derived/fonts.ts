/** An office suite numbers the declarations of one font anew with each save. */
import type { OdfDocument } from "@odfsmith/doc";
import { findPart, type XmlPart } from "@odfsmith/dom";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";

const NAME = "style:name";
const DECLARATIONS = "office:font-face-decls";
const USES = ["style:font-name", "style:font-name-asian", "style:font-name-complex"];

const facesIn = (part: XmlPart | undefined): Markup[] => childrenOf(part?.root.child(DECLARATIONS)?.toMarkup());

/** The rest of a declaration only helps to find a stand-in for a font that is missing. An embedded font has children. */
const keyOf = ({ attributes, children }: Markup): string =>
  JSON.stringify([attributes["svg:font-family"]?.replace(/^'|'$/g, ""), attributes["style:font-charset"], children]);

const exactKeyOf = (face: Markup): string => JSON.stringify(withAttributes(face, { [NAME]: undefined }));

/** By the name of each declared font of a part, what tells it from other fonts. */
export function fontsOf(part: XmlPart | undefined): Map<string, string> {
  return new Map(facesIn(part).map((face) => [face.attributes[NAME] ?? "", keyOf(face)]));
}

/** Whether an attribute names a declared font. */
export const isFontUse = (key: string): boolean => USES.includes(key);

function renameUses(part: XmlPart, names: ReadonlyMap<string, string>): void {
  for (const container of ["office:styles", "office:automatic-styles"]) {
    for (const element of part.root.child(container)?.descendants("style:text-properties") ?? []) {
      for (const key of USES) {
        const name = names.get(element.getRaw(key) ?? "");
        if (name !== undefined && name !== element.getRaw(key)) element.setRaw(key, name);
      }
    }
  }
}

function nameAlike(part: XmlPart, model: XmlPart | undefined): void {
  const known = facesIn(model);
  const own = facesIn(part);
  if (JSON.stringify(known) === JSON.stringify(own)) return;
  const names = new Map<string, string>();
  const added: Markup[] = [];
  for (const face of own) {
    const name = face.attributes[NAME] ?? "";
    const twin =
      known.find((each) => exactKeyOf(each) === exactKeyOf(face)) ?? known.find((each) => keyOf(each) === keyOf(face));
    let free = twin?.attributes[NAME] ?? name;
    const isTaken = (each: Markup): boolean => each.attributes[NAME] === free;
    while (!twin && (known.some(isTaken) || added.some(isTaken))) free += "_";
    names.set(name, free);
    if (!twin) added.push(withAttributes(face, { [NAME]: free }));
  }
  renameUses(part, names);
  part.root.ensure(DECLARATIONS).replaceChildren([...known, ...added]);
}

/** Gives a document the declarations of a model, and keeps those of its own for fonts that the model lacks. */
export function nameFontsAlike(document: OdfDocument, model: OdfDocument): void {
  for (const path of ["styles.xml", "content.xml"]) {
    const part = findPart(document.package, path);
    if (part?.root.name.startsWith("office:document"))
      part.unobserved(() => nameAlike(part, findPart(model.package, path)));
  }
}
