/** The operations on page styles, and on the parts of a chart. */
import type { OdfDocument } from "@odfsmith/doc";
import { Parts } from "@odfsmith/doc/inside";
import type { OdfElement } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { THING, type Thing } from "../../basics/things.js";
import { setting } from "../line.js";
import type { Operations } from "../operation.js";
import { type Addressed, schemaOf } from "../shapes.js";
import { childrenHolder, oneOrNone, REPLACING, type Replacing, replacing, tagHolderOf } from "../things.js";

/** Sets a page style with its size, margins, header and footer, or with `null` takes it away. */
interface SetPageStyle extends Addressed, Replacing {
  readonly name: "setPageStyle";
  readonly label: string;
  readonly definition: Thing | null;
}

/** Sets something that the styles define by name, such as a style, a number format or an arrowhead, or takes it away. */
interface SetDefinition extends Addressed, Replacing {
  readonly name: "setDefinition";
  /** What `labelOf` gives for it. */
  readonly label: string;
  readonly definition: Thing | null;
}

/** Tells a definition from all others, such as "style:style table-cell Good". */
export function labelOf(element: OdfElement): string {
  const keys = ["style:family", "text:note-class", "style:name", "draw:name", "table:name"];
  return [element.name, ...keys.flatMap((key) => element.getRaw(key) ?? [])].join(" ");
}

/** By the name that operations give each part of a chart, its element. The plot has the ranges, axes and series. */
export const CHART_PARTS = {
  title: "chart:title",
  subtitle: "chart:subtitle",
  footer: "chart:footer",
  legend: "chart:legend",
  plot: "chart:plot-area",
} as const;

interface SetChartPart extends Addressed, Replacing {
  readonly name: "setChartPart";
  readonly part: keyof typeof CHART_PARTS;
  readonly content: Thing | null;
}

/** Sets the type and size of a chart. */
interface FormatChart extends Addressed, Replacing {
  readonly name: "formatChart";
  readonly properties: Thing;
}

/** Takes away the picture that an office suite has made of a sub-document, so that it makes a new one. */
interface RemovePreview extends Addressed {
  readonly name: "removePreview";
  readonly path: string;
}

/** An operation on a page style or a chart. */
export type PageChange = SetPageStyle | SetDefinition | SetChartPart | FormatChart | RemovePreview;

/** Throws for a document that is no chart. */
export function chartOf(document: OdfDocument): OdfElement {
  const chart = document.kind === "chart" && document.content.root.descendants("chart:chart")[0];
  if (chart) return chart;
  throw new OdfError("wrong-kind", `a ${document.kind} document has no chart of its own`);
}

/** The entries of the operations on page styles and charts. */
export const PAGE_OPERATIONS: Operations<PageChange> = {
  setPageStyle: replacing<SetPageStyle>({
    schema: schemaOf("setPageStyle", { label: v.string(), definition: v.nullable(THING), ...REPLACING }),
    appliesTo: "any",
    kinds: /^style:master-page$/,
    things: ({ label, definition }) => oneOrNone(definition && { ...definition, name: label }),
    holder({ label }, document) {
      const part = Parts.ensurePart(document.package, "styles.xml");
      const old = Parts.mastersOf(document).filter((master) => master.getRaw("style:name") === label);
      return childrenHolder(part, old, (master) => part.root.ensure("office:master-styles").add(master, null));
    },
    line: ({ label }) => setting(`Page style ${label}`, "definition"),
  }),

  setDefinition: replacing<SetDefinition>({
    schema: schemaOf("setDefinition", { label: v.string(), definition: v.nullable(THING), ...REPLACING }),
    appliesTo: "any",
    kinds: /^(style|number|text|draw|table|svg|loext):/,
    things: ({ definition }) => oneOrNone(definition),
    holder({ label }, document) {
      const part = Parts.ensurePart(document.package, "styles.xml");
      const old = (part.root.child("office:styles")?.children() ?? []).filter((each) => labelOf(each) === label);
      return childrenHolder(part, old, (element) => part.root.ensure("office:styles").add(element, null));
    },
    line: () => setting("Styles", "definition"),
  }),

  setChartPart: replacing<SetChartPart>({
    schema: schemaOf("setChartPart", {
      part: v.picklist(["title", "subtitle", "footer", "legend", "plot"]),
      content: v.nullable(THING),
      ...REPLACING,
    }),
    appliesTo: "chart",
    kinds: /^chart:/,
    things: ({ content }) => oneOrNone(content),
    holder({ part }, document) {
      const chart = chartOf(document);
      return childrenHolder(chart.part, chart.children(CHART_PARTS[part]), (element) => chart.add(element));
    },
    line: ({ part }) => setting("Chart", part),
  }),

  formatChart: replacing<FormatChart>({
    schema: schemaOf("formatChart", { properties: THING, ...REPLACING }),
    appliesTo: "chart",
    kinds: /^chart:chart$/,
    things: ({ properties }) => [properties],
    holder: (_, document) => tagHolderOf(chartOf(document)),
    line: () => setting("Chart", "properties"),
  }),

  removePreview: {
    schema: schemaOf("removePreview", { path: v.string() }),
    since: 2,
    appliesTo: "any",
    apply({ path }, { package: files }) {
      Parts.withoutOrphans(files, () => Parts.removePreviews(files, new Set([path])));
    },
    line: ({ path }) => ({ place: path, text: "preview removed" }),
  },
};
