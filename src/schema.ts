export { loadOdfSchema } from "@odfsmith/dom";
export {
  type AttributeModel,
  type DatatypeLibrary,
  type ElementModel,
  identifiers,
  loadSchema,
  type Schema,
  type SchemaModel,
  type SchemaOptions,
  type Template,
  type TypeModel,
  templates,
  type ValueModel,
  type Values,
} from "@odfsmith/schema";
export { OdfError } from "@odfsmith/xml";
