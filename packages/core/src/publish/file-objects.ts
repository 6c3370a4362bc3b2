// The files layout: one ordinary object for each file.
import { invalidInput, quote } from '../errors';
import { fileObjectName, prefixFor } from '../format/keys';
import { Placement } from '../format/placement';
import { type ChunkedFile, chunksOf, filesOf, type Tree } from '../format/tree';
import { fileObject } from '../format/version-index';
import type { ReliableStore } from '../stores/reliable-store';
import { loadContentTypes } from '../transfer/write/content-types';
import type { NewObject } from '../transfer/write/prefix-writer';
import type { CopySource, Filled } from './fill';

export interface FileObjects {
  objectOf(file: ChunkedFile): NewObject;
  /** Azure copies a blob's content type with it, so a copy has to come from a file of the same hash and type. */
  identityOf(file: ChunkedFile): string;
  /** Where the base has such a file. */
  oldKeyOf(file: ChunkedFile): string | undefined;
}

export async function fileObjects(base: CopySource | undefined): Promise<FileObjects> {
  const typeOfPath = await loadContentTypes();
  const typeOf = ({ path }: ChunkedFile): string | undefined => typeOfPath(path);
  const identityOf = (file: ChunkedFile): string => `${file.sha256} ${typeOf(file) ?? ''}`;
  const oldFiles = base?.index.layout === 'files' ? filesOf(base.index.entries) : [];
  const oldKeys = new Map(
    oldFiles
      .filter((old) => base?.isPresent(fileObject(old)))
      .map((old) => [identityOf(old), `${base?.prefix}/${fileObjectName(old.path)}`]),
  );
  return {
    objectOf: (file) => ({ ...fileObject(file), contentType: typeOf(file) }),
    identityOf,
    oldKeyOf: (file) => oldKeys.get(identityOf(file)),
  };
}

export function assertStorableAsFiles(store: ReliableStore, tree: Tree): void {
  const prefix = prefixFor(tree.id, '0'.repeat(16));
  for (const { path } of filesOf(tree.entries)) {
    const problem = store.keyProblem(`${prefix}/${fileObjectName(path)}`);
    if (problem)
      throw invalidInput(`${store.url} cannot hold ${quote(path)}: ${problem}`, 'Rename it, or use --layout packed.');
  }
}

export function placedInFiles(tree: Tree): Filled {
  const files = filesOf(tree.entries);
  const placement = new Placement();
  for (const [object, file] of files.entries()) {
    for (const { chunk, offset, size } of chunksOf(tree, file)) {
      if (placement.isPlaced(chunk)) continue;
      placement.place(chunk, placement.addBlock({ object, offset, storedSize: size, rawSize: size }), 0);
    }
  }
  return { objects: files.map(fileObject), placement };
}
