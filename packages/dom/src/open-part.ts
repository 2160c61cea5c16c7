import { type FileData, MANIFEST, Meter, normalizePath, ODF, type OdfPackage, type WorkOptions } from "@odfsmith/pkg";
import { type Node, OdfError, type Token, treeBuilder, XmlInput } from "@odfsmith/xml";
import { XmlPart } from "./element.js";

/** An empty part, and the step that fills it from the input. */
function beginPart(files: OdfPackage, path: string): { part: XmlPart; input: XmlInput; step: () => boolean } {
  const isManifest = !files.parent && normalizePath(path) === MANIFEST;
  const whyFrozen = isManifest ? "it follows from the files" : undefined;
  const part = new XmlPart(normalizePath(path), files.place(path), whyFrozen);
  part.isEmbedded = files.parent !== undefined;
  part.limits = files.limits;
  part.files = files;

  const input = new XmlInput(ODF, part.place, files.limits);
  const rows = part.deferred.interceptor(input.tokens);
  const intercept = (token: Token, parent: Node): boolean =>
    rows(token, parent) || part.body.intercept(input.tokens, token, parent);
  return { part, input, step: treeBuilder(part.tree, input.tokens, intercept) };
}

/** An XML file of a package as elements. Asking again gives the same part, and the package saves its edits. */
export function openPart(files: OdfPackage, path: string): XmlPart {
  const live = files.live(path);
  if (live instanceof XmlPart) {
    // A fork's parts are made before its package is.
    live.files ??= files;
    return live;
  }
  const { part, input, step } = beginPart(files, path);
  input.read(files.data(path).chunks(), step);
  files.attach(path, part);
  return part;
}

/** `openPart` for a file that may be missing or, as some writers leave it, empty. */
export function findPart(files: OdfPackage, path: string): XmlPart | undefined {
  const isThere = files.live(path) || (files.has(path) && files.data(path).size > 0);
  return isThere ? openPart(files, path) : undefined;
}

/** `openPart` for a package that nobody else holds yet. It parses while another thread inflates. */
export async function loadPart(files: OdfPackage, path: string, options: WorkOptions): Promise<XmlPart> {
  const { part, input, step } = beginPart(files, path);
  await scanPart(files, path, options, input, step);
  files.attach(path, part);
  return part;
}

/** Runs `step` over a file as it is inflated. */
export async function scanPart(
  files: OdfPackage,
  path: string,
  options: WorkOptions,
  input: XmlInput,
  step: () => boolean,
): Promise<void> {
  const data = files.data(path);
  try {
    await input.readAsync(data.stream(new Meter(options, "read", data.size)), step);
  } catch (error) {
    throw await blamingDamage(error, data);
  }
}

/** Damage in transit shows first as bad XML. If the checksum at the end is wrong, that is thrown in its place. */
export async function blamingDamage(error: unknown, data: FileData): Promise<unknown> {
  if (error instanceof OdfError && error.code === "malformed-xml") for await (const _ of data.stream());
  return error;
}
