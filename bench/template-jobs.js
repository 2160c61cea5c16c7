// The jobs that fill templates. Each library gets the same invoice, which LibreOffice saved, in its own tags.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../scripts/outside.js";

const odfsmith = () => import("../dist/index.js");
const example = (name) => path.join(ROOT, "examples/data", name);
const ITEMS = 10;

/** The amounts are text, since not every library can format a number. */
function invoice(number, count = ITEMS) {
  const items = Array.from({ length: count }, (_, index) => ({
    name: `Tea & cups ${number}-${index}`,
    quantity: (index % 9) + 1,
    price: (index + 0.5).toFixed(2),
    amount: (index * 2.5).toFixed(2),
  }));
  const customer = { name: `Customer ${number}`, address: `${number} Quay Street` };
  return {
    number: String(number),
    date: "2 March 2026",
    customer,
    items,
    total: "112.50",
    due: "1 April",
    terms: "None",
  };
}

/** By library: its spelling of a tag, from the key and whether that is an item's. */
const SPELLINGS = {
  odfsmith: (key) => `{{${key}}}`,
  "odf-kit": (key) => `{${key}}`,
  carbone(key, isOfItem) {
    if (/^[#/]/.test(key)) return "";
    return isOfItem ? `{d.items[i].${key}}` : `{d.${key}}`;
  },
};

/** The example's invoice without what only odfsmith can do: formats, the picture's tag, and the tag in a link. */
export async function invoiceTemplate(library, file) {
  const document = await (await odfsmith()).openText(example("invoice.odt"));
  for (const paragraph of document.body.paragraphs)
    if (/\{\{[#^/]paid|Paid, with/.test(paragraph.text)) paragraph.remove();
  for (const frame of document.content.query("//draw:frame")) frame.setRaw("draw:name", "Logo");
  for (const link of document.content.query("//text:a")) link.setRaw("xlink:href", "https://example.org/pay");
  // Carbone learns what to repeat from a second row.
  if (library === "carbone") {
    const [table] = document.body.tables;
    table.insertRows(2);
    table.cell(2, 0).text = "{d.items[i+1].name}";
  }
  document.replace(/\{\{([^|} ]+)[^}]*\}\}/, ([, key]) =>
    SPELLINGS[library](key, /^(name|quantity|price|amount)$/.test(key)),
  );
  await document.save(file);
  return file;
}

/** `rows` is the number of invoices, or of rows. Each job writes its last result. */
export function templateJobs({ input, output, rows }) {
  async function invoices(fill) {
    let last;
    for (let number = 1; number <= rows; number++) last = await fill(invoice(number));
    fs.writeFileSync(output, last);
    return rows;
  }
  return {
    async "invoices: odfsmith"() {
      const template = (await (await odfsmith()).openDocument(input)).toTemplate();
      return invoices(async (data) => (await template.fill(data)).toBytes());
    },
    async "invoices: odf-kit"() {
      const { fillTemplate } = await import("odf-kit");
      const template = fs.readFileSync(input);
      return invoices((data) => fillTemplate(template, data));
    },
    async "invoices: carbone"() {
      const { default: carbone } = await import("carbone");
      const { promisify } = await import("node:util");
      return invoices((data) => promisify(carbone.render)(input, data));
    },
    async "fill: a text's table"() {
      const document = await (await odfsmith()).openDocument(input);
      await document.fill(invoice(1, rows));
      fs.writeFileSync(output, await document.toBytes());
      return rows;
    },
    async "fill: a sheet"() {
      const book = await (await odfsmith()).openDocument(example("sales.ods"));
      const products = invoice(1, rows).items.map(({ name, quantity }) => ({
        name,
        sold: quantity,
        since: "2020-01-01",
        price: 2,
      }));
      await book.fill({ year: 2026, products });
      await book.save(output);
      return rows;
    },
  };
}

/** Throws unless a result has every item of the invoice of that number, and no tag. */
export async function checkFilled(file, number, count = ITEMS) {
  const document = await (await odfsmith()).openDocument(file);
  const xml = Buffer.from(document.package.read("content.xml")).toString();
  const found = new Set(xml.match(new RegExp(`Tea &amp; cups ${number}-\\d+`, "g"))).size;
  if (found !== count || /\{[{#d]/.test(xml)) throw new Error(`the result has ${found} of ${count} items, or a tag`);
}
