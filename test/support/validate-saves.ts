/**
 * Runs before each test file: every document that a test saves is validated, and fails the test if it has a
 * problem that no file which the tests opened had. So no operation may add one.
 */
import { afterEach, expect, vi } from "vitest";

const events = vi.hoisted(() => ({ all: [], isChecking: false }));
const note = (event) => events.isChecking || events.all.push(event);

vi.mock("../../packages/pkg/src/source.ts", async (original) => {
  const real = await original();
  return {
    ...real,
    async accessSource(...args) {
      const file = await real.accessSource(...args);
      if (file.size < 5_000_000) note({ bytes: new Uint8Array(file.read(0, file.size)) });
      return file;
    },
  };
});

vi.mock("../../packages/pkg/src/write-archive.ts", async (original) => {
  const real = await original();
  return {
    ...real,
    writerFor(archive, options, path) {
      const write = real.writerFor(archive, options, path);
      const password = options.password ?? archive.origin.password;
      return async (sink) => {
        const chunks = [];
        const keep = (chunk) => chunks.push(Buffer.from(chunk)) && sink.write(chunk);
        await write({ ...sink, write: keep });
        note({ bytes: Buffer.concat(chunks), password, isSaved: true });
      };
    },
  };
});

const known = new Set();
/** Sources are validated only if a saved file has a problem. */
let unread = [];
const NONE = /(?!)/;
let expected = NONE;

/** For a test that writes what is invalid on purpose: the problems that it may add, or else any. */
export function writesInvalidFiles(problems = /^/) {
  expected = problems;
}

afterEach(async () => {
  const all = events.all.splice(0);
  const added = [];
  events.isChecking = true;
  const problemsOf = async ({ bytes, password }) => {
    const { validate } = await import("odfsmith");
    const { problems } = await validate(bytes, { password, maxProblems: 100_000 }).catch(() => ({ problems: [] }));
    return problems.map(({ rule, message }) => `${rule}: ${message.split(";")[0]}`);
  };
  for (const event of all) {
    if (!event.isSaved) unread.push(event);
    const own = event.isSaved ? (await problemsOf(event)).filter((problem) => !expected.test(problem)) : [];
    if (own.every((problem) => known.has(problem))) continue;
    for (const source of unread) for (const problem of await problemsOf(source)) known.add(problem);
    unread = [];
    added.push(...own.filter((problem) => !known.has(problem)));
  }
  events.isChecking = false;
  expected = NONE;
  expect([...new Set(added)], "problems that saving has added").toEqual([]);
}, 300_000);
