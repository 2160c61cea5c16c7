import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { GeneratedFile, Template } from "@odfsmith/schema";
import { shown } from "@odfsmith/xml";
import { usageError } from "../../files.js";
import { tell } from "../../terminal.js";
import { loadToolkit, type SchemaOptions, schemaFor } from "./load.js";

/** A built-in template wins over a file of the same name. */
async function templateFor(name: string): Promise<Template> {
  const { templates } = await loadToolkit();
  const builtIn = new Map(Object.entries(templates));
  if (!builtIn.has(name) && !fs.existsSync(name))
    throw usageError(`${shown(name)} is no file, and none of the templates ${[...builtIn.keys()].join(", ")}`);

  const template = builtIn.get(name) ?? (await import(pathToFileURL(name).href)).default;
  if (typeof template !== "function") throw usageError(`${name} must export a function as its default`);
  return template;
}

/** A user's template is not held to its type. */
function isFileList(files: unknown): boolean {
  return Array.isArray(files) && files.every((file) => typeof file?.path === "string" && typeof file.text === "string");
}

/** Runs `odf schema generate`. It writes nothing if any path of the template's leads out of the folder. */
export async function generate(name: string, options: SchemaOptions & { output: string }): Promise<void> {
  const template = await templateFor(name);
  const { model } = await schemaFor(options);
  const files: readonly GeneratedFile[] = await template(model);
  if (!isFileList(files)) throw usageError(`${name} must return a list of { path, text }`);

  const folder = path.join(path.resolve(options.output), path.sep);
  const outside = files.find((file) => !path.resolve(folder, file.path).startsWith(folder));
  if (outside) throw usageError(`${name} gives the path ${shown(outside.path)}, which is not in the output folder`);

  for (const file of files) {
    const target = path.resolve(folder, file.path);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, file.text);
  }
  const written = files.length === 1 ? files[0]?.path : `${files.length} files`;
  tell(`Wrote ${written} in ${options.output}.`);
}
