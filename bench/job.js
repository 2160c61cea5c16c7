// One measurement, in a process of its own: node job.js JOB INPUT OUTPUT ROWS
// Prints what the job found, and the peak memory.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Digest, orders, scattered } from "./data.js";

const [name, input, output, count] = process.argv.slice(2);
const rows = Number(count);
const odfsmith = () => import("../dist/index.js");

async function sheetJs() {
  const XLSX = await import("@e965/xlsx");
  return { XLSX, read: () => XLSX.read(fs.readFileSync(input), { dense: true, cellDates: true }) };
}

let childKilobytes;

const JOBS = {
  async "stream: inflate alone"() {
    const { createInflateRaw } = await import("node:zlib");
    const zip = fs.readFileSync(input);
    const header = zip.indexOf("content.xml") - 30;
    const inflater = createInflateRaw({ chunkSize: 1 << 20 });
    let size = 0;
    for await (const chunk of inflater.end(zip.subarray(header + 41 + zip.readUInt16LE(header + 28))))
      size += chunk.length;
    return size;
  },
  async "stream: odfsmith"() {
    const digest = new Digest();
    for await (const { values } of (await odfsmith()).readRows(input)) digest.add(values);
    return digest;
  },
  async "stream: hucre"() {
    const digest = new Digest();
    for await (const { values } of (await import("hucre/ods")).streamOdsRows(fs.readFileSync(input)))
      digest.add(values);
    return digest;
  },
  async "stream: SheetJS"() {
    const book = (await sheetJs()).read();
    const digest = new Digest();
    for (const row of book.Sheets[book.SheetNames[0]]["!data"]) digest.add(row.map((cell) => cell.v));
    return digest;
  },
  async "edit: odfsmith"() {
    const book = await (await odfsmith()).openSpreadsheet(input);
    book.sheet(0).cell("B3").value = "edited";
    await book.save(output);
  },
  async "edit: SheetJS"() {
    const { XLSX, read } = await sheetJs();
    const book = read();
    book.Sheets[book.SheetNames[0]]["!data"][2][1] = { t: "s", v: "edited" };
    fs.writeFileSync(output, XLSX.write(book, { type: "buffer", bookType: "ods", compression: true }));
  },
  async "scatter: odfsmith"() {
    const book = await (await odfsmith()).openSpreadsheet(input);
    const sheet = book.sheet(0);
    for (const [row, column, value] of scattered(rows)) sheet.cell(row, column).value = value;
    await book.save(output);
  },
  async "write: odfsmith"() {
    const writer = (await odfsmith()).createSpreadsheetWriter(output);
    await writer.addSheet("big");
    await writer.writeAll(orders(rows));
    await writer.close();
  },
  async "write: hucre"() {
    const { writeOds } = await import("hucre/ods");
    fs.writeFileSync(output, await writeOds({ sheets: [{ name: "big", rows: [...orders(rows)] }] }));
  },
  async "diff: odfsmith"() {
    const { diff, openSpreadsheet } = await odfsmith();
    const { changes } = diff(...(await Promise.all([openSpreadsheet(input), openSpreadsheet(output)])));
    const inserted = changes.reduce((sum, change) => sum + (change.name === "insertRows" ? change.count : 0), 0);
    return `${inserted} rows, ${changes.flatMap(({ cells = [] }) => cells.flat().filter(Boolean)).length} cells`;
  },
  async "merge: odfsmith"() {
    const { merge, openSpreadsheet } = await odfsmith();
    const files = input.split(path.delimiter);
    const { document, conflicts } = merge(...(await Promise.all(files.map((file) => openSpreadsheet(file)))));
    if (conflicts.length > 0) return `${conflicts.length} conflicts`;
    await document.save(output);
  },
  async "validate: odfsmith"() {
    return (await (await odfsmith()).validate(input, { strict: true })).problems.length;
  },
  "validate: Jing"() {
    const schema = path.resolve(process.env.ODF_SHARED ?? "../shared", "schemas/odf1.3/OpenDocument-v1.3-schema.rng");
    // Python tells the peak memory of a child. Jing exits with 1 if the file is invalid, and this then throws.
    const script = `import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;
    childKilobytes = Number(
      execFileSync("python3", ["-c", script, "jing", "-i", schema, input], { stdio: ["ignore", "pipe", "ignore"] }),
    );
    return 0;
  },
  async "schema: load ODF 1.4"() {
    const { loadSchema } = await import("../dist/schema.js");
    return loadSchema(input).model.element("table:table-cell") !== undefined;
  },
  async "text: build the DOM"() {
    return (await (await odfsmith()).openText(input)).body.element.descendants("text:h").length;
  },
  async "text: toChanges"() {
    const { openText, toChanges } = await odfsmith();
    return toChanges(await openText(input)).changes.filter(
      ({ name, attrs, context }) => name === "addParagraph" && !context && attrs?.paragraph?.outlineLevel !== undefined,
    ).length;
  },
  async "text: diff of 20 edits"() {
    const { diff, openText } = await odfsmith();
    const { changes } = diff(...(await Promise.all([openText(input), openText(output)])));
    return changes
      .map(({ text }) => text)
      .join("")
      .match(/edited/g).length;
  },
};

const result = String((await JOBS[name]()) ?? "");
// On Linux, maxRSS starts from the parent's size, and the kernel's own figure does not.
const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "utf8") : "";
const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
console.log(JSON.stringify({ result, megabytes: (childKilobytes ?? kilobytes) / 1024 }));
