export { type ElementModel, loadSchema, type SchemaModel } from "@odfsmith/schema";
