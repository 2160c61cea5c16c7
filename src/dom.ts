export {
  type AttributesOf,
  type ChildName,
  type ElementName,
  type OdfElement,
  openPart,
  type XmlPart,
  type XPathValue,
} from "@odfsmith/dom";
