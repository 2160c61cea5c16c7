// Writes the type declarations. They are rolled up, so that only what the entries export is published.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** A Rollup plugin that finds the workspace's packages among the declarations that tsc wrote. */
const workspace = {
  name: "workspace",
  resolveId(id) {
    const [scope, name, entry = "index"] = id.split("/");
    return scope === "@odfsmith" ? path.resolve(`dist/types/packages/${name}/src/${entry}.d.ts`) : null;
  },
  /** The comment that heads a file would pass for that of its first declaration. */
  load(file) {
    const source = fs.readFileSync(path.relative("dist/types", file).replace(/\.d\.ts$/, ".ts"), "utf8");
    const [heading = ""] = /^\/\*\*(?:(?!\*\/).)*\*\/(?=\n(import|\n))/s.exec(source) ?? [];
    return fs.readFileSync(file, "utf8").replace(heading, "");
  },
};

/** The rollup exports a class as a value, even where the entry exports only its type. */
function withTypeExports(code, values) {
  const mark = (specifier) => (values.includes(specifier.split(" ").at(-1)) ? specifier : `type ${specifier}`);
  return code.replace(/(?<=^export \{ ).*?(?= })/gm, (list) => list.split(", ").map(mark).join(", "));
}

/** A class whose constructor is internal must not seem to have an empty one. */
const withHiddenConstructors = (code) =>
  code.replace(/^(declare class .*\{\n)((?:.+\n)*?}\n)/gm, (whole, head, body) =>
    /^ {4}(\w+ )?constructor\(/m.test(body) ? whole : `${head}    protected constructor();\n${body}`,
  );

/** `entries` has, by the name of each entry, what it exports at run time. */
export async function writeDeclarations(entries) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });

  const bundle = await rollup({
    input: Object.fromEntries([...entries.keys()].map((name) => [name, `dist/types/src/${name}.d.ts`])),
    plugins: [workspace, dts()],
    treeshake: { moduleSideEffects: false },
    onwarn() {},
  });
  const { output } = await bundle.generate({
    entryFileNames: "[name].d.ts",
    chunkFileNames: "types-[hash].d.ts",
    minifyInternalExports: false,
  });

  for (const { fileName, name, isEntry, code } of output) {
    const text = withHiddenConstructors(isEntry ? withTypeExports(code, entries.get(name)) : code);
    fs.writeFileSync(`dist/${fileName}`, text);

    // The copy for `require` must import the other copies for `require`.
    const commonJs = text.replace(/('\.\/[\w-]+)\.js'/g, "$1.cjs'");
    fs.writeFileSync(`dist/${fileName.replace(/ts$/, "cts")}`, commonJs);
  }
  fs.rmSync("dist/types", { recursive: true });
}
