// Bundles the workspace into dist/. It is also `prepare`, so it must run under plain npm.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (!fs.existsSync("node_modules/esbuild")) await import("./setup.js");
const { build } = await import("esbuild");
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

fs.rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/*.ts"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  external: Object.keys(manifest.dependencies),
  logLevel: "warning",
});
fs.chmodSync("dist/cli.js", 0o755);

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });

// The workspace's packages are not published, so the declarations reach them by relative path.
for (const name of fs.readdirSync("dist/types", { recursive: true })) {
  if (!name.endsWith(".d.ts")) continue;
  const file = path.join("dist/types", name);
  const packages = path.relative(path.dirname(file), "dist/types/packages").replaceAll(path.sep, "/");
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/"@odfsmith\/(\w+)"/g, `"${packages}/$1/src/index.js"`));
}
