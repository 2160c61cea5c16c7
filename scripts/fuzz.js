// npm run fuzz [-- --seconds 600] [--cases N] [--seed 1] [--only zip] [--from N]
// Feeds mutated input to the built library. Anything but success or an OdfError is a finding: another
// exception, a case that takes over five seconds, or a heap of over 512 MB. Exits 1 if there is one.
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const STALL_SECONDS = 5;
const HEAP_MEGABYTES = 512;
/** Keeps the cases of one seed apart from those of the next. */
const CASES_PER_SEED = 1e7;

function readOptions() {
  const text = { type: "string" };
  const { values } = parseArgs({ options: { seconds: text, cases: text, seed: text, only: text, from: text } });
  return {
    seconds: Number(values.seconds ?? (values.cases ? 3600 : 600)),
    cases: Number(values.cases ?? Number.POSITIVE_INFINITY),
    seed: Number(values.seed ?? 1),
    from: Number(values.from ?? 1),
    only: values.only,
  };
}

function report({ findings, counts }) {
  for (const finding of findings) console.log(finding);
  for (const [name, { passed, refused }] of Object.entries(counts)) {
    console.log(`${name}: ${passed} passed, ${refused} refused`);
  }
  console.log(`${findings.length} findings`);
  process.exitCode = findings.length > 0 ? 1 : 0;
}

/** The cases run in a worker, so that this thread can still name the one that hangs or exhausts the heap. */
function supervise() {
  const currentCase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { ...readOptions(), currentCase },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  function fail(what) {
    console.log(`Case ${currentCase[0]}: ${what}`);
    process.exit(1);
  }

  let lastSeen = 0;
  setInterval(() => {
    if (lastSeen > 0 && lastSeen === currentCase[0]) fail("it hangs");
    lastSeen = currentCase[0];
  }, STALL_SECONDS * 1000).unref();
  worker.on("error", (error) => fail(error.stack));
  worker.on("message", report);
}

async function runCases({ seconds, cases, seed, from, only, currentCase }) {
  const { Mutator } = await import("./fuzz-mutator.js");
  const { targets } = await import("./fuzz-targets.js");
  const chosen = Object.entries(targets).filter(([name]) => !only || name === only);
  const counts = Object.fromEntries(chosen.map(([name]) => [name, { passed: 0, refused: 0 }]));
  /** By the line that threw, so that one fault is reported once. */
  const findings = new Map();

  const end = Date.now() + seconds * 1000;
  for (let number = from; number < from + cases && Date.now() < end; number++) {
    currentCase[0] = number;
    const [name, run] = chosen[number % chosen.length];
    try {
      await run(new Mutator(seed * CASES_PER_SEED + number));
      counts[name].passed++;
    } catch (error) {
      const stack = String(error?.stack).split("\n").slice(0, 4);
      if (error?.name === "OdfError") counts[name].refused++;
      else if (!findings.has(stack[1])) findings.set(stack[1], `Case ${number} (${name}): ${stack.join("\n")}`);
    }
  }
  return { findings: [...findings.values()], counts };
}

if (isMainThread) supervise();
else parentPort.postMessage(await runCases(workerData));
