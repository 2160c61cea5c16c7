/** All that is wrong with a template or its data, gathered so that one error can list it. */
import { OdfError, type OdfErrorCode } from "@odfsmith/xml";

/** Each line is kept once, however often a section repeats its tag. */
export class Problems {
  readonly #lines = new Map<string, OdfErrorCode>();

  add(
    at: { readonly place: string; readonly source: string },
    cause: string,
    code: OdfErrorCode = "invalid-value",
  ): void {
    this.#lines.set(`${at.place}: ${at.source}: ${cause}`, code);
  }

  /** Notes a refusal, and lets any other error through. */
  caught(at: { readonly place: string; readonly source: string }, error: unknown): void {
    if (!(error instanceof OdfError)) throw error;
    this.add(at, error.message, error.code);
  }

  /** The same problems, to which more can be added. */
  copy(): Problems {
    const copy = new Problems();
    for (const [line, code] of this.#lines) copy.#lines.set(line, code);
    return copy;
  }

  /** Throws if there are any, with the code of the first. */
  check(): void {
    const [code] = this.#lines.values();
    if (code === undefined) return;
    const lines = [...this.#lines.keys()];
    throw new OdfError(
      code,
      lines.length === 1 ? lines.join() : [`${lines.length} tags cannot be filled:`, ...lines].join("\n  "),
    );
  }
}
