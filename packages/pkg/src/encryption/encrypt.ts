/** Everything here happens in memory, so no plain text reaches a disk. */
import { joinBytes, type Markup, withAttributes } from "@odfsmith/xml";
import { type FileData, PlainData } from "../archive/file-data.js";
import { emptyManifest, listing, MANIFEST, MIMETYPE, writeManifest } from "../archive/manifest.js";
import type { Meter } from "../io/work.js";
import { encryptCbc, encryptGcm, GCM_VECTOR_SIZE, pbkdf2Async, randomBytes, sha } from "../platform/crypto.js";
import { deflateBlock } from "../platform/zlib.js";
import { STORED } from "../zip/format.js";
import { argon2id, CHECKSUMMED, KEY_SIZE, startKey, WHOLE_PACKAGE, writeParameters } from "./parameters.js";

/** The costs that LibreOffice uses. */
const ITERATIONS = 100_000;
const ARGON2 = { iterations: 3, memorySize: 65_536, parallelism: 4 };

const SALT_SIZE = 16;
const CBC_VECTOR_SIZE = 16;
const FASTEST_LEVEL = 1;

/** The standard has every file deflated before it is encrypted, even one that the zip only stored. */
async function deflated(data: FileData, meter: Meter): Promise<Uint8Array[]> {
  const { packing, chunks } = await data.pack(meter);
  const isStored = packing.method === STORED || packing.packedSize === 0;
  return isStored ? [await deflateBlock(joinBytes([...chunks]), FASTEST_LEVEL, true)] : [...chunks];
}

/** Joins no more of the chunks than can lie within the checksum's reach. */
function checksumOf(chunks: readonly Uint8Array[]): Uint8Array {
  const starts = chunks.slice(0, CHECKSUMMED).map((chunk) => chunk.subarray(0, CHECKSUMMED));
  return sha("sha256", joinBytes(starts).subarray(0, CHECKSUMMED));
}

function sealed(entry: Markup, data: FileData, parameters: Markup): Markup {
  return withAttributes({ ...entry, children: [parameters] }, { "manifest:size": data.size });
}

/** One file of a package under AES-256-CBC, and what the manifest says of it. */
export async function encryptFile(
  entry: Markup,
  data: FileData,
  password: string,
  meter: Meter,
): Promise<{ entry: Markup; data: FileData }> {
  const salt = randomBytes(SALT_SIZE);
  const vector = randomBytes(CBC_VECTOR_SIZE);
  const [key, chunks] = await Promise.all([
    pbkdf2Async(startKey(password, "sha256"), salt, ITERATIONS, KEY_SIZE),
    deflated(data, meter),
  ]);

  const checksum = checksumOf(chunks);
  return {
    entry: sealed(entry, data, writeParameters({ salt, vector, checksum, derivation: ITERATIONS })),
    data: new PlainData(encryptCbc(key, vector, chunks), { isStored: true }),
  };
}

/** The files of the zip that holds a whole package under AES-256-GCM. */
export async function encryptWhole(
  zip: Uint8Array,
  mimetype: FileData,
  password: string,
): Promise<[string, FileData][]> {
  const salt = randomBytes(SALT_SIZE);
  const vector = randomBytes(GCM_VECTOR_SIZE);
  const [packed, key] = await Promise.all([
    deflateBlock(zip, FASTEST_LEVEL, true),
    argon2id(startKey(password, "sha256"), salt, ARGON2, KEY_SIZE),
  ]);

  const entry = sealed(
    listing(joinBytes(mimetype.chunks()).toString()),
    new PlainData([zip]),
    writeParameters({ salt, vector, derivation: ARGON2 }),
  );
  return [
    [MIMETYPE, mimetype],
    [WHOLE_PACKAGE, new PlainData(encryptGcm(key, vector, [packed]), { isStored: true })],
    [MANIFEST, new PlainData([writeManifest(emptyManifest("1.4"), [[WHOLE_PACKAGE, entry]])])],
  ];
}
