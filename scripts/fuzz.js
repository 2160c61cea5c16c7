// npm run fuzz [-- --seconds 600] [--cases N] [--seed 1] [--only zip] [--from N]
// Feeds mutated input to the built library. Anything but success or an OdfError is a finding: another
// exception, a case that takes over five seconds, or a heap of over 512 MB. Exits 1 if there is one.
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const STALL_SECONDS = 5;

if (isMainThread) {
  const text = { type: "string" };
  const { values } = parseArgs({ options: { seconds: text, cases: text, seed: text, only: text, from: text } });
  const current = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { ...values, current },
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  const fail = (what) => {
    console.log(`Case ${current[0]}: ${what}`);
    process.exit(1);
  };
  let last = -1;
  setInterval(() => {
    if (last === current[0] && last > 0) fail("it hangs");
    last = current[0];
  }, STALL_SECONDS * 1000).unref();
  worker.on("error", (error) => fail(error.stack));
  worker.on("message", ({ findings, counts }) => {
    for (const finding of findings) console.log(finding);
    for (const [name, [passed, refused]] of Object.entries(counts))
      console.log(`${name}: ${passed} passed, ${refused} refused`);
    console.log(`${findings.length} findings`);
    process.exitCode = findings.length > 0 ? 1 : 0;
  });
} else {
  const {
    cases = Number.POSITIVE_INFINITY,
    seconds = workerData.cases ? 3600 : 600,
    seed = 1,
    from = 1,
    only,
    current,
  } = workerData;
  const { mutator, targets } = await import("./fuzz-targets.js");
  const chosen = Object.entries(targets).filter(([name]) => !only || name === only);
  const counts = Object.fromEntries(chosen.map(([name]) => [name, [0, 0]]));
  const findings = new Map();
  const end = Date.now() + seconds * 1000;
  for (let number = Number(from); number - from < cases && Date.now() < end; number++) {
    current[0] = number;
    const [name, run] = chosen[number % chosen.length];
    try {
      await run(mutator(seed * 1e7 + number));
      counts[name][0]++;
    } catch (error) {
      const place = String(error?.stack).split("\n").slice(0, 4);
      if (error?.name === "OdfError") counts[name][1]++;
      else if (!findings.has(place[1])) findings.set(place[1], `Case ${number} (${name}): ${place.join("\n")}`);
    }
  }
  parentPort.postMessage({ findings: [...findings.values()], counts });
}
