// node scripts/check-layers.js [FOLDER OF PACKAGES]
// Fails on an import that breaks the order of layers.js, and on a circle of imports. Imports of types count too.
import fs from "node:fs";
import path from "node:path";
import ts from "@typescript/typescript6";
import { LAYERS, PLATFORM, SIDE_ENTRIES } from "./layers.js";

const root = process.argv[2] ?? "packages";
const PACKAGES = Object.keys(LAYERS);
const SCOPE = "@odfsmith/";

/** The imports of each source file, by a path such as "doc/src/sheet/grid.ts". */
function readImports() {
  const imports = new Map();
  for (const name of fs.readdirSync(root)) {
    for (const entry of fs.readdirSync(path.join(root, name, "src"), { recursive: true })) {
      if (!/(?<!\.test|\.test-d)\.ts$/.test(entry)) continue;
      const file = `${name}/src/${entry.replaceAll(path.sep, "/")}`;
      const source = ts.createSourceFile(file, fs.readFileSync(path.join(root, file), "utf8"), ts.ScriptTarget.Latest);
      imports.set(file, specifiersIn(source));
    }
  }
  return imports;
}

/** What `import`, `export … from`, `import()` and an `import()` type name, anywhere below a node. */
function specifiersIn(node, found = []) {
  let specifier = node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) specifier = node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) specifier = node.arguments[0];
  if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier.text);
  ts.forEachChild(node, (child) => void specifiersIn(child, found));
  return found;
}

function resolve(file, specifier) {
  return path.posix.join(path.posix.dirname(file), specifier).replace(/\.js$/, ".ts");
}

/** A file directly in `src` has no room. */
function placeOf(file) {
  const [name, , ...rest] = file.split("/");
  return { name, room: rest.length > 1 ? rest[0] : undefined, isEntry: isEntry(name, rest.join("/")) };
}

function isEntry(name, fileInSource) {
  return fileInSource === "index.ts" || `${name}/${fileInSource.replace(/\.ts$/, "")}` in SIDE_ENTRIES;
}

/** Counted from the top; -1 if the room is not listed. Loose files are the room ".". */
function floorOf({ name, room = "." }) {
  return LAYERS[name].findIndex((floor) => [floor].flat().includes(room));
}

function faultOfFile(file) {
  const place = placeOf(file);
  if (!PACKAGES.includes(place.name)) return "is in a package that layers.js does not list";
  if (!place.isEntry && floorOf(place) < 0) return "is in no room that layers.js lists";
}

function faultOfPackageImport(file, target) {
  const { name } = placeOf(file);
  if (target in SIDE_ENTRIES) return SIDE_ENTRIES[target].includes(name) ? undefined : `is not for ${name}`;
  if (!PACKAGES.includes(target)) return "is not a package's entry";
  if (PACKAGES.indexOf(target) <= PACKAGES.indexOf(name)) return "is not a lower package";
}

function faultOfRelativeImport(file, target) {
  const from = placeOf(file);
  if (!target.startsWith(`${from.name}/src/`)) return "leaves its package";
  // lazy.cjs only names dependencies, so it lies below every room.
  if (target === `${from.name}/src/lazy.cjs`) return;
  const to = placeOf(target);
  if (to.isEntry) return "is an entry of its own package";
  if (from.isEntry || from.room === to.room) return;
  if (floorOf(to) <= floorOf(from)) return "is not in a lower room";
}

function faultOfImport(file, specifier) {
  if (specifier.startsWith("node:") && !PLATFORM.test(file)) return "belongs in a platform file";
  if (specifier.startsWith(".")) return faultOfRelativeImport(file, resolve(file, specifier));
  if (specifier.startsWith(SCOPE)) return faultOfPackageImport(file, specifier.slice(SCOPE.length));
}

/** A search in depth: an import of a file that is still on the trail closes a circle. */
function circlesIn(imports) {
  const circles = [];
  const visited = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file]);
    if (visited.has(file) || !imports.has(file)) return;
    visited.add(file);
    const relative = new Set(imports.get(file).filter((specifier) => specifier.startsWith(".")));
    for (const specifier of relative) visit(resolve(file, specifier), [...trail, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

function problemsOf(file, specifiers) {
  const misplaced = faultOfFile(file);
  if (misplaced) return [`${file} ${misplaced}`];
  return specifiers.flatMap((specifier) => {
    const fault = faultOfImport(file, specifier);
    return fault ? [`${file}: "${specifier}" ${fault}`] : [];
  });
}

const imports = readImports();
const problems = [
  ...[...imports].flatMap(([file, specifiers]) => problemsOf(file, specifiers)),
  ...circlesIn(imports).map((circle) => `a circle: ${circle.join(" → ")}`),
];
console.log(problems.join("\n") || `The imports of ${imports.size} files point down, and make no circle.`);
process.exitCode = problems.length > 0 ? 1 : 0;
