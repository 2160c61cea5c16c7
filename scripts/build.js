// Builds dist/: the library as ES modules, the command as one CommonJS file, source maps and type declarations.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
// An install from a git URL builds in a bare clone, so the tools are imported only once they are there.
if (!fs.existsSync("node_modules/esbuild")) await import("./setup.js");
const { build } = await import("esbuild");
const { writeDeclarations } = await import("./declarations.js");

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** A package's lazy.cjs is copied and not bundled, so that its `require` calls stay what they are. */
const keepLazy = {
  name: "keep-lazy",
  setup(bundler) {
    bundler.onResolve({ filter: /\/lazy\.cjs$/ }, ({ path: file, resolveDir }) => {
      const source = path.join(resolveDir, file);
      const packageName = path.basename(path.join(source, "../.."));
      const name = `lazy-${packageName}.cjs`;
      fs.cpSync(source, path.join("dist", name));
      return { path: `./${name}`, external: true };
    });
  },
};

/** The command takes the engine from the library's modules, so that it loads it only to calculate. */
const shareEngine = {
  name: "share-engine",
  setup(bundler) {
    bundler.onResolve({ filter: /^@odfsmith\/formula\/engine$/ }, () => ({ path: "./engine.js", external: true }));
  },
};

/** The package holds no sources of the libraries that it bundles, so their code maps to the file that imports them. */
const unmapLibraries = {
  name: "unmap-libraries",
  setup(bundler) {
    const importer = pathToFileURL("packages/formula/src/functions/distributions/normal.ts").href;
    const map = btoa(JSON.stringify({ version: 3, sources: [importer], names: [], mappings: "AAAA" }));
    bundler.onLoad({ filter: /node_modules[\\/]@stdlib[\\/].*\.js(on)?$/ }, ({ path: file }) => {
      const text = fs.readFileSync(file, "utf8");
      const code = file.endsWith(".json") ? `module.exports = ${text};` : text;
      return { contents: `${code}\n//# sourceMappingURL=data:application/json;base64,${map}`, loader: "js" };
    });
  },
};

fs.rmSync("dist", { recursive: true, force: true });
const common = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: Object.keys(manifest.dependencies),
  plugins: [keepLazy, unmapLibraries],
  // The package holds the sources, once, and the maps of both the library and the command point to them.
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
};

const entries = fs.readdirSync("src").filter((name) => name !== "cli.ts");
const { metafile } = await build({
  ...common,
  metafile: true,
  entryPoints: [
    ...entries.map((name) => ({ in: `src/${name}`, out: path.parse(name).name })),
    { in: "packages/formula/src/engine.ts", out: "engine" },
  ],
  outdir: "dist",
  format: "esm",
  splitting: true,
});

// Node's `require` loads modules, so that both kinds of program share one copy of each class.
const names = entries.map((file) => path.parse(file).name);
for (const name of names) fs.writeFileSync(`dist/${name}.cjs`, `module.exports = require("./${name}.js");\n`);

// One CommonJS file starts sooner than modules do.
await build({
  ...common,
  plugins: [keepLazy, shareEngine],
  entryPoints: ["src/cli.ts"],
  outfile: "dist/commands.cjs",
  format: "cjs",
  minifyWhitespace: true,
});
// The bundle holds templates of TypeScript, which tools that guess a file's format would take for module syntax.
fs.writeFileSync("dist/cli.cjs", '#!/usr/bin/env node\nrequire("./commands.cjs");\n', { mode: 0o755 });

await writeDeclarations(new Map(names.map((name) => [name, metafile.outputs[`dist/${name}.js`].exports])));
