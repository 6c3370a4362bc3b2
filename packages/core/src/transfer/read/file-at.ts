import { invalidInput, quote, SnapsetError } from '../../errors';
import { shortId } from '../../format/keys';
import type { ChunkedFile, Tree } from '../../format/tree';
import { resolvePath } from '../../format/tree-rules';
import { parseOptions, textOption } from '../../input/options';

/** The file that a user's path names, following links. */
export function fileAt(tree: Tree, path: string): ChunkedFile {
  parseOptions({ path: textOption }, { path });
  const found = resolvePath(tree.entries, path);
  if (typeof found === 'string') {
    throw new SnapsetError('not_found', `Version ${shortId(tree.id)} has no file ${quote(path)}`, {
      hint: '`snapset ls` lists its files.',
    });
  }
  if (found.entry?.kind !== 'file') throw invalidInput(`${quote(path)} is a folder`, 'Name a file.');
  return found.entry;
}
