export type { DatatypeChecker, DatatypeLibrary, ValueContext } from "./datatypes/library.js";
export type { Datatype, Name } from "./grammar.js";
export { loadSchema } from "./load.js";
export type { AttributeModel, ChildModel, ElementModel, SchemaModel, ValueModel } from "./model.js";
export { malformed, Schema, type XmlProblem } from "./schema.js";
export { fromTable, toTable } from "./table.js";
export { nearest } from "./validator/messages.js";
export type { Place } from "./validator/position.js";
export { Run } from "./validator/run.js";
