// What the benchmark measures. A case has a `label`, the `needs` that scripts/outside.js knows, and `prepare`, which
// makes its inputs. That gives the `args` for Node, and either the `expected` result of a job or what a program `shows`.
import path from "node:path";
import { ROOT } from "../scripts/outside.js";
import { BOOKS, spellTotal } from "./books.js";
import { marks, orders, scattered } from "./data.js";
import { checkSortedAndMarked, countHeadings, digestOf, mergedRows, sourceRows } from "./expected.js";
import * as inputs from "./inputs.js";
import { checkFilled, invoiceTemplate } from "./template-jobs.js";

/** Where the jobs write. */
export const OUTPUT = path.join(inputs.DATA, "output.ods");

const SHEET_NEEDS = ["soffice", "python3"];

/** Makes the cases that run a job of job.js. Their `describe` gives `{ from, to, expected }`. */
function jobsFor(rows) {
  return (name, needs, describe) => ({
    label: name,
    needs,
    async prepare() {
      const { from = "", to = OUTPUT, expected } = await describe();
      return { args: [path.join(import.meta.dirname, "job.js"), name, from, to, String(rows)], expected };
    },
  });
}

function readAndWriteCases(rows) {
  const job = jobsFor(rows);
  async function bigSheetAfter(edits) {
    const from = await inputs.bigSheet(rows);
    return { from, expected: digestOf(sourceRows(from), edits) };
  }
  const whole = () => bigSheetAfter([]);
  const edited = () => bigSheetAfter([[2, 1, "edited"]]);
  const respelled = async () => ({ ...(await whole()), from: await inputs.respelledSheet(rows) });
  const written = () => ({ expected: digestOf(orders(rows)) });

  return [
    job("stream: inflate alone", SHEET_NEEDS, async () => ({ from: await inputs.bigSheet(rows) })),
    job("stream: odfsmith", SHEET_NEEDS, whole),
    { ...job("stream: odfsmith", SHEET_NEEDS, respelled), label: "stream: odfsmith, respelled XML" },
    job("stream: hucre", SHEET_NEEDS, whole),
    job("stream: SheetJS", SHEET_NEEDS, whole),
    job("edit: odfsmith", SHEET_NEEDS, edited),
    job("edit: SheetJS", SHEET_NEEDS, edited),
    job("scatter: odfsmith", SHEET_NEEDS, () => bigSheetAfter(scattered(rows))),
    job("sort: odfsmith", SHEET_NEEDS, whole),
    job("append: odfsmith", SHEET_NEEDS, async () => {
      const from = await inputs.bigSheet(rows);
      return { from, expected: digestOf([...sourceRows(from), ...[...orders(rows / 10)].slice(1)]) };
    }),
    job("write: odfsmith", [], written),
    job("write: hucre", [], written),
  ];
}

function changeCases(rows) {
  const job = jobsFor(rows);
  return [
    job("diff: odfsmith", SHEET_NEEDS, async () => ({
      from: await inputs.bigSheet(rows),
      to: await inputs.changedSheet(rows),
      expected: "10 rows, 110 cells",
    })),
    job("merge: odfsmith", SHEET_NEEDS, async () => {
      const base = await inputs.bigSheet(rows);
      const files = [base, await inputs.changedSheet(rows), await inputs.rivalSheet(rows)];
      return { from: files.join(path.delimiter), expected: digestOf(mergedRows(base, rows)) };
    }),
    {
      ...job("merge: odfsmith", SHEET_NEEDS, async () => {
        const base = await inputs.bigSheet(rows);
        const files = [base, await inputs.markedSheet(rows), await inputs.sortedSheet(rows)];
        return { from: files.join(path.delimiter), expected: digestOf(sourceRows(base), marks(rows)) };
      }),
      label: "merge: odfsmith, a sort against 100 edits",
      verify: checkSortedAndMarked,
    },
  ];
}

