// Writes a version as ordinary files. It is built beside its destination, and moved there once it is whole.
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { flush, makeFolders } from '../disk/durable';
import { bestEffort, ifPresent, lstatIfPresent, makeFolder, namesIn, removeTree, unless } from '../disk/files';
import { invalidInput, quote, type SnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { DEFAULT_CHANNEL } from '../format/manifest';
import { filesOf, type TreeEntry, totalsOf } from '../format/tree';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions, textOption } from '../input/options';
import type { KeyInput } from '../input/signing-keys';
import { readVersion, type VersionOptions } from '../inspect/contents';
import { Folder } from '../local/folder';
import { KnownFiles } from '../local/known-files';
import { includedEntries } from '../local/record';
import type { Dataset } from '../manifest/dataset';
import { EXPORT } from '../options';
import { yieldToEventLoop } from '../runtime/pace';
import type { CallOptions } from '../runtime/progress';
import type { Runtime } from '../runtime/runtime';
import { StoreSource } from '../transfer/read/store-source';
import { assemble } from './assemble';

/** This file in a staging folder says that its files are whole, and are being moved into the folder around it. */
const MOVING = 'moving';
const STAGING_PATTERN = /^\.snapset-export-[0-9a-f]{16}$/;

export interface ExportOptions extends VersionOptions, CallOptions {
  // Generated from the table of options: EXPORT
  /** Fetch only the files that match. */
  include?: string | string[];
  /** Accept only releases that one of these Ed25519 public keys has signed. */
  trust?: KeyInput | KeyInput[];
  // End of the generated part.
}

export interface ExportResult {
  version: string;
  path: string;
  files: number;
  bytes: number;
}

const exportOptions = {
  ...shapeOf(EXPORT),
  ...callOptions,
  version: z.string().default(DEFAULT_CHANNEL),
  dir: textOption,
};

export async function exportVersion(dataset: Dataset, dir: string, options: ExportOptions = {}): Promise<ExportResult> {
  const settings = parseOptions(exportOptions, { ...options, dir });
  const { signal } = settings;
  if (/^[a-z][a-z0-9+.-]*:\/\//i.test(dir))
    throw invalidInput(`${quote(dir)} is not a local folder`, 'To copy a version to a dataset, use `snapset copy`.');
  const path = resolve(dir);
  const exists = lstatIfPresent(path) !== undefined;
  if (exists && !ifPresent(() => fs.statSync(path))?.isDirectory()) throw wouldOverwrite(path);
  const parent = exists ? path : dirname(path);
  const recovered = await recoverKilledExports(parent, dataset.runtime);
  const finished = exists ? recovered : [];
  let staging: string | undefined;
  try {
    const { id, entries, root } = await readVersion(dataset, settings.version, settings, async (stored) => {
      const entries = includedEntries(stored.index, settings.include);
      const { id } = stored.index;
      if (finished.includes(summaryOf(id, entries))) return { id, entries };
      if (exists) assertNamesAreFree(path, entries);
      staging ??= await openStaging(parent, dataset.runtime);
      const root = join(staging, 'files');
      const store = new StoreSource(dataset.objects, stored, signal);
      const known = new KnownFiles(new Folder(staging, dataset.runtime), dataset.transfer);
      const fromNothing = { reusable: [], known, rehash: false, dropLeftovers: async () => {} };
      await assemble({
        ...settings,
        ...fromNothing,
        root,
        tree: stored.index,
        entries,
        remoteSources: [store],
        transfer: dataset.transfer,
      }).finally(() => store.close());
      return { id, entries, root };
    });
    if (root) {
      await makeWritable(root, entries, signal);
      if (!lstatIfPresent(path)) fs.renameSync(root, path);
      else {
        assertNamesAreFree(path, entries);
        if (exists) fs.writeFileSync(join(dirname(root), MOVING), summaryOf(id, entries));
        for (const name of namesIn(root)) moveEntry(join(root, name), join(path, name));
      }
    }
    await flush(parent);
    return { version: id, path, ...totalsOf(entries) };
  } finally {
    if (staging) await removeTree(staging);
  }
}

function summaryOf(id: string, entries: TreeEntry[]): string {
  return sha256Hex([id, ...entries.map(({ path }) => path)].join('\0'));
}

/** Finishes the exports that were killed while moving their files, and removes the others. Returns the summaries of the finished ones. */
async function recoverKilledExports(parent: string, { presence }: Runtime): Promise<string[]> {
  const finished: string[] = [];
  for (const name of namesIn(parent).filter((each) => STAGING_PATTERN.test(each))) {
    const staging = join(parent, name);
    const read = (file: string): string | undefined => bestEffort(() => fs.readFileSync(join(staging, file), 'utf8'));
    const owner = read('owner');
    if (!owner || presence.livenessOf(owner) !== 'dead') continue;
    const summary = read(MOVING);
    if (summary && finishMoving(join(staging, 'files'), parent)) finished.push(summary);
    await removeTree(staging).catch(() => {});
  }
  return finished;
}

/** False if one of the names in `destination` is someone else's. */
function finishMoving(source: string, destination: string): boolean {
  const moves = namesIn(source).map((name) => ({ from: join(source, name), to: join(destination, name) }));
  for (const { from, to } of moves) if (!lstatIfPresent(to)) moveEntry(from, to);
  // A file is moved by a link, so a kill may have left it under both names.
  return moves.every(({ from, to }) => [undefined, fs.lstatSync(to).ino].includes(lstatIfPresent(from)?.ino));
}

async function openStaging(parent: string, { presence, token }: Runtime): Promise<string> {
  await makeFolders(parent);
  const staging = join(parent, `.snapset-export-${token()}`);
  makeFolder(staging);
  fs.writeFileSync(join(staging, 'owner'), presence.self());
  makeFolder(join(staging, 'files'));
  return staging;
}

/** The new folder's mode shows whom the umask lets write. */
async function makeWritable(root: string, entries: TreeEntry[], signal?: AbortSignal): Promise<void> {
  const allowed = fs.statSync(root).mode & 0o777;
  for (const { path, executable } of filesOf(entries)) {
    fs.chmodSync(`${root}/${path}`, allowed & (executable ? 0o777 : 0o666));
    await yieldToEventLoop(signal);
  }
}

function topLevelOf(entries: TreeEntry[]): TreeEntry[] {
  return entries.filter(({ path }) => !path.includes('/'));
}

function assertNamesAreFree(folder: string, entries: TreeEntry[]): void {
  const taken = topLevelOf(entries).find(({ path }) => lstatIfPresent(join(folder, path)));
  if (taken) throw wouldOverwrite(join(folder, taken.path));
}

/** Unlike a rename, a link fails if someone has just taken the name. Some file systems have no links. */
function moveEntry(from: string, to: string): void {
  const isLinked =
    fs.lstatSync(from).isFile() && unless(['EPERM', 'ENOTSUP', 'ENOSYS'], () => fs.linkSync(from, to) ?? true);
  if (isLinked) fs.unlinkSync(from);
  else fs.renameSync(from, to);
}

function wouldOverwrite(path: string): SnapsetError {
  return invalidInput(
    `${quote(path)} exists, and an export never overwrites anything`,
    'Move it away, or name a new folder.',
  );
}
