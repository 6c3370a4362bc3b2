import { createEntry, createFile } from '../../disk/create-entry';
import { makeFolder } from '../../disk/files';
import { yieldToEventLoop } from '../../runtime/pace';

/** A folder or, with `file`, a file of that size with nothing written in it. */
export interface EmptyEntry {
  path: string;
  file?: { size: number; mode: number };
}

export async function preallocate({ root, entries }: { root: string; entries: EmptyEntry[] }): Promise<void> {
  for (const { path, file } of entries) {
    if (file) createFile(root, path, Buffer.alloc(0), file.mode, file.size);
    else createEntry(path, () => makeFolder(`${root}/${path}`));
    await yieldToEventLoop();
  }
}
