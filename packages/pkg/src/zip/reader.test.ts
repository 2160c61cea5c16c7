import { DEFAULT_LIMITS } from "@odfsmith/xml";
import { expect, it } from "vitest";
import { refusal, zip } from "#test/build";
import { inMemory } from "../io/random-access.js";
import { readDirectory } from "./reader.js";

it("lets the last entry end at the directory, and not a byte later", () => {
  const bytes = zip({ a: "text" }, { stored: ["a"] });
  const read = () => readDirectory(inMemory(bytes), DEFAULT_LIMITS);
  const directory = bytes.indexOf("PK\x01\x02");
  expect(read()).toMatchObject([{ offset: directory - 4, packedSize: 4 }]);

  // The packed size and the size, as the directory gives them.
  bytes.writeUInt32LE(5, directory + 20);
  bytes.writeUInt32LE(5, directory + 24);
  expect(read).toThrow(refusal("damaged-package", "runs into what follows"));
});
