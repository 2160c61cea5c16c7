import { located, OdfError } from "@odfsmith/xml";

/** Such as "changes[3] (setCells)". The change may be anything, so only a harmless name is repeated. */
function placeOf(change: unknown, index: number): string {
  const { name } = Object(change) as { name?: unknown };
  const isPlainName = typeof name === "string" && /^\w{1,40}$/.test(name);
  return isPlainName ? `changes[${index}] (${name})` : `changes[${index}]`;
}

/** Each operation's XML is within the limits, but one may go inside another until the engine gives up. */
function explained(error: unknown): unknown {
  const isTooLarge = error instanceof RangeError && /call stack|string length|array length/.test(error.message);
  return isTooLarge ? new OdfError("limit-exceeded", "the result is too deep or too large", { cause: error }) : error;
}

/** Runs `action` for each operation. An error names the one at fault by its index. */
export function forEachChange<Input, Output>(changes: readonly Input[], action: (change: Input) => Output): Output[] {
  return changes.map((change, index) => {
    try {
      return action(change);
    } catch (error) {
      throw located(explained(error), placeOf(change, index));
    }
  });
}
