import type { OdfDocument } from "@odfsmith/doc";
import type { AutomaticStyles } from "@odfsmith/doc/inside";
import { OdfError } from "@odfsmith/xml";
import { perform, withContext } from "../apply/perform.js";
import type { Change } from "../operations/change.js";
import { flush, type Run, startRun } from "../operations/operation.js";
import type { TextSession } from "../operations/text/session.js";
import { sessionOf } from "../operations/text/site.js";

/**
 * What counts as a difference. "edits": only what people see. The target is then a copy, which the diff may change.
 * "exact": also what is derived, and what an office suite writes by itself. "rewrite": also the spelling.
 */
export type Manner = "edits" | "exact" | "rewrite";

/**
 * Collects the operations of a diff. Those that others build on are also made on a working copy, so
 * that what follows from them by itself, such as a moved reference, is no further difference.
 */
export class Recorder {
  readonly changes: Change[];
  /** The operations that only renew what follows from the others. */
  readonly derived: Change[];
  /** The working copy. */
  readonly root: OdfDocument;
  readonly manner: Manner;
  readonly #path: string;
  readonly #run: Run;

  /** Only `within` passes the last, which is the recorder that this one shares its lists with, and its own path. */
  constructor(root: OdfDocument, manner: Manner = "exact", outer?: { recorder: Recorder; path: string }) {
    this.root = root;
    this.manner = manner;
    this.changes = outer?.recorder.changes ?? [];
    this.derived = outer?.recorder.derived ?? [];
    this.#path = outer?.path ?? "";
    this.#run = outer ? outer.recorder.#run : startRun("exact");
  }

  /** Whether the copy is to be spelled like the target too, as far as LibreOffice can tell. */
  get isRewrite(): boolean {
    return this.manner === "rewrite";
  }

  /** How many operations are recorded, for all sub-documents together. */
  get count(): number {
    return this.changes.length;
  }

  /** Whether a rewrite wants another of the copy's equal automatic styles. */
  isMisnamed(
    from: string | undefined,
    to: string | undefined,
    ours: AutomaticStyles,
    theirs: AutomaticStyles,
  ): boolean {
    if (!this.isRewrite || from === to || to === undefined) return false;
    return theirs.meaning(to) !== undefined && ours.meaning(to) === theirs.meaning(to);
  }

  /** Records for a sub-document, into the same list. That of a new one is always a rewrite. */
  within(path: string, isNew: boolean): Recorder {
    const fullPath = this.#path ? `${this.#path}/${path}` : path;
    return new Recorder(this.root, isNew ? "rewrite" : this.manner, { recorder: this, path: fullPath });
  }

  /** The text of the working copy, with all changes so far. */
  text(): TextSession {
    const document = this.#path ? this.root.subDocument(this.#path) : this.root;
    return sessionOf(document, this.#run);
  }

  /** Records an operation that no later comparison depends on. */
  note(change: Change): void {
    this.changes.push(this.#addressed(change));
  }

  /** Records an operation that is no edit. */
  derive(change: Change): void {
    this.derived.push(this.#addressed(change));
  }

  /** Writes back the text that the operations so far have changed. */
  flush(): void {
    flush(this.#run);
  }

  /** Records an operation, and makes it on the working copy. */
  make(change: Change): void {
    const addressed = this.#addressed(change);
    const complete = withContext(addressed, this.root);
    perform(addressed, this.root, this.#run);
    this.changes.push(complete);
  }

  /** `make` for an operation that only shortens the diff, and is left out if the document refuses it. Says whether it was made. */
  attempt(change: Change): boolean {
    try {
      this.make(change);
      return true;
    } catch (error) {
      if (!(error instanceof OdfError)) throw error;
      return false;
    }
  }

  #addressed(change: Change): Change {
    return this.#path ? { ...change, document: this.#path } : change;
  }
}
