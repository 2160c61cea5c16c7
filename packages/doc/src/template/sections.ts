/** Pairs the tags of sections, and puts each section around the smallest run of whole things that holds both. */

import { ROW_WRAPPERS } from "@odfsmith/dom";
import { type Content, isMarkup, markup } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import { type Branch, NO_SHELLS, type Part } from "./plan.js";
import type { Problems } from "./problems.js";
import { spellingOf, type Tag } from "./tags.js";
import { breakOf, GONE_PARAGRAPH } from "./tidying.js";

/** What a section may repeat. */
const WHOLE =
  /^(text:(p|h|list|list-item|list-header|numbered-paragraph|section)|table:table(-row|-row-group|-rows|-header-rows)?|draw:page)$/;
/** What goes if it holds nothing but the tags of sections. */
const DISPENSABLE = /^(text:(p|h|list|list-item|numbered-paragraph)|table:table-row|draw:(page|frame))$/;
const SHOWN =
  /^(draw:(?!(frame|text-box|page|page-thumbnail)$)|dr3d:|office:annotation|table:table$|text:(?!(p|h|s|tab|span|soft-page-break|list.*|bookmark.*)$))/;

/** A tag of a section, and the way to it: each branch, with the index of the part that leads on. */
interface Found {
  readonly tag: Tag;
  readonly path: readonly { readonly branch: Branch; readonly index: number }[];
}

/** The parts of one branch that a section takes. */
interface Run {
  readonly opening: Tag;
  readonly closing: Tag;
  first: number;
  last: number;
}

