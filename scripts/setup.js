// Installs the workspace with the pinned pnpm, unless the lock file is installed already.
import { execSync } from "node:child_process";
import fs from "node:fs";

const root = new URL("..", import.meta.url);
const read = (path) => (fs.existsSync(new URL(path, root)) ? fs.readFileSync(new URL(path, root), "utf8") : undefined);
const stamp = "node_modules/.installed-lock.yaml";

if (read(stamp) !== read("pnpm-lock.yaml")) {
  const { packageManager } = JSON.parse(read("package.json"));
  execSync(`npx --yes ${packageManager} install --frozen-lockfile --ignore-scripts`, {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
    // Without a terminal, pnpm replaces another tool's node_modules only when CI is set.
    env: { ...process.env, CI: "true" },
  });
  fs.copyFileSync(new URL("pnpm-lock.yaml", root), new URL(stamp, root));
}
