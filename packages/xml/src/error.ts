/** Why odfsmith refused. A code keeps its meaning in every release; later releases may add codes. */
export type OdfErrorCode =
  | "io"
  | "not-odf"
  | "damaged-package"
  | "malformed-xml"
  | "password-required"
  | "wrong-password"
  | "wrong-kind"
  | "not-found"
  | "already-exists"
  | "invalid-address"
  | "invalid-value"
  | "invalid-formula"
  | "invalid-argument"
  | "invalid-schema"
  | "invalid-changes"
  | "context-mismatch"
  | "limit-exceeded"
  | "unsupported";

/** Every refusal. The message names the place, the cause and, where there is one, the remedy. */
export class OdfError extends Error {
  override readonly name = "OdfError";
  readonly code: OdfErrorCode;

  constructor(code: OdfErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** The same refusal with `place` before its message. Other errors pass through. */
export function located(error: unknown, place: string): unknown {
  if (!(error instanceof OdfError) || !place) return error;
  return new OdfError(error.code, `${place}: ${error.message}`, "cause" in error ? { cause: error.cause } : undefined);
}

/** A user's value as it should appear inside a one-line message. */
export function shown(value: unknown): string {
  let text: string;
  try {
    const asJson = typeof value === "string" || (typeof value === "object" && !(value instanceof Date));
    text = asJson ? JSON.stringify(value) : String(value);
  } catch {
    text = "an object";
  }
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
