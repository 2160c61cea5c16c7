/** Finds what can be filled in in a text: user fields, variables, input fields and form controls. */
import type { OdfElement } from "@odfsmith/dom";
import { type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import type { CellValue } from "../../core/value.js";
import { defaultText } from "../../styles/default-formats.js";
import { serialOf } from "../../styles/number-format/display.js";
import type { StoryHome } from "../editing.js";
import { chosenIndex, controlsIn, type FieldAccess } from "./controls.js";
import { attributesOfValue, showing, valueOfField } from "./field-value.js";
import { FieldRenewer } from "./renew.js";

/** Gives the body first, and then the headers and footers. */
type Stories = () => readonly StoryHome[];

const NAME = "text:name";

/** Edits all stories as markup, in order. */
function rewrite(stories: Stories, change: (story: Markup, home: StoryHome) => Markup): void {
  for (const home of stories()) {
    const { markup, checkIn } = home.element.checkOut();
    const changed = change(markup, home);
    if (changed !== markup) checkIn(changed);
  }
}

function renew(stories: Stories, name: string): void {
  const renewer = new FieldRenewer(name);
  rewrite(stories, (story, { styles }) => renewer.apply(story, styles));
}

/** Each story may declare it anew. */
function userField(name: string, stories: Stories): FieldAccess {
  const isOwn = (element: Markup): boolean =>
    element.name === "text:user-field-decl" && element.attributes[NAME] === name;
  return {
    name,
    kind: "user",
    read() {
      const declarations = stories().flatMap(({ element }) => element.child("text:user-field-decls")?.children() ?? []);
      const own = declarations.find((each) => each.getRaw(NAME) === name);
      return own ? valueOfField(own.toMarkup()) : null;
    },
    write(value) {
      const changes = { ...attributesOfValue(value), "text:formula": undefined };
      rewrite(stories, (story) =>
        mapElements(story, (element) => (isOwn(element) ? withAttributes(element, changes) : element)),
      );
      renew(stories, name);
    },
  };
}

/** The field that sets a variable for the `index`th time. Its node does not outlast an edit, so it is looked for anew. */
function variable(name: string, index: number, stories: Stories): FieldAccess {
  const find = () =>
    stories().flatMap((home) =>
      fieldsIn(home.element, /^text:variable-(set|input)$/)
        .filter((each) => each.getRaw(NAME) === name)
        .map((field) => ({ field, home })),
    )[index];
  return {
    name,
    kind: "variable",
    read() {
      const found = find();
      return found ? valueOfField(found.field.toMarkup()) : null;
    },
    write(value) {
      const found = find();
      if (!found) return;
      const stored = attributesOfValue(value);
      // LibreOffice takes the value from the formula, and else from what the field shows.
      const serial = typeof value === "string" ? undefined : serialOf(value);
      const formula = serial === undefined ? undefined : `ooow:${serial}`;
      const field = withAttributes(found.field.toMarkup(), { ...stored, "text:formula": formula });
      const isInput = field.name === "text:variable-input";
      found.field.become(
        showing(
          isInput
            ? withAttributes(found.field.toMarkup(), { "office:value-type": stored["office:value-type"] })
            : field,
          value,
          found.home.styles,
        ),
      );
      for (const { element } of stories())
        for (const declaration of element.child("text:variable-decls")?.children() ?? [])
          if (declaration.getRaw(NAME) === name)
            declaration.setRaw("office:value-type", String(stored["office:value-type"]));
      renew(stories, name);
    },
  };
}

function input(field: OdfElement): FieldAccess {
  return {
    name: field.getRaw("text:description") ?? "",
    kind: "input",
    read: () => field.text,
    write: (value) => field.replaceChildren([defaultText(value)]),
  };
}

function dropDown(field: OdfElement): FieldAccess {
  const name = field.getRaw(NAME) ?? "";
  const choices = field.children().map((label) => label.getRaw("text:value") ?? "");
  const write = (value: CellValue): void => {
    const chosen = chosenIndex(name, value, choices);
    const labels = field
      .children()
      .map((label, index) =>
        withAttributes(label.toMarkup(), { "text:current-selected": index === chosen || undefined }),
      );
    field.replaceChildren([...labels, choices[chosen] ?? ""]);
  };
  return { name, kind: "input", choices, read: () => field.text.trim() || null, write };
}

/** In order, without those in deleted text. */
function fieldsIn(parent: OdfElement, names: RegExp): OdfElement[] {
  return parent.children().flatMap((child) => {
    if (names.test(child.name)) return child;
    return child.name === "text:tracked-changes" ? [] : fieldsIn(child, names);
  });
}

/** User fields come first, then the others in the order of the text, then the controls. */
export function fieldsOf(stories: Stories): FieldAccess[] {
  const elements = stories().flatMap(({ element }) =>
    fieldsIn(element, /^(text:(user-field-decl|variable-(set|input)|text-input|drop-down)|office:forms)$/),
  );
  const declared = elements
    .filter(({ name }) => name === "text:user-field-decl")
    .map((each) => each.getRaw(NAME) ?? "");
  const counts = new Map<string, number>();
  const inText = elements.flatMap((element) => {
    if (element.name === "text:text-input") return input(element);
    if (element.name === "text:drop-down") return dropDown(element);
    if (!element.name.startsWith("text:variable-")) return [];
    const name = element.getRaw(NAME) ?? "";
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return variable(name, (counts.get(name) ?? 1) - 1, stories);
  });
  const controls = elements.filter(({ name }) => name === "office:forms").flatMap(controlsIn);
  return [...[...new Set(declared)].map((name) => userField(name, stories)), ...inText, ...controls];
}

/** The user fields alone, which are found without going through the text. */
export function userFieldsOf(stories: Stories): FieldAccess[] {
  const declarations = stories().flatMap(({ element }) => element.child("text:user-field-decls")?.children() ?? []);
  return [...new Set(declarations.map((each) => each.getRaw(NAME) ?? ""))].map((name) => userField(name, stories));
}
