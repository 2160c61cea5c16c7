// One measurement, in a process of its own: node job.js JOB INPUT OUTPUT ROWS
// Prints what the job found, and the peak memory.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { calculationJobs } from "./calculation-jobs.js";
import { Digest, orders, scattered } from "./data.js";
import { templateJobs } from "./template-jobs.js";

const [name, input, output, count] = process.argv.slice(2);
const rows = Number(count);
const odfsmith = () => import("../dist/index.js");

async function sheetJs() {
  const XLSX = await import("@e965/xlsx");
  return { XLSX, read: () => XLSX.read(fs.readFileSync(input), { dense: true, cellDates: true }) };
}

/** The peak memory of the program that a job started, where that is what counts. */
let childKilobytes;

/** Python can tell the peak memory of a child. It fails if the child does. */
const RUN_AND_MEASURE = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;

/** The bytes of a zip from the start of an entry's data on, found by its local header. */
function fromEntry(zip, entry) {
  const nameAt = zip.indexOf(entry);
  // The two bytes before the name give the length of the extra field, which follows the name.
  return zip.subarray(nameAt + entry.length + zip.readUInt16LE(nameAt - 2));
}

/** Each gives what it found, or nothing if its result is the file that it wrote. */
const JOBS = {
  ...calculationJobs({ input, output, rows }),
  ...templateJobs({ input, output, rows }),
  async "stream: inflate alone"() {
    const { createInflateRaw } = await import("node:zlib");
    const deflated = fromEntry(fs.readFileSync(input), "content.xml");
    const inflater = createInflateRaw({ chunkSize: 1 << 20 });
    let size = 0;
    for await (const chunk of inflater.end(deflated)) size += chunk.length;
    return size;
  },
  async "stream: odfsmith"() {
    const { readRows } = await odfsmith();
    const digest = new Digest();
    for await (const { values } of readRows(input)) digest.add(values);
    return digest;
  },
  async "stream: hucre"() {
    const { streamOdsRows } = await import("hucre/ods");
    const digest = new Digest();
    for await (const { values } of streamOdsRows(fs.readFileSync(input))) digest.add(values);
    return digest;
  },
  async "stream: SheetJS"() {
    const book = (await sheetJs()).read();
    const digest = new Digest();
    for (const row of book.Sheets[book.SheetNames[0]]["!data"]) digest.add(row.map((cell) => cell.v));
    return digest;
  },
  async "edit: odfsmith"() {
    const { openSpreadsheet } = await odfsmith();
    const book = await openSpreadsheet(input);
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
    const { openSpreadsheet } = await odfsmith();
    const book = await openSpreadsheet(input);
    const sheet = book.sheet(0);
    for (const [row, column, value] of scattered(rows)) sheet.cell(row, column).value = value;
    await book.save(output);
  },
  async "sort: odfsmith"() {
    const book = await (await odfsmith()).openSpreadsheet(input);
    book.sheet(0).usedRange.sort(["B", { column: "A", descending: true }], { header: true });
    const keys = [1, 2, rows].map((row) => book.sheet(0).cell(row, 1).value);
    if (keys[0].localeCompare(keys[1]) > 0 || keys[1].localeCompare(keys[2]) > 0) return "out of order";
    await book.save(output);
  },
  async "append: odfsmith"() {
    const book = await (await odfsmith()).openSpreadsheet(input);
    book.sheet(0).appendRows([...orders(rows / 10)].slice(1));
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
    const changed = changes.flatMap(({ cells = [] }) => cells.flat().filter(Boolean));
    return `${inserted} rows, ${changed.length} cells`;
  },
  async "merge: odfsmith"() {
    const { merge, openSpreadsheet } = await odfsmith();
    const files = input.split(path.delimiter);
    const { document, conflicts } = merge(...(await Promise.all(files.map((file) => openSpreadsheet(file)))));
    if (conflicts.length > 0) return `${conflicts.length} conflicts`;
    await document.save(output);
  },
  async "validate: odfsmith"() {
    const { validate } = await odfsmith();
    const { problems } = await validate(input, { strict: true });
    return problems.length;
  },
  async "validate: Jing"() {
    const { SHARED } = await import("../scripts/outside.js");
    const schema = path.join(SHARED, "schemas/odf1.3/OpenDocument-v1.3-schema.rng");
    // Jing exits with 1 if the file is invalid, and this then throws.
    const args = ["-c", RUN_AND_MEASURE, "jing", "-i", schema, input];
    childKilobytes = Number(execFileSync("python3", args, { stdio: ["ignore", "pipe", "ignore"] }));
    return 0;
  },
  async "schema: load ODF 1.4"() {
    const { loadSchema } = await import("../dist/schema.js");
    return loadSchema(input).model.element("table:table-cell") !== undefined;
  },
  async "text: build the DOM"() {
    const { openText } = await odfsmith();
    const document = await openText(input);
    return document.body.element.descendants("text:h").length;
  },
  async "text: toChanges"() {
    const { openText, toChanges } = await odfsmith();
    const { changes } = toChanges(await openText(input));
    const paragraphs = changes.filter((change) => change.name === "addParagraph" && !change.context);
    return paragraphs.filter(({ attrs }) => attrs?.paragraph?.outlineLevel !== undefined).length;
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

/** On Linux, maxRSS starts from the parent's size, and the kernel's own figure does not. */
function ownPeakKilobytes() {
  const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "utf8") : "";
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const found = (await JOBS[name]()) ?? "";
const { result, seconds, isMemoryUnknown } = found.seconds === undefined ? { result: String(found) } : found;
const megabytes = isMemoryUnknown ? undefined : (childKilobytes ?? ownPeakKilobytes()) / 1024;
console.log(JSON.stringify({ result, seconds, megabytes }));
