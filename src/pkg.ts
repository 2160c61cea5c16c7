export {
  createPackage,
  type OdfPackage,
  type OpenOptions,
  openPackage,
  type PackageFile,
  type SaveOptions,
  type Source,
} from "@odfsmith/pkg";
export { OdfError } from "@odfsmith/xml";
