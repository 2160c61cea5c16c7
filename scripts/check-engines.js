// node scripts/check-engines.js [--newest] [PROJECT]
// Fails when a run-time dependency, or one of theirs, does not take every Node that the project's `engines` promises.
// It checks what is installed. With --newest it also checks the newest versions that the project's ranges allow,
// which is what a user gets, since a user's install ignores our lock file. That asks the registry.
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import semver from "semver";
import { ROOT } from "./outside.js";

const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

/** The real folder in which Node finds a package when it is imported from `folder`, or undefined. */
function locate(name, folder) {
  const candidate = path.join(folder, "node_modules", name);
  if (fs.existsSync(candidate)) return fs.realpathSync(candidate);
  const parent = path.dirname(folder);
  return parent === folder ? undefined : locate(name, parent);
}

/** Each package that an install of `project` needs at run time, with the chain of names that leads to it. */
function runTimePackages(project) {
  const found = new Map();

  function visit(folder, chain) {
    const { dependencies = {}, optionalDependencies = {}, peerDependencies = {} } = readManifest(folder);
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const location = locate(name, folder);
      const isRequired = name in dependencies && !(name in optionalDependencies);
      if (!location && isRequired) throw new Error(`${[...chain, name].join(" > ")} is not installed`);
      if (!location || found.has(location)) continue;

      found.set(location, { manifest: readManifest(location), chain: [...chain, name] });
      visit(location, [...chain, name]);
    }
  }

  visit(project, []);
  return [...found.values()];
}

function check(title, project, promised) {
  const packages = runTimePackages(project);
  const misfits = packages.filter(({ manifest }) => !semver.subset(promised, manifest.engines?.node ?? "*"));
  for (const { manifest, chain } of misfits) {
    console.log(`${title}: ${chain.join(" > ")} ${manifest.version} asks for Node ${manifest.engines.node}`);
    process.exitCode = 1;
  }
  console.log(`${title}: ${packages.length - misfits.length} of ${packages.length} packages fit Node ${promised}`);
}

/** It installs with pnpm, because npm passes over versions that do not fit the Node that it happens to run on. */
function checkNewest({ dependencies, optionalDependencies, engines }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "odfsmith-engines-"));
  try {
    fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ dependencies, optionalDependencies }));
    const pnpm = readManifest(ROOT).packageManager;
    execSync(`npx --yes ${pnpm} install --ignore-scripts --config.resolution-mode=highest --loglevel=error`, {
      cwd: folder,
      stdio: ["ignore", process.stderr, process.stderr],
    });
    check("newest", folder, engines.node);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

const { values: options, positionals } = parseArgs({
  options: { newest: { type: "boolean" } },
  allowPositionals: true,
});
const project = path.resolve(positionals[0] ?? ROOT);
const manifest = readManifest(project);

check("installed", project, manifest.engines.node);
if (options.newest) checkNewest(manifest);
