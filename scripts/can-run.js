// node scripts/can-run.js NAME NEED...
// Lets .ci/run ask outside.js about a step. Exits with 0 if it can run, 3 if it is to be skipped, and 1 if it must fail.
import { reasonToSkip } from "./outside.js";

const [name, ...needs] = process.argv.slice(2);
const reason = reasonToSkip(name, needs);
if (reason) {
  console.warn(`Skipping ${name}: it ${reason}.`);
  process.exitCode = 3;
}
