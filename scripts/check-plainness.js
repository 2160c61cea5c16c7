// node scripts/check-plainness.js [--counts] [FOLDER...]
// Fails when the source exports something without a comment. With --counts, it prints how plain each folder's lines are.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "@typescript/typescript6";

const { values: options, positionals } = parseArgs({
  options: { counts: { type: "boolean" } },
  allowPositionals: true,
});
const LONGEST_FUNCTION = 50;

function sourcesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.test|\.test-d)\.ts$/.test(name) && !/\b(generated|node_modules)\b/.test(name))
    .map((name) => path.join(folder, name))
    .map((file) => ts.createSourceFile(file, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true));
}

const lineOf = (source, position) => source.getLineAndCharacterOfPosition(position).line + 1;
const nameOf = (statement) => (statement.name ?? statement.declarationList?.declarations[0].name)?.getText();

/** A comment with an empty line below it heads the file, and is not the statement's. */
function hasComment(statement, source) {
  const comment = statement.jsDoc?.at(-1);
  return comment !== undefined && lineOf(source, statement.getStart()) - lineOf(source, comment.end) <= 1;
}

/** One comment serves all overloads of a function. */
function bareExports(source) {
  const exported = source.statements.filter((statement) =>
    statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword),
  );
  const explained = new Set(exported.filter((statement) => hasComment(statement, source)).map(nameOf));
  return exported.filter((statement) => !explained.has(nameOf(statement)));
}

function isConditional(node) {
  return ts.isParenthesizedExpression(node) ? isConditional(node.expression) : ts.isConditionalExpression(node);
}

const PACKED_FORMS = {
  tuples: (node) =>
    ts.isVariableDeclaration(node) &&
    ts.isArrayBindingPattern(node.name) &&
    node.initializer !== undefined &&
    ts.isArrayLiteralExpression(node.initializer) &&
    !node.initializer.elements.some(ts.isSpreadElement),
  "conditional loops": (node) => ts.isForOfStatement(node) && isConditional(node.expression),
  "nested conditionals": (node) =>
    ts.isConditionalExpression(node) && (isConditional(node.whenTrue) || isConditional(node.whenFalse)),
  "long functions": (node) =>
    ts.isFunctionLike(node) && node.body !== undefined && node.body.getText().split("\n").length - 2 > LONGEST_FUNCTION,
};

function countsOf(sources) {
  const counts = Object.fromEntries(Object.keys(PACKED_FORMS).map((form) => [form, 0]));
  const visit = (node) => {
    for (const [form, matches] of Object.entries(PACKED_FORMS)) if (matches(node)) counts[form]++;
    ts.forEachChild(node, visit);
  };
  for (const source of sources) visit(source);
  const lines = sources.flatMap(({ text }) => text.trimEnd().split("\n"));
  const comments = lines.filter((line) => /^\s*(\/\/|\/\*|\*[ /]|\*$)/.test(line));
  return {
    ...counts,
    "bare exports": sources.flatMap(bareExports).length,
    lines: lines.length,
    "% comments": Math.round((1000 * comments.length) / lines.length) / 10,
  };
}

const packages = () => fs.readdirSync("packages").map((name) => path.join("packages", name, "src"));
const folders = positionals.length > 0 ? positionals : packages();

if (options.counts) {
  const rows = folders.map((folder) => [folder, sourcesIn(folder)]);
  rows.push(["all", rows.flatMap(([, sources]) => sources)]);
  console.table(Object.fromEntries(rows.map(([folder, sources]) => [folder, countsOf(sources)])));
} else {
  for (const source of folders.flatMap(sourcesIn)) {
    for (const statement of bareExports(source)) {
      console.log(`${source.fileName}:${lineOf(source, statement.getStart())}: ${nameOf(statement)} has no comment`);
      process.exitCode = 1;
    }
  }
}
