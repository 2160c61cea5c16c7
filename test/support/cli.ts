import { spawnSync } from "node:child_process";
import path from "node:path";

/** It is there only after `npm run build`. */
export const CLI = path.join(import.meta.dirname, "../../dist/cli.cjs");

/** Runs the built `odf` command. */
export function odf(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 1 << 28, ...options });
  return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
}

/** What a Node script prints when its stdout and stderr are a terminal. */
export function onTerminal(args, env = {}) {
  const script = "import pty, sys; pty.spawn(sys.argv[1:])";
  const options = { env: { ...process.env, TERM: "xterm", ...env }, encoding: "utf8", input: "" };
  return spawnSync("python3", ["-c", script, process.execPath, ...args], options).stdout;
}