function findTags(branch: Branch, path: Found["path"], found: Found[]): Found[] {
  for (const [index, part] of branch.parts.entries()) {
    if (part.kind === "branch") findTags(part, [...path, { branch, index }], found);
    if (part.kind === "slot" && /[#^/]/.test(part.tag.role))
      found.push({ tag: part.tag, path: [...path, { branch, index }] });
  }
  return found;
}

function isBlank(content: Content): boolean {
  if (!isMarkup(content)) return typeof content !== "string" || content.trim() === "";
  const { name, attributes, children } = content;
  return !SHOWN.test(name) && !attributes["table:formula"] && !attributes["office:value"] && children.every(isBlank);
}

function showsNothing(part: Part): boolean {
  if (part.kind === "fixed") return isBlank(part.content);
  if (part.kind !== "branch") return part.kind === "slot" && part.tag.role !== "value";
  const { element, text, picture, document, parts } = part;
  const isShape = SHOWN.test(element.name) && element.name !== "table:table";
  return !isShape && !text && !picture && !document && parts.every(showsNothing);
}

/** Whether a part is there only for the tags of sections, or for remarks. */
function goes(part: Part | undefined): boolean {
  if (part?.kind !== "branch") return part?.kind === "slot" && part.tag.role !== "value";
  return DISPENSABLE.test(part.element.name) && part.patterns.length === 0 && showsNothing(part);
}

function isWhole(part: Part | undefined): boolean {
  return part?.kind === "slot" || (part?.kind === "branch" && WHOLE.test(part.element.name));
}

/** Builds the sections in one tree of parts. */
class Arranger {
  readonly #runs = new Map<Branch, Run[]>();
  readonly #problems: Problems;

  readonly #styles: StyleSheet | undefined;

  constructor(problems: Problems, styles: StyleSheet | undefined) {
    this.#styles = styles;
    this.#problems = problems;
  }

  pair(found: readonly Found[]): void {
    const open: Found[] = [];
    for (const each of found) {
      if (each.tag.role !== "/") {
        open.push(each);
        continue;
      }
      const index = open.findLastIndex(({ tag }) => spellingOf(tag.key) === spellingOf(each.tag.key));
      const [opening] = index < 0 ? [] : open.splice(index, 1);
      const crossed = open[index]?.tag;
      if (!opening) this.#problems.add(each.tag, "no such section is open");
      else if (crossed)
        this.#problems.add(each.tag, `it crosses ${crossed.source} (${crossed.place}), which must be closed first`);
      else this.#place(opening, each);
    }
    for (const { tag } of open) this.#problems.add(tag, `the section is never closed with {{/${tag.key}}}`);
  }

  #place(opening: Found, closing: Found): void {
    const parting = opening.path.findIndex(({ index }, depth) => index !== closing.path[depth]?.index);
    for (let depth = parting; depth >= 0; depth--) {
      const { branch, index: first } = opening.path[depth] as Found["path"][number];
      const last = closing.path[depth]?.index ?? first;
      const ends = [branch.parts[first], branch.parts[last]];
      if (!ends.every(isWhole)) continue;
      if (ends.some((end) => end?.kind === "branch" && ROW_WRAPPERS.has(end.element.name))) break;
      this.#runs.set(branch, [
        ...(this.#runs.get(branch) ?? []),
        { opening: opening.tag, closing: closing.tag, first, last },
      ]);
      return;
    }
    this.#problems.add(opening.tag, `what lies between it and its end (${closing.tag.place}) cannot be repeated`);
  }

  arrange(branch: Branch): void {
    const isGone = branch.parts.map(goes);
    for (const [index, part] of branch.parts.entries())
      if (part.kind === "branch" && !isGone[index]) this.arrange(part);
    const runs = (this.#runs.get(branch) ?? []).sort((a, b) => a.opening.id - b.opening.id);
    for (const run of runs) {
      // A break before the closing tag is repeated with the section, and so is one before the opening tag.
      const isShared = (index: number): boolean =>
        runs.some((other) => other !== run && (other.first === index || other.last === index));
      if (isGone[run.first] && isShared(run.first)) run.first++;
      if (isGone[run.last] && isShared(run.last)) run.last--;
    }
    const kept = branch.parts.map((part, index) => (isGone[index] ? remainsOf(part, this.#styles) : [part]));
    branch.parts = this.#nest(
      kept,
      runs.filter(({ first, last }) => first <= last),
      0,
      kept.length - 1,
    );
  }

  /** `runs` are those from `first` to `last`, in the order in which they open. */
  #nest(kept: readonly Part[][], runs: readonly Run[], first: number, last: number): Part[] {
    const parts: Part[] = [];
    let next = first;
    let previous: Run | undefined;
    for (const run of runs) {
      if (previous && run.closing.id < previous.closing.id) continue;
      if (previous && run.first < next) {
        this.#problems.add(
          run.opening,
          `it shares a paragraph, row or slide with ${previous.opening.source} (${previous.opening.place})`,
        );
        continue;
      }
      const inner = runs.filter(({ opening, closing }) => opening.id > run.opening.id && closing.id < run.closing.id);
      parts.push(...kept.slice(next, run.first).flat(), sectionOf(run, this.#nest(kept, inner, run.first, run.last)));
      next = run.last + 1;
      previous = run;
    }
    return [...parts, ...kept.slice(next, last + 1).flat()];
  }
}

function remainsOf(part: Part, styles: StyleSheet | undefined): Part[] {
  const style = styles && part.kind === "branch" && isParagraph(part.element) && breakOf(part.element, styles);
  return style ? [{ kind: "fixed", content: markup(GONE_PARAGRAPH, {}, [style]), chain: NO_SHELLS }] : [];
}

/** A section around nothing but a list repeats its items, so that they are counted on. */
function sectionOf({ opening, closing }: Run, parts: Part[]): Part {
  const section = { kind: "section", tag: opening, closingId: closing.id } as const;
  const [only, ...others] = parts;
  if (only?.kind !== "branch" || only.element.name !== "text:list" || others.length > 0) return { ...section, parts };
  return { ...only, parts: [{ ...section, parts: only.parts }] };
}

/** Turns the slots that open and close sections into sections, in place. `styles` tell of page breaks. */
export function arrangeSections(root: Part, problems: Problems, styles?: StyleSheet): void {
  if (root.kind !== "branch") return;
  const arranger = new Arranger(problems, styles);
  arranger.pair(findTags(root, [], []));
  arranger.arrange(root);
}
