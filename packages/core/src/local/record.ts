import fs from 'node:fs';
import * as z from 'zod';
import { ifPresent, isAbsent } from '../disk/files';
import { hasCode, invalidInput, quote, SnapsetError } from '../errors';
import { decodeContents, decodeOutline } from '../format/decode-index';
import { sha256Hex, sha256HexPaced } from '../format/hash';
import { FORMAT, MAX_MANIFEST_BYTES } from '../format/limits';
import { versionSchema } from '../format/manifest';
import { releaseSchema } from '../format/release';
import { tagReferenceSchema } from '../format/tag';
import type { Tree } from '../format/tree';
import { type Outline, resolvePath } from '../format/tree-rules';
import type { VersionIndex } from '../format/version-index';
import { globTest, selectEntries } from '../input/globs';
import { verifiedIndex } from '../transfer/read/stored-version';

// A record is one line of JSON and then the version's index, in one file so that the two never disagree.
// That of a shared version is format 1 too: 0.1.0 takes it for damaged, and can go on using the folder.

export const targetSchema = z.object({
  url: z.string(),
  dataset: z.string(),
  /** Both absent for a version that was pulled by its id. */
  channel: z.string().optional(),
  release: releaseSchema.optional(),
  /** The sequence number of a scheduled release that replaced others, and until which `release` is served. */
  outgoingOf: z.number().optional(),
  /** The rank of a later release that failed its probation, and in whose place this one runs again. */
  insteadOf: z.number().optional(),
  /** The signed release that vouches for a version that was pulled by its id. */
  proof: z.object({ channel: z.string(), release: releaseSchema }).optional(),
  /** The tag whose copy the version is read from. */
  tag: tagReferenceSchema.optional(),
  version: versionSchema,
  include: z.array(z.string()),
});

const recordSchema = targetSchema.extend({ format: z.literal(FORMAT) });
const formatSchema = z.object({ format: z.number() });

/** A version that a consumer wants, or has, and the release that named it. */
export type Target = z.infer<typeof targetSchema>;

export interface VersionRecord {
  target: Target;
  indexBytes: Buffer;
  index: VersionIndex;
}

export const LOCAL_NAME_PATTERN = /^[0-9a-f]{64}(-[0-9a-f]{8})?$/;

/** A part of a version gets a folder of its own, so that changing the globs is an atomic switch too. */
export function localName({ version, include }: Target): string {
  return include.length === 0
    ? version.id
    : `${version.id}-${sha256Hex(JSON.stringify(include.toSorted())).slice(0, 8)}`;
}

export function idOfLocalName(name: string): string {
  return name.slice(0, 64);
}

/** What the folder holds: the entries that match, less any link whose target does not. */
export function localEntries<E extends Outline>(index: { entries: E[] }, include: string[]): E[] {
  if (include.length === 0) return index.entries;
  const matches = globTest(include);
  const selected = selectEntries(index.entries, ({ path }) => matches(path));
  return selected.filter(({ kind, path }) => kind !== 'symlink' || typeof resolvePath(selected, path) !== 'string');
}

/** Like `localEntries`, but it fails if the globs match nothing. */
export function includedEntries<E extends Outline>(index: { entries: E[] }, include: string[]): E[] {
  const entries = localEntries(index, include);
  if (entries.length > 0 || index.entries.length === 0) return entries;
  throw invalidInput(
    `--include ${include.map(quote).join(', ')} matches nothing in the version`,
    'Check it against `snapset ls`. A link counts only if its target is included too.',
  );
}

/** A release's place in its channel. It rounds to the highest sequence number that its worker must have seen. */
export function rankOf({ release, outgoingOf, insteadOf }: Target): number {
  // Each of these comes just after something: the release that failed, those that were withdrawn, the stable one.
  if (insteadOf !== undefined) return insteadOf + 0.125;
  if (outgoingOf !== undefined) return outgoingOf - 0.5;
  if (release?.wave) return release.sequence + 0.25;
  return release?.sequence ?? 0;
}

