export type { Datatype, Name } from "./grammar.js";
export { loadSchema } from "./load.js";
export type { AttributeModel, ChildModel, ElementModel, SchemaModel, ValueModel } from "./model.js";
