import { OdfPackage, type OdfVersion, OPEN_OPTIONS, type OpenOptions, type Source } from "@odfsmith/pkg";
import type { Schema } from "@odfsmith/schema";
import { checkOptions, OdfError, shown } from "@odfsmith/xml";
import type { Problem } from "./rules.js";

/** Options of `validate`. */
export interface ValidateOptions extends OpenOptions {
  /** Takes the schema as it stands. By default, foreign markup is passed over, as extended conformance allows. */
  readonly strict?: boolean;
  /** Validation stops at this many errors; 1000 by default. */
  readonly maxProblems?: number;
}

/** What `validate` found, in the order that it was found. */
export interface ValidationResult {
  /** Whether no problem is an error. */
  readonly valid: boolean;
  readonly problems: Problem[];
}

/**
 * Says what is wrong with a file, or with a document as it would be saved now. Damage is a problem like any
 * other; only a file that cannot be read, a password and a limit make it reject.
 */
export async function validate(
  source: Source | OdfPackage | { readonly package: OdfPackage },
  options: ValidateOptions = {},
): Promise<ValidationResult> {
  const {
    strict = false,
    maxProblems = 1000,
    ...open
  } = checkOptions("validate", options, ["strict", "maxProblems", ...OPEN_OPTIONS]);
  if (!(maxProblems >= 1))
    throw new OdfError("invalid-argument", `maxProblems must be a number from 1, not ${shown(maxProblems)}`);

  const files: unknown = typeof source === "object" && source !== null && "package" in source ? source.package : source;
  // Most programs never validate, and should not pay for loading the validator.
  const { check } = await import("./check.js");
  if (!(files instanceof OdfPackage)) return check(files as Source, strict, maxProblems, open);
  const bytes = await files.toBytes({ password: null, onWarning() {} });
  return check(bytes, strict, maxProblems, { limits: files.limits, ...open });
}

/** The document schema of an ODF version, "1.4" by default. */
export async function loadOdfSchema(version?: OdfVersion): Promise<Schema> {
  if (version !== undefined && !/^1\.[0-4]$/.test(version))
    throw new OdfError("invalid-argument", `${shown(version)} is not an ODF version from "1.0" to "1.4"`);
  return (await import("./grammars.js")).odfSchema(version);
}
