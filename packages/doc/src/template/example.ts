/** The data that a template asks for, as an example with empty values. */
import { setOwn } from "@odfsmith/xml";
import type { Needs } from "./plan.js";
import type { Tag } from "./tags.js";

type Example = Record<string, unknown>;

const isRecord = (value: unknown): value is Example =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const own = (record: Example, key: string): unknown => (Object.hasOwn(record, key) ? record[key] : undefined);

function valueFor({ use, format }: Tag): unknown {
  if (use === "picture") return { picture: "" };
  if (!format) return "";
  return /[ymdhs]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "")) ? "2000-01-31" : 0;
}

/** Gives the record that has the last step of a key, and that step. */
function holderOf(record: Example, key: string): { holder: Example; name: string } {
  const steps = key.split(".").includes("") ? [key] : key.split(".");
  let holder = record;
  for (const step of steps.slice(0, -1)) {
    if (!isRecord(own(holder, step))) setOwn<unknown>(holder, step, {});
    holder = holder[step] as Example;
  }
  return { holder, name: steps.at(-1) ?? key };
}

/** A key that an outer scope has is taken to mean that one. */
function describe({ tags, sections }: Needs, record: Example, outer: readonly Example[]): void {
  const isOuter = (key: string): boolean => outer.some((each) => own(each, key.split(".")[0] ?? "") !== undefined);
  for (const tag of tags.filter(({ key }) => key !== "." && !isOuter(key))) {
    const { holder, name } = holderOf(record, tag.key);
    if (!own(holder, name)) setOwn<unknown>(holder, name, valueFor(tag));
  }
  for (const { section, needs } of sections) {
    const { key, role } = section.tag;
    const { holder, name } = key === "." ? { holder: {}, name: key } : holderOf(isOuter(key) ? {} : record, key);
    const known = own(holder, name);
    const item = Array.isArray(known) && isRecord(known[0]) ? known[0] : {};
    // A section that shows its own key is a condition on that value.
    const isCondition = role === "^" || needs.tags.some((tag) => tag.key === key || tag.key.startsWith(`${key}.`));
    if (isCondition || key === ".") describe(needs, record, outer);
    else describe(needs, item, [record, ...outer]);

    const dot = needs.tags.find((tag) => tag.key === ".");
    if (Object.keys(item).length > 0) setOwn<unknown>(holder, name, [item]);
    else if (dot && !isCondition) setOwn<unknown>(holder, name, [valueFor(dot)]);
    else if (own(holder, name) === undefined) setOwn<unknown>(holder, name, role === "#");
  }
}

/** A section is a list of one record, or a boolean if it asks for nothing of its own. */
export function exampleFor(needs: Needs, fields: readonly string[]): Example {
  const example: Example = {};
  describe(needs, example, []);
  for (const name of fields) if (own(example, name) === undefined) setOwn<unknown>(example, name, "");
  return example;
}
