import { createEntry, createFile } from '../../disk/create-entry';
import { makeFolder } from '../../disk/files';
import { breathe } from '../../runtime/pace';

/** A folder or, with `file`, a file of that size with nothing written in it. */
export interface Blank {
  path: string;
  file?: { size: number; mode: number };
}

export async function createBlanks({ root, blanks }: { root: string; blanks: Blank[] }): Promise<void> {
  for (const { path, file } of blanks) {
    if (file) createFile(root, path, Buffer.alloc(0), file.mode, file.size);
    else createEntry(path, () => makeFolder(`${root}/${path}`));
    await breathe();
  }
}
