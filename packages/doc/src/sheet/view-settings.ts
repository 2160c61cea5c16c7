/** Where settings.xml keeps what it knows of each sheet. */

import type { StructureEdit } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import {
  findSettings,
  getSetting,
  removeSetting,
  type SettingsPath,
  setSetting,
  VIEW_SETTINGS,
} from "../core/settings.js";

/** A file has a view for each window that was open on it. The first is the one that we read and write. */
export const FIRST_VIEW: SettingsPath = [["set", VIEW_SETTINGS], ["map-indexed", "Views"], ["map-entry"]];

/** Where the first view keeps the settings of one sheet, such as its frozen panes. */
export const sheetView = (name: string): SettingsPath => [...FIRST_VIEW, ["map-named", "Tables"], ["map-entry", name]];

/** Settings know a sheet by its name. */
export function followInSettings(files: OdfPackage, edit: StructureEdit): void {
  if (edit.kind !== "rename" && edit.kind !== "delete") return;
  const next = edit.kind === "rename" ? edit.to : undefined;
  const root = findSettings(files, []);
  for (const entry of root?.descendants("config:config-item-map-entry") ?? []) {
    const isOfSheets = /^(Tables|ScriptConfiguration)$/.test(entry.parent?.getRaw("config:name") ?? "");
    if (!isOfSheets || entry.getRaw("config:name") !== edit.sheet) continue;
    if (next === undefined) removeSetting(entry);
    else entry.setRaw("config:name", next);
  }
  if (getSetting(files, FIRST_VIEW, "ActiveTable") === edit.sheet) setSetting(files, FIRST_VIEW, "ActiveTable", next);
}