/** Whether `a` is a later release of the same channel than `b`. All of "never go back" rests on this. */
export function isLater(a: Target | undefined, b: Target | undefined): boolean {
  if (!a?.release || !b?.release) return false;
  return a.dataset === b.dataset && a.channel === b.channel && rankOf(a) > rankOf(b);
}

export function isSameTarget(a: Target | undefined, b: Target): boolean {
  const identity = (target: Target): string => {
    const { url, dataset, channel, release, proof, version, tag } = target;
    const signature = (release ?? proof?.release)?.signature?.value;
    return JSON.stringify([
      url,
      dataset,
      channel,
      rankOf(target),
      signature,
      version.prefix,
      version.index.sha256,
      tag?.copy,
    ]);
  };
  return a !== undefined && (a === b || identity(a) === identity(b));
}

export function encodeRecord(target: Target, indexBytes: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ format: FORMAT, ...target })}\n`), indexBytes]);
}

/** Undefined if the record is missing or damaged, which costs a download and nothing else. */
export function readTarget(path: string): Target | undefined {
  const fd = ifPresent(() => fs.openSync(path, 'r'));
  if (fd === undefined) return undefined;
  try {
    const head = Buffer.allocUnsafe(Math.min(fs.fstatSync(fd).size, 2 * MAX_MANIFEST_BYTES));
    return parseHead(head.subarray(0, fs.readSync(fd, head, 0, head.length, 0)));
  } finally {
    fs.closeSync(fd);
  }
}

export function loadRecord(path: string, signal?: AbortSignal): Promise<VersionRecord | undefined> {
  return load(path, async (target, indexBytes) => ({
    target,
    indexBytes,
    index: await verifiedIndex(indexBytes, target.version, signal),
  }));
}

/** For taking files and chunks, each of which is checked. */
export function loadContents(path: string, signal?: AbortSignal): Promise<{ target: Target; tree: Tree } | undefined> {
  return load(path, async (target, indexBytes) => {
    if (!(await isIndexOf(target, indexBytes))) return undefined;
    return { target, tree: { id: target.version.id, ...(await decodeContents(indexBytes, signal)) } };
  });
}

/** The names of what snapset put in the version's folder. */
export function loadOutline(path: string): Promise<Outline[] | undefined> {
  return load(path, async (target, indexBytes) => {
    if (!(await isIndexOf(target, indexBytes))) return undefined;
    return localEntries({ entries: await decodeOutline(indexBytes) }, target.include);
  });
}

async function isIndexOf({ version }: Target, indexBytes: Buffer): Promise<boolean> {
  return (await sha256HexPaced(indexBytes)) === version.index.sha256;
}

async function load<T>(
  path: string,
  decode: (target: Target, indexBytes: Buffer) => Promise<T>,
): Promise<T | undefined> {
  try {
    const bytes = await readWhole(path);
    const target = parseHead(bytes);
    return target && (await decode(target, afterHead(bytes)));
  } catch (error) {
    if (isAbsent(error) || hasCode(error, 'integrity')) return undefined;
    throw error;
  }
}

/** Unchecked. */
export async function readIndexBytes(path: string): Promise<Buffer> {
  return afterHead(await readWhole(path));
}

async function readWhole(path: string): Promise<Buffer> {
  return fs.statSync(path).size < MAX_MANIFEST_BYTES ? fs.readFileSync(path) : fs.promises.readFile(path);
}

function afterHead(bytes: Buffer): Buffer {
  return bytes.subarray(bytes.indexOf('\n') + 1);
}

function parseHead(bytes: Buffer): Target | undefined {
  const record = parseLocalJson(recordSchema, bytes.toString('utf8', 0, Math.max(bytes.indexOf('\n'), 0)));
  if (!record) return undefined;
  const { format: _format, ...target } = record;
  return target;
}

/** Damage reads as absence, but the work of a newer snapset is refused, not overwritten. */
export function parseLocalJson<T>(schema: z.ZodType<T>, text: string): T | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if ((formatSchema.safeParse(value).data?.format ?? 0) > FORMAT) {
    throw new SnapsetError('unsupported', 'The local folder was written by a newer snapset', {
      hint: 'Upgrade snapset, or use another folder.',
    });
  }
  return schema.safeParse(value).data;
}
