/** Shows that the check of saved documents, which runs after every test, can fail. */
import { createText, openText } from "odfsmith";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { contentXml, ODT, packageOf } from "#test/build";
import { checkSaves, writesInvalidFiles } from "#test/validate-saves";

const ADDED = /saving has added problems:\nschema: .*text:spam/;
const openInvalid = () => openText(packageOf(contentXml("<text:spam/>", "", "text"), {}, ODT));

function saveInvalid(name = "text:spam") {
  const document = createText();
  document.body.element.appendXml(`<${name}/>`);
  return document.toBytes();
}

it.fails("runs after a test that does not ask for it", async () => {
  await saveInvalid();
});

it("excuses a problem that a source of the same test had", async ({ task }) => {
  await (await openInvalid()).toBytes();
  await expect(checkSaves(task)).resolves.toHaveLength(1);
});

it("does not excuse it in the next test", async ({ task }) => {
  await saveInvalid();
  await expect(checkSaves(task)).rejects.toThrow(ADDED);
});

it("does not let a file excuse itself by being read back", async ({ task }) => {
  await (await openText(await saveInvalid())).toBytes();
  await expect(checkSaves(task)).rejects.toThrow(ADDED);
});

describe("a suite whose set-up opens an invalid file", () => {
  beforeAll(async () => {
    await openInvalid();
  });

  it.for([1, 2])("is excused in test %i", async (_, { task }) => {
    await saveInvalid();
    await expect(checkSaves(task)).resolves.toEqual([]);
  });
});

describe("the suite after it", () => {
  it("is not excused", async ({ task }) => {
    await saveInvalid();
    await expect(checkSaves(task)).rejects.toThrow(ADDED);
  });
});

describe("a crash of the validator", () => {
  async function checkWithCrashAt(call, task) {
    const { validate } = await import("odfsmith");
    let calls = 0;
    const crashing = (...args) => (++calls === call ? Promise.reject(new TypeError("crashed")) : validate(...args));
    vi.doMock("odfsmith", () => ({ validate: crashing }));
    await checkSaves(task).finally(() => vi.doUnmock("odfsmith"));
  }

  it.for([
    ["the saved file", 1],
    ["its source", 2],
  ])("on %s fails the test", async ([, call], { task }) => {
    await (await openInvalid()).toBytes();
    await expect(checkWithCrashAt(call, task)).rejects.toThrow("crashed");
  });
});

describe("writesInvalidFiles", () => {
  it("excuses only the problems that it names", async ({ task }) => {
    writesInvalidFiles(/text:eggs/);
    await saveInvalid("text:eggs");
    await saveInvalid();
    await expect(checkSaves(task)).rejects.toThrow(ADDED);
  });

  it("fails when it is not needed", async ({ task }) => {
    writesInvalidFiles(/text:spam/, /text:eggs/);
    await saveInvalid();
    await expect(checkSaves(task)).rejects.toThrow("no save has added a problem that matches /text:eggs/");
  });

  it("cannot excuse everything", () => {
    expect(() => writesInvalidFiles()).toThrow("needs a pattern");
    expect(() => writesInvalidFiles(/^/)).toThrow("needs a pattern");
  });
});
