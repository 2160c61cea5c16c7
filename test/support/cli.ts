import { spawnSync } from "node:child_process";
import path from "node:path";

export const CLI = path.join(import.meta.dirname, "../../dist/cli.cjs");

/** Runs the built `odf` command. */
export function odf(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 1 << 28, ...options });
  return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
}
