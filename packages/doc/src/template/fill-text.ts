/** Fills the tags in a plain text, such as the pattern for the names of files. */
import { Binder, filledText } from "./binding.js";
import { Problems } from "./problems.js";
import { Reader } from "./reader.js";

/** `place` names the text in errors. `encode` is applied to each value. */
export async function fillText(
  text: string,
  data: object,
  place: string,
  encode: (value: string) => string,
): Promise<string> {
  const problems = new Problems();
  const reading = { problems, ignored: new Set<number>(), isLenient: false, tagCount: 0 };
  const pattern = new Reader(reading, { kind: "text", locale: undefined }, () => undefined).pattern(
    text,
    place,
    "plain",
  );
  const tags = pattern.filter((piece) => typeof piece !== "string");
  const filling = await new Binder(problems, "error", {}).bind({ tags, sections: [] }, data);
  problems.check();
  return filledText(pattern, filling, encode);
}
