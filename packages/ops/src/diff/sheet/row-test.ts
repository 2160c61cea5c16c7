import type { Workbook } from "@odfsmith/doc/inside";
import type { Row } from "@odfsmith/dom";
import type { Scope } from "@odfsmith/xml";

/** Tells when two rows are sure to mean the same, without parsing them. False means only that it is not sure. */
export type RowTest = (ours: Row, theirs: Row) => boolean;

/** Equal bytes are equal rows, if the prefixes and the automatic styles in them mean the same on both sides. */
export function rowTest(ours: Workbook, theirs: Workbook): RowTest {
  const havePrefixesAlike = prefixTest();
  const mayClash = clashTest(ours, theirs);
  return (own, other) => {
    const bytes = own.bytes();
    return bytes.equals(other.bytes()) && havePrefixesAlike(own.scope, other.scope) && !mayClash(bytes);
  };
}

/** Whether no prefix stands for one namespace here and another there. The answers are kept, as rows share scopes. */
function prefixTest(): (own: Scope, other: Scope) => boolean {
  const verdicts = new Map<Scope, Map<Scope, boolean>>();
  return (own, other) => {
    const known = verdicts.get(own)?.get(other);
    if (known !== undefined) return known;

    const verdict = [...own.bindings()].every(([prefix, uri]) => (other.uriOf(prefix) ?? uri) === uri);
    const byOther = verdicts.get(own) ?? new Map<Scope, boolean>();
    byOther.set(other, verdict);
    verdicts.set(own, byOther);
    return verdict;
  };
}

/** Whether a row's bytes may name an automatic style that means one thing here and another there. */
function clashTest(ours: Workbook, theirs: Workbook): (bytes: Buffer) => boolean {
  const own = ours.styles.automatic;
  const other = theirs.styles.automatic;
  const names = new Set([...own.names, ...other.names]);
  const clashing = [...names].filter((name) => own.meaning(name) !== other.meaning(name));
  if (clashing.length === 0) return () => false;

  // A name with other characters than these cannot be searched for in undecoded bytes.
  if (!clashing.every((name) => /^[\w.-]+$/.test(name))) return () => true;

  const anyName = clashing.join("|").replace(/[.-]/g, ".");
  const pattern = new RegExp(`["' ](?:${anyName})["' ]`);
  return (bytes) => pattern.test(bytes.toString("latin1"));
}
