// Fails when source imports upwards, reaches past a package's index, or spreads `node:` imports.
import fs from "node:fs";
import path from "node:path";

const LAYERS = ["xml", "schema", "pkg", "dom", "doc", "ops", "cli"];
/** The files that a browser build would have to replace. */
const PLATFORM = /^(cli\/|pkg\/src\/platform\/|schema\/src\/load\.ts)/;

const packages = process.argv[2] ?? "packages";
const problems = [];
for (const [level, layer] of LAYERS.entries()) {
  const source = path.join(packages, layer, "src");
  if (!fs.existsSync(source)) continue;
  for (const name of fs.readdirSync(source, { recursive: true })) {
    if (!/(?<!\.test|\.test-d)\.ts$/.test(name)) continue;
    const file = path.join(source, name);
    const short = path.relative(packages, file).replaceAll(path.sep, "/");
    for (const [, target] of fs.readFileSync(file, "utf8").matchAll(/\b(?:from |import ?\(?)"([^"\s]+)"/g)) {
      const problem = problemWith(target, { file, short, source, level });
      if (problem) problems.push(`${short}: "${target}" ${problem}`);
    }
  }
}

function problemWith(target, { file, short, source, level }) {
  if (target.startsWith("node:")) return !PLATFORM.test(short) && "belongs in a platform file";
  if (target.startsWith("."))
    return path.relative(source, path.join(path.dirname(file), target)).startsWith("..") && "leaves its package";
  if (!target.startsWith("@odfsmith/")) return false;
  const other = LAYERS.indexOf(target.slice("@odfsmith/".length));
  if (other < 0) return "is not a package's index";
  return other >= level && "is not a lower layer";
}

console.log(problems.join("\n") || "Imports point down the layers.");
process.exitCode = problems.length ? 1 : 0;
