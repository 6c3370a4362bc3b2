import { join } from 'node:path';
import * as z from 'zod';
import type { Runtime } from '../runtime/runtime';
import type { Folder } from './folder';
import { readOriginal, writeOriginal } from './original-file';

const idSchema = z.object({ id: z.string().regex(/^[0-9a-f]{16}$/) });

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
      const create = (path: string): void => writeOriginal(path, { id: this.id });
      const condition = (): boolean => this.read() === undefined;
      await this.folder.replace({ lockName: 'id', target: this.path, create, condition }).catch(() => {});
    }
    this.id = this.read() ?? this.id;
    return this.id;
  }

  private read(): string | undefined {
    const found = readOriginal(this.path, idSchema);
    return found && (!found.isCopy || found.fields.id === this.id) ? found.fields.id : undefined;
  }
}
