import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { allocate, OdfError, shown } from "@odfsmith/xml";
import type { RandomAccess } from "../io/random-access.js";
import type { Sink } from "../io/sink.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for its file system",
  EROFS: "the file system is read-only",
};

/** A system error as an "io" refusal, in words for people. An `OdfError` passes through. */
export function ioError(action: string, name: string, cause: unknown): unknown {
  if (cause instanceof OdfError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new OdfError("io", `cannot ${action} ${name}: ${CAUSES[code] ?? message}`, { cause });
}

/** The path that a path or file URL names. Other URLs are refused, since nothing is ever fetched. */
export function filePath(location: string | URL): string {
  if (typeof location === "string" && !/^(file|https?):\/\//.test(location)) return location;
  if (/^file:/.test(String(location)) && URL.canParse(String(location))) {
    try {
      return fileURLToPath(location);
    } catch (cause) {
      throw ioError("use", String(location), cause);
    }
  }
  throw new OdfError(
    "invalid-argument",
    `${shown(String(location))} is not a path or file URL; fetch it and pass the bytes`,
  );
}

/** The whole file. Rejects with an "io" refusal. */
export async function readFile(file: string): Promise<Uint8Array> {
  try {
    return await fs.promises.readFile(file);
  } catch (cause) {
    throw ioError("read", file, cause);
  }
}

/** Reads a regular file in pieces until it is closed. Gives undefined for a pipe or device. */
export function openFile(file: string): RandomAccess | undefined {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw ioError("read", file, cause);
    }
  };

  if (!attempt(() => fs.statSync(file)).isFile()) return undefined;
  const descriptor = attempt(() => fs.openSync(file, "r"));
  let isOpen = true;
  return {
    size: fs.fstatSync(descriptor).size,
    read(offset, length) {
      if (!isOpen) throw new OdfError("io", `cannot read ${file}: it is closed`);
      const bytes = allocate(length);
      const count = attempt(() => fs.readSync(descriptor, bytes, 0, length, offset));
      return bytes.subarray(0, count);
    },
    close() {
      if (isOpen) fs.closeSync(descriptor);
      isOpen = false;
    },
  };
}

/** As many as Linux follows. It ends a circle of links. */
const MAX_LINKS = 40;

/** The file that a write to `file` reaches, through links that may not have a target yet. */
async function followLinks(file: string, depth = 0): Promise<string> {
  if (depth >= MAX_LINKS) return file;
  const link = await fs.promises.readlink(file).catch(() => undefined);
  if (!link) return file;
  const folder = await fs.promises.realpath(path.dirname(file));
  return followLinks(path.resolve(folder, link), depth + 1);
}

/** So that a rename outlasts a power cut. Not every system can sync a folder. */
async function syncFolder(name: string): Promise<void> {
  const folder = await fs.promises.open(name).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/**
 * Writes beside `file` and renames when complete, so that the path holds the old content or the
 * new, whole, whatever happens. The permissions stay, and a symbolic link stays a link.
 */
export async function fileSink(file: string): Promise<Sink> {
  const attempt = <T>(work: Promise<T>): Promise<T> =>
    work.catch((cause: unknown) => Promise.reject(ioError("write", file, cause)));
  const old = await fs.promises.stat(file).catch(() => undefined);
  // A device or pipe cannot be replaced, and a folder is refused by the attempt to open it.
  const isDirect = old !== undefined && !old.isFile();
  const target = isDirect ? file : await attempt(followLinks(file));
  if (old && !isDirect) await attempt(fs.promises.access(target, fs.constants.W_OK));

  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = isDirect ? file : path.join(path.dirname(target), `.odfsmith-${unique}.tmp`);
  // The copy of an old file stays private until it gets that file's permissions.
  const handle = await attempt(fs.promises.open(temporary, isDirect ? "w" : "wx", old ? 0o600 : 0o666));

  const commit = async (): Promise<void> => {
    if (isDirect) return handle.close();
    if (old) {
      // Only the owner or root may do this, and the content matters more.
      await handle.chown(old.uid, old.gid).catch(() => {});
      await handle.chmod(old.mode & 0o7777);
    }
    await handle.sync();
    await handle.close();
    await fs.promises.rename(temporary, target);
    await syncFolder(path.dirname(target));
  };

  return {
    write: (chunk) => attempt(handle.writeFile(chunk)),
    commit: () => attempt(commit()),
    async discard() {
      await handle.close().catch(() => {});
      if (!isDirect) await fs.promises.rm(temporary, { force: true });
    },
  };
}

/** A file by its path from a folder. It is refused if it lies outside that folder, even through a symbolic link. */
export async function readFileWithin(folder: string | URL, name: string): Promise<Uint8Array> {
  const isWithin = (root: string, file: string): boolean => {
    const relative = path.relative(root, file);
    return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
  };
  const real = (file: string): Promise<string> =>
    fs.promises.realpath(file).catch((cause: unknown) => Promise.reject(ioError("read", file, cause)));
  const root = path.resolve(filePath(folder));
  const file = path.resolve(root, name);
  if (!isWithin(root, file) || !isWithin(await real(root), await real(file)))
    throw new OdfError("invalid-argument", `it lies outside the folder ${root}`);
  return readFile(file);
}
