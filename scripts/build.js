// Bundles the workspace into dist/. It is also `prepare`, so it must run under plain npm.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (!fs.existsSync("node_modules/esbuild")) await import("./setup.js");
const { build } = await import("esbuild");
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

const { rollup } = await import("rollup");
const { dts } = await import("rollup-plugin-dts");

/** A package's lazy.cjs is copied and not bundled, so that its `require` calls stay what they are. */
const keepLazy = {
  name: "keep-lazy",
  setup(bundler) {
    bundler.onResolve({ filter: /\/lazy\.cjs$/ }, ({ path: file, resolveDir }) => {
      const source = path.join(resolveDir, file);
      const name = `lazy-${path.basename(path.join(source, "../.."))}.cjs`;
      fs.cpSync(source, path.join("dist", name));
      return { path: `./${name}`, external: true };
    });
  },
};

fs.rmSync("dist", { recursive: true, force: true });
const common = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: Object.keys(manifest.dependencies),
  plugins: [keepLazy],
  logLevel: "warning",
};
const entries = fs.readdirSync("src").filter((name) => name !== "cli.ts");
await build({
  ...common,
  entryPoints: entries.map((name) => `src/${name}`),
  outdir: "dist",
  format: "esm",
  splitting: true,
});
// One CommonJS file starts sooner than modules do.
await build({ ...common, entryPoints: ["src/cli.ts"], outfile: "dist/cli.cjs", format: "cjs", minifyWhitespace: true });
fs.chmodSync("dist/cli.cjs", 0o755);

// The declarations are rolled up, so that only what the entries export is published.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });
const workspace = {
  name: "workspace",
  resolveId: (id) =>
    id.startsWith("@odfsmith/") ? path.resolve(`dist/types/packages/${id.split("/")[1]}/src/index.d.ts`) : null,
};
const declarations = await rollup({
  input: Object.fromEntries(
    fs.readdirSync("dist/types/src").map((name) => [name.split(".")[0], `dist/types/src/${name}`]),
  ),
  plugins: [workspace, dts()],
  treeshake: { moduleSideEffects: false },
  onwarn() {},
});
await declarations.write({ dir: "dist", entryFileNames: "[name].d.ts", chunkFileNames: "types-[hash].d.ts" });
fs.rmSync("dist/types", { recursive: true });
