import type { OdfDocument } from "@odfsmith/doc";
import type { AutomaticStyles } from "@odfsmith/doc/inside";
import { OdfError } from "@odfsmith/xml";
import { perform, withContext } from "../apply/perform.js";
import type { Change } from "../operations/change.js";
import { type Run, startRun } from "../operations/operation.js";
import type { TextSession } from "../operations/text/session.js";
import { sessionOf } from "../operations/text/site.js";

/**
 * Collects the operations of a diff. Those that others build on are also made on a working copy, so
 * that what follows from them by itself, such as a moved reference, is no further difference.
 */
export class Recorder {
  readonly changes: Change[];
  /** The working copy. */
  readonly root: OdfDocument;
  /** Whether the copy is to be spelled like the target too, as far as LibreOffice can tell. */
  readonly isRewrite: boolean;
  readonly #path: string;
  readonly #run: Run;

  /** Only `within` passes the last three, which a recorder shares with those of its sub-documents but for the path. */
  constructor(root: OdfDocument, isRewrite = false, changes: Change[] = [], path = "", run = startRun("exact")) {
    this.root = root;
    this.isRewrite = isRewrite;
    this.changes = changes;
    this.#path = path;
    this.#run = run;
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
    return new Recorder(this.root, this.isRewrite || isNew, this.changes, fullPath, this.#run);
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
