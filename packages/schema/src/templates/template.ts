import type { SchemaModel } from "../model/model.js";

/** A template only describes its files; its caller writes them. */
export interface GeneratedFile {
  /** Relative, with "/" between folders. */
  readonly path: string;
  readonly text: string;
}

/** Turns a model into files. `odf schema generate` takes a module that has one as its default export. */
export type Template = (model: SchemaModel) => readonly GeneratedFile[];
