/** settings.xml: what an office suite remembers about a document, by name. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { markup } from "@odfsmith/xml";
import { checkWord, refuseOption } from "./options.js";
import { ensurePart } from "./parts.js";
import { checkText, toValue } from "./value.js";

/** Settings of any other stored type, such as dates, are read as their text. */
export type SettingValue = string | number | boolean;

const NAME = "config:name";

/** The name of the set that says how the document is shown in its window. */
export const VIEW_SETTINGS = "ooo:view-settings";

/** A step down: an element's name without "config:config-item-", and the name that it has, if any. */
export type SettingsPath = readonly (readonly [
  kind: "set" | "map-indexed" | "map-named" | "map-entry",
  name?: string,
])[];

function childNamed(parent: OdfElement | undefined, element: string, name: string | undefined): OdfElement | undefined {
  return parent?.children(element).find((child) => name === undefined || child.getRaw(NAME) === name);
}

/** The container at the end of a path, or undefined if a step is missing. It adds nothing to the package. */
export function findSettings(files: OdfPackage, path: SettingsPath): OdfElement | undefined {
  const root: OdfElement | undefined = findPart(files, "settings.xml")?.root.child("office:settings");
  return path.reduce((parent, [kind, name]) => childNamed(parent, `config:config-item-${kind}`, name), root);
}

function readSetting(item: OdfElement): SettingValue {
  const type = item.getRaw("config:type");
  if (type === "boolean") return item.text === "true";
  return /^(short|int|long|double)$/.test(type ?? "") ? Number(item.text) : item.text;
}

/** The value of a setting in the container at `path`, or undefined if there is none. */
export function getSetting(files: OdfPackage, path: SettingsPath, name: string): SettingValue | undefined {
  const item = childNamed(findSettings(files, path), "config:config-item", name);
  return item && readSetting(item);
}

/** The `config:type` under which a value is stored in place of `old`. */
function typeFor(value: SettingValue, old: OdfElement | undefined, numberType: string): string {
  if (typeof value === "number" && !Number.isInteger(value)) return "double";
  const oldType = old && typeof readSetting(old) === typeof value ? old.getRaw("config:type") : undefined;
  return oldType ?? (typeof value === "number" ? numberType : typeof value);
}

/** A number keeps the type that the setting has, and is otherwise of `numberType`. `undefined` removes it. */
export function setSetting(
  files: OdfPackage,
  path: SettingsPath,
  name: string,
  value: SettingValue | undefined,
  numberType = "int",
): void {
  const old = childNamed(findSettings(files, path), "config:config-item", name);
  if (value === undefined) {
    if (old) removeSetting(old);
    return;
  }

  const type = typeFor(value, old, numberType);
  const item = markup("config:config-item", { [NAME]: name, "config:type": type }, [String(value)]);
  let parent: OdfElement = ensurePart(files, "settings.xml").root.ensure("office:settings");
  for (const [kind, own] of path) {
    const element = `config:config-item-${kind}`;
    parent = childNamed(parent, element, own) ?? parent.add(markup(element, { [NAME]: own }));
  }
  if (old) old.become(item);
  else parent.add(item);
}

/** The schema allows no empty container, so those that it leaves empty go too. */
export function removeSetting(element: OdfElement): void {
  const { parent } = element;
  element.remove();
  if (parent?.parent && parent.children().length === 0) removeSetting(parent);
}

/** Settings by the names that office suites give them, such as "AutoCalculate". */
export interface Settings {
  get(name: string): SettingValue | undefined;
  /** `undefined` removes it. A new whole number is stored as an "int" unless `type` says otherwise. */
  set(name: string, value: SettingValue | undefined, type?: "short" | "int" | "long"): void;
  toJSON(): Record<string, SettingValue>;
}

/** The users' view of one container. `path` is asked anew for each call, since a sheet's path has its name in it. */
export function settingsAt(files: OdfPackage, path: () => SettingsPath): Settings {
  return {
    get: (name) => getSetting(files, path(), name),
    set(name, value, type = "int") {
      if (value !== undefined && typeof toValue(value, {}) === "object")
        refuseOption(name, "a string, number or boolean", value);
      setSetting(files, path(), checkText(name, {}), value, checkWord("type", type, ["short", "int", "long"]));
    },
    toJSON() {
      const items = findSettings(files, path())?.children("config:config-item") ?? [];
      return Object.fromEntries(items.map((item) => [item.getRaw(NAME), readSetting(item)]));
    },
  };
}
