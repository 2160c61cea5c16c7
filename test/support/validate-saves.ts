/**
 * Runs before each test file. Every document that a test saves is validated, and fails the test if it has a problem
 * that its sources lacked. So no operation may add one.
 *
 * Its sources are the files that the same test, or the set-up of a suite around it, opened before the save. A file
 * that is opened afterwards excuses nothing, or a test that reads back what it saved would excuse itself.
 */
import { afterAll, afterEach, beforeAll, beforeEach, vi } from "vitest";

/** The files that were opened or saved since the last check, in order. The validator's own reading is left out. */
const log = vi.hoisted(() => ({ files: [], isPaused: false }));

vi.mock("../../packages/pkg/src/source.ts", async (original) => {
  const real = await original();
  // A larger file is not kept in memory, and so excuses nothing.
  const largestSource = 5_000_000;
  return {
    ...real,
    async accessSource(...args) {
      const file = await real.accessSource(...args);
      if (!log.isPaused && file.size < largestSource)
        log.files.push({ bytes: new Uint8Array(file.read(0, file.size)) });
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
        const keep = (chunk) => {
          chunks.push(Buffer.from(chunk));
          return sink.write(chunk);
        };
        await write({ ...sink, write: keep });
        log.files.push({ bytes: Buffer.concat(chunks), password, isSaved: true });
      };
    },
  };
});

/** By suite or test file: the files that its set-up opened. */
const setUpSources = new Map();
let expectedProblems = [];

/**
 * For a test or set-up that writes what is invalid on purpose. Each pattern names a problem that it adds, spelled as
 * "rule: message". A pattern that no added problem matches fails the test.
 */
export function writesInvalidFiles(...patterns) {
  if (patterns.length === 0 || patterns.some((pattern) => pattern.test("")))
    throw new Error("writesInvalidFiles needs a pattern that names each problem");
  expectedProblems.push(...patterns);
}

/** A problem without its place and its advice, which an edit may change. */
export const kindOfProblem = ({ rule, message }) => `${rule}: ${message.split(";")[0]}`;

async function problemsOf({ bytes, password }) {
  // An import at the top would load the product before the mocks are in place.
  const { validate } = await import("odfsmith");
  const { problems } = await validate(bytes, { password, maxProblems: 100_000 });
  return new Set(problems.map(kindOfProblem));
}

/** A source that the validator refuses to read excuses nothing. Any other error is a crash, and fails the test. */
function problemsOfSource(source) {
  source.problems ??= problemsOf(source).catch((error) => {
    if (error.name === "OdfError" && /password|limit|unsupported/.test(error.code)) return new Set();
    throw error;
  });
  return source.problems;
}

/** Validates no more sources than it must, and the latest first. */
async function problemsAddedBy(saved, sources) {
  const added = await problemsOf(saved);
  for (const source of sources.toReversed()) {
    if (added.size === 0) break;
    for (const problem of await problemsOfSource(source)) added.delete(problem);
  }
  return added;
}

/**
 * Throws if a file saved since the last check has a new problem, and else returns the files that were opened. A test
 * that goes through many files calls it after each, so that one file does not excuse the next.
 */
export async function checkSaves(task) {
  const files = log.files.splice(0);
  const expected = expectedProblems;
  expectedProblems = [];

  const inherited = [...setUpSources].flatMap(([suite, sources]) => (isWithin(task, suite) ? sources : []));
  const opened = [];
  const added = new Set();
  log.isPaused = true;
  try {
    for (const file of files) {
      if (!file.isSaved) opened.push(file);
      else for (const problem of await problemsAddedBy(file, [...inherited, ...opened])) added.add(problem);
    }
  } finally {
    log.isPaused = false;
  }

  const unexpected = [...added].filter((problem) => !expected.some((pattern) => pattern.test(problem)));
  if (unexpected.length > 0) throw new Error(`saving has added problems:\n${unexpected.join("\n")}`);
  const needless = expected.filter((pattern) => ![...added].some((problem) => pattern.test(problem)));
  if (needless.length > 0) throw new Error(`no save has added a problem that matches ${needless.join(" or ")}`);
  return opened;
}

function isWithin(task, suite) {
  return task !== undefined && (task === suite || task.file === suite || isWithin(task.suite, suite));
}

/** What was opened outside of any test counts as the set-up of `suite`. */
async function checkSetUp(suite) {
  const opened = await checkSaves(suite);
  setUpSources.set(suite, [...(setUpSources.get(suite) ?? []), ...opened]);
}

const TIMEOUT = 300_000;

// These hooks are the first to be registered, so they run before, and after, all those of the test file.
// biome-ignore lint/correctness/noEmptyPattern: Vitest wants a pattern in the place of its fixtures.
beforeAll(({}, file) => checkSetUp(file), TIMEOUT);
beforeEach(({ task }) => checkSetUp(task.suite ?? task.file), TIMEOUT);
afterEach(({ task }) => checkSaves(task), TIMEOUT);
// biome-ignore lint/correctness/noEmptyPattern: as above.
afterAll(({}, file) => checkSaves(file), TIMEOUT);
