import fc from "fast-check";

/** Options for `fc.assert`, which `SEED` and `RUNS` steer. */
export const SEEDED = { seed: Number(process.env.SEED ?? 20261220), numRuns: Number(process.env.RUNS ?? 100) };

/** Short text of the characters that XML, or the whitespace rules of ODF, treat specially. */
export const awkwardText = fc.string({
  unit: fc.constantFrom(..."ab  \t\n\r<>&\"']=é東😀\u0085\u2028\u00a0"),
  maxLength: 12,
});

// Adding 0 turns -0 into 0.
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

/** A value of any type that a cell can hold. */
export const cellValue = fc.oneof(
  fc.constant(null),
  awkwardText,
  fc.integer({ min: 0, max: 3 }),
  finite,
  fc.boolean(),
  fc.record({ type: fc.constant("percentage"), value: finite }, { noNullPrototype: true }),
  fc.record(
    { type: fc.constant("currency"), value: finite, currency: fc.constantFrom("EUR", "USD") },
    { noNullPrototype: true },
  ),
  fc.constantFrom(
    { type: "date", value: "2026-03-01" },
    { type: "date", value: "1899-12-31T23:59:59.5" },
    { type: "time", value: "-PT288H00M01S" },
    { type: "error", value: "#N/A" },
    { type: "error", value: "Err:502" },
  ),
);

const index = fc.integer({ min: 0, max: 7 });
const count = fc.integer({ min: 1, max: 3 });

/** An edit of the cells or structure of one sheet, as `[method, ...arguments]`. */
export const sheetEdit = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant("value"), index, index, cellValue) },
  fc.tuple(fc.constant("element"), index, index),
  fc.tuple(fc.constantFrom("insertRows", "deleteRows", "insertColumns", "deleteColumns"), index, count),
);

/** Makes a `sheetEdit`. Asking for a cell's element changes no value, but turns its row from bytes into nodes. */
export function editSheet(sheet, [method, ...args]) {
  const [row, column, value] = args;
  if (method === "value") sheet.cell(row, column).value = value;
  else if (method === "element") sheet.cell(row, column).element;
  else sheet[method](...args);
}
