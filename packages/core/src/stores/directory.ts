import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as z from 'zod';
import { flush, makeFolders, writeDurably } from '../disk/durable';
import * as disk from '../disk/files';
import { hashFile } from '../disk/hash-file';
import { removeAbandonedTemps, replaceIf, tempPathIn } from '../disk/replace-if';
import { allSharing, shareFile } from '../disk/share-file';
import { invalidInput, messageOf, quote, SnapsetError, systemCode, toSnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { MAX_MANIFEST_BYTES, MAX_PATH_BYTES } from '../format/limits';
import { pathProblem } from '../format/paths';
import { yieldToEventLoop } from '../runtime/pace';
import { systemRuntime } from '../runtime/system';
import { FileBody } from './body';
import { type BuiltInStore, CAPABILITIES } from './capabilities';
import type {
  GetOptions,
  ListedObject,
  ListOptions,
  ListPage,
  PutOptions,
  Stamp,
  StoredObject,
  Upload,
  WriteOptions,
} from './types';

/** Holds stamps, locks and temporary files: one in each prefix, so that they go when it goes, and one above. */
const SIDE_FOLDER = '.snapset';
const PREFIX_DEPTH = 2;
/** Pages keep a listing of a million files from looking like a stall. */
const LIST_PAGE = 10_000;

const DAMAGED = new Error('the source of a copy does not match its hash');

/** An object's stamp, and its file's time when that was written. */
const sidecarSchema = z.object({ version: z.string(), sha256: z.string(), mtimeNs: z.string() }).partial();

/** A dataset in a local or shared folder. */
export class DirectoryStore implements BuiltInStore {
  readonly url: string;
  readonly [CAPABILITIES]: BuiltInStore[typeof CAPABILITIES];
  private readonly root: string;
  private readonly sharing = allSharing();

  constructor(root: string) {
    this.root = resolve(root);
    this.url = pathToFileURL(this.root).href;
    this[CAPABILITIES] = {
      releasesBodies: true,
      // Node writes files on four threads of its own.
      maxUploads: 8,
      localFolder: this.root,
      // Locks and stamps are placed by depth, so a folder needs a store that starts there.
      below: (folder) => new DirectoryStore(join(this.root, folder)),
    };
  }

  get(key: string, { range, ifNoneMatch }: GetOptions): Promise<StoredObject | 'missing' | 'unchanged'> {
    return this.translated(async () => {
      const path = this.pathOf(key);
      const stats = disk.ifPresent(() => fs.statSync(path));
      if (!stats?.isFile()) return 'missing';
      const offset = range?.start ?? 0;
      const sidecar = this.readSidecar(key);
      const stamp = sidecar && { version: sidecar.version, sha256: sidecar.sha256 };
      if (stats.size > MAX_MANIFEST_BYTES) {
        // Check access here, since a task that reads the file would take a refusal for damage.
        disk.ifPresent(() => fs.accessSync(path, fs.constants.R_OK));
        return { body: new FileBody(path, offset, range?.end ?? stats.size), offset, size: stats.size, stamp };
      }
      // The ETag is the content's hash: inodes are reused and file times are coarse.
      const body = disk.ifPresent(() => fs.readFileSync(path));
      if (!body) return 'missing';
      const etag = sha256Hex(body);
      if (etag === ifNoneMatch) return 'unchanged';
      return { body: [body.subarray(offset, range?.end)], offset, size: body.length, etag, stamp };
    });
  }

  put(key: string, body: Uint8Array, { condition, stamp }: PutOptions): Promise<{ etag: string } | 'conflict'> {
    return this.translated(async () => {
      if (condition) return this.swap(key, body, condition === 'absent' ? undefined : condition.etag);
      await this.install(key, await this.newTemp(key), stamp, (temp) => writeDurably(temp, body));
      return { etag: body.length > MAX_MANIFEST_BYTES ? '' : sha256Hex(body) };
    });
  }

  copy(from: string, to: string, { stamp }: WriteOptions): Promise<'copied' | 'missing'> {
    return this.translated(async () => {
      const source = this.pathOf(from);
      try {
        await this.install(to, await this.newTemp(to), stamp, async (temp) => {
          const isUntouched = this.readSidecar(from)?.mtimeNs === mtimeOf(source);
          const method = shareFile(this.sharing, source, temp);
          if (!method) await fs.promises.copyFile(source, temp);
          // A cloud store checks its own disks. Here, only a file that something has written to is worth reading.
          if (!isUntouched && stamp?.sha256 && (await hashFile(temp)) !== stamp.sha256) throw DAMAGED;
          if (method !== 'link') await flush(temp);
        });
        return 'copied';
      } catch (error) {
        if (error === DAMAGED || (disk.isAbsent(error) && !disk.lstatIfPresent(source))) return 'missing';
        throw error;
      }
    });
  }

  startUpload(key: string, { stamp }: WriteOptions): Promise<Upload> {
    return this.translated(async () => {
      const temp = await this.newTemp(key);
      fs.writeFileSync(temp, '', { flag: 'wx' });
      return {
        putPart: ({ offset, body }) => this.translated(() => disk.writeRanges(temp, [{ offset, bytes: body }])),
        complete: () => this.translated(() => this.install(key, temp, stamp, flush)),
        abort: () => this.translated(() => disk.removeTree(temp)),
      };
    });
  }

  list(folder: string, { shallow, cursor }: ListOptions): Promise<ListPage> {
    return this.translated(async () => {
      const objects: ListedObject[] = [];
      // The cursor is the folders still to visit.
      const pending = cursor?.split('\0') ?? [folder];
      while (pending.length > 0 && objects.length < LIST_PAGE) {
        const at = pending.pop() as string;
        for (const name of disk.namesIn(join(this.root, at))) {
          if (name === SIDE_FOLDER && hasSideFolder(at)) continue;
          const stats = disk.lstatIfPresent(join(this.root, at, name));
          if (stats?.isFile()) objects.push({ key: at + name, size: stats.size, modifiedAt: stats.mtimeMs });
          if (stats?.isDirectory()) objects.push({ key: `${at}${name}/`, size: 0 });
          if (stats?.isDirectory() && !shallow) pending.push(`${at}${name}/`);
          await yieldToEventLoop();
        }
      }
      return { objects, cursor: pending.length > 0 ? pending.join('\0') : undefined };
    });
  }

  delete(keys: string[]): Promise<void> {
    return this.translated(async () => {
      for (const key of keys) {
        const path = this.pathOf(key.replace(/\/$/, ''));
        if (!key.endsWith('/')) {
          await fs.promises.rm(path, { force: true });
          disk.ifPresent(() => fs.unlinkSync(this.stampPath(key)));
          // No folder's key names the root, so its side folder goes with the manifest.
          if (!key.includes('/')) disk.removeIfEmpty(this.sideFolderOf(key));
          continue;
        }
        if (hasSideFolder(key) && disk.namesIn(path).join() === SIDE_FOLDER)
          await disk.removeTree(join(path, SIDE_FOLDER));
        disk.removeIfEmpty(path);
      }
    });
  }

  keyProblem(key: string): string | undefined {
    return Buffer.byteLength(join(this.root, key)) > MAX_PATH_BYTES ? 'its path would be too long' : undefined;
  }

  watch(key: string, onChange: () => void): (() => void) | undefined {
    const path = this.pathOf(key);
    try {
      const watcher = fs.watch(dirname(path), (_event, name) => name === basename(path) && onChange());
      watcher.on('error', () => watcher.close());
      return () => watcher.close();
    } catch {
      return undefined; // No folder yet, or no watches left: polling still works.
    }
  }

  /** Carries no stamp, since a sidecar cannot change atomically with its object. */
  private async swap(key: string, body: Uint8Array, etag: string | undefined): Promise<{ etag: string } | 'conflict'> {
    const target = this.pathOf(key);
    const workFolder = this.sideFolderOf(key);
    await makeFolders(dirname(target));
    await removeAbandonedTemps(workFolder);
    const replaced = await replaceIf(systemRuntime, {
      workFolder,
      target,
      lockName: sha256Hex(key).slice(0, 16),
      create: (path) => writeDurably(path, body),
      condition(path) {
        const current = disk.ifPresent(() => fs.readFileSync(target));
        if ((current && sha256Hex(current)) !== etag) return false;
        // Some shares let only the owner of the mount set times. Only a static server in front of the store needs them.
        if (current) disk.bestEffort(() => dateAfter(path, target));
        return true;
      },
    });
    if (!replaced) return 'conflict';
    await flush(dirname(target));
    return { etag: sha256Hex(body) };
  }

  private async newTemp(key: string): Promise<string> {
    const folder = this.sideFolderOf(key);
    await makeFolders(folder);
    if (!key.startsWith('versions/')) await removeAbandonedTemps(folder);
    return tempPathIn(folder);
  }

  private async install(
    key: string,
    temp: string,
    stamp: Stamp | undefined,
    fill: (temp: string) => Promise<void>,
  ): Promise<void> {
    const path = this.pathOf(key);
    try {
      await fill(temp);
      await makeFolders(dirname(path));
      if (stamp) fs.writeFileSync(this.stampPath(key), JSON.stringify({ ...stamp, mtimeNs: mtimeOf(temp) }));
      fs.renameSync(temp, path);
      // A rename does nothing if both names are links to one file, as after a retry.
      fs.rmSync(temp, { force: true });
      await flush(dirname(path));
    } catch (error) {
      await disk.removeTree(temp);
      throw error;
    }
  }

  /** Sidecars are not flushed, so a power cut may leave one torn. That reads as no stamp, which is allowed. */
  private readSidecar(key: string): z.infer<typeof sidecarSchema> | undefined {
    const text = disk.ifPresent(() => fs.readFileSync(this.stampPath(key), 'utf8'));
    try {
      return sidecarSchema.parse(JSON.parse(text ?? ''));
    } catch {
      return undefined;
    }
  }

  private pathOf(key: string): string {
    const problem = pathProblem(key);
    if (problem) throw invalidInput(`The key ${quote(key)} ${problem}`, 'Use a plain relative key.');
    return join(this.root, key);
  }

  private sideFolderOf(key: string): string {
    return join(this.root, ...key.split('/').slice(0, -1).slice(0, PREFIX_DEPTH), SIDE_FOLDER);
  }

  private stampPath(key: string): string {
    return join(this.sideFolderOf(key), `${sha256Hex(key)}.stamp`);
  }

  private async translated<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (cause) {
      const code = systemCode(cause);
      const message = `Cannot use ${this.url}: ${messageOf(cause)}`;
      const { hint } = toSnapsetError(cause);
      if (code === 'EACCES' || code === 'EPERM') throw new SnapsetError('access_denied', message, { hint, cause });
      if (code === 'ENOTDIR' || code === 'EEXIST') throw invalidInput(message, 'Name a folder, not a file.', cause);
      // A collector removed the folder under a write, or a network file system lost its place.
      if (code === 'ENOENT' || code === 'ESTALE') throw new SnapsetError('unreachable', message, { hint, cause });
      throw toSnapsetError(cause);
    }
  }
}

/** Whether a folder's key is shallow enough to have a side folder. */
function hasSideFolder(folder: string): boolean {
  return folder.split('/').length - 1 <= PREFIX_DEPTH;
}

function mtimeOf(path: string): string {
  return String(fs.statSync(path, { bigint: true }).mtimeNs);
}

/**
 * A static server derives its ETag from the size and the whole second of the last change. Without this, it would
 * answer 304 for ever to a client that had read the first of two manifests written in one second.
 */
function dateAfter(path: string, predecessor: string): void {
  const earliest = Math.floor(fs.statSync(predecessor).mtimeMs / 1000) + 1;
  if (fs.statSync(path).mtimeMs / 1000 < earliest) fs.utimesSync(path, earliest, earliest);
}
