import fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { bestEffort } from '../disk/files';
import { bootId } from '../runtime/presence';
import type { Runtime } from '../runtime/runtime';
import type { Folder } from './folder';
import { readOriginal, writeOriginal } from './original-file';

const OVERLAYFS = 0x794c7630;

const idSchema = z.object({ id: z.string().regex(/^[0-9a-f]{16}$/), mount: z.string().optional() });

/** The random id by which a rollout knows that several reports come from one folder. */
export class FolderId {
  private id: string;
  private readonly path: string;

  constructor(
    private readonly folder: Folder,
    runtime: Runtime,
  ) {
    this.id = runtime.token();
    this.path = join(folder.work, 'id');
  }

  /** It puts the id back if the folder has lost it. On a disk that takes no writes, this process keeps its own. */
  async get(): Promise<string> {
    if (this.read() === undefined) {
      const create = (path: string): void => writeOriginal(path, { id: this.id, mount: this.overlayMount() });
      const condition = (): boolean => this.read() === undefined;
      await this.folder.replace({ lockName: 'id', target: this.path, create, condition }).catch(() => {});
    }
    this.id = this.read() ?? this.id;
    return this.id;
  }

  private read(): string | undefined {
    const found = readOriginal(this.path, idSchema);
    if (!found || found.fields.id === this.id) return found?.fields.id;
    return found.isCopy || found.fields.mount !== this.overlayMount() ? undefined : found.fields.id;
  }

  /** A file from a container image has the same inode in every container, so there the mount tells the copies apart. */
  private overlayMount(): string | undefined {
    const { work } = this.folder;
    return bestEffort(() =>
      fs.statfsSync(work).type === OVERLAYFS ? `${bootId()}/${fs.statSync(work).dev}` : undefined,
    );
  }
}
