// The three books that calculation is measured on. Each has its usual number of `rows`, and `sheets`, which gives the
// rows of each sheet by name. A text that starts with "=" is a formula. The last column of the first sheet sums to `total`.

const quantity = (row) => (row % 17) + 1;
const price = (row) => ((row * 37) % 1000) / 4;
const rowsOf = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const sumOver = (count, term) => rowsOf(count, term).reduce((sum, each) => sum + each, 0);

/** Five formulas in each row. Only the first ten of them read the factor in A1 of "Factor". */
const arithmetic = {
  rows: 100_000,
  sheets: (count) => ({
    Orders: rowsOf(count, (row) => [
      quantity(row),
      price(row),
      row <= 2 ? `=A${row}*B${row}*Factor!$A$1` : `=A${row}*B${row}`,
      `=IF(C${row}>500,C${row}*0.1,0)`,
      `=C${row}-D${row}`,
      `=E${row}*0.2`,
      `=IF(A${row}>3,E${row}+F${row},E${row}+F${row}+5)`,
    ]),
    Factor: [[1]],
  }),
  total: (count) =>
    sumOver(count, (row) => {
      const gross = quantity(row) * price(row);
      return (gross > 500 ? gross * 0.9 : gross) * 1.2 + (quantity(row) > 3 ? 0 : 5);
    }),
};

const ITEMS_IN_GROUP = 20;
const REGIONS = ["North", "South", "East"];
const itemFor = (row, count) => ((row * 7919) % count) + 1;
const groupOf = (item, count) => item % (count / ITEMS_IN_GROUP);
const regionOf = (item) => REGIONS[item % REGIONS.length];

function lookupTotal(count) {
  const sums = new Map();
  const keyOf = (item) => `${groupOf(item, count)} ${regionOf(item)}`;
  for (let item = 1; item <= count; item++) sums.set(keyOf(item), (sums.get(keyOf(item)) ?? 0) + price(item));
  return sumOver(count, (row) => price(itemFor(row, count)) + sums.get(keyOf(itemFor(row, count))));
}

/** Each row looks up a price, and sums those of a group in a region. */
const lookups = {
  rows: 100_000,
  sheets(count) {
    const column = (letter) => `Items!$${letter}$1:$${letter}$${count}`;
    const keysOf = (item) => [`item ${item}`, `group ${groupOf(item, count)}`, regionOf(item)];
    return {
      Orders: rowsOf(count, (row) => [
        ...keysOf(itemFor(row, count)),
        `=VLOOKUP(A${row},Items!$A$1:$D$${count},4,0)`,
        `=D${row}+SUMIFS(${column("D")},${column("B")},B${row},${column("C")},C${row})`,
      ]),
      Items: rowsOf(count, (item) => [...keysOf(item), price(item)]),
    };
  },
  total: lookupTotal,
};

/** The same running total twice: from the row above, and from the top. */
const balances = {
  rows: 200_000,
  sheets: (count) => ({
    Account: rowsOf(count, (row) => [price(row), row === 1 ? "=A1" : `=B${row - 1}+A${row}`, `=SUM($A$1:A${row})`]),
  }),
  total: (count) => sumOver(count, (row) => price(row) * (count - row + 1)),
};

/** By name. */
export const BOOKS = { arithmetic, lookups, balances };

/** A total as jobs report it. The digits beyond these depend on the order of adding. */
export const spellTotal = (total) => total.toPrecision(9);
