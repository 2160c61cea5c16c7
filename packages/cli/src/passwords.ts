/** Passwords come from a file, the environment or a prompt, and never from an argument, which other users could see. */
import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { readSource } from "@odfsmith/pkg";
import { decodeText, OdfError } from "@odfsmith/xml";
import { clearProgress, printable } from "./terminal.js";

/** The first line, without the line end or byte-order mark that an editor adds. */
async function passwordIn(file: string): Promise<string> {
  return decodeText(await readSource(file), file, undefined, "save it as UTF-8").split(/[\r\n]/)[0] ?? "";
}

/** The password in `file`, or else in a variable of the environment. An empty variable counts as none. */
async function givenPassword(file: string | undefined, variable: string): Promise<string | undefined> {
  if (file !== undefined) return passwordIn(file);
  return process.env[variable] || undefined;
}

const canAsk = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** Reads a line without showing it. Rejects if the user gives up with Ctrl-C or Ctrl-D. */
function ask(question: string): Promise<string> {
  clearProgress();
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: silence, terminal: true });
  process.stderr.write(printable(question));
  return new Promise<string>((resolve, reject) => {
    reader.once("line", resolve).once("SIGINT", () => reader.close());
    reader.once("close", () => reject(new OdfError("password-required", "no password was given")));
  }).finally(() => {
    reader.close();
    process.stderr.write("\n");
  });
}

let passwordFile: string | undefined;
/** One question at a time, although files are opened side by side. */
let asking: Promise<unknown> = Promise.resolve();

/** Takes `--password-file`. The file is not read until a document is. */
export function usePasswordFile(file: string | undefined): void {
  passwordFile = file;
}

/** Runs `open` with the password that was given. If it needs one that was not, asks for it and runs it again. */
export async function withPassword<T>(file: string, open: (password: string | undefined) => Promise<T>): Promise<T> {
  try {
    return await open(await givenPassword(passwordFile, "ODF_PASSWORD"));
  } catch (error) {
    if (!(error instanceof OdfError) || error.code !== "password-required") throw error;
    if (!canAsk() || file === "-")
      throw new OdfError(error.code, `${error.message}; give --password-file or set ODF_PASSWORD`);

    const answer = asking.then(() => ask(`Password for ${file}: `));
    asking = answer.catch(() => {});
    return open(await answer);
  }
}

/** The password to encrypt with: from `file`, from ODF_NEW_PASSWORD, or else asked for twice. */
export async function newPassword(file: string | undefined): Promise<string> {
  const given = await givenPassword(file, "ODF_NEW_PASSWORD");
  if (given !== undefined) return given;
  if (!canAsk()) throw new OdfError("password-required", "give --new-password-file or set ODF_NEW_PASSWORD");

  const password = await ask("New password: ");
  const repeated = await ask("Once more: ");
  if (password !== repeated) throw new OdfError("invalid-argument", "the two passwords differ");
  return password;
}
