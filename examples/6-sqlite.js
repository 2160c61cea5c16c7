// Exports every table of a SQLite database: node 6-sqlite.js [FILE.db]
import fs from "node:fs/promises";
import { createSpreadsheet } from "odfsmith";
import initSqlJs from "sql.js";

const { Database } = await initSqlJs();
const file = process.argv[2];
const database = new Database(file && (await fs.readFile(file)));
if (!file) {
  database.run(`
    CREATE TABLE products (sku TEXT PRIMARY KEY, name TEXT, price REAL, in_stock BOOLEAN);
    CREATE TABLE orders (id INTEGER PRIMARY KEY, sku TEXT, placed DATETIME, quantity INTEGER, label BLOB);
    INSERT INTO products VALUES ('007', 'Tea', 8.4, 1), ('042', 'Coffee', 10, 0), ('100', '=Vanilla', NULL, 1);
    INSERT INTO orders VALUES (1, '007', '2026-03-01 09:30:00', 3, x'c0ffee'), (2, '042', '2026-03-02 17:05:00', 1, NULL);`);
}

const blobAsHex = (value) => (value instanceof Uint8Array ? Buffer.from(value).toString("hex") : value);

/** A cursor: one row at a time. */
function* query(sql, ...parameters) {
  const statement = database.prepare(sql, parameters);
  while (statement.step()) yield statement.get().map(blobAsHex);
  statement.free();
}

const HINTS = { BOOLEAN: "boolean", DATE: "date", DATETIME: "date", TEXT: "text" };
const book = createSpreadsheet();
const tables = [...query("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%'")];
for (const [table] of tables) {
  const columns = [...query("SELECT name, type FROM pragma_table_info(?)", table)].map(([header, type]) => ({
    header,
    type: HINTS[type.toUpperCase()],
  }));
  const sheet = book.addSheet(table.replace(/[[\]*?:/\\']/g, "_"));
  await sheet.writeRecords(query(`SELECT * FROM "${table.replaceAll('"', '""')}"`), { columns });
  sheet.columns(0, columns.length).fit();
  sheet.setView({ frozenRows: 1 });
}

await fs.mkdir("out", { recursive: true });
await book.save("out/6-sqlite.ods");