function schemaCases(rows) {
  const job = jobsFor(rows);
  const strict = (form) => async () => ({ from: (await inputs.strictSheet(rows))[form], expected: "0" });
  return [
    job("validate: odfsmith", SHEET_NEEDS, strict("ods")),
    job("validate: Jing", [...SHEET_NEEDS, "jing", "schemas"], strict("xml")),
    job("schema: load ODF 1.4", ["schemas"], () => ({ from: inputs.ODF_SCHEMA, expected: "true" })),
  ];
}

function textCases(rows) {
  const job = jobsFor(rows);
  const from = inputs.LONG_TEXT;
  const headings = () => ({ from, expected: String(countHeadings(from)) });
  return [
    job("text: build the DOM", ["corpus", "unzip"], headings),
    job("text: toChanges", ["corpus", "unzip"], headings),
    job("text: diff of 20 edits", ["corpus"], async () => ({ from, to: await inputs.changedText(), expected: "20" })),
  ];
}

/** `scale` is 1 for books of their usual size. */
function calculationCases(scale) {
  const cases = Object.entries(BOOKS).flatMap(([name, book]) => {
    const on = (rows, engine, needs, input, suffix = "") => {
      const describe = async () => ({ from: await input(name, rows), expected: spellTotal(book.total(rows)) });
      return {
        ...jobsFor(rows)(`calculate: ${engine}`, needs, describe),
        label: `calculate: ${engine}, ${name}${suffix}`,
      };
    };
    const rows = book.rows * scale;
    return [
      on(rows, "odfsmith", [], inputs.uncalculatedBook),
      on(rows / 10, "odfsmith", [], inputs.uncalculatedBook, ", a tenth"),
      on(rows, "HyperFormula", [], () => name),
      on(rows, "LibreOffice", ["soffice", "python3-uno"], inputs.calculatedBook),
    ];
  });
  const rows = BOOKS.arithmetic.rows * scale;
  const edit = (name, expected) =>
    jobsFor(rows)(name, [], async () => ({ from: await inputs.calculatedBook("arithmetic", rows), expected }));
  return [...cases, edit("recalculate: one edit", "37"), edit("recalculate: one edit, calculate: false", "no result")];
}

/** `scale` is 1 for 1,000 invoices and 50,000 rows. */
function templateCases(scale) {
  const on = (name, library, count, verify, label = name) => {
    const describe = async () => ({
      from: await invoiceTemplate(library, path.join(inputs.DATA, `invoice-${library}.odt`)),
      expected: String(count),
    });
    return { ...jobsFor(count)(name, [], describe), label, verify: (file) => verify(file, count) };
  };
  const checkRows = (file, count) => checkFilled(file, 1, count);
  return [
    ...["odfsmith", "odf-kit", "carbone"].map((library) =>
      on(`invoices: ${library}`, library, Math.ceil(1000 * scale), checkFilled),
    ),
    ...["fill: a text's table", "fill: a sheet"].flatMap((name) => [
      on(name, "odfsmith", Math.ceil(50_000 * scale), checkRows),
      on(name, "odfsmith", Math.ceil(5000 * scale), checkRows, `${name}, a tenth`),
    ]),
  ];
}

/** These are short, so each round repeats them. */
function startCases() {
  const program = (label, args, shows) => ({ label, needs: [], repeat: 5, prepare: () => ({ args, shows }) });
  const cat = [path.join(ROOT, "dist/cli.cjs"), "cat", path.join(ROOT, "examples/data/prices.ods")];
  return [program("start: node -e 0", ["-e", "0"], ""), program("start: odf cat", cat, "Vanilla")];
}

/** The cases of a usual run, on a sheet of so many rows. */
export function usualCases(rows) {
  return [
    ...readAndWriteCases(rows),
    ...changeCases(rows),
    ...schemaCases(rows),
    ...textCases(rows),
    ...calculationCases(rows / 100_000),
    ...templateCases(rows / 100_000),
    ...startCases(),
  ];
}

/** Our own reading and writing again, on a sheet of ten times so many rows. */
export function largeCases(rows) {
  return readAndWriteCases(rows * 10)
    .filter(({ label }) => /^(stream|edit|write): odfsmith$/.test(label))
    .map((each) => ({ ...each, label: `${each.label}, 10× the rows` }));
}
